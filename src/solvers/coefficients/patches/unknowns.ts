// What is free of a partition, in coordinates whose bounds are a box: each breakpoint takes a share of the room that is left.
import {
  checkBoolean,
  checkBounds,
  checkFields,
  checkNumber,
  checkPositive,
  optional,
} from '../../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../../common/errors.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import { clamp } from '../../../numerics/lists.js';
import {
  endsOf,
  neighboursOf,
  type Partition,
  patchCount,
  readBreakpoints,
  readValues,
  spansOfPatch,
} from './partition.js';
import type { RobinPatchesProblem } from './types.js';
import type { Span, Wall } from './wall.js';

const USUAL_SHORTEST = 0.01;

/** The indices of those that are free. */
function readFree(name: string, given: unknown, count: number, each: string): number[] {
  const all = Array.from({ length: count }, (_, index) => index);
  if (typeof given === 'boolean') return given ? all : [];
  if (!Array.isArray(given) || given.length !== count)
    throw unexpected(name, given, `true, false, or a list of ${count} of them: one for each ${each}`);
  return all.filter((index) => checkBoolean(`${name}[${index}]`, given[index]));
}

/** The parameters are the free values and then the free positions. x has the same values, and then shares. */
export class PatchUnknowns {
  readonly freeValues: number[];
  readonly freePositions: number[];
  readonly count: number;
  readonly lower: number;
  readonly upper: number;
  readonly shortest: number;
  readonly background?: number;
  /** A value that is left to the best constant is NaN. */
  readonly given: Partition;
  /** On a loop whose breakpoints are all free, the first slides without bounds, and the others follow it. */
  private readonly slides: boolean;

  constructor(
    readonly wall: Wall,
    problem: RobinPatchesProblem,
  ) {
    const positions = readBreakpoints(wall, problem.breakpoints);
    const patches = patchCount(wall, positions.length);
    const { free = {}, start } = problem;
    const { coefficient = true, breakpoints = false } = checkFields('free', free, [
      'coefficient',
      'breakpoints',
    ]);
    this.freeValues = readFree('free.coefficient', coefficient, patches, 'patch');
    this.freePositions = readFree('free.breakpoints', breakpoints, positions.length, 'breakpoint');
    this.count = this.freeValues.length + this.freePositions.length;
    if (this.count === 0)
      throw invalidInput('free leaves nothing to find; free a coefficient or a breakpoint');
    if (breakpoints === true && positions.length === 0)
      throw invalidInput(
        'free.breakpoints is true, but there are no breakpoints; give them as a first guess',
      );
    this.slides = wall.isClosed && this.freePositions.length === positions.length;

    const lower = checkNumber('lower', problem.lower ?? 0, 0, LARGEST_READING);
    [this.lower, this.upper] = checkBounds(lower, problem.upper ?? Infinity);
    this.background = optional(problem.background, (own) =>
      checkNumber('background', own, 0, LARGEST_READING),
    );
    if (start === undefined && this.background === undefined && this.freeValues.length < patches)
      throw invalidInput('free.coefficient pins a patch, but nothing says to what; give start or background');
    const values =
      start === undefined
        ? Array.from({ length: patches }, (_, patch) =>
            this.freeValues.includes(patch) ? NaN : (this.background as number),
          )
        : readValues('start', start, patches, this.lower, this.upper);
    this.given = { values, positions };

    const ends = endsOf(wall, positions);
    const least = this.freePositions
      .flatMap((breakpoint) => neighboursOf(wall, breakpoint, patches))
      .reduce((length, patch) => Math.min(length, ends[patch + 1] - ends[patch]), Infinity);
    this.shortest =
      optional(problem.shortest, (own) => checkPositive('shortest', own)) ??
      Math.min(USUAL_SHORTEST * wall.length, least / 2);
    if (this.shortest > least * (1 + 1e-9))
      throw invalidInput(
        `shortest is ${this.shortest}, but the breakpoints start with a patch of ${rounded(least)}; lower it, or move them apart`,
      );
  }

