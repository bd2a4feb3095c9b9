// The right-hand sides of a boundary's rows, round their rings.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { isRecord } from '../../common/checks.js';
import { describe, invalidInput, unexpected } from '../../common/errors.js';
import { combine, scale } from '../../numerics/vector.js';
import { difference, nameOfPoint } from '../geometry/points.js';
import type { Vector } from '../geometry/region.js';
import type { Basis } from '../green/basis.js';
import { Kernel } from '../green/kernel.js';
import { Probes, valueProbe } from '../green/probes.js';
import { packSeeds, SEED_LENGTH, Sites, Turns } from '../green/sites.js';
import { hasComplexStrengths, type Term, valueAt } from '../green/terms.js';
import { SWEEP } from '../rings/long-ring.js';
import { type ComplexPart, partOf, RingArray } from '../rings/ring-array.js';
import type { Datum, Rows } from './boundary.js';

/** A plane for each real number of a datum: its real and imaginary parts, or a solid's three components. */
type Planes = CoreArray[];

export class Sampler {
  private readonly turns: Turns;
  private readonly sites: Sites;
  private readonly planes: Planes;
  private tabulated = -1;

  /** The points are at the angles 2π(p + shift)/angles. Arrays of data have no shift. */
  constructor(
    private readonly scope: Scope,
    private readonly rows: Rows,
    private readonly angles: number,
    private readonly shift: number,
  ) {
    const capacity = Math.min(angles, SWEEP);
    this.turns = new Turns(scope, capacity);
    this.sites = new Sites(scope, capacity);
    this.planes = [0, 1, 2].map(() => scope.uninitialized(capacity));
  }

  /** Fills a target for each row of a station, with up to `SWEEP` angles from `first`. */
  fill(station: number, first: number, targets: ComplexPart[]): void {
    const { boundary, stations, scales, perStation } = this.rows;
    const count = targets[0].re.length;
    boundary.dataAt(stations[station].tag).forEach((datum, channel) => {
      const [re, im] = [targets[channel].re, targets[channel].im];
      const planes = boundary.equation === 'solid' ? targets.map((target) => target.re) : [re, im];
      if (datum.kind === 'constant') planes.forEach((plane, index) => plane.fill(datum.values[index] ?? 0));
      else if (datum.kind === 'samples')
        this.copySamples(datum, stations[station].index * this.angles + first, planes);
      else this.call(datum, station, this.turnsFrom(first, count), planes);
    });
    if (boundary.equation === 'solid') {
      // Into the frame that turns with the ring: exchanging x and y reverses the turn.
      const { versines, sines } = this.turnsFrom(first, count);
      this.scope.kernels.turnVectors(
        targets[1].re.pointer,
        targets[0].re.pointer,
        versines.pointer,
        sines.pointer,
        count,
      );
      for (const { im } of targets) im.fill(0);
    }
    targets.forEach((target, index) => {
      const row = station * perStation + index;
      for (const part of [target.re, target.im]) scale(part, scales[row], part);
      for (const term of boundary.known) this.subtract(term, row, this.turnsFrom(first, count), target);
    });
  }

  private turnsFrom(first: number, count: number): Turns {
    if (this.tabulated !== first) this.turns.setEven(count, this.angles, this.shift, first);
    this.tabulated = first;
    return this.turns;
  }

  private copySamples(datum: Datum & { kind: 'samples' }, first: number, planes: Planes): void {
    const { length } = planes[0];
    planes.forEach((plane, index) => {
      const [source, step] = planes.length === 3 ? [datum.re, 3] : [index ? datum.im : datum.re, 1];
      if (!source) plane.fill(0);
      else if (step === 1) plane.set(source.subarray(first, first + length));
      else plane.set(new Float64Array(length).map((_, sample) => source[3 * (first + sample) + index]));
      const fault = this.scope.kernels.firstNonFinite(plane.pointer, length);
      if (fault < 0) return;
      const entry = step === 1 ? first + fault : 3 * (first + fault) + index;
      throw unexpected(
        `entry ${entry} of ${datum.name}`,
        plane.view()[fault],
        'a finite number, since exact data can have no gaps',
      );
    });
  }

