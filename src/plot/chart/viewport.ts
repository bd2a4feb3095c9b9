// From data to pixels: cut to the axes, and thinned to what can be seen.
import { clamp } from '../../numerics/lists.js';
import type { Box } from '../figure.js';
import type { Scale } from './scale.js';

/** Points in the units of the data. NaN leaves a gap. */
export interface Trace {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** In widths of the axes: far enough that the slope towards it is right. */
const FAR = 1e9;
/** The columns of a pixel in which a line keeps only its ends and its extremes. */
const FINENESS = 2;

const toHundredths = (run: number[]): number[] => run.map((place) => Math.round(100 * place) / 100);

/** Keeps the first, the highest, the lowest and the last of successive points in one narrow column. */
function thinned(run: number[]): number[] {
  const kept: number[] = [];
  for (let first = 0, next = 0; first < run.length; first = next) {
    let [least, most] = [first, first];
    const column = Math.floor(FINENESS * run[first]);
    for (; next < run.length && Math.floor(FINENESS * run[next]) === column; next += 2) {
      if (run[next + 1] < run[least + 1]) least = next;
      if (run[next + 1] > run[most + 1]) most = next;
    }
    let previous = -1;
    for (const at of [first, Math.min(least, most), Math.max(least, most), next - 2]) {
      if (at > previous) kept.push(run[at], run[at + 1]);
      previous = at;
    }
  }
  return kept;
}

/** The parts of a run where `side`·(its coordinate `axis` − `edge`) is not negative. */
function cut(run: number[], axis: number, edge: number, side: number): number[][] {
  let beyond = axis;
  while (beyond < run.length && side * (run[beyond] - edge) >= 0) beyond += 2;
  if (beyond >= run.length) return [run];
  const parts: number[][] = [];
  for (let at = 0, wasInside = false; at < run.length; at += 2) {
    const isInside = side * (run[at + axis] - edge) >= 0;
    if (isInside && !wasInside) parts.push([]);
    if (at > 0 && isInside !== wasInside) {
      const share = (edge - run[at - 2 + axis]) / (run[at + axis] - run[at - 2 + axis]);
      const other = run[at - 1 - axis] + share * (run[at + 1 - axis] - run[at - 1 - axis]);
      parts[parts.length - 1].push(axis === 0 ? edge : other, axis === 0 ? other : edge);
    }
    if (isInside) parts[parts.length - 1].push(run[at], run[at + 1]);
    wasInside = isInside;
  }
  return parts;
}

export class Viewport {
  private readonly edges: [axis: number, edge: number, side: number][];

  constructor(
    readonly box: Box,
    readonly x: Scale,
    readonly y: Scale,
  ) {
    const [left, top, width, height] = box;
    const slack = 0.01;
    this.edges = [
      [0, left - slack, 1],
      [0, left + width + slack, -1],
      [1, top - slack, 1],
      [1, top + height + slack, -1],
    ];
  }

  across(value: number): number {
    return this.box[0] + this.box[2] * clamp(this.x.share(value), -FAR, FAR);
  }

  down(value: number): number {
    return this.box[1] + this.box[3] * (1 - clamp(this.y.share(value), -FAR, FAR));
  }

  /** A point between two gaps is a run of its own. */
  lines(trace: Trace): number[][] {
    let runs = this.runsOf(trace, true);
    for (const edge of this.edges) runs = runs.flatMap((run) => cut(run, ...edge));
    return runs.map((run) => toHundredths(thinned(run)));
  }

  rings(trace: Trace): number[][] {
    return this.runsOf(trace, false).map((ring) => {
      for (const edge of this.edges) {
        if (ring.length > 0) ring.push(ring[0], ring[1]);
        const parts = cut(ring, ...edge);
        ring = parts.length === 1 ? parts[0] : parts.flat();
      }
      return toHundredths(thinned(ring));
    });
  }

  /** One for each square of `spacing` pixels that holds any. */
  points({ x, y }: Trace, spacing: number): number[] {
    const [left, top, width, height] = this.box;
    const [centers, taken] = [[] as number[], new Set<number>()];
    for (let index = 0; index < x.length; index++) {
      const [across, down] = [this.across(x[index]) - left, this.down(y[index]) - top];
      if (!(across > -0.5 && across < width + 0.5 && down > -0.5 && down < height + 0.5)) continue;
      const square = Math.round(across / spacing) * 0x8000 + Math.round(down / spacing);
      if (!taken.has(square)) centers.push(left + across, top + down);
      taken.add(square);
    }
    return toHundredths(centers);
  }

  /** A band goes on to the edge where a logarithmic axis cannot show it, and a line breaks off. */
  private runsOf({ x, y }: Trace, breaksOff: boolean): number[][] {
    const runs: number[][] = [];
    for (let index = 0, isBroken = true; index < x.length; index++) {
      const [across, down] = [this.across(x[index]), this.down(y[index])];
      const isOff = breaksOff && ((this.x.isLog && x[index] <= 0) || (this.y.isLog && y[index] <= 0));
      const isGap = isOff || Number.isNaN(across + down);
      if (!isGap && isBroken) runs.push([]);
      if (!isGap) runs[runs.length - 1].push(across, down);
      isBroken = isGap;
    }
    return runs;
  }
}
