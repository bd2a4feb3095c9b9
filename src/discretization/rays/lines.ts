import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { firstCellPosition, type Scan } from './scan.js';

/** The entries of a line record (assembly/rays/lines.ts). */
export const LINE_LENGTH = 5;

/** The lines of the view at angle 0, with lengths divided by `unit`. A fan's lines may start at the source. */
export function linesOf(scope: Scope, scan: Scan, unit: number, startsAtSource = false): CoreArray {
  const { kernels } = scope;
  const { cells } = scan;
  const lines = scope.uninitialized(LINE_LENGTH * cells);
  if (scan.kind === 'views') {
    const { fan, cellWidth } = scan;
    const first = firstCellPosition(scan);
    if (!fan) kernels.parallelLines(lines.pointer, cells, first / unit, cellWidth / unit);
    else
      kernels.fanLines(
        lines.pointer,
        cells,
        first / fan.focalLength,
        cellWidth / fan.focalLength,
        fan.sourceDistance / unit,
        fan.isCurved,
        startsAtSource,
      );
  } else if ('normals' in scan.rays) {
    const { normals, distances } = scan.rays;
    kernels.polarLines(
      lines.pointer,
      cells,
      scope.copyOf(normals).pointer,
      scope.copyOf(distances).pointer,
      unit,
    );
  } else {
    const { sources, detectors } = scan.rays;
    const empty = kernels.segmentLines(
      lines.pointer,
      cells,
      scope.copyOf(sources).pointer,
      scope.copyOf(detectors).pointer,
      unit,
    );
    if (empty >= 0)
      throw invalidInput(
        `geometry.sources[${empty}] and geometry.detectors[${empty}] are the same point; a ray needs two`,
      );
  }
  return lines;
}
