// A field is a sum of terms: sources of one basis, with their strengths.
import { type CoreArray, withScope } from '../../../bindings/scope.js';
import type { Vector } from '../geometry/region.js';
import { type Basis, componentsOf } from './basis.js';
import { Kernel } from './kernel.js';
import { ORIGIN, Probes, valueProbe } from './probes.js';
import { packSeeds, type Seed, SEED_LENGTH, Sites, Turns } from './sites.js';

export interface Term {
  basis: Basis;
  /** A position and a normal for each ring of sources, or for each lone source, from `center`. */
  seeds: Float64Array;
  center: Vector;
  /** Source q of a ring is its seed turned by 2π(q + rotation)/angles. */
  angles: number;
  rotation: number;
  /** The strengths, at an odd count of angles, stand for their trigonometric interpolant, spread round the ring. */
  isContinuous: boolean;
  /** Seeds × angles, for each component of the basis, or for the real and the imaginary part. */
  strengths: Float64Array[];
}

/** Sources before they have strengths. */
export interface SourceGroup {
  basis: Basis;
  seeds: readonly Seed[];
}

const SITES_AT_ONCE = 2048;

export const widthOf = ({ basis, seeds }: SourceGroup): number => componentsOf(basis) * seeds.length;

export const hasComplexStrengths = ({ basis, strengths }: Term): boolean =>
  strengths.length > componentsOf(basis);

/** Lone sources, or with `ring` rings of them. */
export function termOf(
  { basis, seeds }: SourceGroup,
  strengths: Float64Array[],
  ring: Partial<Term> = {},
): Term {
  return {
    basis,
    seeds: packSeeds(seeds),
    center: [...ORIGIN],
    angles: 1,
    rotation: 0,
    isContinuous: false,
    strengths,
    ...ring,
  };
}

/** Adds what each probe reads of a discrete term at points (x, y, z) to its real and imaginary rows in `out`. */
export function addDiscreteSums(out: CoreArray, term: Term, probes: Probes, points: CoreArray): void {
  const { angles, rotation, center, strengths } = term;
  const seedCount = term.seeds.length / SEED_LENGTH;
  const [seedsAtOnce, anglesAtOnce] = [
    Math.max(1, Math.floor(SITES_AT_ONCE / angles)),
    Math.min(angles, SITES_AT_ONCE),
  ];
  withScope((scope) => {
    const shifted = center.some((offset) => offset !== 0)
      ? scope.copyOf(points.copy().map((value, index) => value - center[index % 3]))
      : points;
    const kernel = new Kernel(scope, term.basis, probes);
    const [seeds, turns, sites] = [
      scope.copyOf(term.seeds),
      new Turns(scope, anglesAtOnce),
      new Sites(scope, SITES_AT_ONCE),
    ];
    const planes = scope.uninitialized(strengths.length * sites.stride);
    for (let angle = 0; angle < angles; angle += anglesAtOnce) {
      turns.setEven(Math.min(anglesAtOnce, angles - angle), angles, rotation, angle);
      for (let seed = 0; seed < seedCount; seed += seedsAtOnce) {
        sites.set(
          seeds.pointer + 8 * SEED_LENGTH * seed,
          Math.min(seedsAtOnce, seedCount - seed),
          turns,
          'by-seed',
        );
        const first = seed * angles + angle;
        strengths.forEach((plane, index) =>
          planes.view().set(plane.subarray(first, first + sites.count), index * sites.stride),
        );
        kernel.addSums(
          out.pointer,
          points.length / 3,
          shifted,
          sites,
          planes.pointer,
          hasComplexStrengths(term),
        );
      }
    }
  });
}

/** The real and imaginary parts of a discrete term at one point. */
export function valueAt(term: Term, point: Vector): number[] {
  return withScope((scope) => {
    const out = scope.zeros(2);
    addDiscreteSums(out, term, new Probes([valueProbe(ORIGIN)]), scope.copyOf(point));
    return [...out.view()];
  });
}
