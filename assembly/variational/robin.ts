// A body condensed onto its Robin wall: (S + Bᵀ·G·B)·u = load + Bᵀ·G·ambient, and the readings are offset + E·u.
// B gives u at the points of a quadrature, and the diagonal G is the coefficient there times the weights.
import { at } from '../access';
import { factorCholesky } from '../dense/cholesky';
import { RIGHT_SIDE, TRANSPOSE_A } from '../dense/layout';
import { addMatrixVector } from '../dense/matrix-vector';
import { solveTriangular } from '../dense/triangular';
import { sparseAddAdjoint, sparseApply } from '../sparse/products';
import { combine, multiplyEntries } from '../vector/arithmetic';
import { dot } from '../vector/reductions';
import { judgeMove, proposeMove } from './metropolis';
import { Walk } from './walk';
import { addWeightedGram } from './transform';

/** 32-bit words, in this order. Loads, ambients, offsets and potentials have a row for each pattern. */
@unmanaged
class RobinWall {
  order: i32;
  points: i32;
  sensors: i32;
  patterns: i32;
  schur: usize;
  loads: usize;
  ambients: usize;
  response: usize;
  offsets: usize;
  /** B */
  traceStarts: usize;
  traceIndices: usize;
  traceValues: usize;
  /** From the unknowns to the diagonal of G. */
  profileStarts: usize;
  profileIndices: usize;
  profileValues: usize;
  /** These two are results. */
  factor: usize;
  potentials: usize;
  /** Of 2·points numbers. */
  workspace: usize;
  productWorkspace: usize;
}

/** Writes the readings for the coefficient x, unless the wall's matrix is not positive definite. */
export function predictRobin(out: usize, plan: usize, x: usize): bool {
  const wall = changetype<RobinWall>(plan);
  const order = wall.order,
    points = wall.points,
    sensors = wall.sensors,
    patterns = wall.patterns;
  const conductances = wall.workspace,
    inflow = at(conductances, points),
    factor = wall.factor,
    u = wall.potentials;
  sparseApply(wall.profileStarts, wall.profileIndices, wall.profileValues, x, conductances, 0, points);
  memory.copy(factor, wall.schur, 8 * <usize>order * order);
  addWeightedGram(factor, order, wall.traceStarts, wall.traceIndices, wall.traceValues, points, conductances);
  if (factorCholesky(factor, order, order, 0, wall.productWorkspace) >= 0) return false;
  memory.copy(u, wall.loads, 8 * patterns * order);
  for (let pattern = 0; pattern < patterns; pattern++) {
    multiplyEntries(inflow, conductances, at(wall.ambients, pattern * points), points);
    sparseAddAdjoint(
      wall.traceStarts,
      wall.traceIndices,
      wall.traceValues,
      inflow,
      at(u, pattern * order),
      0,
      points,
    );
  }
  solveTriangular(u, order, factor, order, order, patterns, RIGHT_SIDE | TRANSPOSE_A, wall.productWorkspace);
  solveTriangular(u, order, factor, order, order, patterns, RIGHT_SIDE, wall.productWorkspace);
  memory.copy(out, wall.offsets, 8 * patterns * sensors);
  for (let pattern = 0; pattern < patterns; pattern++)
    addMatrixVector(
      at(out, pattern * sensors),
      1,
      wall.response,
      order,
      sensors,
      order,
      at(u, pattern * order),
    );
  return true;
}

/** As `linearMetropolis`, for the misfit weights·(readings − data). */
export function robinMetropolis(
  plan: usize,
  state: usize,
  random: usize,
  record: usize,
  first: f64,
  steps: i32,
  wall: usize,
  data: usize,
  weights: usize,
  rows: i32,
  residual: usize,
): i32 {
  const walk = changetype<Walk>(plan);
  let accepted = 0;
  for (let step = 0; step < steps; step++) {
    let misfit: f64 = Infinity;
    if (
      proposeMove(plan, state, random, first + step) &&
      predictRobin(residual, wall, at(walk.proposal, walk.size))
    ) {
      combine(residual, 1, residual, -1, data, rows);
      multiplyEntries(residual, residual, weights, rows);
      misfit = dot(residual, residual, rows) / 2;
    }
    accepted += judgeMove(plan, state, random, record, first + step, misfit);
  }
  return accepted;
}
