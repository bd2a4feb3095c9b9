// From values to colours.
import {
  interpolateCividis,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { clamp } from '../../numerics/lists.js';
import { channelsOf } from '../style.js';
import type { ColorMap } from '../types.js';
import { extremesOf, type Interval, isConstant, Scale, widened } from './scale.js';

export const LEVELS = 256;

const RAMPS: Record<ColorMap, (share: number) => string> = {
  viridis: interpolateViridis,
  magma: interpolateMagma,
  cividis: interpolateCividis,
  gray: (share) => `rgb(${Array(3).fill(Math.round(255 * share))})`,
  diverging: (share) => interpolateRdBu(1 - share),
};

export const COLOR_MAPS = Object.keys(RAMPS) as ColorMap[];

/** Values are signed if they are this share as large on one side of 0 as on the other. */
const SIGNED_SHARE = 0.2;
/** The share of a field's samples, at each end, that a singularity may take up. */
const SPIKE_SHARE = 0.003;

export interface ColorWish {
  map?: ColorMap;
  range?: Interval;
  isLog: boolean;
  label: string;
}

export interface Colors {
  scale: Scale;
  /** Red, green and blue of each level. */
  table: number[][];
  label: string;
  /** Whether any value lies below the scale, and above it. */
  isExceeded: [boolean, boolean];
}

function tableOf(map: ColorMap): number[][] {
  return Array.from({ length: LEVELS }, (_, level) => {
    const color = RAMPS[map](level / (LEVELS - 1));
    return color.startsWith('#') ? channelsOf(color) : color.slice(4, -1).split(',').map(Number);
  });
}

/** Leaves out an end that a few samples stretch by over half the width of the rest. */
function withoutSpikes(values: Float64Array, [low, high]: Interval): Interval {
  const sorted = values.filter((value) => value >= low && value <= high).sort();
  const skipped = Math.floor(SPIKE_SHARE * sorted.length);
  const [least, most] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  if (isConstant([least, most])) return [low, high];
  const allowed = (most - least) / 2;
  return [least - low > allowed ? least : low, high - most > allowed ? most : high];
}

/** By their root sum of squares on each side, so that a few that stray below 0 do not count. */
function areSigned(values: Float64Array, [low, high]: Interval): boolean {
  const [reach, sums] = [Math.max(-low, high), [0, 0]];
  if (Math.min(-low, high) <= SIGNED_SHARE * reach) return false;
  for (const value of values) {
    const share = clamp(value, low, high) / reach;
    if (!Number.isNaN(share)) sums[Number(share > 0)] += share * share;
  }
  return Math.sqrt(Math.min(...sums) / Math.max(...sums)) > SIGNED_SHARE;
}

export function colorsOf(
  values: Float64Array,
  { map, range, isLog, label }: ColorWish,
  mayBeSingular = false,
): Colors {
  const extremes = extremesOf([values], isLog ? 0 : -Infinity) ?? [Number(isLog), Number(isLog)];
  const hasSpikes = mayBeSingular && !isLog && !isConstant(extremes);
  let [low, high] = range ?? (hasSpikes ? withoutSpikes(values, extremes) : extremes);
  const reach = Math.max(-low, high);
  map ??= (range ? low === -high : areSigned(values, [low, high])) ? 'diverging' : 'viridis';
  if (map === 'diverging' && !range && !isLog) [low, high] = [-reach, reach];
  const scale = new Scale(...widened([low, high], isLog, 0), isLog);
  const [least, most] = (extremesOf([values]) ?? [low, high]).map((value) => scale.share(value));
  return { scale, table: tableOf(map), label, isExceeded: [least < -1 / LEVELS, most > 1 + 1 / LEVELS] };
}

/** Red, green, blue and opacity. NaN is clear. */
export function pixelsOf(values: Float64Array, { scale, table }: Colors): Uint8Array {
  const pixels = new Uint8Array(4 * values.length);
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) continue;
    const color = table[clamp(Math.floor(LEVELS * scale.share(values[index])), 0, LEVELS - 1)];
    pixels[4 * index] = color[0];
    pixels[4 * index + 1] = color[1];
    pixels[4 * index + 2] = color[2];
    pixels[4 * index + 3] = 255;
  }
  return pixels;
}
