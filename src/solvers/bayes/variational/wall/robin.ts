// The readings as a function of the Robin coefficient, on the condensed body (see assembly/variational/robin.ts).
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { WellposedError } from '../../../../common/errors.js';
import type { SparseMatrix } from '../../../../common/shapes.js';
import { inPattern } from '../../../../discretization/conditions.js';
import { exp } from '../../../../numerics/elementary.js';
import { CoreCholesky } from '../../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../../numerics/linalg/core/products.js';
import { entriesOf, rowOf, uploaded } from '../../../../numerics/linalg/core/transfer.js';
import { materialize, toOperatorSource } from '../../../../numerics/operator.js';
import { findMinimum } from '../../../../numerics/optimize/brent.js';
import { compare, newTrial, type Trial } from '../../../../numerics/optimize/model.js';
import type { Readings } from '../../../../numerics/regularize/readings.js';
import { scaleRows } from '../../../../numerics/regularize/scaling.js';
import { transposed } from '../../../../numerics/sparse/assemble.js';
import { type CoreSparse, pointersOf, uploadSparse } from '../../../../numerics/sparse/input.js';
import { sparseApplied, sparseTimes } from '../../../../numerics/sparse/products.js';
import { combine, sum } from '../../../../numerics/vector.js';
import type { Stretch } from '../../posterior/chain.js';
import { walkArguments } from '../samplers.js';
import type { Body, CondensedBody } from './body.js';
import { type Profile, type Row, sparseOf } from './profile.js';

/** The constants that are tried for a start, as logarithms of the wall's own stiffness. */
const START_PLACES = Array.from({ length: 12 }, (_, index) => 2 * index - 18);

/** At the points of the hidden wall's quadrature. */
interface RobinWall extends CondensedBody {
  trace: SparseMatrix;
  /** Times the quadrature's weights. */
  profile: SparseMatrix;
  /** A row for each pattern. What the neighbouring walls add to u there has been taken off. */
  ambients: Float64Array;
}

export function robinWallOf({ hiddenParts, drive }: Body, body: CondensedBody, profile: Profile): RobinWall {
  const columnOf = new Map(body.kept.map((unknown, column) => [unknown, column]));
  const [trace, weighted]: Row[][] = [[], []];
  const ambients = Array.from({ length: drive.patterns }, (): number[] => []);
  for (const { facets, condition } of hiddenParts) {
    const { element, unknowns, measures, sides } = facets;
    const { local, rule } = element;
    const count = rule.weights.length;
    const basis = withScope((scope) =>
      element.basisAt(scope, scope.integers(count), scope.copyOf(rule.shares)).values.copy(),
    );
    facets.placesAt().forEach((place, index) => {
      const [facet, point] = [Math.floor(index / count), index % count];
      const own = unknowns
        .slice(facet * local, (facet + 1) * local)
        .map((unknown, i): Row[0] => [unknown, basis[point * local + i]]);
      trace.push(
        own.flatMap(([unknown, value]): Row =>
          columnOf.has(unknown) ? [[columnOf.get(unknown) ?? 0, value]] : [],
        ),
      );
      weighted.push(
        profile
          .rowAt(sides[facet], place)
          .map(([knot, share]) => [knot, share * measures[facet] * rule.weights[point]]),
      );
      ambients.forEach((row, pattern) => {
        const held = own.reduce(
          (total, [unknown, value]) => total + value * body.base.data[unknown * drive.patterns + pattern],
          0,
        );
        row.push((condition.ambient ? inPattern(condition.ambient, pattern).at(place) : 0) - held);
      });
    });
  }
  return {
    ...body,
    trace: sparseOf(trace, body.kept.length),
    profile: sparseOf(weighted, profile.points.rows),
    ambients: Float64Array.from(ambients.flat()),
  };
}

/** The wall in the core. */
export class RobinSolver {
  readonly plan: number;
  readonly trace: CoreSparse;
  readonly ambients: CoreArray;
  readonly response: CoreMatrix;
  /** These two belong to the last prediction. There is a row of potentials for each pattern. */
  readonly factor: CoreCholesky;
  readonly potentials: CoreMatrix;
  /** Its conductance to the body, for each unit of its area. */
  readonly stiffness: number;

