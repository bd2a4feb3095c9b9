// Entry (i, j) of a circulant matrix is column[(i − j) mod n]. In a block-circulant one, that holds for blocks.
import { withScope } from '../../../bindings/scope.js';
import { formatShape, toMaybeComplex } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import type { ComplexVectorInput, ShapedArray } from '../../common/shapes.js';
import { describeSize, type Operand, readOperand, readRightSide } from '../linalg/operands.js';
import type { DenseInput, ResultFor, RightSideInput } from '../linalg/types.js';
import { Modes, singularMode, Split } from './modes.js';

export type SequenceInput = ArrayLike<number> | ComplexVectorInput;

/** The first block column: a list of matrices of one size, or an array of rank 3. */
export type BlocksInput =
  readonly DenseInput[] | ShapedArray | (ComplexVectorInput & { shape: readonly number[] });

type KindOf<Blocks> = Blocks extends readonly (infer Block)[] ? Block : Blocks;

/** The blocks stacked, as one operand. */
interface Blocks extends Operand {
  count: number;
}

export function readSequence(name: string, value: unknown): Operand {
  const sequence = readOperand(name, value);
  if (sequence.columns === 1) return sequence;
  throw invalidInput(`${describeSize(sequence)}; expected a list of numbers`);
}

function readColumn(column: unknown): Blocks {
  const sequence = readSequence('column', column);
  return { ...sequence, count: sequence.rows };
}

function readBlocks(blocks: unknown): Blocks {
  const each = Array.isArray(blocks)
    ? blocks.map((block, index) => toMaybeComplex(`blocks[${index}]`, block))
    : [];
  const part = (which: 're' | 'im'): ShapedArray[] =>
    each.map((block) => ({ shape: block.shape, data: block[which] ?? new Float64Array(block.re.length) }));
  const { shape, re, im } = toMaybeComplex(
    'blocks',
    each.some((block) => block.im) ? { re: part('re'), im: part('im') } : blocks,
  );
  if (shape.length !== 3)
    throw invalidInput(`blocks has size ${formatShape(shape)}; expected a list of matrices`);
  return {
    name: 'blocks',
    count: shape[0],
    rows: shape[0] * shape[1],
    columns: shape[2],
    isVector: false,
    isComplex: im !== undefined,
    re,
    im,
  };
}

function product<Result>(blocks: Blocks, x: unknown): Result {
  const { count, rows, columns: depth } = blocks;
  const side = readRightSide('x', x, count * depth);
  return withScope((scope) => {
    const out = new Split(scope.uninitialized(2 * rows * side.columns));
    new Modes(scope, Split.of(scope, blocks), count, rows / count, depth).multiply(
      Split.of(scope, side),
      out,
    );
    return out.result(rows, side, blocks.isComplex || side.isComplex);
  });
}

function solution<Result>(blocks: Blocks, b: unknown): Result {
  const { count, rows, columns: order } = blocks;
  if (rows !== count * order) throw invalidInput(`blocks are ${rows / count}×${order}; expected square ones`);
  const side = readRightSide('b', b, rows);
  return withScope((scope) => {
    const modes = new Modes(scope, Split.of(scope, blocks), count, order, order);
    const x = Split.of(scope, side);
    if (order > 1) modes.solveInPlace(x);
    else {
      const lost = modes.invert();
      if (lost >= 0) throw singularMode(lost);
      modes.multiply(new Split(scope.clone(x.both)), x);
    }
    return x.result(rows, side, blocks.isComplex || side.isComplex);
  });
}

/** C·x, for the circulant matrix with this first column: a periodic convolution. */
export function circulantMultiply<C extends SequenceInput, X extends RightSideInput>(
  column: C,
  x: X,
): ResultFor<C, X> {
  return product(readColumn(column), x);
}

/** The x with C·x = b. */
export function circulantSolve<C extends SequenceInput, B extends RightSideInput>(
  column: C,
  b: B,
): ResultFor<C, B> {
  return solution(readColumn(column), b);
}

/** C·x, for the block-circulant matrix with this first block column. */
export function blockCirculantMultiply<C extends BlocksInput, X extends RightSideInput>(
  blocks: C,
  x: X,
): ResultFor<KindOf<C>, X> {
  return product(readBlocks(blocks), x);
}

/** The x with C·x = b, by one small LU factorisation for each Fourier mode. */
export function blockCirculantSolve<C extends BlocksInput, B extends RightSideInput>(
  blocks: C,
  b: B,
): ResultFor<KindOf<C>, B> {
  return solution(readBlocks(blocks), b);
}
