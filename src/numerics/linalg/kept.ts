// How factor objects hold their matrices between calls: in ordinary arrays, which the garbage collector frees.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { CoreMatrix } from './core/matrix.js';
import { refuseOverflow } from './results.js';

export class KeptMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly isComplex: boolean;
  private readonly stride: number;
  private readonly entries: Float64Array;
  private wasOpened = false;

  /** Copies a contiguous matrix. */
  constructor(scope: Scope, { pointer, rows, columns, stride, isComplex }: CoreMatrix) {
    refuseOverflow(pointer, rows * stride);
    this.entries = new Float64Array(scope.bytesAt(pointer, 8 * rows * stride).buffer);
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
    this.isComplex = isComplex;
  }

  /** Read-only. Resident from the second use on: factors used once would only push others out, and the memory up. */
  open(scope: Scope): CoreMatrix {
    const pointer = this.wasOpened ? scope.resident(this.entries) : scope.copyOf(this.entries).pointer;
    this.wasOpened = true;
    return new CoreMatrix(pointer, this.rows, this.columns, this.stride, this.isComplex);
  }
}

function packTriangle(scope: Scope, packed: CoreMatrix, square: CoreMatrix, unpacks: boolean): void {
  scope.kernels.packLower(packed.pointer, square.pointer, square.stride, square.rows, unpacks);
  if (packed.isComplex) packTriangle(scope, packed.im, square.im, unpacks);
}

/** A lower triangle. It is kept packed, since allocating a square costs a quarter as much as factoring it. */
export class KeptTriangle {
  readonly order: number;
  readonly isComplex: boolean;
  private readonly packed: KeptMatrix;
  private square: KeptMatrix | undefined;
  private opened = 0;

  constructor(lower: CoreMatrix) {
    this.order = lower.rows;
    this.isComplex = lower.isComplex;
    this.packed = withScope((scope) => {
      const packed = CoreMatrix.uninitialized(scope, 1, (lower.rows * (lower.rows + 1)) / 2, lower.isComplex);
      packTriangle(scope, packed, lower, false);
      return new KeptMatrix(scope, packed);
    });
  }

  /** A square copy that may be overwritten. A real triangle can be made complex. */
  copy(scope: Scope, isComplex = this.isComplex): CoreMatrix {
    const square = CoreMatrix.zeros(scope, this.order, this.order, isComplex);
    withScope((inner) => packTriangle(inner, this.packed.open(inner), square, true));
    return square;
  }

  /** Read-only. A triangle that is used again keeps its square too, which can then stay resident. */
  open(scope: Scope): CoreMatrix {
    if (this.square) return this.square.open(scope);
    const square = this.copy(scope);
    if (++this.opened > 1) this.square = new KeptMatrix(scope, square);
    return square;
  }
}
