// What is drawn within the axes.
import type { Mark } from '../figure.js';
import { BAND_OPACITY } from '../style.js';
import type { SeriesStyle } from '../types.js';
import type { Trace, Viewport } from './viewport.js';

export interface Layer {
  traces: Trace[];
  style: SeriesStyle;
  color: string;
  label?: string;
  /** Of the line, or the radius of the points. */
  weight?: number;
  opacity?: number;
  /** Rings, filled together. */
  band?: Trace[];
  /** Error bars, with gaps between them. */
  bars?: Trace;
  bandLabel?: string;
}

export const LINE_WIDTH = 1.6;
export const DASH: [number, number] = [4, 4];

/** A line with more corners than this after thinning is a scribble, and its points say more. */
const MOST_CORNERS = 50_000;

/** So few points mark places, and must stand out among others. */
const LANDMARKS = 4;

const sizeOf = (runs: ArrayLike<number>[]): number => runs.reduce((sum, { length }) => sum + length, 0);

function dotsOf({ traces, color, weight, style }: Layer, viewport: Viewport): Mark[] {
  const count = sizeOf(traces.map(({ x }) => x));
  const usual = count <= LANDMARKS && style === 'points' ? 3.6 : count <= 80 ? 2.3 : count <= 400 ? 1.7 : 1.1;
  const radius = (style === 'points' && weight) || usual;
  const centers = traces.flatMap((trace) => viewport.points(trace, count > 5000 ? 1.4 : 0.25));
  return [{ kind: 'dots', centers, radius, fill: color }];
}

function linesOf(layer: Layer, viewport: Viewport): Mark[] {
  const { traces, style, color, weight: width = LINE_WIDTH, opacity } = layer;
  const all = style === 'points' ? [] : traces.flatMap((trace) => viewport.lines(trace));
  if (style === 'points' || sizeOf(all) > 2 * MOST_CORNERS) return dotsOf(layer, viewport);
  const isPoint = (run: number[]): boolean => run.every((place, at) => place === run[at % 2]);
  const [runs, lone] = [all.filter((run) => !isPoint(run)), all.filter(isPoint)];
  const marks: Mark[] = [
    {
      kind: 'path',
      runs,
      stroke: color,
      width,
      ...(opacity && { opacity }),
      ...(style === 'dashed' && { dash: [...DASH] }),
    },
  ];
  if (style === 'line-points') return [...marks, ...dotsOf(layer, viewport)];
  const centers = lone.flatMap((run) => run.slice(0, 2));
  return lone.length > 0 ? [...marks, { kind: 'dots', centers, radius: 1.4 * width, fill: color }] : marks;
}

function bandOf({ band, bars, color }: Layer, viewport: Viewport): Mark[] {
  if (bars) return [{ kind: 'path', runs: viewport.rings(bars), stroke: color, width: 1, opacity: 0.45 }];
  const rings = (band ?? []).flatMap((ring) => viewport.rings(ring));
  const stride = Math.ceil(sizeOf(rings) / MOST_CORNERS);
  const runs = rings.map((ring) => ring.filter((_, at) => (at >> 1) % stride === 0));
  return band ? [{ kind: 'path', runs, fill: color, opacity: BAND_OPACITY }] : [];
}

/** Every band lies below every line. */
export const marksOf = (layers: Layer[], viewport: Viewport): Mark[] => [
  ...layers.flatMap((layer) => bandOf(layer, viewport)),
  ...layers.flatMap((layer) => linesOf(layer, viewport)),
];

/** Whatever the axes must hold. */
export const tracesOf = (layers: Layer[]): Trace[] =>
  layers.flatMap(({ traces, band = [], bars }) => [...traces, ...band, ...(bars ? [bars] : [])]);
