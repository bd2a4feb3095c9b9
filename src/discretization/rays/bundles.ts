// Finds the rays that are quarter turns of each other, which the projector walks together in four SIMD lanes.
import { directionsOf } from './coverage.js';
import type { Grid } from './geometry.js';
import type { Scan } from './scan.js';

const QUARTER_TURN = Math.PI / 2;
/** With fewer lanes in use, walking the rays one by one is as fast. */
const FEWEST_LANES = 3;

/** The readings of consecutive cells: the first one's index, and the increment. */
type Run = readonly [first: number, increment: number];
const UNUSED: Run = [-1, 0];

/** A range of cells at one angle. With four runs, run k is k quarter turns further. */
export interface Bundle {
  radians: number;
  firstCell: number;
  cells: number;
  runs: Run[];
}

export function bundlesOf(scan: Scan, grid: Grid): Bundle[] {
  const { cells } = scan;
  const single = (view: number, firstCell = 0, count = cells): Bundle => ({
    radians: scan.radians[view],
    firstCell,
    cells: count,
    runs: [[view * cells + firstCell, 1]],
  });
  if (scan.kind === 'rays' || grid.rows !== grid.columns)
    return Array.from(scan.radians, (_, view) => single(view));

  // On a centred parallel detector, the lower half of a view is the upper half of the opposite view, reversed.
  const isFolded = !scan.fan && scan.offset === 0;
  const half = Math.floor(cells / 2);
  const firstCell = isFolded ? cells - half : 0;
  const bundles: Bundle[] = [];
  for (const { angle, views } of directionsOf(scan.radians, QUARTER_TURN)) {
    const quadrants: Run[][] = [[], [], [], []];
    for (const view of views) {
      const quadrant = Math.round((scan.radians[view] - angle) / QUARTER_TURN) & 3;
      quadrants[quadrant].push([view * cells + firstCell, 1]);
      if (!isFolded) continue;
      quadrants[(quadrant + 2) & 3].push([view * cells + half - 1, -1]);
      if (cells % 2 === 1) bundles.push(single(view, half, 1));
    }
    const range = { firstCell, cells: cells - firstCell };
    while (quadrants.filter((runs) => runs.length > 0).length >= FEWEST_LANES) {
      bundles.push({ radians: angle, ...range, runs: quadrants.map((runs) => runs.pop() ?? UNUSED) });
    }
    quadrants.forEach((runs, quadrant) => {
      for (const run of runs)
        bundles.push({ radians: angle + quadrant * QUARTER_TURN, ...range, runs: [run] });
    });
  }
  return bundles;
}

/** Deals bundles of one width into `count` subsets, each of which samples the directions evenly. */
export function dealt(bundles: Bundle[], count: number): Bundle[][] {
  const subsets = Array.from({ length: count }, (): Bundle[] => []);
  directionsOf(
    Float64Array.from(bundles, ({ radians }) => radians),
    Math.PI,
  ).forEach(({ views }, index) => {
    for (const member of views) subsets[index % count].push(bundles[member]);
  });
  return subsets;
}

/** Neighbouring views walked together, and the cells of each at a time. They cross the same part of a large image. */
const TILE = { views: 16, cells: 64 };

/** The same rays, cut and ordered so that consecutive ones share cache lines. */
export function* tiled(bundles: Bundle[]): Generator<Bundle> {
  for (let first = 0; first < bundles.length; first += TILE.views) {
    const neighbours = bundles.slice(first, first + TILE.views);
    for (let done = 0; neighbours.some(({ cells }) => cells > done); done += TILE.cells) {
      for (const { radians, firstCell, cells, runs } of neighbours.filter((bundle) => bundle.cells > done)) {
        const rest = runs.map(([reading, increment]): Run => [reading + done * increment, increment]);
        yield { radians, firstCell: firstCell + done, cells: Math.min(TILE.cells, cells - done), runs: rest };
      }
    }
  }
}
