// A plan proposes layouts one after another, and hears how each fared.
import { kernels } from '../../../bindings/scope.js';
import type { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import { type Basis, componentsOf, isComplexBasis } from '../green/basis.js';
import { type Boundary, ROWS_PER_STATION } from './boundary.js';
import { batchWithin } from './cost.js';
import type { Engine, Fit, Layout } from './layout.js';

/** Returns its least misfit. */
export type Plan = Generator<Layout, number, Fit>;

export interface Setting {
  region: Region;
  boundary: Boundary;
  /** Of the sources that lie beyond the boundary. */
  basis: Basis;
  /** 0 for a static field. */
  wavenumber: number;
  engine: Engine;
  tolerance: number;
  maxMemory: number;
  /** The tags that have a condition or data of their own. */
  partTags: readonly string[];
  jumps: readonly Point[];
}

/** Where pivoted QR stops, for sources off the boundary. */
export const SOURCE_CUT = 1e-15;

/** The next even count whose FFT is fast. */
export const fastEven = (count: number): number =>
  count < 0x40000000 ? 2 * kernels().fftFastLength(Math.ceil(count / 2)) : 2 * Math.ceil(count / 2);

/** The share of the data that their rounding may put in any mode; it grows with their phase. */
export const roundingShare = ({ region, wavenumber }: Setting): number =>
  Number.EPSILON * (1 + (wavenumber * region.size) / 4);

/** Refuses counts that cannot fit, before their points are made. */
export function requireRoom(
  { boundary, basis, engine, maxMemory }: Setting,
  nodes: number,
  sources: number,
  angles: number,
): void {
  const points = engine === 'dense' ? angles : 1;
  const [rows, columns] = [
    nodes * ROWS_PER_STATION[boundary.equation] * points,
    sources * componentsOf(basis) * points,
  ];
  batchWithin(
    { engine, rows, columns, angles: angles / points, isComplex: isComplexBasis(basis), keeps: false },
    maxMemory,
  );
}

/** Runs plans in turn until one meets the tolerance. */
export function* firstSufficient(tolerance: number, ...plans: (() => Plan)[]): Plan {
  let least = Infinity;
  for (const plan of plans) if (least > tolerance) least = Math.min(least, yield* plan());
  return least;
}

export function* once(layout: Layout): Plan {
  return (yield layout).misfit;
}

/** Runs finer and finer attempts until one meets the tolerance, or `patience` in a row fail to halve the misfit. */
export function* refining(tolerance: number, patience: number, attempt: (level: number) => Plan): Plan {
  let least = Infinity;
  for (let level = 0, failures = 0; least > tolerance && failures < patience; level++) {
    const misfit = yield* attempt(level);
    failures = misfit < least / 2 ? 0 : failures + 1;
    least = Math.min(least, misfit);
  }
  return least;
}
