// Settles the offset, and warns of what in a scan is likely to spoil its image.
import type { CoreArray } from '../../../bindings/scope.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { arcOf, coverageOf, FULL_TURN } from '../../discretization/rays/coverage.js';
import { axisCell, checkFanAngle, type ViewScan } from '../../discretization/rays/scan.js';
import { findAxis } from './axis.js';
import { edgeLevels, looksLikeCounts } from './edges.js';
import type { Problem } from './problem.js';
import type { Settings } from './settings.js';

/** An axis this many cells from where it is assumed blurs the image visibly. */
const NOTABLE_SHIFT = 1;
/** A shift of fewer standard errors may be noise. */
const SURE_ERRORS = 3;

const inDegrees = (radians: number): string => `${rounded((radians * 180) / Math.PI)}°`;

function settleOffset(
  sinogram: CoreArray,
  scan: ViewScan,
  { offset }: Problem,
  warnings: Warning[],
): ViewScan {
  if (offset === 'given') return scan;
  const axis = findAxis(sinogram, scan);
  if (axis === undefined) {
    if (offset === 'assumed') return scan;
    throw invalidInput(
      `geometry.offset is 'auto', but these readings, over ${inDegrees(arcOf(scan.radians, FULL_TURN).span)}, do not show the axis: that takes opposite rays that match, or parallel views over 90° with the whole object in sight. Check the angles, or give the offset`,
    );
  }
  const { cell, std } = axis;
  const found = { ...scan, offset: (axisCell(scan) - cell) * scan.cellWidth };
  if (offset === 'auto') {
    checkFanAngle(found);
    return found;
  }
  if (Math.abs(cell - axisCell(scan)) > Math.max(NOTABLE_SHIFT, SURE_ERRORS * std)) {
    const message = `the axis seems to be at cell ${cell.toFixed(1)}, not in the middle (${axisCell(scan)}); set the offset to 'auto' or ${rounded(found.offset)}`;
    warnings.push({ code: 'AXIS_OFF_CENTRE', message });
  }
  return scan;
}

function reviewAngles(scan: ViewScan, warnings: Warning[]): void {
  const { span, isClosed } = arcOf(scan.radians, scan.fan ? FULL_TURN : Math.PI);
  if (isClosed || span > 0.9 * Math.PI) return;
  const doubt = span < 0.12 && scan.radians.length > 8 ? '. Were radians given as degrees?' : '';
  const message = `the views span only ${inDegrees(span)}; edges that no ray runs along are not determined by the data${doubt}`;
  warnings.push({ code: 'LIMITED_ANGLE', message });
}

function reviewEnds(
  sinogram: CoreArray,
  scan: ViewScan,
  { counts }: Problem,
  { padding }: Settings,
  warnings: Warning[],
): void {
  const levels = edgeLevels(sinogram, scan.radians.length, scan.cells);
  const { ends, range } = levels;
  if (!counts && looksLikeCounts(levels)) {
    const message =
      'the sinogram is highest at the ends of the detector, as raw intensities are; if it is not logged, give it as counts';
    warnings.push({ code: 'LOOKS_LIKE_COUNTS', message });
    return;
  }
  const level = ends[coverageOf(scan).isDisplaced ? 0 : 1];
  if (padding !== undefined || level <= 0.1 * range[1] || range[1] <= 0) return;
  const message = `an end of the detector reads ${Math.round((100 * level) / range[1])} % of the peak; set padding if the object overhangs the detector, or airOffset if air does not read 0`;
  warnings.push({ code: 'ENDS_NOT_AIR', message });
}

/** The scan, with its offset found if that was asked for. */
export function reviewScan(
  sinogram: CoreArray,
  given: ViewScan,
  problem: Problem,
  settings: Settings,
  warnings: Warning[],
): ViewScan {
  const scan = settleOffset(sinogram, given, problem, warnings);
  reviewAngles(scan, warnings);
  reviewEnds(sinogram, scan, problem, settings, warnings);
  return scan;
}
