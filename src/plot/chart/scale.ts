// From values to shares of an axis. d3's scales use Math.log and Math.pow, which differ between engines.
import { exp, log } from '../../numerics/elementary.js';
import { clamp } from '../../numerics/lists.js';

export type Interval = [low: number, high: number];

/** Values that differ by less than this share are one constant. */
const RESOLUTION = 1e-13;
/** Below this, too few subnormal numbers are left to put ticks on. */
const NARROWEST = 1e-320;

export const finite = (value: number): number => clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE);

/** Of the finite values above `floor`, if there are any. */
export function extremesOf(lists: readonly ArrayLike<number>[], floor = -Infinity): Interval | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!(value > floor && value < Infinity)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

export const isConstant = ([low, high]: Interval): boolean =>
  high - low < Math.max(NARROWEST, RESOLUTION * Math.max(-low, high));

/** A constant gets room on both sides, and anything else the share `margin` of its width. */
export function widened([low, high]: Interval, isLog: boolean, margin: number): Interval {
  const isFlat = isConstant([low, high]);
  if (isLog) {
    const factor = isFlat ? 10 : exp(margin * (log(high) - log(low)));
    return [Math.max(low / factor, Number.MIN_VALUE), finite(high * factor)];
  }
  const room = !isFlat
    ? margin * high - margin * low
    : low === 0 && high === 0
      ? 1
      : Math.max(Math.abs(low) / 10, NARROWEST);
  return [finite(low - room), finite(high + room)];
}

export class Scale {
  readonly low: number;
  readonly high: number;
  /** Halving keeps the width of the widest ranges finite. */
  private readonly shrink: number;
  private readonly origin: number;
  private readonly span: number;

  /** `start` is at the share 0, and may be the greater. */
  constructor(
    readonly start: number,
    readonly end: number,
    readonly isLog = false,
  ) {
    [this.low, this.high] = [Math.min(start, end), Math.max(start, end)];
    this.shrink = Number.isFinite(end - start) ? 1 : 0.5;
    this.origin = this.straightened(start);
    this.span = this.straightened(end) - this.origin;
  }

  /** On a logarithmic scale, what is not above 0 lies infinitely far below. */
  share(value: number): number {
    return (this.straightened(value) - this.origin) / this.span;
  }

  /** Half the width, which cannot overflow. */
  get radius(): number {
    return this.high / 2 - this.low / 2;
  }

  private straightened(value: number): number {
    return this.isLog ? log(Math.max(value, 0)) : this.shrink * value;
  }
}
