// Block-circulant matrices in the core, as their Fourier modes.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';
import { ComplexTransform } from '../fft/transforms.js';
import { CoreLu } from '../linalg/core/lu.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { download } from '../linalg/results.js';
import { type Operand, upload } from '../linalg/operands.js';
import { largestMagnitude, scale, unitOf } from '../vector.js';

/** A row-major complex array: all the real parts, then all the imaginary ones. */
export class Split {
  readonly re: CoreArray;
  readonly im: CoreArray;

  constructor(readonly both: CoreArray) {
    this.re = both.part(0, both.length / 2);
    this.im = both.part(both.length / 2, both.length / 2);
  }

  /** An operand, followed by rows of zeros up to `rows`. */
  static of(scope: Scope, operand: Operand, rows = operand.rows): Split {
    const split = new Split(scope.zeros(2 * rows * operand.columns));
    withScope((inner) => split.write(0, upload(inner, operand)));
    return split;
  }

  /** Copies a matrix in, from entry `first`. */
  write(first: number, source: CoreMatrix): void {
    const { rows, columns } = source;
    CoreMatrix.over(this.re.part(first, rows * columns), rows, columns).set(source.re);
    if (source.isComplex) CoreMatrix.over(this.im.part(first, rows * columns), rows, columns).set(source.im);
  }

  /** A copy of the matrix that starts at entry `first`. */
  read(scope: Scope, first: number, rows: number, columns: number, isComplex = true): CoreMatrix {
    const matrix = CoreMatrix.uninitialized(scope, rows, columns, isComplex);
    matrix.re.set(CoreMatrix.over(this.re.part(first, rows * columns), rows, columns));
    if (isComplex) matrix.im.set(CoreMatrix.over(this.im.part(first, rows * columns), rows, columns));
    return matrix;
  }

  /** Its first rows, as a result of the same kind as `like`. */
  result<Result>(rows: number, like: Operand, isComplex: boolean): Result {
    return withScope((scope) => download(this.read(scope, 0, rows, like.columns, isComplex), like.isVector));
  }
}

export class Modes {
  private readonly transform: ComplexTransform;
  /** The modes are kept at order 1; this is what they were divided by. */
  private unit: number;

  /** `symbols` holds the first block column, of `count` blocks of height × depth, and is overwritten. */
  constructor(
    private readonly scope: Scope,
    private readonly symbols: Split,
    private readonly count: number,
    private readonly height = 1,
    private readonly depth = 1,
  ) {
    this.transform = new ComplexTransform(scope, count);
    this.unit = unitOf(symbols.both);
    scale(symbols.both, 1 / this.unit, symbols.both);
    this.transform.columns(symbols.re, symbols.im);
  }

  /** A bound on the matrix's norm, to within a factor of √2, for blocks of one entry. */
  get norm(): number {
    return this.unit * largestMagnitude(this.symbols.both);
  }

  /** out = C·x; x is overwritten. */
  multiply(x: Split, out: Split): void {
    const { symbols, count, height, depth } = this;
    this.transform.columns(x.re, x.im);
    const pointers = [out, symbols, x].flatMap(({ re, im }) => [re.pointer, im.pointer]) as [
      number,
      number,
      number,
      number,
      number,
      number,
    ];
    this.scope.kernels.multiplyModes(...pointers, count, height, depth, x.re.length / (count * depth));
    this.transformBack(out, this.unit);
  }

  /** Turns a matrix with blocks of one entry into its inverse. Returns the first mode that is lost to rounding, or −1. */
  invert(leastShare = this.roundingShare): number {
    const { re, im, both } = this.symbols;
    this.unit = 1 / this.unit;
    return this.scope.kernels.invertModes(
      re.pointer,
      im.pointer,
      this.count,
      leastShare * largestMagnitude(both),
    );
  }

  /** Overwrites b with C⁻¹·b, for square blocks. */
  solveInPlace(b: Split): void {
    const { symbols, count, height: order } = this;
    const width = b.re.length / (count * order);
    const least = this.roundingShare * largestMagnitude(symbols.both);
    this.transform.columns(b.re, b.im);
    for (let mode = 0; mode < count; mode++) {
      withScope((scope) => {
        const symbol = symbols.read(scope, mode * order * order, order, order);
        const isNothing = scope.kernels.largestMagnitude(symbol.pointer, 2 * order * order) <= least;
        const factors = CoreLu.factor(scope, symbol);
        if (isNothing || factors.lostPivot() >= 0) throw singularMode(mode);
        const side = b.read(scope, mode * order * width, order, width);
        factors.solveInPlace(side);
        b.write(mode * order * width, side);
      });
    }
    this.transformBack(b, 1 / this.unit);
  }

  /** The error of a mode relative to the largest: it grows with the passes of the transform. */
  private get roundingShare(): number {
    return Number.EPSILON * (33 - Math.clz32(this.count));
  }

  private transformBack(x: Split, factor: number): void {
    this.transform.columns(x.im, x.re);
    scale(x.both, factor / this.count, x.both);
  }
}

export function singularMode(mode: number): WellposedError {
  return new WellposedError(
    'SINGULAR',
    `the circulant matrix is singular in its Fourier mode ${mode}; regularise it, as wellposed/regularize does`,
  );
}