  get bounds(): [lower: number[], upper: number[]] {
    const sideOf = (value: number, share: number, slide: number): number[] => [
      ...this.freeValues.map(() => value),
      ...this.freePositions.map((_, index) => (this.slides && index === 0 ? slide : share)),
    ];
    return [sideOf(this.lower, 0, -Infinity), sideOf(this.upper, 1, Infinity)];
  }

  parametersOf({ values, positions }: Partition): number[] {
    return [
      ...this.freeValues.map((patch) => values[patch]),
      ...this.freePositions.map((breakpoint) => positions[breakpoint]),
    ];
  }

  /** For a partition with the given positions. */
  coordinatesOf(values: number[]): number[] {
    const x = this.parametersOf({ values, positions: this.given.positions.map(() => 0) });
    this.place((breakpoint, low, room, unknown) => {
      const share = room > 0 ? (this.given.positions[breakpoint] - low) / room : 0;
      return (x[unknown] = clamp(share, 0, 1));
    }, 0);
    return x;
  }

  /** With the derivative of each parameter in x, a row for each. */
  partitionOf(x: ArrayLike<number>): Partition & { slopes: Float64Array } {
    const values = this.given.values.slice();
    this.freeValues.forEach((patch, unknown) => (values[patch] = x[unknown]));
    return { values, ...this.place((_, __, ___, unknown) => x[unknown], x[this.freeValues.length]) };
  }

  /** The derivative of the coefficient in each parameter. */
  changesOf({ values, positions }: Partition): Span[] {
    const { wall, freeValues } = this;
    const ends = endsOf(wall, positions);
    return [
      ...freeValues.flatMap((patch, column) => spansOfPatch(wall, ends[patch], ends[patch + 1], 1, column)),
      ...this.freePositions.map((breakpoint, index): Span => {
        const [before, after] = neighboursOf(wall, breakpoint, values.length);
        const place = wall.wrapped(positions[breakpoint]);
        return [place, place, values[before] - values[after], freeValues.length + index];
      }),
    ];
  }

  /** Goes along the wall, and puts each free breakpoint between the one before it and the next that is pinned. */
  private place(
    shareOf: (breakpoint: number, low: number, room: number, unknown: number) => number,
    slide: number,
  ): { positions: number[]; slopes: Float64Array } {
    const { wall, count, shortest, slides } = this;
    const [positions, slopes] = [this.given.positions.slice(), new Float64Array(count * count)];
    const [total, first] = [positions.length, this.freeValues.length];
    for (let unknown = 0; unknown < first; unknown++) slopes[unknown * (count + 1)] = 1;
    if (first === count) return { positions, slopes };
    const unknownOf = new Map(this.freePositions.map((breakpoint, index) => [breakpoint, first + index]));
    if (slides) {
      positions[0] += slide * wall.length;
      unknownOf.delete(0);
      for (let unknown = first; unknown < count; unknown++) slopes[unknown * count + first] = wall.length;
    }
    // Steps count from an anchor: a pinned breakpoint of a loop, or else the wall's start.
    const anchor = wall.isClosed ? positions.findIndex((_, breakpoint) => !unknownOf.has(breakpoint)) : -1;
    const lapOf = (step: number): number => (step >= total ? wall.length : 0);
    const indexOf = (step: number): number => (wall.isClosed ? step % total : step);
    const positionOf = (step: number): number => (positions[indexOf(step)] ?? 0) + lapOf(step);
    for (let step = anchor + 1; step < total + Math.max(anchor, 0); step++) {
      const [unknown, before] = [unknownOf.get(indexOf(step)), unknownOf.get(indexOf(step - 1))];
      if (unknown === undefined) continue;
      let next = step + 1;
      while (unknownOf.has(indexOf(next))) next++;
      const low = positionOf(step - 1) + shortest - lapOf(step);
      const room = Math.max(0, positionOf(next) - (next - step) * shortest - lapOf(step) - low);
      const share = shareOf(indexOf(step), low, room, unknown);
      positions[indexOf(step)] = low + share * room;
      for (let other = first + Number(slides); before !== undefined && other < count; other++)
        slopes[unknown * count + other] = (1 - share) * slopes[before * count + other];
      slopes[unknown * (count + 1)] = room;
    }
    return { positions, slopes };
  }
}
