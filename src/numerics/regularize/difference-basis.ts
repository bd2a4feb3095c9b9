// The singular vectors of differences along each axis are Kronecker products of those of one axis.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { sizeOf } from '../../common/arrays.js';
import { sin } from '../elementary.js';
import { CosineTransform } from '../fft/transforms.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { svdOf } from '../linalg/core/svd.js';
import { entriesOf } from '../linalg/core/transfer.js';
import { materialize, toOperatorSource } from '../operator.js';
import type { PenaltyBasis } from './decomposition.js';
import { differences, STENCILS } from './penalty.js';
import { scaleColumns } from './scaling.js';

/** A vector a row, and its squared singular value. */
interface Modes {
  vectors: CoreMatrix;
  squares: number[];
}

export const differenceRank = (stencil: number[], shape: readonly number[]): number =>
  sizeOf(shape) - sizeOf(shape.map((extent) => Math.min(extent, stencil.length - 1)));

/** Those of first differences are the vectors of the cosine transform. */
function cosineModes(scope: Scope, extent: number): Modes {
  const vectors = CoreMatrix.identity(scope, extent, extent);
  withScope((inner) => new CosineTransform(inner, extent).rows(entriesOf(inner, vectors), 'inverse'));
  const values = Array.from({ length: extent }, (_, mode) => 2 * sin(mode * (Math.PI / (2 * extent))));
  return { vectors, squares: values.map((value) => value * value) };
}

function modesOfAxis(scope: Scope, stencil: number[], extent: number): Modes {
  if (stencil === STENCILS['first-difference']) return cosineModes(scope, extent);
  const rank = differenceRank(stencil, [extent]);
  if (rank === 0)
    return {
      vectors: CoreMatrix.identity(scope, extent, extent),
      squares: new Array<number>(extent).fill(0),
    };
  const vectors = CoreMatrix.uninitialized(scope, extent, extent);
  return withScope((inner) => {
    const source = toOperatorSource('penalty', differences(stencil, [extent]));
    const { s, v } = svdOf(inner, materialize(CoreMatrix.zeros(inner, extent, extent), source));
    const squares = Array.from(s.view(), (value, index) => (index < rank ? value * value : 0));
    return { vectors: vectors.set(v, 'transpose'), squares };
  });
}

function kronecker(scope: Scope, outer: Modes, inner: Modes): Modes {
  const [count, each] = [outer.squares.length, inner.squares.length];
  const vectors = CoreMatrix.uninitialized(scope, count * each, count * each);
  scope
    .over(outer.vectors.pointer, count * count)
    .copy()
    .forEach((factor, at) =>
      vectors
        .block(Math.floor(at / count) * each, (at % count) * each, each, each)
        .set(inner.vectors)
        .scale(factor),
    );
  return {
    vectors,
    squares: outer.squares.flatMap((first) => inner.squares.map((second) => first + second)),
  };
}

/** As `penaltyBasis` gives it for `differences(stencil, shape)`, at the cost of decomposing each axis. */
export function differenceBasis(owner: Scope, stencil: number[], shape: readonly number[]): PenaltyBasis {
  const size = sizeOf(shape);
  const columns = CoreMatrix.uninitialized(owner, size, size);
  return withScope((scope) => {
    const { vectors, squares } = shape
      .filter((extent) => extent > 1)
      .map((extent) => modesOfAxis(scope, stencil, extent))
      .reduce((outer, inner) => kronecker(scope, outer, inner));
    const order = [...squares.keys()].sort((first, second) => squares[second] - squares[first]);
    const sorted = CoreMatrix.uninitialized(scope, size, size).gatherRows(
      vectors,
      scope.integersOf(order).pointer,
    );
    scaleColumns(
      columns.set(sorted, 'transpose'),
      scope.copyOf(order.map((mode) => 1 / Math.sqrt(squares[mode] || 1))),
    );
    return { columns, rank: differenceRank(stencil, shape) };
  });
}
