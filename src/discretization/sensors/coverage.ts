// Which stretches of the walls have sensors, and which have none.
import type { WallPoint, Walls } from './walls.js';

/** A run of a loop's parameter, which may pass 1. */
export interface Stretch {
  loop: number;
  from: number;
  to: number;
}

export const isLoop = ({ from, to }: Stretch): boolean => to - from === 1;

/** A gap is a stretch without sensors if it is this many times the usual one, and this share of the widest. */
const [USUAL_GAPS, WIDEST_SHARE] = [2.5, 0.25];
/** Fewer sensors than this say nothing of their spacing. */
const FEWEST_SPACED = 3;

export class Coverage {
  /** For each loop, ascending. */
  private readonly parameters: number[][];
  /** The usual distance between neighbours; 0 if there are too few. */
  readonly spacings: number[];

  constructor(
    private readonly walls: Walls,
    points: readonly WallPoint[],
  ) {
    const { loops } = walls.region;
    this.parameters = loops.map((_, index) => {
      const sorted = points
        .filter(({ loop }) => loop === index)
        .map(({ t }) => t)
        .sort((a, b) => a - b);
      return sorted.filter((t, order) => order === 0 || t - sorted[order - 1] > 1e-7);
    });
    this.spacings = loops.map(({ length }, loop) => {
      const gaps = this.gapsOf(loop).sort((a, b) => a - b);
      return gaps.length < FEWEST_SPACED ? 0 : length * gaps[(gaps.length - 1) >> 1];
    });
  }

  /** Whether a sensor lies near t: ahead of it for `side` 1, behind it for −1, and either way for 0. */
  reaches(loop: number, t: number, side: -1 | 0 | 1 = 0, gaps = USUAL_GAPS): boolean {
    const reach = (gaps * this.spacings[loop]) / this.walls.region.loops[loop].length;
    const own = this.parameters[loop];
    let [low, high] = [0, own.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (own[middle] < t) low = middle + 1;
      else high = middle;
    }
    return [-2, -1, 0, 1].some((step) => {
      const ahead = (own.at((low + step) % own.length) ?? NaN) - t;
      const way = ahead - Math.round(ahead);
      return Math.abs(way) < reach && (side === 0 || side * way > 1e-9);
    });
  }

  /** Whether t lies at a sensor or between two neighbours. */
  surrounds(loop: number, t: number): boolean {
    return this.reaches(loop, t, 0, 0.6) || (this.reaches(loop, t, 1) && this.reaches(loop, t, -1));
  }

  /** Each ends half a spacing short of the sensors beside it. */
  gaps(): Stretch[] {
    return this.walls.region.loops.flatMap(({ length }, loop) => {
      const spacing = this.spacings[loop] / length;
      if (spacing === 0) return [{ loop, from: 0, to: 1 }];
      const gaps = this.gapsOf(loop);
      const least = Math.max(
        USUAL_GAPS * spacing,
        WIDEST_SHARE * gaps.reduce((most, gap) => Math.max(most, gap)),
      );
      return this.parameters[loop].flatMap((t, index) =>
        gaps[index] > least ? [{ loop, from: t + spacing / 2, to: t + gaps[index] - spacing / 2 }] : [],
      );
    });
  }

  private gapsOf(loop: number): number[] {
    const own = this.parameters[loop];
    return own.map((t, index) => (own[index + 1] ?? own[0] + 1) - t);
  }
}

/** The runs of pieces whose tags pass a test, cut at every corner and change of tag. */
export function stretchesWhere(walls: Walls, passes: (tag: string | undefined) => boolean): Stretch[] {
  return walls.joints.flatMap((joints, loop) => {
    const cuts = joints.filter(({ turn, before, after }) => Math.abs(turn) > 0.2 || before.tag !== after.tag);
    if (cuts.length === 0) return passes(joints[0].after.tag) ? [{ loop, from: 0, to: 1 }] : [];
    return cuts.flatMap(({ t, after }, index) =>
      passes(after.tag) ? [{ loop, from: t, to: cuts[index + 1]?.t ?? cuts[0].t + 1 }] : [],
    );
  });
}

export const lengthOfStretch = ({ region }: Walls, { loop, from, to }: Stretch): number =>
  region.loops[loop].length * (to - from);

/** At the middles of equal steps, after `warp` has moved those within [0, 1]. */
export const pointsAlong = (
  walls: Walls,
  { loop, from, to }: Stretch,
  count: number,
  warp = (share: number) => share,
): WallPoint[] =>
  Array.from({ length: count }, (_, index) =>
    walls.at(loop, from + (to - from) * warp((index + 0.5) / count)),
  );