  constructor(
    private readonly scope: Scope,
    wall: RobinWall,
  ) {
    const [order, patterns, points] = [wall.kept.length, wall.loads.rows, wall.trace.rows];
    const [profile, schur] = [uploadSparse(scope, 'profile', wall.profile), uploaded(scope, wall.schur)];
    this.trace = uploadSparse(scope, 'trace', wall.trace);
    this.ambients = scope.copyOf(wall.ambients);
    this.response = uploaded(scope, wall.response);
    this.factor = new CoreCholesky(CoreMatrix.uninitialized(scope, order, order));
    this.potentials = CoreMatrix.uninitialized(scope, patterns, order);
    this.stiffness = Math.abs(sum(entriesOf(scope, schur.diagonal().clone(scope)))) / sum(profile.values);
    this.plan = scope.integersOf([
      order,
      points,
      wall.response.rows,
      patterns,
      schur.pointer,
      uploaded(scope, wall.loads).pointer,
      this.ambients.pointer,
      this.response.pointer,
      uploaded(scope, wall.offsets).pointer,
      ...pointersOf(this.trace),
      ...pointersOf(profile),
      this.factor.lower.pointer,
      this.potentials.pointer,
      scope.workspace(16 * points),
      scope.workspace(scope.kernels.productWorkspaceBytes()),
    ]).pointer;
  }

  /** Returns whether the coefficient is possible. */
  predict(x: CoreArray, out: CoreArray): boolean {
    return Boolean(this.scope.kernels.predictRobin(out.pointer, this.plan, x.pointer));
  }
}

export class RobinModel {
  readonly unknowns: number;
  private readonly solver: RobinSolver;
  private readonly spread: CoreSparse;
  private readonly profile: CoreMatrix;
  private readonly scratch: CoreArray;

  constructor(
    private readonly scope: Scope,
    wall: RobinWall,
    readonly readings: Readings,
  ) {
    this.unknowns = wall.profile.columns;
    this.solver = new RobinSolver(scope, wall);
    this.spread = transposed(scope, this.solver.trace);
    this.profile = materialize(
      CoreMatrix.uninitialized(scope, wall.profile.rows, this.unknowns),
      toOperatorSource('profile', wall.profile),
    );
    this.scratch = scope.uninitialized(readings.weights.length);
  }

  evaluate(trial: Trial): Trial {
    if (!this.solver.predict(trial.x, trial.fitted)) trial.fitted.fill(NaN);
    return compare(trial, this.readings);
  }

  /** A change δG moves the wall's potential by (S + BᵀGB)⁻¹·Bᵀ·δG·(ambient − B·u). */
  differentiate({ x }: Trial, out: CoreMatrix): CoreMatrix {
    const { trace, ambients, response, factor, potentials } = this.solver;
    this.solver.predict(x, this.scratch);
    out.clear();
    for (let pattern = 0; pattern < potentials.rows; pattern++)
      withScope((scope) => {
        const drop = sparseApplied(scope, trace, rowOf(scope, potentials, pattern));
        combine(drop, 1, ambients.part(pattern * trace.rows, trace.rows), -1, drop);
        const change = sparseTimes(scope, this.spread, scaleRows(this.profile.clone(scope), drop));
        factor.solveInPlace(change);
        addProduct(out.block(pattern * response.rows, 0, response.rows, out.columns), 1, response, change);
      });
    return scaleRows(out, this.readings.weights);
  }

  /** The constant that fits best, as near as the bounds allow. */
  bestConstant(clamp: (x: Float64Array) => Float64Array): Float64Array {
    const trial = newTrial(this.scope, this);
    const constantAt = (place: number): Float64Array =>
      clamp(new Float64Array(this.unknowns).fill(this.solver.stiffness * exp(place)));
    const misfitAt = (place: number): number => (
      trial.x.set(constantAt(place)),
      Math.min(this.evaluate(trial).misfit, Number.MAX_VALUE)
    );
    const misfits = START_PLACES.map(misfitAt);
    const best = START_PLACES[misfits.indexOf(Math.min(...misfits))];
    return constantAt(findMinimum(misfitAt, best - 2, best + 2, 0.02).solution);
  }

  startAt(x: Float64Array): Trial {
    const trial = newTrial(this.scope, this);
    trial.x.set(x);
    if (this.evaluate(trial).misfit < Infinity) return trial;
    throw new WellposedError(
      'SINGULAR',
      'with the coefficient at start, nothing fixes the level of u; give a start above 0',
    );
  }

  walk(plan: number, stretch: Stretch): number {
    const { parts, weights } = this.readings;
    return this.scope.kernels.robinMetropolis(
      plan,
      ...walkArguments(stretch),
      this.solver.plan,
      parts[0].pointer,
      weights.pointer,
      weights.length,
      this.scratch.pointer,
    );
  }
}
