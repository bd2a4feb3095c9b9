// The curve on which a field's normal derivative takes given values. Its normals come from neighbouring points.
import { type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import { invalidInput } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import { distanceBetween } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { rowsOfTerms } from '../../../discretization/green/lone-terms.js';
import { Probes, slopeProbe } from '../../../discretization/green/probes.js';
import { TermReader } from '../../../discretization/green/term-reader.js';
import type { Term } from '../../../discretization/green/terms.js';
import type { Explanation } from '../../../discretization/mfs/posterior.js';
import { gradient, tensor } from '../../../discretization/mfs/quantities.js';
import { leastSquaresOf } from '../../../numerics/linalg/core/least-squares.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { rowEnergies } from '../../../numerics/regularize/scaling.js';
import { combine, norm } from '../../../numerics/vector.js';
import type { BoundaryEntry } from './types.js';
import { fitAlongLines, type LineModel } from './line-fit.js';
import { type Line, pointOn } from './search-lines.js';

export interface SlopeCondition {
  slopes: Float64Array;
  ends: Point[];
  start: Float64Array;
}

interface SlopeFit {
  stopReason: StopReason;
  positions: Float64Array;
  std: Float64Array;
  /** Of each line's condition, relative to the field's gradient. */
  misfits: Float64Array;
}

/** The weight of a second difference of the positions, against a misfit as large as the field's gradient. */
const SMOOTHING = 0.05;

/** The weights of three points in the derivative at the middle one, from the steps before and after it. */
const slopeWeights = (before: number, after: number): number[] =>
  [-after / before, after / before - before / after, before / after].map(
    (weight) => weight / (before + after),
  );

export class SlopeModel implements LineModel {
  readonly unknowns: number;
  readonly rows: number;
  /** The field's gradient on the first curve. */
  readonly unit: number;
  private readonly reader: TermReader;
  private readonly stencils: number[][];
  private readonly ends: Point[];

  constructor(
    scope: Scope,
    term: Term,
    private readonly lines: readonly Line[],
    private readonly size: number,
    private readonly condition: SlopeCondition,
  ) {
    this.unknowns = lines.length;
    this.rows = 2 * lines.length - 2;
    this.reader = new TermReader(
      scope,
      term,
      new Probes([...gradient(2).probes, ...tensor('hessian').probes]),
    );
    const points = lines.map((line, index) => pointOn(line, condition.start[index]));
    const [first, last] = condition.ends;
    this.ends =
      distanceBetween(first, points[0]) <= distanceBetween(last, points[0]) ? [first, last] : [last, first];
    // The parameter runs across the lines, so that for parallel ones the curve is a graph over it.
    const chain = [this.ends[0], ...points, this.ends[1]];
    const steps = chain.slice(1).map(([x, y], link) => {
      const [dx, dy] = lines[Math.min(link, lines.length - 1)].direction;
      return (x - chain[link][0]) * dy - (y - chain[link][1]) * dx;
    });
    const disorder = steps.findIndex((step) => !(step * steps[1] > 0));
    if (disorder >= 0)
      throw invalidInput(
        `line ${Math.min(disorder, lines.length - 1)} is out of order; for a normal derivative the lines must follow one another between hidden.ends`,
      );
    this.stencils = lines.map((_, line) => slopeWeights(steps[line], steps[line + 1]));
    const [dx, dy] = this.reader.read(points.flat());
    this.unit =
      Math.sqrt(dx.reduce((sum, part, line) => sum + part * part + dy[line] * dy[line], 0) / lines.length) ||
      1;
  }

  /** Each line's point, its unit normal, and the length of its tangent, which is negative if that was turned round. */
  curveAt({ x }: Trial): { point: [number, number, 0]; normal: [number, number, 0]; length: number }[] {
    const points = Array.from(x.copy(), (t, line) => pointOn(this.lines[line], this.size * t));
    const chain = [this.ends[0], ...points, this.ends[1]];
    return this.lines.map(({ direction, from, to }, line) => {
      const [tx, ty] = [0, 1].map((axis) =>
        this.stencils[line].reduce(
          (sum, weight, index) => sum + weight * (chain[line + index][axis] - points[line][axis]),
          0,
        ),
      );
      const length =
        Math.sign((to - from) * (ty * direction[0] - tx * direction[1])) * Math.sqrt(tx * tx + ty * ty);
      return { point: points[line], normal: [ty / length, -tx / length, 0], length };
    });
  }

  evaluate(trial: Trial): Trial {
    const [curve, t] = [this.curveAt(trial), trial.x.copy()];
    const [dx, dy] = this.reader.read(curve.flatMap(({ point }) => point));
    const misfits = curve.map(
      ({ normal }, line) =>
        (this.condition.slopes[line] - normal[0] * dx[line] - normal[1] * dy[line]) / this.unit,
    );
    trial.residual.set([
      ...misfits,
      ...t.subarray(2).map((next, line) => -SMOOTHING * (next - 2 * t[line + 1] + t[line])),
    ]);
    const misfit = norm(trial.residual);
    trial.misfit = Number.isNaN(misfit) ? Infinity : misfit;
    return trial;
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    const { lines, unknowns, size, unit } = this;
    const curve = this.curveAt(at);
    const [dx, dy, xx, yy, xy] = this.reader.read(curve.flatMap(({ point }) => point));
    const entries = new Float64Array(this.rows * unknowns);
    curve.forEach(({ normal: [nx, ny], length }, line) => {
      const [ex, ey] = lines[line].direction;
      entries[line * (unknowns + 1)] =
        (size * (nx * (xx[line] * ex + xy[line] * ey) + ny * (xy[line] * ex + yy[line] * ey))) / unit;
      // The normal turns towards the tangent as a neighbour moves across it.
      this.stencils[line].forEach((weight, index) => {
        const [ux, uy] = lines[line + index - 1]?.direction ?? [0, 0];
        if (ux || uy)
          entries[line * (unknowns + 1) + index - 1] +=
            (size * weight * (nx * ux + ny * uy) * (ny * dx[line] - nx * dy[line])) / length / unit;
      });
      if (line + 2 < unknowns)
        entries.set([SMOOTHING, -2 * SMOOTHING, SMOOTHING], (unknowns + line) * unknowns + line);
    });
    return withScope((scope) => out.set(CoreMatrix.over(scope.copyOf(entries), this.rows, unknowns)));
  }

  entryOf({ residual }: Trial): BoundaryEntry {
    return {
      residual: norm(residual.part(0, this.unknowns)) / Math.sqrt(this.unknowns),
      regularization: SMOOTHING * SMOOTHING,
    };
  }
}

/** The field's uncertainty, carried through the linearised fit. */
function deviationsOf(model: SlopeModel, trial: Trial, posterior: readonly Explanation[]): Float64Array {
  const { rows, unknowns } = model;
  return withScope((scope) => {
    const jacobian = model.differentiate(trial, CoreMatrix.uninitialized(scope, rows, unknowns));
    const inverse = leastSquaresOf(scope, jacobian, CoreMatrix.identity(scope, rows, unknowns));
    const probes = model.curveAt(trial).map(({ point, normal }) => slopeProbe(point, normal, 1 / model.unit));
    const variances = scope.zeros(unknowns);
    for (const { weight, terms, root } of posterior) {
      const [readers] = rowsOfTerms(scope, terms, new Probes(probes));
      const errors = product(
        scope,
        readers,
        CoreMatrix.over(scope.copyOf(root.data), root.rows, root.columns),
      );
      combine(variances, 1, variances, weight, rowEnergies(scope, product(scope, inverse, errors)));
    }
    // What the fit leaves unexplained is the error of its differences and its smoothing.
    combine(variances, 1, variances, (trial.misfit * trial.misfit) / rows, rowEnergies(scope, inverse));
    return variances.copy().map(Math.sqrt);
  });
}

export function fitSlopes(
  term: Term,
  posterior: readonly Explanation[],
  lines: readonly Line[],
  size: number,
  condition: SlopeCondition,
): Steps<Float64Array, BoundaryEntry, SlopeFit> {
  return withScopeSteps(function* (scope) {
    const model = new SlopeModel(scope, term, lines, size, condition);
    const { stopReason, trial, positions } = yield* fitAlongLines(scope, model, lines, size, condition.start);
    return {
      stopReason,
      positions,
      std: deviationsOf(model, trial, posterior).map((own) => size * own),
      misfits: trial.residual.part(0, lines.length).copy(),
    };
  });
}
