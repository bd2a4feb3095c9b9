import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { ViewScan } from '../../discretization/rays/scan.js';

/** A copy for methods that need every reading: gaps in a view are interpolated, and empty views are dropped. */
export function withoutGaps(
  scope: Scope,
  sinogram: CoreArray,
  scan: ViewScan,
): { sinogram: CoreArray; scan: ViewScan } {
  const { cells, radians } = scan;
  const filled = scope.clone(sinogram);
  const flags = scope.integers(radians.length);
  scope.kernels.fillGaps(filled.pointer, radians.length, cells, flags.pointer);
  const isKnown = flags.view();
  const kept = [...radians.keys()].filter((view) => isKnown[view]);
  kept.forEach((view, place) => filled.view().copyWithin(place * cells, view * cells, (view + 1) * cells));
  return {
    sinogram: filled.part(0, kept.length * cells),
    scan: { ...scan, radians: Float64Array.from(kept, (view) => radians[view]) },
  };
}
