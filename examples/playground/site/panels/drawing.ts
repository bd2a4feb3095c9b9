// What the panels' figures and facts share.
import type { Matrix, SolverName } from 'wellposed';
import { type CurveSeries, type Figure, plotCurves, type ShapeSeries } from 'wellposed/plot';
import type { Drawing, Fact, Point, Track } from './panel.js';

const PIN_COLOR = '#010203';
export const CHART_HEIGHT = 320;

export const rowsOf = ({ rows, columns, data }: Matrix): number[][] =>
  Array.from({ length: rows }, (_, row) => [...data.subarray(row * columns, (row + 1) * columns)]);

/** The size of a figure whose axes are square. */
export const square = (width: number): { width: number; height: number } => ({
  width,
  height: Math.min(420, Math.round(0.9 * width)),
});

export const lookOf = ({ label, color }: Pick<Track, 'label' | 'color'>) =>
  ({ role: 'estimate', label, color }) as const;

export const sensorsAt = (points: ShapeSeries['points']): ShapeSeries => ({
  points,
  style: 'points',
  color: '#d55e00',
  label: 'sensors',
});

/** Learns where a figure puts its coordinates, by having two points drawn within its axes and taking them out again. */
export function placed(first: Point, second: Point, draw: (pins: ShapeSeries) => Figure): Drawing {
  const figure = draw({ points: [first, second], style: 'points', color: PIN_COLOR });
  const pins = figure.marks.find((mark) => mark.kind === 'dots' && mark.fill === PIN_COLOR);
  if (pins?.kind !== 'dots') throw new Error('The figure does not show its pins');
  const [left, top, right, bottom] = pins.centers;
  const scale: Point = [(right - left) / (second[0] - first[0]), (bottom - top) / (second[1] - first[1])];
  const origin: Point = [left - scale[0] * first[0], top - scale[1] * first[1]];
  return { ...figure, marks: figure.marks.filter((mark) => mark !== pins), placement: { origin, scale } };
}

export function convergence(tracks: Track<SolverName>[], width: number, height = CHART_HEIGHT): Drawing {
  const series = tracks.flatMap((track): CurveSeries[] => {
    const y = track.history.map(({ residual }) => (residual > 0 && residual < Infinity ? residual : NaN));
    if (!y.some((residual) => residual > 0)) return [];
    const x = y.map((_, index) => index + 1);
    return [{ ...lookOf(track), x, y, style: y.length < 40 ? 'line-points' : 'line' }];
  });
  if (series.length === 0) return undefined;
  const labels = { title: 'Misfit as it runs', xLabel: 'iteration', yLabel: 'relative misfit' };
  return plotCurves(series, { ...labels, yScale: 'log', width, height });
}

/** `make` is called again only when the owner or the width has changed. */
export function remembered<Owner extends object>(
  make: (owner: Owner, width: number) => Drawing,
): (owner: Owner | undefined, width: number) => Drawing {
  const made = new WeakMap<Owner, Drawing>();
  return (owner, width) => {
    if (owner && made.get(owner)?.width !== width) made.set(owner, make(owner, width));
    return owner && made.get(owner);
  };
}

export function coverage(truth: number[], isCovered: (value: number, index: number) => boolean): Fact {
  return ['Truth within the band', `${truth.filter(isCovered).length} of ${truth.length} points`];
}
