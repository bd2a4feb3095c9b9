// The field of a term on whole rings, by the product for each mode that its solver used.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { scale } from '../../numerics/vector.js';
import type { Point } from '../geometry/types.js';
import { componentsOf } from '../green/basis.js';
import { type Probe, Probes } from '../green/probes.js';
import { unpackSeeds } from '../green/sites.js';
import { hasComplexStrengths, type Term } from '../green/terms.js';
import { applyBlocks } from './block-system.js';
import { addConvolution, circleColumns, fillSymbol } from './circle-symbol.js';
import { complexRoom, ringMaker, SWEEP, sweep } from './long-ring.js';
import { type ComplexPart, largestGap, partOf, RingArray } from './ring-array.js';
import { oddColumns, RingBlocks } from './ring-blocks.js';

/** Rings (r, z), or circles (r, 0), each with points at even angles. */
export interface RingGrid {
  rings: readonly Point[];
  angles: number;
}

/** Where a ring's readings by one probe go; they are added, in the frame that turns with the ring. */
type RingTarget = (ring: number, probe: number) => ComplexPart;

/** With fewer targets for each transform, direct sums are faster. */
const FEWEST_SHARED = 16;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

const movedTo = (probe: Probe, [r, z]: Point): Probe => ({ ...probe, position: [r, 0, z] });

/** Adds every `stride`-th of some values to every `outStride`-th of a target, from its entry `first`. */
function addStrided(
  scope: Scope,
  out: ComplexPart,
  first: number,
  outStride: number,
  { re, im }: ComplexPart,
  stride: number,
  count: number,
  factor = 1,
): void {
  scope.kernels.addTurned(
    out.re.pointer + 8 * first,
    out.im.pointer + 8 * first,
    outStride,
    re.pointer,
    im.pointer,
    stride,
    count,
    factor,
    0,
    0,
    false,
  );
}

function addOnCircles(
  scope: Scope,
  target: RingTarget,
  term: Term,
  probes: Probes,
  { rings, angles }: RingGrid,
): void {
  const total = term.angles;
  const shared = commonDivisor(total, angles);
  const [make, columns] = [ringMaker(scope, total), circleColumns(term.basis, term.seeds)];
  const spectra = columns.map(({ component }) => {
    const ring = make();
    sweep([ring], 0, ([{ re, im }], first) => {
      re.set(term.strengths[component].subarray(first, first + re.length));
      if (hasComplexStrengths(term)) im.set(term.strengths[1].subarray(first, first + re.length));
      else im.fill(0);
    });
    ring.toModes();
    return ring;
  });
  const [sum, symbol] = [make(), columns.length > 1 ? make() : undefined];
  const [stride, outStride] = [total / shared, angles / shared];
  const atOnce = Math.ceil(SWEEP / stride);
  const room = complexRoom(scope, SWEEP);
  rings.forEach((ring, index) =>
    probes.list.forEach((probe, which) => {
      for (let start = 0; start < outStride; start++) {
        const shift = term.rotation - (start * total) / angles;
        columns.forEach((column, order) =>
          addConvolution(
            sum,
            fillSymbol(symbol ?? sum, movedTo(probe, ring), column, shift),
            spectra[order],
            order > 0,
          ),
        );
        sum.toAngles();
        for (let done = 0; done < shared; done += atOnce) {
          const count = Math.min(atOnce, shared - done);
          const values = sum.read(done * stride, partOf(room, 0, (count - 1) * stride + 1));
          addStrided(
            scope,
            target(index, which),
            start + done * outStride,
            outStride,
            values,
            stride,
            count,
            1 / total,
          );
        }
      }
    }),
  );
}

function addOnRings(
  scope: Scope,
  target: RingTarget,
  term: Term,
  probes: Probes,
  { rings, angles }: RingGrid,
): void {
  const { basis, isContinuous, angles: total } = term;
  const seeds = unpackSeeds(term.seeds);
  const [groups, isComplex] = [[{ basis, seeds }], hasComplexStrengths(term)];
  const density = new RingArray(scope, componentsOf(basis) * seeds.length, total);
  term.strengths.forEach((plane, index) =>
    (isComplex && index ? density.im : density.re.part(index * plane.length, plane.length)).set(plane),
  );
  for (const part of [density.re, density.im]) scale(part, total, part);
  const rounding = (Number.EPSILON * largestGap(density)) / 4;
  const set = { modes: density.toModes().modesAbove(rounding), isComplex };
  const coefficients = density.toStack(set, oddColumns(groups));
  const placed = new Probes(
    rings.flatMap((ring) => probes.list.map((probe) => movedTo(probe, ring))),
    probes.count,
  );
  const passes = isContinuous || total % angles === 0 ? 1 : 2;
  for (let pass = 0; pass < passes; pass++) {
    const source = new RingBlocks(
      groups,
      isContinuous ? 'continuous' : { angles: total, shift: pass / 2 },
      set.modes,
      false,
    );
    const length = isContinuous ? angles : total;
    const values = RingArray.fromStack(
      scope,
      applyBlocks(scope, source, placed, coefficients),
      set,
      placed.odd,
      length,
      1,
      total,
    ).toAngles(-pass / 2);
    // The second pass lies half a step back, so its first target is past the point at length/angles.
    const [stride, skipped] = [(passes * length) / angles, pass * (length / angles + 0.5)];
    for (let row = 0; row < placed.count; row++) {
      const out = target(Math.floor(row / probes.count), row % probes.count);
      const count = angles / passes - Number(pass === 1 && stride === 1);
      addStrided(scope, out, pass, passes, partOf(values.ring(row), skipped, 1), stride, count);
      if (count < angles / passes) addStrided(scope, out, angles - 1, 1, values.ring(row), 1, 1);
    }
  }
}

/** Adds a term's readings on rings about its own axis. Returns false, and adds nothing, if direct sums suit it better. */
export function addRingSums(
  target: RingTarget,
  term: Term,
  probes: Probes,
  grid: RingGrid,
  dimension: number,
): boolean {
  const isShared = commonDivisor(term.angles, grid.angles) >= FEWEST_SHARED;
  const fits =
    dimension === 2
      ? isShared
      : term.isContinuous || (isShared && term.rotation === 0 && (2 * term.angles) % grid.angles === 0);
  if (fits)
    withScope((scope) => (dimension === 2 ? addOnCircles : addOnRings)(scope, target, term, probes, grid));
  return fits;
}
