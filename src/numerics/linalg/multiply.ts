import { withScope } from '../../../bindings/scope.js';
import { checkComplexTarget, checkTarget } from '../../common/arrays.js';
import { checkChoice, checkFields, checkNumber } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { ComplexVector } from '../../common/shapes.js';
import type { Form } from './core/flags.js';
import { addGram, product } from './core/products.js';
import {
  describeSize,
  readForm,
  readMatrix,
  readOperand,
  readSquare,
  upload,
  uploadHermitian,
} from './operands.js';
import { download } from './results.js';
import type { DenseInput, MatrixFor, ResultFor, RightSideInput } from './types.js';

export interface MultiplyOptions {
  /** How A enters the product. Default `'plain'`. */
  left?: Form;
  /** How B enters the product. Default `'plain'`. */
  right?: Form;
  /** Arrays to receive the entries, which saves allocating them. They may be a factor's own. */
  out?: Float64Array | ComplexVector;
}

const inForm = (form: Form): string => (form === 'plain' ? '' : ` (used as its ${form})`);

/** The product A·B, with either factor optionally transposed. B may be a vector. */
export function multiply<A extends DenseInput, B extends RightSideInput>(
  A: A,
  B: B,
  options: MultiplyOptions = {},
): ResultFor<A, B> {
  checkFields('options', options, ['left', 'right', 'out']);
  const left = readForm('options.left', options.left);
  const right = readForm('options.right', options.right);
  const a = readMatrix('A', A);
  const b = right === 'plain' ? readOperand('B', B) : readMatrix('B', B);
  const leftDepth = left === 'plain' ? a.columns : a.rows;
  const rightDepth = right === 'plain' ? b.rows : b.columns;
  if (leftDepth !== rightDepth) {
    throw invalidInput(
      `${describeSize(a)}${inForm(left)} but ${describeSize(b)}${inForm(right)}; expected the inner sizes ${leftDepth} and ${rightDepth} to be equal`,
    );
  }
  const isComplex = a.isComplex || b.isComplex;
  const size = (left === 'plain' ? a.rows : a.columns) * (right === 'plain' ? b.columns : b.rows);
  const out =
    options.out === undefined
      ? undefined
      : isComplex
        ? checkComplexTarget('options.out', options.out, size)
        : { re: checkTarget('options.out', options.out, size) };
  return withScope((scope) =>
    download(
      product(scope, upload(scope, a, isComplex), upload(scope, b, isComplex), left, right),
      b.isVector,
      out,
    ),
  );
}

export interface RankUpdateOptions {
  /** Multiplies the update. Default 1. */
  factor?: number;
  /** `'adjoint'` adds Aᴴ·A in place of A·Aᴴ. Default `'plain'`. */
  form?: 'plain' | 'adjoint';
}

/** C + factor·A·Aᴴ for a symmetric or Hermitian C, exactly so itself, in half the work of a product. A may be a vector. */
export function rankUpdate<C extends DenseInput, A extends RightSideInput>(
  C: C,
  A: A,
  options: RankUpdateOptions = {},
): MatrixFor<C | A> {
  const { factor = 1, form = 'plain' } = checkFields('options', options, ['factor', 'form']);
  checkNumber('options.factor', factor);
  checkChoice('options.form', form, ['plain', 'adjoint']);
  const c = readSquare('C', C);
  const a = readOperand('A', A);
  const [side, order] = form === 'plain' ? ['rows', a.rows] : ['columns', a.columns];
  if (order !== c.rows) {
    throw invalidInput(
      `${describeSize(c)} but ${describeSize(a)}; expected ${c.rows} ${side} in A, or the other options.form`,
    );
  }
  const isComplex = c.isComplex || a.isComplex;
  return withScope((scope) => {
    const sum = uploadHermitian(scope, c, isComplex);
    addGram(sum, factor, upload(scope, a, isComplex), form);
    return download(sum.mirrorLower());
  });
}
