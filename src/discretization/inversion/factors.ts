// The SVD of a weighted design.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { requireMemory } from '../../common/memory-budget.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { svdOf } from '../../numerics/linalg/core/svd.js';
import { KeptMatrix } from '../../numerics/linalg/kept.js';
import { scaleRows } from '../../numerics/regularize/scaling.js';
import { columnsOf, type Design } from './design.js';

type Stored = Pick<KeptMatrix, 'rows' | 'columns' | 'isComplex' | 'open'>;

const staying = (matrix: CoreMatrix): Stored => ({
  rows: matrix.rows,
  columns: matrix.columns,
  isComplex: matrix.isComplex,
  open: () => matrix,
});

/** A wide design is padded with rows of zeros, so that V spans all that is unknown. */
export class Factors {
  readonly u: Stored;
  readonly v: Stored;
  /** Divided by the largest. */
  readonly values: Float64Array;
  readonly largest: number;
  readonly readings: number;

  /** A missing reading has the weight 0. With a `home` the vectors stay in the core, and last only as long as it does. */
  constructor(
    readonly design: Design,
    readonly weights: Float64Array,
    isComplex: boolean,
    maxMemory: number,
    home?: Scope,
  ) {
    const columns = columnsOf(design.blocks);
    const rows = Math.max(weights.length, columns);
    requireMemory(
      `a fit of ${columns} sources to ${weights.length} readings`,
      (isComplex ? 16 : 8) * columns * (8 * rows + 12 * columns),
      maxMemory,
      'raise options.maxMemory, lower options.sourceCount, or average neighbouring readings',
    );
    const rooms =
      home &&
      [weights.length, columns].map((length) => CoreMatrix.uninitialized(home, length, columns, isComplex));
    const { vectors, values } = withScope((scope) => {
      const matrix = CoreMatrix.zeros(scope, rows, columns, isComplex);
      const head = matrix.block(0, 0, weights.length, columns);
      design.fill(head);
      scaleRows(head, scope.copyOf(weights));
      const { u, s, v } = svdOf(scope, matrix);
      const both = [u.block(0, 0, weights.length, columns), v];
      return {
        vectors: both.map((own, index) =>
          rooms ? staying(rooms[index].set(own)) : new KeptMatrix(scope, own),
        ),
        values: s.copy(),
      };
    });
    [this.u, this.v] = vectors;
    [this.largest] = values;
    this.values = values.map((value) => value / this.largest);
    this.readings = weights.filter((weight) => weight > 0).length;
  }

  get bytes(): number {
    return (this.u.isComplex ? 16 : 8) * this.v.rows * (this.u.rows + this.v.rows);
  }
}
