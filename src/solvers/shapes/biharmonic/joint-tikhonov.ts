// The paper's functional: ‖Az − b‖² + Σ(ψ(xᵢ) − ϑᵢ)² + λ(‖z‖² + ‖t − reference‖²), with the strengths z projected out.
import { type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { AXES, ORIGIN, Probes, slopeProbe, valueProbe } from '../../../discretization/green/probes.js';
import { TermReader } from '../../../discretization/green/term-reader.js';
import type { Term } from '../../../discretization/green/terms.js';
import { blockMatrix, termsOfBlocks } from '../../../discretization/inversion/design.js';
import type { Factors } from '../../../discretization/inversion/factors.js';
import type { Table } from '../../../discretization/inversion/noise.js';
import { Ridge } from '../../../discretization/inversion/ridge.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { complexEntriesOf } from '../../../numerics/linalg/core/transfer.js';
import { sumOf } from '../../../numerics/lists.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { Projection } from '../../../numerics/optimize/projection.js';
import { scaleColumns } from '../../../numerics/regularize/scaling.js';
import { combine, norm } from '../../../numerics/vector.js';
import type { BoundaryEntry } from './types.js';
import { crossingsOf } from './level-crossings.js';
import { fitAlongLines, type LineModel } from './line-fit.js';
import { type Line, pointOn } from './search-lines.js';

interface JointProblem {
  /** Without weights. */
  factors: Factors;
  table: Table;
  lines: readonly Line[];
  levels: Float64Array;
  reference: Float64Array;
  size: number;
}

interface JointFit {
  stopReason: StopReason;
  positions: Float64Array;
  coefficients: Float64Array;
  weight: number;
  objective: number;
  /** The norm of the misfit alone. */
  misfit: number;
}

/** The fixed block A = U·S·Vᵀ enters as the square S·Vᵀ. */
export class JointModel implements LineModel {
  readonly unknowns: number;
  readonly rows: number;
  /** The squared length of the data that no strengths can reach. */
  readonly rest: number;
  private readonly projection: Projection;
  private readonly fixed: CoreMatrix;
  private readonly dataSize: number;
  private factored?: Trial;

  constructor(
    private readonly scope: Scope,
    private readonly problem: JointProblem,
    private readonly weight: number,
  ) {
    const { factors, table, levels } = problem;
    const { rows: columns } = factors.v;
    this.unknowns = levels.length;
    this.rows = columns + 2 * levels.length;
    this.fixed = scaleColumns(factors.v.open(scope).clone(scope), scope.copyOf(factors.values)).scale(
      factors.largest,
    );
    const data = scope.copyOf(table.re);
    const reduced = complexEntriesOf(
      product(scope, factors.u.open(scope), CoreMatrix.over(data), 'transpose'),
    ).re;
    this.dataSize = norm(data) || 1;
    this.rest = new Ridge(factors, table, 0, undefined).rest;
    this.projection = new Projection(
      scope,
      CoreMatrix.over(scope.copyOf([...reduced, ...levels]), 1, columns + levels.length),
      columns,
    );
  }

  evaluate(trial: Trial): Trial {
    const { projection, fixed, unknowns, problem } = this;
    const fitRows = this.rows - unknowns;
    withScope((scope) => {
      const probes = new Probes(this.pointsOf(trial).map((point) => valueProbe(point)));
      projection.transposed.block(0, 0, fixed.rows, fixed.columns).set(fixed);
      projection.transposed
        .block(0, fixed.columns, fixed.rows, unknowns)
        .set(blockMatrix(scope, problem.factors.design.blocks, probes, false), 'transpose');
      projection.factor(Math.sqrt(this.weight), CoreMatrix.over(trial.residual, 1, fitRows));
      combine(
        trial.residual.part(fitRows, unknowns),
        Math.sqrt(this.weight) / problem.size,
        scope.copyOf(problem.reference),
        -Math.sqrt(this.weight),
        trial.x,
      );
    });
    this.factored = trial;
    trial.misfit = norm(trial.residual);
    return trial;
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    const { unknowns, fixed, problem } = this;
    const fitRows = this.rows - unknowns;
    const term = this.termAt(at);
    return withScope((scope) => {
      const [dx, dy] = new TermReader(
        scope,
        term,
        new Probes([slopeProbe(ORIGIN, AXES[0]), slopeProbe(ORIGIN, AXES[1])]),
      ).read(this.pointsOf(at).flat());
      const changes = CoreMatrix.zeros(scope, unknowns, fitRows);
      const slopes = problem.lines.map(
        ({ direction }, line) => problem.size * (direction[0] * dx[line] + direction[1] * dy[line]),
      );
      changes
        .block(0, fixed.columns, unknowns, unknowns)
        .diagonal()
        .set(CoreMatrix.over(scope.copyOf(slopes)));
      out.block(0, 0, fitRows, unknowns).set(this.projection.project(scope, changes), 'transpose');
      out.block(fitRows, 0, unknowns, unknowns).clear().addToDiagonal(Math.sqrt(this.weight));
      return out;
    });
  }

  entryOf(trial: Trial): BoundaryEntry {
    return { residual: this.misfitOf(trial) / this.dataSize, regularization: this.weight };
  }

  misfitOf(trial: Trial): number {
    const [own, strengths] = [
      trial.residual.part(0, this.rows - this.unknowns),
      this.coefficientsAt(trial),
    ].map(norm);
    return Math.sqrt(Math.max(0, this.rest + own * own - this.weight * strengths * strengths));
  }

  coefficientsAt(trial: Trial): ReturnType<Scope['over']> {
    if (this.factored !== trial) this.evaluate(trial);
    return this.scope.over(this.projection.solutions.pointer, this.fixed.rows);
  }

  private termAt(trial: Trial): Term {
    return termsOfBlocks(this.problem.factors.design.blocks, CoreMatrix.over(this.coefficientsAt(trial)))[0];
  }

  private pointsOf({ x }: Trial): [number, number, 0][] {
    const { lines, size } = this.problem;
    return Array.from(x.copy(), (t, line) => pointOn(lines[line], size * t));
  }
}

/** From the linear fit at the same weight and its crossings. The paper's start, t = 0, is degenerate. */
export function fitJointly(
  problem: JointProblem,
  weight: number,
): Steps<Float64Array, BoundaryEntry, JointFit> {
  const { factors, table, lines, levels, size } = problem;
  const linear = new Ridge(factors, table, weight / factors.largest / factors.largest, undefined);
  const [term] = withScope((scope) => termsOfBlocks(factors.design.blocks, linear.coefficients(scope)));
  const start = Float64Array.from(crossingsOf(term, [], lines, levels), ({ position }) => position);
  return withScopeSteps(function* (scope) {
    const model = new JointModel(scope, problem, weight);
    const { stopReason, trial, positions } = yield* fitAlongLines(scope, model, lines, size, start);
    const objective = model.rest + trial.misfit * trial.misfit;
    return {
      stopReason,
      positions,
      coefficients: model.coefficientsAt(trial).copy(),
      weight,
      objective,
      misfit: model.misfitOf(trial),
    };
  });
}

const [FIRST_WEIGHT, LAST_WEIGHT] = [0.1, 1e-10];

/** The largest weight, in half decades, whose misfit is within the norm of the noise. */
export function* fitToDiscrepancy(
  problem: JointProblem,
  noiseNorm: number,
): Steps<Float64Array, BoundaryEntry, JointFit> {
  const { factors, table } = problem;
  for (let weight = FIRST_WEIGHT; ; weight /= Math.sqrt(10)) {
    const isLast = weight < 1.5 * LAST_WEIGHT;
    // The lines' rows can only add to the misfit of the linear fit, or nearly so.
    const { squares } = new Ridge(
      factors,
      table,
      weight / factors.largest / factors.largest,
      undefined,
    ).residuals();
    if (!isLast && sumOf(squares) > 1.2 * noiseNorm * noiseNorm) continue;
    const fit = yield* fitJointly(problem, weight);
    if (fit.stopReason === 'stopped' || fit.stopReason === 'max-iterations' || isLast) return fit;
    if (fit.misfit <= noiseNorm) return { ...fit, stopReason: 'discrepancy' };
  }
}
