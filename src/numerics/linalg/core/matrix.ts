import { type CoreArray, kernels, type Scope, withScope } from '../../../../bindings/scope.js';
import { COMPLEX, type Form } from './flags.js';

/**
 * A view of a row-major matrix in the core's memory, valid as long as the scope that holds its entries.
 * A complex matrix keeps each imaginary part half a stride after its real part.
 *
 * Nothing at this level checks its arguments: shapes must agree, entries be finite, and the matrices of one call be
 * all real or all complex. A function that takes a scope puts its results there, and releases its own workspace.
 */
export class CoreMatrix {
  constructor(
    readonly pointer: number,
    readonly rows: number,
    readonly columns: number,
    /** The entries from one row to the next. */
    readonly stride: number,
    readonly isComplex = false,
  ) {}

  /** Contiguous, and of arbitrary content. */
  static uninitialized(scope: Scope, rows: number, columns: number, isComplex = false): CoreMatrix {
    const stride = isComplex ? 2 * columns : columns;
    return new CoreMatrix(scope.workspace(8 * rows * stride), rows, columns, stride, isComplex);
  }

  static zeros(scope: Scope, rows: number, columns: number, isComplex = false): CoreMatrix {
    return CoreMatrix.uninitialized(scope, rows, columns, isComplex).clear();
  }

  /** Ones on the diagonal, in any shape. */
  static identity(scope: Scope, rows: number, columns: number, isComplex = false): CoreMatrix {
    return CoreMatrix.zeros(scope, rows, columns, isComplex).addToDiagonal(1);
  }

  /** A real matrix that shares an array's memory; by default one column. */
  static over(array: CoreArray, rows = array.length, columns = 1): CoreMatrix {
    return new CoreMatrix(array.pointer, rows, columns, columns);
  }

  /** The kernels' flag for this matrix's kind of number. */
  get field(): number {
    return this.isComplex ? COMPLEX : 0;
  }

  /** The real parts, as a real matrix in the same memory. */
  get re(): CoreMatrix {
    return this.isComplex ? new CoreMatrix(this.pointer, this.rows, this.columns, this.stride) : this;
  }

  /** The imaginary parts of a complex matrix, as a real matrix in the same memory. */
  get im(): CoreMatrix {
    return new CoreMatrix(this.pointer + 4 * this.stride, this.rows, this.columns, this.stride);
  }

  /** A part that shares this matrix's memory. */
  block(top: number, left: number, rows: number, columns: number): CoreMatrix {
    return new CoreMatrix(
      this.pointer + 8 * (top * this.stride + left),
      rows,
      columns,
      this.stride,
      this.isComplex,
    );
  }

  /** The real parts of the diagonal, as a column in the same memory. */
  diagonal(): CoreMatrix {
    return new CoreMatrix(this.pointer, Math.min(this.rows, this.columns), 1, this.stride + 1);
  }

  /** Zeroes the entries (i, j) with j ≥ i + `diagonal`: by default all, and with 1 those above the diagonal. */
  clear(diagonal = -this.rows): this {
    const { pointer, stride, rows, columns, isComplex } = this;
    const { clearFromDiagonal } = kernels();
    if (diagonal === -rows && stride === (isComplex ? 2 * columns : columns)) {
      clearFromDiagonal(pointer, 0, 1, rows * stride, 0);
    } else {
      clearFromDiagonal(pointer, stride, rows, columns, diagonal);
      if (isComplex) this.im.clear(diagonal);
    }
    return this;
  }

  /** Copies a matrix that does not overlap this one. A real source may fill a complex matrix. */
  set(source: CoreMatrix, form: Form = 'plain'): this {
    const { pointer, stride, rows, columns } = source;
    if (form === 'plain') kernels().scaleBlock(this.pointer, this.stride, 1, pointer, stride, rows, columns);
    else kernels().transpose(this.pointer, this.stride, pointer, stride, rows, columns);
    if (source.isComplex) this.im.set(source.im, form).scale(form === 'adjoint' ? -1 : 1);
    else if (this.isComplex) this.im.clear();
    return this;
  }

  /** A contiguous copy. */
  clone(scope: Scope, form: Form = 'plain'): CoreMatrix {
    const [rows, columns] = form === 'plain' ? [this.rows, this.columns] : [this.columns, this.rows];
    return CoreMatrix.uninitialized(scope, rows, columns, this.isComplex).set(this, form);
  }

  scale(factor: number): this {
    if (factor === 1) return this;
    const { pointer, stride, rows, columns } = this;
    kernels().scaleBlock(pointer, stride, factor, pointer, stride, rows, columns);
    if (this.isComplex) this.im.scale(factor);
    return this;
  }

  /** Adds a real number to each entry of the diagonal. */
  addToDiagonal(value: number): this {
    kernels().addToDiagonal(this.pointer, this.stride, Math.min(this.rows, this.columns), value);
    return this;
  }

  conjugate(): this {
    if (this.isComplex) this.im.scale(-1);
    return this;
  }

  /** Makes a square matrix Hermitian from its lower triangle. */
  mirrorLower(): this {
    kernels().mirrorLower(this.pointer, this.stride, this.rows, 1);
    if (this.isComplex) kernels().mirrorLower(this.im.pointer, this.stride, this.rows, -1);
    return this;
  }

  /** Row i becomes row indices[i] of the source; `indices` points to 32-bit integers. */
  gatherRows(source: CoreMatrix, indices: number): this {
    return this.moveRows(source, indices, this.rows, false);
  }

  /** Row indices[i] becomes row i of the source. */
  scatterRows(source: CoreMatrix, indices: number): this {
    return this.moveRows(source, indices, source.rows, true);
  }

  private moveRows(source: CoreMatrix, indices: number, count: number, scatters: boolean): this {
    kernels().moveRows(
      this.pointer,
      this.stride,
      source.pointer,
      source.stride,
      indices,
      count,
      this.columns,
      scatters,
    );
    if (source.isComplex) this.im.moveRows(source.im, indices, count, scatters);
    return this;
  }
}

/** Divides a contiguous matrix by a power of two near its largest entry, which rounds nothing, and returns that. */
export function normalize(a: CoreMatrix): number {
  const unit = kernels().powerOfTwoBelow(kernels().largestMagnitude(a.pointer, a.rows * a.stride));
  a.scale(1 / unit);
  return unit;
}

/** The largest column sum of moduli. */
export function oneNorm(a: CoreMatrix): number {
  return withScope((scope) => {
    const sums = CoreMatrix.zeros(scope, 1, a.columns);
    scope.kernels.addColumnModuli(sums.pointer, a.pointer, a.stride, a.rows, a.columns, a.field);
    return scope.kernels.largestMagnitude(sums.pointer, a.columns);
  });
}

/** The product of the diagonal entries, and the logarithm of its modulus, which does not overflow with it. */
export function diagonalProduct(a: CoreMatrix): { re: number; im: number; logModulus: number } {
  return withScope((scope) => {
    const product = scope.uninitialized(2);
    const logModulus = scope.kernels.diagonalProduct(product.pointer, a.pointer, a.stride, a.rows, a.field);
    const parts = product.view();
    return { re: parts[0], im: parts[1], logModulus };
  });
}
