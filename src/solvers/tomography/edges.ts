import { type CoreArray, withScope } from '../../../bindings/scope.js';
import { median, rangeOf, sum } from '../../numerics/vector.js';

/** The share of the detector, at each end, that is taken to see air. */
const EDGE_SHARE = 0.02;

interface EdgeLevels {
  /** The levels at the two ends of the detector; the lower one first. */
  ends: [number, number];
  /** The least and greatest of the cells' means over the views. */
  range: [number, number];
  /** The mean of the cells' means. */
  mean: number;
}

/** How the ends of the detector compare with the rest. Missing readings are ignored. */
export function edgeLevels(sinogram: CoreArray, views: number, cells: number): EdgeLevels {
  return withScope((scope) => {
    const width = Math.ceil(EDGE_SHARE * cells);
    const means = scope.uninitialized(cells);
    scope.kernels.columnMeans(means.pointer, sinogram.pointer, views, cells);
    const range = rangeOf(means);
    scope.kernels.fillGaps(means.pointer, 1, cells, scope.workspace(4));
    const [left, right] = [0, cells - width].map((first) => median(means.part(first, width)));
    return { ends: [Math.min(left, right), Math.max(left, right)], range, mean: sum(means) / cells };
  });
}

/** Raw intensities are positive, and highest where the beam passes through air. */
export function looksLikeCounts({ ends, range, mean }: EdgeLevels): boolean {
  return range[0] >= 0 && ends[0] > 1.05 * mean;
}
