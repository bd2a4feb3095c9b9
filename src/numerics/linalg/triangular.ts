import { withScope } from '../../../bindings/scope.js';
import { checkBoolean, checkChoice, checkFields } from '../../common/checks.js';
import { WellposedError } from '../../common/errors.js';
import type { Form } from './core/flags.js';
import { solveTriangularInPlace } from './core/products.js';
import { readForm, readRightSide, readSquare, upload } from './operands.js';
import { solveColumns } from './results.js';
import type { DenseInput, ResultFor, RightSideInput } from './types.js';

export interface TriangularOptions {
  /** The triangle of T that holds the system. The other is ignored. */
  triangle: 'lower' | 'upper';
  /** Solves with the transpose or the adjoint of T. Default `'plain'`. */
  form?: Form;
  /** Takes the diagonal to be ones. Default false. */
  unitDiagonal?: boolean;
}

/** The x with T·x = b, for a triangular T. */
export function solveTriangular<T extends DenseInput, B extends RightSideInput>(
  T: T,
  b: B,
  options: TriangularOptions,
): ResultFor<T, B> {
  const { unitDiagonal = false } = checkFields('options', options, ['triangle', 'form', 'unitDiagonal']);
  const system = {
    triangle: checkChoice('options.triangle', options.triangle, ['lower', 'upper']),
    form: readForm('options.form', options.form),
    unitDiagonal: checkBoolean('options.unitDiagonal', unitDiagonal),
  };
  const t = readSquare('T', T);
  const side = readRightSide('b', b, t.rows);
  return withScope((scope) => {
    const matrix = upload(scope, t);
    for (let row = 0; row < t.rows && !unitDiagonal; row++) {
      if (t.re[row * (t.rows + 1)] !== 0 || t.im?.[row * (t.rows + 1)]) continue;
      throw new WellposedError(
        'SINGULAR',
        `T is singular: T[${row}][${row}] is 0; use leastSquares, or set options.unitDiagonal`,
      );
    }
    return solveColumns(scope, side, t.isComplex, (x) => solveTriangularInPlace(matrix, x, system));
  });
}
