// The relaxed iteration of Kozlov, Maz'ya and Fomin: two well-posed problems, each fed the other's answer on the hidden wall.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { Steps } from '../../common/driver.js';
import type { Interruption, StopReason } from '../../common/solver.js';
import { type Probe, Probes } from '../../discretization/green/probes.js';
import { blockMatrix } from '../../discretization/inversion/design.js';
import type { Factors } from '../../discretization/inversion/factors.js';
import { pow } from '../../numerics/elementary.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { norm, scale } from '../../numerics/vector.js';
import type { CauchyEntry } from './types.js';

/** One of the two problems. Its rows are the data, and then the hidden wall. */
export interface HalfProblem {
  factors: Factors;
  data: Float64Array;
  /** What the other problem takes on the hidden wall. */
  handover: Probe[];
}

export interface Alternation {
  /** The first takes the iterate. */
  halves: [HalfProblem, HalfProblem];
  /** The half that is not given the measured values, and those values, by which it is judged. */
  judged: 0 | 1;
  check: { probes: Probe[]; data: Float64Array };
  start: Float64Array;
  relaxation: number;
  /** Descending. Each gets a run of its own. */
  floors: number[];
  /** Whether a floor is the regularisation itself. */
  isFixed: boolean;
}

interface Alternated {
  stopReason: StopReason;
  coefficients: Float64Array;
  floor: number;
  bestIteration: number;
  /** Of the run that was chosen. */
  entries: CauchyEntry[];
}

const WEIGHTS_TRIED = 60;
/** Singular values this far below the floor change nothing. */
const NEGLIGIBLE = 1e-3;
/** A higher floor is kept if its least error is within this factor of the best. */
const FLOOR_SLACK = 1.1;
/** A run has settled if its error fell by less than this share in its last tenth, or is down to rounding. */
const [SETTLED, ROUNDING] = [0.01, 1e-7];

/** A half as the core's record; assembly/inverse/sweeps.ts has the layout. */
class Half {
  readonly pointer: number;
  readonly solution: CoreArray;
  /** From the solution to the design's coefficients. */
  readonly basis: CoreMatrix;

  constructor(
    scope: Scope,
    { factors, data, handover }: HalfProblem,
    start: Float64Array,
    floor: number,
    isFixed: boolean,
  ) {
    const rank = factors.values.findLastIndex((value) => value > NEGLIGIBLE * floor) + 1;
    const [u, v] = [factors.u, factors.v].map((kept) => kept.open(scope).block(0, 0, kept.rows, rank));
    this.basis = v.clone(scope).scale(1 / factors.largest);
    this.solution = scope.zeros(rank + 1);
    const count = isFixed ? 1 : WEIGHTS_TRIED;
    const table = scope.uninitialized(count * (rank + 2));
    table.set(Array.from({ length: count }, (_, index) => pow(floor, 2 - (2 * index) / (WEIGHTS_TRIED - 1))));
    const values = scope.copyOf(factors.values).pointer;
    scope.kernels.tabulateFilters(table.pointer, count, values, rank, factors.readings);
    const pointers = [
      u.clone(scope, 'transpose').pointer,
      values,
      this.reader(scope, factors, handover).pointer,
      scope.copyOf([...data, ...start]).pointer,
      table.pointer,
      this.solution.pointer,
    ];
    this.pointer = scope.integersOf([u.rows, rank, start.length, count, ...pointers]).pointer;
  }

  /** From the solution to what probes read. */
  reader(scope: Scope, { design }: Factors, probes: Probe[]): CoreMatrix {
    return product(scope, blockMatrix(scope, design.blocks, new Probes(probes), false), this.basis);
  }
}

/** The iteration at one floor. */
class Run {
  readonly entries: CauchyEntry[] = [];
  least = Infinity;
  bestIteration = 0;
  private readonly halves: Half[];
  private readonly best: CoreArray;
  private readonly check: CoreMatrix;
  private readonly measured: CoreArray;
  private readonly size: number;
  private readonly workspace: number;

  constructor(
    private readonly scope: Scope,
    private readonly problem: Alternation,
    readonly floor: number,
  ) {
    const { halves, judged, check, start, isFixed } = problem;
    this.halves = halves.map((half) => new Half(scope, half, start, floor, isFixed));
    this.best = scope.clone(this.halves[1].solution);
    this.check = this.halves[judged].reader(scope, halves[judged].factors, check.probes);
    this.measured = scope.copyOf(check.data);
    this.size = norm(this.measured) || 1;
    const room = halves.reduce(
      (total, { factors }) => total + 2 * factors.u.rows + factors.v.rows,
      WEIGHTS_TRIED + check.data.length,
    );
    this.workspace = scope.workspace(8 * room);
  }

  step(): void {
    const { halves, workspace, measured } = this;
    const { kernels } = this.scope;
    const { pointer, solution } = halves[this.problem.judged];
    kernels.sweep(halves[0].pointer, halves[1].pointer, this.problem.relaxation, workspace);
    const residual =
      kernels.checkHalf(pointer, this.check.pointer, measured.pointer, measured.length, workspace) /
      this.size;
    const alpha = kernels.sum(solution.pointer + 8 * (solution.length - 1), 1);
    this.entries.push({ residual, regularization: Math.sqrt(alpha) });
    if (!(residual < this.least)) return;
    [this.least, this.bestIteration] = [residual, this.entries.length];
    scale(this.best, 1, halves[1].solution);
  }

  get isSettled(): boolean {
    const earlier = this.entries.slice(0, Math.floor(0.9 * this.entries.length));
    return this.least < ROUNDING || earlier.some(({ residual }) => residual < (1 + SETTLED) * this.least);
  }

  coefficients(scope: Scope): Float64Array {
    const { basis } = this.halves[1];
    return scope
      .over(product(scope, basis, CoreMatrix.over(this.best, basis.columns)).pointer, basis.rows)
      .copy();
  }
}

/** The runs of all floors keep step. Each entry, and each estimate, is that of the run that leads so far. */
export function* alternate<Estimate>(
  scope: Scope,
  problem: Alternation,
  estimateOf: (coefficients: (scope: Scope) => Float64Array) => Estimate,
): Steps<Estimate, CauchyEntry, Alternated> {
  const runs = problem.floors.map((floor) => new Run(scope, problem, floor));
  let [leader] = runs;
  let interruption: Interruption | undefined;
  const estimate = (): Estimate => estimateOf((inner) => leader.coefficients(inner));
  while (!interruption) {
    let least = Infinity;
    for (const run of runs) {
      run.step();
      least = Math.min(least, run.least);
    }
    leader = runs.find((run) => run.least <= FLOOR_SLACK * least) ?? leader;
    interruption = yield { entry: leader.entries[leader.entries.length - 1], estimate };
  }
  const { floor, bestIteration, entries } = leader;
  const stopReason = interruption === 'max-iterations' && leader.isSettled ? 'tolerance' : interruption;
  return { stopReason, coefficients: leader.coefficients(scope), floor, bestIteration, entries };
}
