import { withScope } from '../../../bindings/scope.js';
import { checkFields, checkNumber } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { MatrixInput } from '../../common/shapes.js';
import { leastSquaresOf, nonNegativeLeastSquaresOf } from './core/least-squares.js';
import { CoreMatrix } from './core/matrix.js';
import { readMatrix, readRightSide, upload } from './operands.js';
import { download, mapColumns } from './results.js';
import type { DenseInput, ResultFor, RightSideInput } from './types.js';

export interface RankOptions {
  /**
   * A column adds to the rank if the part of it outside the span of those already taken is longer than this share of
   * the longest column. Default max(rows, columns, 8)·2⁻⁵².
   */
  tolerance?: number;
}

export function readTolerance(options: RankOptions): number | undefined {
  const { tolerance } = checkFields('options', options, ['tolerance']);
  return tolerance === undefined ? undefined : checkNumber('options.tolerance', tolerance, 0, 1);
}

/** The x that minimises ‖A·x − b‖, for A of any shape and rank; the shortest, where there are many. */
export function leastSquares<A extends DenseInput, B extends RightSideInput>(
  A: A,
  b: B,
  options: RankOptions = {},
): ResultFor<A, B> {
  const tolerance = readTolerance(options);
  const a = readMatrix('A', A);
  const side = readRightSide('b', b, a.rows);
  return withScope((scope) => {
    const matrix = upload(scope, a);
    return mapColumns(scope, side, a.isComplex, (columns) =>
      leastSquaresOf(scope, matrix, columns, tolerance),
    );
  });
}

/** The x ≥ 0 that minimises ‖A·x − b‖, for a real A of any shape and rank. */
export function nonNegativeLeastSquares<B extends ArrayLike<number> | MatrixInput>(
  A: MatrixInput,
  b: B,
): ResultFor<MatrixInput, B> {
  const a = readMatrix('A', A);
  const side = readRightSide('b', b, a.rows);
  if (a.isComplex || side.isComplex)
    throw invalidInput(`${a.isComplex ? 'A' : 'b'} is complex; expected real numbers`);
  return withScope((scope) => {
    const matrix = upload(scope, a);
    const data = upload(scope, side);
    const x = CoreMatrix.uninitialized(scope, a.columns, side.columns);
    for (let column = 0; column < side.columns; column++) {
      const solution = nonNegativeLeastSquaresOf(scope, matrix, data.block(0, column, a.rows, 1));
      x.block(0, column, a.columns, 1).set(CoreMatrix.over(solution));
    }
    return download(x, side.isVector);
  });
}
