import { type CoreArray, kernels, type Scope } from '../../../bindings/scope.js';
import { ComplexTransform } from '../../numerics/fft/transforms.js';
import { scale } from '../../numerics/vector.js';
import { Stack } from './stack.js';

export interface ComplexPart {
  re: CoreArray;
  im: CoreArray;
}

/** The modes m ≥ 0 that are carried. Column 0 of a stack holds m; if the rings are complex, column 1 holds −m. */
export interface ModeSet {
  modes: Int32Array;
  isComplex: boolean;
}

export const partOf = ({ re, im }: ComplexPart, first: number, count: number): ComplexPart => ({
  re: re.part(first, count),
  im: im.part(first, count),
});

/** The largest real or imaginary part of a − b, or of a. */
export const largestGap = (a: ComplexPart, b?: ComplexPart): number =>
  kernels().largestGap(a.re.pointer, a.im.pointer, b?.re.pointer ?? 0, b?.im.pointer ?? 0, a.re.length, 1);

/** Complex values with a row for each ring and a column for each angle; or, once transformed, for each mode. */
export class RingArray implements ComplexPart {
  readonly re: CoreArray;
  readonly im: CoreArray;

  /** Zeros. */
  constructor(
    private readonly scope: Scope,
    readonly rings: number,
    readonly angles: number,
  ) {
    this.re = scope.zeros(rings * angles);
    this.im = scope.zeros(rings * angles);
  }

  /**
   * The spectrum of a stack, times `factor`. Rings flagged `odd` were carried as multiples of i·sign(m). Modes that
   * the angles cannot tell apart add up. `period` is the count of angles at which ±m were one mode.
   */
  static fromStack(
    scope: Scope,
    stack: Stack,
    { modes, isComplex }: ModeSet,
    odd: ArrayLike<number>,
    angles: number,
    factor = 1,
    period = angles,
  ): RingArray {
    const array = new RingArray(scope, stack.rows, angles);
    const flags = scope.copyOf(odd).pointer;
    modes.forEach((mode, index) => {
      const { pointer, stride, rows } = stack.at(index);
      for (const sign of mode === 0 || 2 * mode === period ? [1] : [1, -1]) {
        const bin = 8 * ((((sign * mode) % angles) + angles) % angles);
        const from = pointer + (sign < 0 && isComplex ? 8 : 0);
        scope.kernels.addTurned(
          array.re.pointer + bin,
          array.im.pointer + bin,
          angles,
          from,
          from + 4 * stride,
          stride,
          rows,
          factor,
          flags,
          sign,
          sign < 0 && !isComplex,
        );
      }
    });
    return array;
  }

  ring(index: number): ComplexPart {
    return partOf(this, index * this.angles, this.angles);
  }

  /** To Σ u·exp(−imφ) */
  toModes(): this {
    if (this.angles > 1) new ComplexTransform(this.scope, this.angles).rows(this.re, this.im);
    return this;
  }

  /** To Σ uₘ·exp(imφ), at the angles 2π(p + shift)/angles. */
  toAngles(shift = 0): this {
    const { rings, angles } = this;
    for (let ring = 0; shift !== 0 && ring < rings; ring++)
      this.scope.kernels.shiftModes(
        this.re.pointer + 8 * ring * angles,
        this.im.pointer + 8 * ring * angles,
        angles,
        0,
        1,
        angles,
        shift,
      );
    if (angles > 1) new ComplexTransform(this.scope, angles).rows(this.im, this.re);
    return this;
  }

  /** From the spectrum that `toModes` gave to its trigonometric interpolant, at shifted angles. */
  interpolate(shift: number): this {
    for (const part of [this.re, this.im]) scale(part, 1 / this.angles, part);
    return this.toAngles(shift);
  }

  /** Mode 0, and those with a coefficient above `least` on some ring, of a spectrum. */
  modesAbove(least: number, highest = Math.floor(this.angles / 2)): Int32Array {
    const { re, im, rings, angles } = this;
    const largest = (bin: number): number =>
      this.scope.kernels.largestGap(re.pointer + 8 * bin, im.pointer + 8 * bin, 0, 0, rings, angles) / angles;
    return Int32Array.from({ length: highest + 1 }, (_, mode) => mode).filter(
      (mode) => mode === 0 || Math.max(largest(mode), largest(angles - mode)) > least,
    );
  }

  /** The Fourier coefficients of a spectrum, with `spare` further columns. */
  toStack({ modes, isComplex }: ModeSet, odd: ArrayLike<number>, spare = 0): Stack {
    const { scope, rings, angles } = this;
    const stack = new Stack(scope, modes.length, rings, (isComplex ? 2 : 1) + spare, true).clear();
    const flags = scope.copyOf(odd).pointer;
    modes.forEach((mode, index) => {
      const { pointer, stride } = stack.at(index);
      for (const sign of isComplex && mode > 0 && 2 * mode < angles ? [1, -1] : [1]) {
        const [bin, to] = sign > 0 ? [8 * mode, pointer] : [8 * (angles - mode), pointer + 8];
        scope.kernels.addTurned(
          to,
          to + 4 * stride,
          stride,
          this.re.pointer + bin,
          this.im.pointer + bin,
          angles,
          rings,
          1 / angles,
          flags,
          -sign,
          false,
        );
      }
    });
    return stack;
  }
}
