// One or two circles in the plane: every block is at most 2 × 2, and every product is a convolution.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { completed } from '../../common/driver.js';
import { scale } from '../../numerics/vector.js';
import { difference } from '../geometry/points.js';
import { componentsOf } from '../green/basis.js';
import { ORIGIN, type Probe, valueProbe } from '../green/probes.js';
import { packSeeds } from '../green/sites.js';
import { termOf } from '../green/terms.js';
import { addConvolution, circleColumns, fillSymbol } from '../rings/circle-symbol.js';
import {
  complexRoom,
  copyRing,
  type LongRing,
  ringMaker,
  StreamedRing,
  SWEEP,
  sweep,
} from '../rings/long-ring.js';
import { type ComplexPart, largestGap, partOf } from '../rings/ring-array.js';
import { type Boundary, Rows, samplesOf } from './boundary.js';
import { type Fit, type Layout, relativeMisfits, type System } from './layout.js';
import { Sampler } from './sampling.js';

/** The checks lie half a step ahead of the nodes. */
const CHECK_SHIFT = 0.5;

function sweepModes(
  scope: Scope,
  rings: LongRing[],
  firstWritten: number,
  kernel: (arrays: number, count: number) => void,
): void {
  const arrays = scope.integers(2 * rings.length);
  sweep(rings, firstWritten, (parts) =>
    kernel(arrays.set(parts.flatMap(({ re, im }) => [re.pointer, im.pointer])).pointer, parts[0].re.length),
  );
}

function largestIn(rings: LongRing[]): number {
  let most = 0;
  for (const ring of rings) sweep([ring], 1, ([part]) => (most = Math.max(most, largestGap(part))));
  return most;
}

/** Passes the data of all the rows, a stretch of the circles at a time. */
function sweepData(
  rows: Rows,
  rings: LongRing[],
  shift: number,
  work: (data: ComplexPart[], first: number) => void,
): void {
  const { length } = rings[0];
  withScope((scope) => {
    const [sampler, rooms] = [
      new Sampler(scope, rows, length, shift),
      rings.map(() => complexRoom(scope, Math.min(length, SWEEP))),
    ];
    for (let first = 0; first < length; first += SWEEP) {
      const data = rooms.map((room) => partOf(room, 0, Math.min(SWEEP, length - first)));
      rows.stations.forEach((_, station) =>
        sampler.fill(station, first, data.slice(station * rows.perStation, (station + 1) * rows.perStation)),
      );
      work(data, first);
    }
  });
}

/** The largest gap on each circle between what was found and the data, which `interpolated` holds if they are an array. */
function gapsOf(scope: Scope, rows: Rows, found: LongRing[], interpolated: LongRing[] | undefined): number[] {
  const gaps = found.map(() => 0);
  const room = complexRoom(scope, SWEEP);
  const compare = (data: ComplexPart[], first: number): void =>
    data.forEach(
      (wanted, row) =>
        (gaps[row] = Math.max(
          gaps[row],
          largestGap(found[row].read(first, partOf(room, 0, wanted.re.length)), wanted),
        )),
    );
  if (interpolated) sweep(interpolated, interpolated.length, compare);
  else sweepData(rows, found, CHECK_SHIFT, compare);
  return gaps;
}

export function circleSystem(layout: Layout, keeps: boolean): System {
  const { angles, rotation, center = ORIGIN, cut = 0 } = layout;
  const groups = layout.groups.map(({ basis, seeds }) => ({
    basis,
    seeds: seeds.map(({ position, normal }) => ({ position: difference(position, center), normal })),
  }));
  const columns = groups.flatMap(({ basis, seeds }) => circleColumns(basis, packSeeds(seeds)));
  const order = columns.length;
  const kept = new Map<string, LongRing>();
  let gain: number | undefined;

  const solve = (scope: Scope, boundary: Boundary): Fit => {
    const rows = new Rows(boundary, layout.nodes, center);
    const make = ringMaker(scope, angles);
    const symbol = (target: LongRing, row: number, column: number, shift: number): LongRing => {
      const key = `${row} ${column} ${shift}`;
      const known = kept.get(key);
      if (known) return copyRing(target, known);
      fillSymbol(target, rows.probes.list[row], columns[column], rotation - shift);
      if (keeps) kept.set(key, copyRing(new StreamedRing(angles, 1), target));
      return target;
    };
    const spectra = columns.map(make);
    let size = 0;
    sweepData(rows, spectra, 0, (data, first) =>
      data.forEach((part, row) => {
        size = Math.max(size, largestGap(part));
        // With this the inverse transforms need no factor.
        for (const plane of [part.re, part.im]) scale(plane, 1 / angles, plane);
        spectra[row].write(first, part);
      }),
    );
    for (const spectrum of spectra) spectrum.toModes();
    const interpolated = samplesOf(boundary) && spectra.map((spectrum) => copyRing(make(), spectrum));
    interpolated?.forEach((ring) => ring.toAngles(CHECK_SHIFT));

    const symbols = columns.flatMap((_, row) => columns.map((_, column) => symbol(make(), row, column, 0)));
    const least = cut * largestIn(symbols);
    const gainAt = (witness: Probe, room: LongRing[]): number => {
      let most = 0;
      const seen = room.map((ring, column) => fillSymbol(ring, witness, columns[column], rotation));
      sweepModes(
        scope,
        [...symbols, ...seen],
        Infinity,
        (arrays, count) => (most = Math.max(most, scope.kernels.smallModesGain(arrays, order, count, least))),
      );
      return most;
    };
    gain ??= layout.witnesses
      ? gainAt(valueProbe(difference(layout.witnesses[0], center)), columns.map(make))
      : 0;
    let rank = 0;
    sweepModes(
      scope,
      [...symbols, ...spectra],
      symbols.length,
      (arrays, count) => (rank += scope.kernels.solveSmallModes(arrays, order, count, least)),
    );

    const found = symbols.slice(0, order);
    found.forEach((sum, row) => {
      columns.forEach((_, column) =>
        addConvolution(
          sum,
          symbol(symbols[symbols.length - 1], row, column, CHECK_SHIFT),
          spectra[column],
          column > 0,
        ),
      );
      sum.toAngles();
    });
    const gaps = gapsOf(scope, rows, found, interpolated);

    for (const spectrum of spectra) spectrum.toAngles();
    const terms = groups.map((group, index) => {
      const strengths =
        componentsOf(group.basis) > 1
          ? spectra.map((ring) => ring.release('re'))
          : [spectra[index].release('re'), spectra[index].release('im')];
      return termOf(group, strengths, { angles, rotation, center });
    });
    return {
      terms,
      ...relativeMisfits(gaps, rows.perStation, size || Math.max(...gaps)),
      blocks: angles,
      rank,
      gain,
    };
  };
  return (boundary) => completed(withScope((scope) => solve(scope, boundary)));
}
