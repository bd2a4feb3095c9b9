// The panels that the figures of several solvers share.
import { toMatrix, toMaybeComplex } from '../../common/arrays.js';
import type { Matrix, MatrixInput } from '../../common/shapes.js';
import { hypot } from '../../numerics/elementary.js';
import { clamp } from '../../numerics/lists.js';
import { extremesOf } from '../chart/scale.js';
import { plotConvergence } from '../convergence.js';
import type { Figure } from '../figure.js';
import { plotFit } from '../fit.js';
import { PALETTE } from '../style.js';
import type { Extent, FitData, Iterated, ShapeSeries } from '../types.js';

interface Channel {
  points?: MatrixInput;
  readings: FitData['readings'];
  noise?: FitData['noise'];
}

const CHANNEL_LABELS = {
  value: 'value',
  normalDerivative: 'normal derivative',
  flux: 'flux',
  laplacian: 'Laplacian',
  laplacianDerivative: "Laplacian's derivative",
};

type ChannelName = keyof typeof CHANNEL_LABELS;
type Channels = Partial<Record<ChannelName, Channel>>;

export const FIT_TITLE = 'Data against fit';
export const WALL_LABEL = 'distance along the hidden wall';

/** How often a line may cross its whole range: with few readings, and with many. */
const [FEW_CROSSINGS, MANY_CROSSINGS] = [10, 40];

const namesIn = (problem: Channels): ChannelName[] =>
  (Object.keys(CHANNEL_LABELS) as ChannelName[]).filter((name) => problem[name]?.readings !== undefined);

/** Whether a line through them would zigzag, as for sensors in no order, or be too dense to follow. */
function isScribble(values: Float64Array): boolean {
  const [low, high] = extremesOf([values]) ?? [0, 0];
  const travel = values.reduce((sum, value, at) => sum + (Math.abs(value - values[at - 1]) || 0), 0);
  const crossings = travel / (high - low);
  return crossings > clamp(values.length / 6, FEW_CROSSINGS, MANY_CROSSINGS);
}

/** The readings in their order or, where that shows nothing, against the fitted values. */
export function fitPanel(data: FitData, yLabel: string): Figure {
  const { re, im } = toMaybeComplex('fitted', data.fitted);
  return data.x === undefined && !im && isScribble(re)
    ? plotFit({ ...data, x: re }, { title: FIT_TITLE, xLabel: `fitted ${yLabel}`, yLabel })
    : plotFit(data, { title: FIT_TITLE, yLabel });
}

/** One for each kind of reading, but for exact ones beside noisy ones. */
export function fitPanels(
  problem: Channels,
  fitted: Partial<Record<ChannelName, FitData['fitted']>>,
): Figure[] {
  const names = namesIn(problem).filter((name) => fitted[name] !== undefined);
  const noisy = names.filter((name) => problem[name]?.noise !== 0);
  return (noisy.length > 0 ? noisy : names).map((name) => {
    const { readings, noise } = problem[name] as Channel;
    return fitPanel({ readings, noise, fitted: fitted[name] ?? [] }, CHANNEL_LABELS[name]);
  });
}

/** None for a direct method. */
export const convergencePanels = ({ history }: Partial<Iterated>): Figure[] =>
  history && history.length > 1 ? [plotConvergence({ history }, { title: 'Convergence' })] : [];

export const sensorsOf = (problem: Channels): ShapeSeries[] =>
  namesIn(problem).flatMap((name): ShapeSeries[] => {
    const points = problem[name]?.points;
    return points && toMatrix(`problem.${name}.points`, points).columns === 2
      ? [{ points, role: 'readings', label: 'sensors' }]
      : [];
  });

/** Where the distance along a wall is counted from. */
export const startOf = ({ data }: Matrix): ShapeSeries => ({
  points: [data.subarray(0, 2)],
  style: 'points',
  color: PALETTE[3],
  label: 'start of the hidden wall',
});

export function rowsOf(points: MatrixInput): number[][] {
  const { rows, columns, data } = toMatrix('points', points);
  return Array.from({ length: rows }, (_, row) => [...data.subarray(row * columns, (row + 1) * columns)]);
}

/** Points that follow a wall, which may be closed or in several stretches. */
export class Wall {
  /** Along the wall, without the jumps between its stretches. */
  readonly positions: Float64Array;
  readonly isClosed: boolean;
  private readonly startsAnew: boolean[];

  constructor(points: Matrix) {
    const rows = rowsOf(points);
    const distance = (from: number[], to: number[]): number => hypot(to[0] - from[0], to[1] - from[1]);
    const steps = rows.map((row, index) => distance(rows.at(index - 1) as number[], row));
    // A jump is far longer than the steps about it, and than the usual one.
    const usual = Float64Array.from(steps).sort()[steps.length >> 1];
    const isJump = steps.map(
      (step, index) =>
        step > 4 * Math.max(usual, steps.at(index - 1) ?? 0, steps[(index + 1) % steps.length]),
    );
    this.startsAnew = isJump.with(0, false);
    this.isClosed = rows.length > 8 && !isJump.includes(true);
    let travelled = 0;
    this.positions = Float64Array.from(
      steps,
      (step, index) => (travelled += index === 0 ? 0 : isJump[index] ? usual : step),
    );
  }

  /** Entries for its points, with `gap` between the stretches. */
  parted<Entry>(entries: ArrayLike<Entry>, gap: Entry): Entry[] {
    return Array.from(entries).flatMap((entry, index) => (this.startsAnew[index] ? [gap, entry] : [entry]));
  }

  /** A quantity along it, for `plotCurves`. */
  profile(
    y: ArrayLike<number>,
    std: ArrayLike<number>,
    x: ArrayLike<number> = this.positions,
  ): Record<'x' | 'y' | 'std', number[]> {
    return { x: this.parted(x, NaN), y: this.parted(y, NaN), std: this.parted(std, NaN) };
  }

  /** Its points, or those that they moved to, for `plotShapes`. */
  line(points: Matrix): ShapeSeries {
    return { points: this.parted(rowsOf(points), [NaN, NaN]), closed: this.isClosed };
  }
}

export function extentOfGrid({
  rows,
  columns,
  pixelSize,
  center = [0, 0],
}: {
  rows: number;
  columns: number;
  pixelSize: number;
  center?: ArrayLike<number>;
}): Extent {
  const [across, up] = [(columns * pixelSize) / 2, (rows * pixelSize) / 2];
  return [center[0] - across, center[0] + across, center[1] - up, center[1] + up];
}

/** Leaves out the error bars that nothing bounds. */
export const bounded = (std: ArrayLike<number>): Float64Array =>
  Float64Array.from(std, (deviation) => (Number.isFinite(deviation) ? deviation : NaN));
