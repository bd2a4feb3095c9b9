// A user's nonlinear model, with its readings, in the core.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { toFlat, toVector } from '../../common/arrays.js';
import { checkFields, checkFunction } from '../../common/checks.js';
import { invalidInput, type Warning } from '../../common/errors.js';
import type { OperatorInput, VectorInput } from '../../common/shapes.js';
import { checkFinite, uploadFinite } from '../../common/upload.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import {
  type CoreOperator,
  denseOperator,
  materialize,
  type OperatorSource,
  toOperatorSource,
  withRowWeights,
} from '../operator.js';
import { type Readings, uploadReadings } from '../regularize/readings.js';
import { scaleRows } from '../regularize/scaling.js';
import type { Noisy } from '../regularize/types.js';
import { combine, copy, multiplyEntries, safeNorm, scale } from '../vector.js';
import type { Bounds } from './bounds.js';

export interface NonlinearProblem extends Noisy {
  /** The readings that x predicts. A number that is not finite marks x as impossible, and the step is rejected. */
  model(x: Float64Array): ArrayLike<number>;
  /** Its derivative, readings × unknowns. By default, forward differences. */
  jacobian?(x: Float64Array): OperatorInput;
  /** NaN marks a missing reading. */
  data: VectorInput;
  start: VectorInput;
}

/** An x with what it predicts. */
export interface Trial {
  x: CoreArray;
  fitted: CoreArray;
  /** Weighted: data − fitted. */
  residual: CoreArray;
  /** Its norm; Infinity if x is impossible. */
  misfit: number;
}

/** What the fitting drivers need of a problem. Derivatives are of the weighted prediction. */
export interface Model {
  readonly readings: Readings;
  readonly unknowns: number;
  /** Completes a trial from its x. */
  evaluate(trial: Trial): Trial;
  /** Writes the Jacobian to a contiguous matrix. */
  differentiate(at: Trial, out: CoreMatrix): CoreMatrix;
  /** The Jacobian as an operator. */
  linearize(scope: Scope, at: Trial): CoreOperator;
}

export function newTrial(scope: Scope, { readings, unknowns }: Pick<Model, 'readings' | 'unknowns'>): Trial {
  const { length } = readings.weights;
  return {
    x: scope.zeros(unknowns),
    fitted: scope.zeros(length),
    residual: scope.zeros(length),
    misfit: Infinity,
  };
}

/** Sets a trial's residual and misfit from its prediction. */
export function compare(trial: Trial, { parts, weights }: Readings): Trial {
  combine(trial.residual, 1, parts[0], -1, trial.fitted);
  multiplyEntries(trial.residual, trial.residual, weights);
  const misfit = safeNorm(trial.residual);
  trial.misfit = Number.isNaN(misfit) ? Infinity : misfit;
  return trial;
}

interface CheckedProblem {
  problem: NonlinearProblem;
  data: Float64Array;
  start: Float64Array;
}

export function checkNonlinear(problem: NonlinearProblem, ownFields: string[] = []): CheckedProblem {
  checkFields('problem', problem, ['model', 'jacobian', 'data', 'start', 'noise', ...ownFields]);
  checkFunction('model', problem.model);
  if (problem.jacobian !== undefined) checkFunction('jacobian', problem.jacobian);
  return { problem, data: toFlat('data', problem.data), start: toFlat('start', problem.start).slice() };
}

export class UserModel implements Model {
  readonly readings: Readings;
  readonly unknowns: number;
  readonly first: Trial;
  evaluations = 0;

  /** Differences stay within `bounds`, if there are any. */
  constructor(
    scope: Scope,
    private readonly checked: CheckedProblem,
    warnings: Warning[],
    private readonly bounds?: Bounds,
  ) {
    this.readings = uploadReadings(scope, [checked.data], checked.problem.noise, warnings);
    this.unknowns = checked.start.length;
    this.first = newTrial(scope, this);
    copy(this.first.x, uploadFinite(scope, 'start', checked.start));
    checkFinite(scope, 'model(start)', this.evaluate(this.first).fitted);
  }

  evaluate(trial: Trial): Trial {
    this.evaluations++;
    const predicted = toVector('model(…)', this.checked.problem.model(trial.x.copy()), trial.fitted.length);
    trial.fitted.set(predicted);
    return compare(trial, this.readings);
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    const given = this.givenJacobian(at);
    return scaleRows(given ? materialize(out, given) : this.differences(at, out), this.readings.weights);
  }

  linearize(scope: Scope, at: Trial): CoreOperator {
    const { weights } = this.readings;
    const given = this.givenJacobian(at);
    if (given) return withRowWeights(scope, given.open(scope), weights);
    const entries = scope.uninitialized(weights.length * this.unknowns);
    this.differentiate(at, CoreMatrix.over(entries, weights.length, this.unknowns));
    return denseOperator(scope, entries, weights.length, this.unknowns);
  }

  private givenJacobian({ x, fitted }: Trial): OperatorSource | undefined {
    const { problem } = this.checked;
    if (!problem.jacobian) return undefined;
    const source = toOperatorSource('jacobian(…)', problem.jacobian(x.copy()));
    if (source.rows === fitted.length && source.columns === x.length) return source;
    throw invalidInput(
      `jacobian(…) is ${source.rows}×${source.columns}; expected ${fitted.length}×${x.length}: a row for each reading`,
    );
  }

  private differences(at: Trial, out: CoreMatrix): CoreMatrix {
    withScope((scope) => {
      const moved = newTrial(scope, this);
      const column = scope.uninitialized(out.rows);
      at.x.copy().forEach((value, index) => {
        const [lower, upper] = this.bounds
          ? [this.bounds.lower.view()[index], this.bounds.upper.view()[index]]
          : [-Infinity, Infinity];
        // A start of 0 says nothing of the unknown's scale, so 1 is assumed.
        const size =
          Math.sqrt(Number.EPSILON) *
          Math.max(Math.abs(value), Math.abs(this.checked.start[index]) || Math.min(1, upper - lower));
        const places = [Math.min(upper, value + size), Math.max(lower, value - size)].sort((a, b) =>
          Math.round((Math.abs(b - value) - Math.abs(a - value)) / size),
        );
        const place = places.find((candidate) => {
          copy(moved.x, at.x);
          moved.x.view()[index] = candidate;
          return candidate !== value && this.evaluate(moved).misfit < Infinity;
        });
        if (place === undefined && lower < upper)
          throw invalidInput(`model is not finite on either side of x[${index}] = ${value}; give a jacobian`);
        if (place === undefined) column.fill(0);
        else {
          combine(column, 1, moved.fitted, -1, at.fitted);
          scale(column, 1 / (place - value), column);
        }
        out.block(0, index, out.rows, 1).set(CoreMatrix.over(column));
      });
    });
    return out;
  }
}

/** The weighted norm of the readings, which misfits are reported relative to; 1 if they are all zero. */
export function readingsNorm({ parts, weights }: Readings): number {
  return withScope((scope) => {
    const weighted = scope.uninitialized(weights.length);
    multiplyEntries(weighted, parts[0], weights);
    return safeNorm(weighted) || 1;
  });
}
