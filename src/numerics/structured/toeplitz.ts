// A Toeplitz matrix is the corner of a larger circulant one.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields } from '../../common/checks.js';
import { drive, finish } from '../../common/driver.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import { gmresSteps } from '../krylov/gmres.js';
import { residualOf } from '../krylov/system.js';
import { CoreLu } from '../linalg/core/lu.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { refuseSingular } from '../linalg/lu.js';
import { type Operand, readRightSide, upload } from '../linalg/operands.js';
import { download } from '../linalg/results.js';
import type { ResultFor, RightSideInput } from '../linalg/types.js';
import { copy, normalize, safeNorm, scale } from '../vector.js';
import { readSequence, type SequenceInput } from './circulant.js';
import { Modes, Split } from './modes.js';

/** Entry (i, j) is column[i − j] on and below the diagonal, and row[j − i] above it. */
export interface Toeplitz<Sequence = SequenceInput> {
  column: Sequence;
  /** It starts with column[0]. Default: the column, which makes the matrix symmetric. */
  row?: Sequence;
}

/** Up to this order LU is faster than iterating, and up to the next it steps in when the iteration fails. */
const DENSE_ORDER = 128;
const LARGEST_FALLBACK = 4096;
const MOST_STEPS = 300;
const RESTART = 40;
const BACKWARD_ERROR = 1e-14;

/** The first column of the circulant that holds the matrix, and that column's length. */
interface Embedding {
  diagonals: Split;
  length: number;
}

function readToeplitz(matrix: Toeplitz): { column: Operand; row: Operand; isComplex: boolean } {
  const column = readSequence('column', checkFields('the Toeplitz matrix', matrix, ['column', 'row']).column);
  const row = matrix.row === undefined ? column : readSequence('row', matrix.row);
  const corner = ({ re, im }: Operand): string => (im?.[0] ? `${re[0]} + ${im[0]}i` : `${re[0]}`);
  if (corner(column) !== corner(row))
    throw invalidInput(
      `column[0] is ${corner(column)} but row[0] is ${corner(row)}; they are the same entry`,
    );
  return { column, row, isComplex: column.isComplex || row.isComplex };
}

function embed(scope: Scope, column: Operand, row: Operand): Embedding {
  const length = scope.kernels.fftFastLength(column.rows + row.rows - 1);
  const diagonals = Split.of(scope, column, length);
  withScope((inner) =>
    diagonals.write(length - row.rows + 1, upload(inner, row).block(1, 0, row.rows - 1, 1)),
  );
  for (const part of [diagonals.re, diagonals.im])
    part
      .part(length - row.rows + 1, row.rows - 1)
      .view()
      .reverse();
  return { diagonals, length };
}

/** T·x, for a Toeplitz matrix of any shape: a convolution. */
export function toeplitzMultiply<S extends SequenceInput, X extends RightSideInput>(
  matrix: Toeplitz<S>,
  x: X,
): ResultFor<S, X> {
  const { column, row, isComplex } = readToeplitz(matrix);
  const side = readRightSide('x', x, row.rows);
  return withScope((scope) => {
    const { diagonals, length } = embed(scope, column, row);
    const out = new Split(scope.uninitialized(2 * length * side.columns));
    new Modes(scope, diagonals, length).multiply(Split.of(scope, side, length), out);
    return out.result(column.rows, side, isComplex || side.isComplex);
  });
}

/** GMRES on the real and imaginary parts, preconditioned by the nearest circulant. Returns whether every column of x is solved. */
function iterate(scope: Scope, { diagonals, length }: Embedding, b: CoreMatrix, x: CoreMatrix): boolean {
  const order = b.rows;
  const nearest = new Split(scope.uninitialized(2 * order));
  for (const part of ['re', 'im'] as const)
    scope.kernels.nearestCirculant(nearest[part].pointer, order, diagonals[part].pointer, length);
  const inverse = new Modes(scope, nearest, order);
  inverse.invert(1e-10);
  const whole = new Modes(scope, new Split(scope.clone(diagonals.both)), length);
  const [padded, image, side, unknown, spare] = [length, length, order, order, order].map(
    (size) => new Split(scope.uninitialized(2 * size)),
  );
  const apply = (vector: CoreArray, out: CoreArray): void => {
    padded.both.fill(0);
    for (const part of ['re', 'im'] as const) copy(padded[part].part(0, order), new Split(vector)[part]);
    whole.multiply(padded, image);
    for (const part of ['re', 'im'] as const) copy(new Split(out)[part], image[part].part(0, order));
  };
  const precondition = (vector: CoreArray): void => {
    copy(spare.both, vector);
    inverse.multiply(spare, new Split(vector));
  };
  const system = {
    operator: { rows: 2 * order, columns: 2 * order, apply },
    b: side.both,
    x: unknown.both,
    tolerance: BACKWARD_ERROR / 4,
    precondition,
  };

  for (let column = 0; column < b.columns; column++) {
    for (const vector of [side, unknown]) vector.both.fill(0);
    side.write(0, b.block(0, column, order, 1));
    const size = normalize(side.both);
    withScope((inner) => {
      const steps = (function* () {
        return { stopReason: size === 0 ? 'direct' : yield* gmresSteps(inner, system, RESTART) };
      })();
      finish(drive(steps, { maxIterations: MOST_STEPS }));
    });
    // A solution so large that it hides any residual belongs to a singular matrix.
    const reach = whole.norm * safeNorm(unknown.both);
    if (!(reach < 1e13 && residualOf(system, spare.both) <= BACKWARD_ERROR * (1 + reach))) return false;
    scale(unknown.both, size, unknown.both);
    withScope((inner) => x.block(0, column, order, 1).set(unknown.read(inner, 0, order, 1, x.isComplex)));
  }
  return true;
}

function solveDensely(scope: Scope, { diagonals, length }: Embedding, x: CoreMatrix): void {
  const matrix = CoreMatrix.uninitialized(scope, x.rows, x.rows, x.isComplex);
  scope.kernels.fillToeplitz(matrix.pointer, matrix.stride, x.rows, diagonals.re.pointer, length);
  if (x.isComplex)
    scope.kernels.fillToeplitz(matrix.im.pointer, matrix.stride, x.rows, diagonals.im.pointer, length);
  const factors = CoreLu.factor(scope, matrix);
  refuseSingular(factors.lostPivot());
  factors.solveInPlace(x);
}

/** The x with T·x = b, for a square Toeplitz matrix. */
export function toeplitzSolve<S extends SequenceInput, B extends RightSideInput>(
  matrix: Toeplitz<S>,
  b: B,
): ResultFor<S, B> {
  const { column, row, isComplex } = readToeplitz(matrix);
  const order = column.rows;
  if (row.rows !== order)
    throw invalidInput(`the Toeplitz matrix is ${order}×${row.rows}; expected a square one`);
  const side = readRightSide('b', b, order);
  return withScope((scope) => {
    const embedding = embed(scope, column, row);
    const sides = upload(scope, side, isComplex || side.isComplex);
    const x = sides.clone(scope);
    if (order > DENSE_ORDER && withScope((inner) => iterate(inner, embedding, sides, x)))
      return download(x, side.isVector);
    if (order > LARGEST_FALLBACK) {
      throw new WellposedError(
        'NO_CONVERGENCE',
        `the Toeplitz solve did not converge in ${MOST_STEPS} steps: the matrix is singular, or far from any circulant; regularise it, or use gmres with a preconditioner of your own`,
      );
    }
    solveDensely(scope, embedding, x.set(sides));
    return download(x, side.isVector);
  });
}
