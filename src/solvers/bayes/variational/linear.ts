// A linear problem in the core, and its Gaussian approximation.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { toFlat } from '../../../common/arrays.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { KeptMatrix } from '../../../numerics/linalg/kept.js';
import { type CoreOperator, materialize, toOperatorSource } from '../../../numerics/operator.js';
import { readingsNorm } from '../../../numerics/optimize/model.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { type Decomposition, decompositionBytes } from '../../../numerics/regularize/decomposition.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, largestMagnitude, multiplyEntries } from '../../../numerics/vector.js';
import type { FitSteps } from './fit.js';
import { gaussianFit } from './gaussian-fit.js';
import { diagonalize, Modes, type System } from './modes.js';
import { type Choice, choosePenalty, unlessRefused } from './penalty-choice.js';
import { powerFit } from './power-fit.js';
import { checkSize, type Prior } from './prior.js';
import type { Settings } from './settings.js';
import { type LinearStatement, readingsOf, reweigh } from './statement.js';

/** What the methods that hold the operator as a matrix take at their peak. */
export function denseBytes(rows: number, candidates: Prior[]): number {
  const [{ size }] = candidates;
  const bases = candidates.reduce((bytes, prior) => bytes + prior.basisBytes, 0);
  const held = 8 * size * (candidates.length * (rows + size) + 4 * size);
  return decompositionBytes(rows, size, undefined) + bases + held;
}

/** A row of zeros tells nothing of x, and a reading that stands in for a dead sensor would spoil the noise. Only such a row takes a random x to 0. */
function dropZeroRows(operator: CoreOperator, readings: Readings, warnings: Warning[]): Readings {
  return withScope((scope) => {
    const image = scope.uninitialized(operator.rows);
    operator.apply(new RandomStream(scope, 0).normal(scope.uninitialized(operator.columns)), image);
    checkSize('operator', largestMagnitude(image));
    const before = readings.count;
    if (image.view().includes(0))
      reweigh(readings, image.set(image.view().map((entry) => Number(entry !== 0))));
    if (readings.count === 0)
      throw invalidInput(
        'no reading is left: each is NaN, or has a weight of 0 or a row of zeros in operator',
      );
    if (readings.count < before)
      warnings.push({
        code: 'ZERO_ROWS',
        message: `${before - readings.count} of ${operator.rows} readings do not depend on the unknowns, and were left out`,
      });
    return readings;
  });
}

export class LinearForm {
  readonly operator: CoreOperator;
  readonly readings: Readings;
  /** Weighted, and less the offset. */
  readonly data: CoreArray;
  private readonly offset: CoreArray;

  constructor(
    private readonly scope: Scope,
    private readonly statement: LinearStatement,
    data: Float64Array,
    warnings: Warning[],
  ) {
    this.operator = statement.operator.open(scope);
    this.readings = dropZeroRows(this.operator, readingsOf(scope, statement, data, warnings), warnings);
    this.offset = statement.offset ? scope.copyOf(statement.offset) : scope.zeros(data.length);
    this.data = scope.uninitialized(data.length);
    combine(this.data, 1, this.readings.parts[0], -1, this.offset);
    multiplyEntries(this.data, this.data, this.readings.weights);
  }

  predict(x: CoreArray, out: CoreArray): CoreArray {
    this.operator.apply(x, out);
    combine(out, 1, out, 1, this.offset);
    return out;
  }

  /** Not weighted. */
  matrix(): CoreMatrix {
    const { scope, operator, statement } = this;
    return materialize(CoreMatrix.uninitialized(scope, operator.rows, operator.columns), {
      ...statement.operator,
      open: () => operator,
    });
  }

  system(a = this.matrix()): System {
    const { readings, data } = this;
    return {
      a: scaleRows(a, readings.weights),
      data,
      readings: readings.count,
      noise: readings.noise,
      dataNorm: readingsNorm(readings),
    };
  }

  decomposition(system: System, prior: Prior): Decomposition {
    const { scope, statement } = this;
    const { prepared } = statement;
    const open = prepared?.count === system.readings ? prepared.openers.get(prior) : undefined;
    return open?.(scope) ?? diagonalize(scope, system, prior.basisIn(scope));
  }

  choose(candidates: Prior[], settings: Settings): Choice {
    const { scope, statement } = this;
    const [system, centre] = [this.system(), scope.copyOf(statement.prior.centre)];
    const modesOf = (prior: Prior): Modes =>
      new Modes(scope, system, centre, this.decomposition(system, prior));
    return choosePenalty(candidates, modesOf, settings);
  }
}

function kept(scope: Scope, { left, right, values, ...sizes }: Decomposition): (own: Scope) => Decomposition {
  const [keptLeft, keptRight, keptValues] = [
    new KeptMatrix(scope, left),
    new KeptMatrix(scope, right),
    values.copy(),
  ];
  return (own) => ({
    ...sizes,
    left: keptLeft.open(own),
    right: keptRight.open(own),
    values: own.copyOf(keptValues),
  });
}

export const fitModes = (scope: Scope, modes: Modes, prior: Prior, settings: Settings): FitSteps =>
  prior.isGaussian ? gaussianFit(scope, modes, settings) : powerFit(scope, modes, prior, settings);

/** The same statement with a decomposition for each candidate, and with its own copies of the user's arrays. */
export function prepared(statement: LinearStatement, candidates: Prior[]): LinearStatement {
  const { rows, prior } = statement;
  const [noise, weights] = [statement.noise, statement.weights].map((given, index) =>
    typeof given === 'object' ? toFlat(index ? 'weights' : 'noise', given).slice() : given,
  );
  return withScope((scope) => {
    const form = new LinearForm(scope, statement, new Float64Array(rows), []);
    const a = form.matrix();
    const operator = toOperatorSource('operator', {
      rows,
      columns: prior.size,
      data: entriesOf(scope, a).copy(),
    });
    const system = form.system(a);
    const keep = (own: Prior): ReturnType<typeof kept> => kept(scope, form.decomposition(system, own));
    const openers = new Map(
      candidates.map((own, index) => [own, index === 0 ? keep(own) : unlessRefused(() => keep(own))]),
    );
    return { ...statement, operator, noise, weights, prepared: { count: system.readings, openers } };
  });
}
