import { type CoreArray, withScope } from '../../../bindings/scope.js';
import { largestMagnitude, median } from '../../numerics/vector.js';

/** A cell is compared with this many on each side. */
const NEIGHBOURS = 5;

/**
 * Cells that fail in many views while their neighbours do not, or that stray from their neighbours ten times more than
 * those do. Such a cell's other readings are not to be trusted either: they would draw an arc across the image.
 */
export function findDeadCells(sinogram: CoreArray, views: number, cells: number): number[] {
  return withScope((scope) => {
    const workspace = scope.workspace(8 * (2 * NEIGHBOURS + 1));
    const measures = [scope.uninitialized(cells), scope.uninitialized(cells)];
    scope.kernels.cellHealth(
      measures[0].pointer,
      measures[1].pointer,
      sinogram.pointer,
      views,
      cells,
      workspace,
    );
    const [missingNearby, deviationNearby] = measures.map((measure) => {
      const nearby = scope.uninitialized(cells);
      scope.kernels.runningMedian(nearby.pointer, measure.pointer, cells, NEIGHBOURS, workspace);
      return nearby.copy();
    });
    const [missing, deviation] = measures.map((measure) => measure.copy());
    const leastDeviation = Math.max(10 * median(measures[1]), 0.05 * largestMagnitude(sinogram));
    return [...missing.keys()].filter(
      (cell) =>
        missing[cell] === 1 ||
        (missing[cell] > 0.05 + 4 * missingNearby[cell] && missing[cell] * views > 2) ||
        deviation[cell] > Math.max(leastDeviation, 10 * deviationNearby[cell]),
    );
  });
}