  private call(datum: Datum & { kind: 'callback' }, station: number, turns: Turns, planes: Planes): void {
    const { center, boundary, probes, perStation } = this.rows;
    const {
      position: [x, y, z],
      normal: [nx, ny, nz],
    } = probes.list[station * perStation];
    // The callback may call the library, which detaches views.
    const [versines, sines] = [turns.versines.copy(), turns.sines.copy()];
    const values = planes.map(() => new Float64Array(turns.count));
    const [first, second, third] = values;
    for (let index = 0; index < turns.count; index++) {
      const cosine = 1 - versines[index];
      const sine = sines[index];
      const [px, py] = [center[0] + (x * cosine - y * sine), center[1] + (x * sine + y * cosine)];
      const [mx, my] = [nx * cosine - ny * sine, nx * sine + ny * cosine];
      const result =
        boundary.dimension === 3 ? datum.call([px, py, z], [mx, my, nz]) : datum.call([px, py], [mx, my]);
      let isSound: boolean;
      if (third) {
        const force = result as ArrayLike<number> | undefined;
        isSound =
          force?.length === 3 &&
          Number.isFinite(force[0]) &&
          Number.isFinite(force[1]) &&
          Number.isFinite(force[2]);
        if (force && isSound) [first[index], second[index], third[index]] = [force[0], force[1], force[2]];
      } else if (typeof result === 'number') isSound = Number.isFinite((first[index] = result));
      else {
        const { re, im } = (result ?? {}) as { re: number; im: number };
        isSound = boundary.isComplex && Number.isFinite(re) && Number.isFinite(im);
        if (isSound) [first[index], second[index]] = [re, im];
      }
      if (!isSound) throw this.refusal(datum, result, [px, py, z].slice(0, boundary.dimension));
    }
    planes.forEach((plane, index) => plane.set(values[index]));
  }

  private refusal({ name }: Datum, result: unknown, point: number[]): Error {
    const { equation, isComplex } = this.rows.boundary;
    const expected =
      equation === 'solid'
        ? 'three finite numbers'
        : isComplex
          ? 'a finite number or { re, im }'
          : 'a finite real number';
    const found =
      isRecord(result) && 're' in result
        ? `{ re: ${describe(result.re)}, im: ${describe(result.im)} }`
        : result === undefined
          ? 'nothing'
          : describe(result);
    return invalidInput(`${name} returned ${found} at ${nameOfPoint(point)}; expected ${expected}`);
  }

  /** By reciprocity: what a row reads of a source is what the source reads of a layer with the row's weights. */
  private subtract(term: Term, row: number, turns: Turns, target: ComplexPart): void {
    const { position, normal, value, slope } = this.rows.probes.list[row];
    const isWave = term.basis.kind === 'travelling-wave';
    const basis: Basis = {
      ...term.basis,
      kind: isWave ? 'far-field' : term.basis.kind,
      monopole: value,
      dipole: slope,
    };
    const { center } = this.rows;
    const [first, second] = this.planes.map((plane) => plane.part(0, turns.count));
    withScope((scope) => {
      const sites = this.sites.set(
        scope.copyOf(packSeeds([{ position, normal }])).pointer,
        1,
        turns,
        'by-seed',
      );
      for (let source = 0; source < term.seeds.length / SEED_LENGTH; source++) {
        const [x, y, z, dx, dy, dz] = term.seeds.subarray(SEED_LENGTH * source);
        const place: Vector = isWave ? [-dx, -dy, -dz] : difference([x, y, z], center);
        new Kernel(scope, basis, new Probes([valueProbe(place)])).rows(
          first.pointer,
          0,
          (second.pointer - first.pointer) / 8,
          sites,
        );
        const [re, im = 0] = isWave ? valueAt(term, center) : term.strengths.map((plane) => plane[source]);
        combine(target.re, 1, target.re, -re, first);
        combine(target.re, 1, target.re, hasComplexStrengths(term) ? im : -im, second);
        if (!hasComplexStrengths(term)) continue;
        combine(target.im, 1, target.im, -im, first);
        combine(target.im, 1, target.im, -re, second);
      }
    });
  }
}

/** The data of all the rows, a ring for each. */
export function sampleRings(scope: Scope, rows: Rows, angles: number, shift = 0): RingArray {
  const data = new RingArray(scope, rows.probes.count, angles);
  withScope((inner) => {
    const sampler = new Sampler(inner, rows, angles, shift);
    for (let first = 0; first < angles; first += SWEEP) {
      rows.stations.forEach((_, station) => {
        const targets = Array.from({ length: rows.perStation }, (_, index) =>
          data.ring(station * rows.perStation + index),
        );
        sampler.fill(
          station,
          first,
          targets.map((ring) => partOf(ring, first, Math.min(SWEEP, angles - first))),
        );
      });
    }
  });
  return data;
}
