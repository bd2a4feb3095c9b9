// Checked geometries.
import {
  checkChoice,
  checkFields,
  checkInteger,
  checkNumber,
  checkPositive,
  isRecord,
} from '../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../common/errors.js';
import { toFiniteVector, toPoints } from '../../common/upload.js';
import { atan, sin } from '../../numerics/elementary.js';

interface Fan {
  sourceDistance: number;
  /** From the source to the detector. */
  focalLength: number;
  isCurved: boolean;
}

/** Views of one row of cells. */
export interface ViewScan {
  kind: 'views';
  radians: Float64Array;
  cells: number;
  cellWidth: number;
  offset: number;
  /** Undefined for a parallel beam. */
  fan: Fan | undefined;
}

/** A list of rays, treated as one view at angle 0 with a cell for each ray. */
interface RayScan {
  kind: 'rays';
  radians: Float64Array;
  cells: number;
  rays:
    { normals: Float64Array; distances: Float64Array } | { sources: Float64Array; detectors: Float64Array };
}

export type Scan = ViewScan | RayScan;

const VIEW_FIELDS = ['kind', 'degrees', 'radians', 'cells', 'cellWidth', 'offset'];
const FAN_FIELDS = [...VIEW_FIELDS, 'sourceDistance', 'detectorDistance', 'detector'];
const RAY_FIELDS = ['kind', 'degrees', 'radians', 'distances', 'sources', 'detectors'];
/** Past this half-angle of a curved detector, rays leave the source nearly sideways. */
const WIDEST_FAN = 1.4;

function checkAngles({ degrees, radians }: Record<string, unknown>): Float64Array {
  if ((degrees === undefined) === (radians === undefined)) {
    const found = degrees === undefined ? 'neither degrees nor radians' : 'both degrees and radians';
    throw invalidInput(`geometry has ${found}; expected the angles in exactly one of them`);
  }
  if (radians !== undefined) return toFiniteVector('geometry.radians', radians).slice();
  return toFiniteVector('geometry.degrees', degrees).map((angle) => angle * (Math.PI / 180));
}

function checkRays(geometry: Record<string, unknown>): RayScan {
  checkFields('geometry', geometry, RAY_FIELDS);
  const radians = Float64Array.of(0);
  if (geometry.sources === undefined && geometry.detectors === undefined) {
    const normals = checkAngles(geometry);
    const distances = toFiniteVector('geometry.distances', geometry.distances, normals.length);
    return { kind: 'rays', radians, cells: normals.length, rays: { normals, distances } };
  }
  checkFields('geometry', geometry, ['kind', 'sources', 'detectors']);
  const sources = toPoints('geometry.sources', geometry.sources, 2);
  const detectors = toPoints('geometry.detectors', geometry.detectors, 2);
  if (sources.rows !== detectors.rows) {
    throw invalidInput(
      `geometry has ${sources.rows} sources but ${detectors.rows} detectors; expected one of each for every ray`,
    );
  }
  return {
    kind: 'rays',
    radians,
    cells: sources.rows,
    rays: { sources: sources.data, detectors: detectors.data },
  };
}

function checkFan({ sourceDistance, detectorDistance, detector = 'flat' }: Record<string, unknown>): Fan {
  const toSource = checkPositive('geometry.sourceDistance', sourceDistance);
  return {
    sourceDistance: toSource,
    focalLength: toSource + checkNumber('geometry.detectorDistance', detectorDistance, 0),
    isCurved: checkChoice('geometry.detector', detector, ['flat', 'curved']) === 'curved',
  };
}

/** `cellsFor` gives the number of cells, from the number of views, when the geometry leaves it out. */
export function checkScan(geometry: unknown, cellsFor?: (views: number) => number): Scan {
  if (!isRecord(geometry))
    throw unexpected('geometry', geometry, "an object such as { kind: 'parallel', degrees }");
  const kind = checkChoice('geometry.kind', geometry.kind, ['parallel', 'fan', 'rays']);
  if (kind === 'rays') return checkRays(geometry);
  const isFan = kind === 'fan';
  checkFields('geometry', geometry, isFan ? FAN_FIELDS : VIEW_FIELDS);
  const radians = checkAngles(geometry);
  const { cells = cellsFor?.(radians.length), cellWidth = isFan ? undefined : 1, offset = 0 } = geometry;
  const scan: ViewScan = {
    kind: 'views',
    radians,
    cells: checkInteger('geometry.cells', cells, 1),
    cellWidth: checkPositive('geometry.cellWidth', cellWidth),
    offset: checkNumber('geometry.offset', offset),
    fan: isFan ? checkFan(geometry) : undefined,
  };
  checkFanAngle(scan);
  return scan;
}

export function checkFanAngle(scan: ViewScan): void {
  const halfAngle = fanAngle(scan, detectorReach(scan));
  if (!scan.fan?.isCurved || halfAngle <= WIDEST_FAN) return;
  throw invalidInput(
    `the curved detector reaches ${rounded((halfAngle * 180) / Math.PI)}° from the central ray; expected at most 80°. geometry.cellWidth is a length on the detector, in the unit of the distances`,
  );
}

export const readingCount = (scan: Scan): number => scan.radians.length * scan.cells;

/** The position of cell 0 along the detector. */
export const firstCellPosition = ({ cells, cellWidth, offset }: ViewScan): number =>
  offset - ((cells - 1) / 2) * cellWidth;

/** The position of the detector's farther end. */
export const detectorReach = ({ cells, cellWidth, offset }: ViewScan): number =>
  Math.abs(offset) + (cells / 2) * cellWidth;

/** The fractional index of the cell that the axis projects onto. */
export const axisCell = (scan: ViewScan): number => (scan.cells - 1) / 2 - scan.offset / scan.cellWidth;

/** The width of a cell, as seen at the axis. */
export const widthAtAxis = ({ cellWidth, fan }: ViewScan): number =>
  fan ? (cellWidth * fan.sourceDistance) / fan.focalLength : cellWidth;

/** The angle γ between the central ray and the ray to a position on the detector. */
export function fanAngle({ fan }: ViewScan, position: number): number {
  if (!fan) return 0;
  return fan.isCurved ? position / fan.focalLength : atan(position / fan.focalLength);
}

/** The signed distance from the axis of the ray to a position on the detector. */
export function rayDistance(scan: ViewScan, position: number): number {
  return scan.fan ? scan.fan.sourceDistance * sin(fanAngle(scan, position)) : position;
}
