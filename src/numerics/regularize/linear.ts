// Tikhonov and truncated-SVD solutions of a linear problem, real or complex.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { formatShape, toMaybeComplex, toVector } from '../../common/arrays.js';
import { checkChoice, checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type {
  ComplexMatrixInput,
  ComplexVector,
  ComplexVectorInput,
  OperatorInput,
} from '../../common/shapes.js';
import { checkMaxMemory, checkSolverOptions } from '../../common/solver.js';
import { CoreMatrix, normalize } from '../linalg/core/matrix.js';
import { addProduct, product } from '../linalg/core/products.js';
import { KeptMatrix } from '../linalg/kept.js';
import { download } from '../linalg/results.js';
import { materialize, type OperatorSource, toOperatorSource } from '../operator.js';
import { scale, sum } from '../vector.js';
import {
  decompose,
  type Decomposition,
  decompositionBytes,
  penaltyBasis,
  solveDecomposed,
  stdOf,
} from './decomposition.js';
import { checkWish, type Wish } from './filtering.js';
import { penaltyOf } from './penalty.js';
import { type Readings, uploadReadings, weightingOf } from './readings.js';
import { rowEnergies, scaleRows } from './scaling.js';
import type {
  ComplexLinearProblem,
  DirectInversion,
  InversionOptions,
  LinearProblem,
  LinearSetUp,
  PreparedInversion,
  PreparedInversionOptions,
} from './types.js';

const SET_UP_FIELDS = ['operator', 'noise', 'penalty', 'shape'];

type AnySetUp = LinearSetUp<OperatorInput | ComplexMatrixInput>;
type AnyInversion = DirectInversion<Float64Array | ComplexVector>;

/** The operator's real part, and its imaginary part if it has one. */
function partsOf(operator: unknown): OperatorSource[] {
  if (!isRecord(operator) || !('re' in operator)) return [toOperatorSource('operator', operator, false)];
  const { shape, re, im } = toMaybeComplex('operator', operator);
  return [
    toOperatorSource('operator.re', { shape, data: re }),
    toOperatorSource('operator.im', { shape, data: im }),
  ];
}

function dataParts(data: unknown, rows: number): Float64Array[] {
  const { shape, re, im } = toMaybeComplex('data', data);
  if (re.length !== rows)
    throw invalidInput(`data has size ${formatShape(shape)}, but operator has ${rows} rows`);
  return im ? [re, im] : [re];
}

function requireRoom(
  [{ rows, columns }]: OperatorSource[],
  penalty: OperatorSource | undefined,
  isComplex: boolean,
  maxMemory: number,
): void {
  requireMemory(
    `decomposing a ${rows}×${columns} operator`,
    (isComplex ? 2 : 1) * decompositionBytes(rows, columns, penalty),
    maxMemory,
    'raise maxMemory, or use hybridLsqr',
  );
}

function uploadOperator(scope: Scope, parts: OperatorSource[], isComplex: boolean): CoreMatrix {
  const matrix = CoreMatrix.zeros(scope, parts[0].rows, parts[0].columns, isComplex);
  parts.forEach((part, index) => materialize(index === 0 ? matrix.re : matrix.im, part));
  return matrix;
}

function decomposeWeighted(
  scope: Scope,
  a: CoreMatrix,
  { weights, count }: Pick<Readings, 'weights' | 'count'>,
  penalty: OperatorSource | undefined,
): Decomposition {
  return decompose(
    scope,
    scaleRows(a.clone(scope), weights),
    count,
    penalty && penaltyBasis(scope, penalty, a.isComplex),
  );
}

function solve(
  scope: Scope,
  a: CoreMatrix,
  decomposition: Decomposition,
  readings: Readings,
  wish: Wish,
  warnings: Warning[],
): AnyInversion {
  const { weights, noise, count, parts } = readings;
  const b = CoreMatrix.zeros(scope, a.rows, 1, a.isComplex);
  parts.forEach((part, index) => (index === 0 ? b.re : b.im).set(CoreMatrix.over(part)));
  const x = CoreMatrix.uninitialized(scope, a.columns, 1, a.isComplex);
  const filter = solveDecomposed(
    scope,
    decomposition,
    scaleRows(b.clone(scope), weights),
    { readings: count, noise },
    wish,
    x,
  );

  const unit = normalize(b);
  const weightedNorm = (): number => Math.sqrt(sum(rowEnergies(scope, scaleRows(b.clone(scope), weights))));
  const size = weightedNorm();
  addProduct(b, -1, a, x.clone(scope).scale(1 / unit));
  return {
    solution: download(x, true),
    fitted: download(product(scope, a, x), true),
    residual: size === 0 ? 0 : weightedNorm() / size,
    regularization: filter.regularization,
    noise: filter.noise,
    std: stdOf(scope, decomposition, filter),
    curve: filter.curve(),
    converged: true,
    stopReason: 'direct',
    iterations: 0,
    history: [],
    warnings: [...warnings, ...filter.warnings],
  };
}

function solveOnce(
  problem: ComplexLinearProblem,
  options: InversionOptions,
  isTruncated: boolean,
): AnyInversion {
  const parts = partsOf(checkFields('problem', problem, [...SET_UP_FIELDS, 'data']).operator);
  const data = dataParts(problem.data, parts[0].rows);
  const { maxMemory } = checkSolverOptions(options, ['regularization']);
  const wish = checkWish(options.regularization, isTruncated, problem.noise !== undefined);
  const penalty = penaltyOf(problem, parts[0].columns);
  const isComplex = parts.length + data.length > 2;
  requireRoom(parts, penalty, isComplex, maxMemory);
  return withScope((scope) => {
    const warnings: Warning[] = [];
    const readings = uploadReadings(scope, data, problem.noise, warnings);
    const a = uploadOperator(scope, parts, isComplex);
    return solve(scope, a, decomposeWeighted(scope, a, readings, penalty), readings, wish, warnings);
  });
}

/** The x that minimises ‖Ax − b‖² + α‖Lx‖², with α chosen from the data. */
export function tikhonov(problem: LinearProblem, options?: InversionOptions): DirectInversion;
export function tikhonov(
  problem: ComplexLinearProblem,
  options?: InversionOptions,
): DirectInversion<ComplexVector>;
export function tikhonov(problem: ComplexLinearProblem, options: InversionOptions = {}): AnyInversion {
  return solveOnce(problem, options, false);
}

/** The least-squares solution within the leading (generalised) singular vectors, as many as the data support. */
export function truncatedSvd(problem: LinearProblem, options?: InversionOptions): DirectInversion;
export function truncatedSvd(
  problem: ComplexLinearProblem,
  options?: InversionOptions,
): DirectInversion<ComplexVector>;
export function truncatedSvd(problem: ComplexLinearProblem, options: InversionOptions = {}): AnyInversion {
  return solveOnce(problem, options, true);
}

/** Decomposes once, so that each further set of readings costs a few products with a vector. */
export function prepareInversion(setUp: LinearSetUp, options?: { maxMemory?: number }): PreparedInversion;
export function prepareInversion(
  setUp: LinearSetUp<ComplexMatrixInput>,
  options?: { maxMemory?: number },
): PreparedInversion<ComplexVector>;
export function prepareInversion(
  setUp: AnySetUp,
  options: { maxMemory?: number } = {},
): PreparedInversion<Float64Array | ComplexVector> {
  const parts = partsOf(checkFields('problem', setUp, SET_UP_FIELDS).operator);
  const { rows, columns } = parts[0];
  const penalty = penaltyOf(setUp, columns);
  requireRoom(
    parts,
    penalty,
    parts.length > 1,
    checkMaxMemory(checkFields('options', options, ['maxMemory']).maxMemory),
  );
  const kept = withScope((scope) => {
    const { weights } = weightingOf(scope, setUp.noise, rows);
    const a = uploadOperator(scope, parts, parts.length > 1);
    const { left, right, values, ...sizes } = decomposeWeighted(scope, a, { weights, count: rows }, penalty);
    const matrices = [a, left, right].map((matrix) => new KeptMatrix(scope, matrix));
    const relativeValues = values.copy();
    scale(values, sizes.largestValue, values);
    return { matrices, sizes, relativeValues, singularValues: values.copy() };
  });
  const noise = typeof setUp.noise === 'object' ? toVector('noise', setUp.noise).slice() : setUp.noise;

  const solveFor = (data: ComplexVectorInput, choices: PreparedInversionOptions = {}): AnyInversion => {
    checkSolverOptions(choices, ['regularization', 'method']);
    const method = checkChoice('options.method', choices.method ?? 'tikhonov', ['tikhonov', 'truncated-svd']);
    const wish = checkWish(choices.regularization, method === 'truncated-svd', noise !== undefined);
    const given = dataParts(data, rows);
    return withScope((scope) => {
      const warnings: Warning[] = [];
      const widened = (matrix: CoreMatrix): CoreMatrix =>
        given.length > parts.length
          ? CoreMatrix.uninitialized(scope, matrix.rows, matrix.columns, true).set(matrix)
          : matrix;
      const [a, left, right] = kept.matrices.map((matrix) => matrix.open(scope)).map(widened);
      const readings = uploadReadings(scope, given, noise, warnings);
      // Missing readings change the operator.
      const decomposition =
        readings.count < rows
          ? decomposeWeighted(scope, a, readings, penalty)
          : { ...kept.sizes, left, right, values: scope.copyOf(kept.relativeValues) };
      return solve(scope, a, decomposition, readings, wish, warnings);
    });
  };
  return Object.freeze({ singularValues: kept.singularValues, solve: solveFor }) as PreparedInversion;
}
