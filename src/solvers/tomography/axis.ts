// Finds the cell behind the axis of rotation from the readings alone.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { type Arc, arcOf, FULL_TURN } from '../../discretization/rays/coverage.js';
import type { ViewScan } from '../../discretization/rays/scan.js';
import { cos, sin } from '../../numerics/elementary.js';
import { dot, combine, norm, rangeOf } from '../../numerics/vector.js';
import { edgeLevels } from './edges.js';
import { withoutGaps } from './gaps.js';

/** Views compared with their opposites while the whole detector is searched. */
const COARSE_VIEWS = 24;
/** Opposite rays that differ by more than this share of their variance do not match. */
const WORST_MATCH = 0.25;

/** A fractional cell index, and its standard error where the method gives one. */
interface Axis {
  cell: number;
  std: number;
}

/** The position of the best match of opposite rays, to a fraction of a cell. */
function matchOpposites(
  scope: Scope,
  sinogram: CoreArray,
  { cells, cellWidth, fan }: ViewScan,
  turn: Arc,
): Axis | undefined {
  const { directions, isClosed, span } = turn;
  const knots = isClosed ? [...directions, { angle: FULL_TURN, views: directions[0].views }] : directions;
  const angles = scope.copyOf(knots.map(({ angle }) => angle));
  const order = scope.integersOf(knots.map(({ views }) => views[0]));
  // A half turn of parallel views ends one step short of the first view's opposite.
  const slack = !fan && span < Math.PI ? (1.5 * span) / (knots.length - 1) : 1e-6;
  const cellAngle = fan ? cellWidth / fan.focalLength : 0;
  const mismatch = (twiceAxis: number, skip: number): number => {
    const value = scope.kernels.oppositeRayMismatch(
      sinogram.pointer,
      cells,
      angles.pointer,
      order.pointer,
      knots.length,
      slack,
      skip,
      twiceAxis,
      cellAngle,
      fan?.isCurved ?? false,
    );
    return Number.isNaN(value) ? Infinity : value;
  };
  const search = (first: number, last: number, stride: number, skip: number): number => {
    let best = { twiceAxis: first, value: Infinity };
    for (let twiceAxis = first; twiceAxis <= last; twiceAxis += stride) {
      const value = mismatch(twiceAxis, skip);
      if (value < best.value) best = { twiceAxis, value };
    }
    return best.twiceAxis;
  };

  const margin = Math.ceil(cells / 10);
  const stride = Math.ceil(cells / 256);
  const opposed = knots.filter(({ angle }) => angle + Math.PI <= span).length;
  const coarse = search(
    margin,
    2 * (cells - 1) - margin,
    stride,
    Math.max(1, Math.floor(opposed / COARSE_VIEWS)),
  );
  const best = search(coarse - stride - 1, coarse + stride + 1, 1, 1);
  const [before, at, after] = [best - 1, best, best + 1].map((twiceAxis) => mismatch(twiceAxis, 1));
  if (!(at <= WORST_MATCH && before >= at && after >= at && before + after < Infinity)) return undefined;
  const fraction = before === after ? 0 : (0.5 * (before - after)) / (before - 2 * at + after);
  return { cell: (best + fraction) / 2, std: 0 };
}

/** In a parallel beam the centre of mass of an object that stays in view is at axis + a·cos θ + b·sin θ. */
function fitCentroids(scope: Scope, sinogram: CoreArray, { cells, radians }: ViewScan): Axis | undefined {
  const views = radians.length;
  const { ends, range } = edgeLevels(sinogram, views, cells);
  if (ends[1] > 0.1 * range[1]) return undefined;
  const [centroids, masses] = [scope.uninitialized(views), scope.uninitialized(views)];
  scope.kernels.viewCentroids(
    centroids.pointer,
    masses.pointer,
    sinogram.pointer,
    views,
    cells,
    (ends[0] + ends[1]) / 2,
  );
  const [lightest, heaviest] = rangeOf(masses);
  if (!(lightest > 0.9 * heaviest)) return undefined;

  // The least-squares constant is read along the part of 1 that is orthogonal to the cosine and the sine.
  const [cosines, sines] = [cos, sin].map((wave) => scope.copyOf(radians.map(wave)));
  const ones = scope.uninitialized(views).fill(1);
  const remove = (from: CoreArray, part: CoreArray): void =>
    combine(from, 1, from, -dot(from, part) / dot(part, part), part);
  remove(sines, cosines);
  remove(ones, cosines);
  remove(ones, sines);
  // Over less than about 75°, the constant cannot be told from the waves.
  if (!(norm(ones) > 0.06 * Math.sqrt(views))) return undefined;
  const cell = dot(ones, centroids) / dot(ones, ones);
  for (const part of [cosines, sines, ones]) remove(centroids, part);
  return { cell, std: norm(centroids) / Math.sqrt(Math.max(1, views - 3)) / norm(ones) };
}

/** Undefined if the readings do not determine it. */
export function findAxis(readings: CoreArray, wholeScan: ViewScan): Axis | undefined {
  return withScope((scope) => {
    const { sinogram, scan } = withoutGaps(scope, readings, wholeScan);
    const turn = arcOf(scan.radians, FULL_TURN);
    if (turn.directions.length < 2) return undefined;
    const hasManyOpposites = turn.isClosed || turn.span > 1.25 * Math.PI;
    const byCentroids = (): Axis | undefined => (scan.fan ? undefined : fitCentroids(scope, sinogram, scan));
    const byOpposites = (): Axis | undefined =>
      scan.fan && turn.span < Math.PI ? undefined : matchOpposites(scope, sinogram, scan, turn);
    return hasManyOpposites ? (byOpposites() ?? byCentroids()) : (byCentroids() ?? byOpposites());
  });
}
