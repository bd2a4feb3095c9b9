// Filtered back-projection for parallel beams and flat or curved fans.
import { type CoreArray, kernels, type Scope, withScope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import type { Grid } from '../../discretization/rays/geometry.js';
import { linesOf } from '../../discretization/rays/lines.js';
import {
  axisCell,
  detectorReach,
  fanAngle,
  rayDistance,
  type ViewScan,
  widthAtAxis,
} from '../../discretization/rays/scan.js';
import { cos, sin } from '../../numerics/elementary.js';
import { ComplexTransform } from '../../numerics/fft/transforms.js';
import { multiplyEntries, scale } from '../../numerics/vector.js';
import { withoutGaps } from './gaps.js';
import { redundancyOf } from './redundancy.js';
import { type Settings, WINDOWS } from './settings.js';

/** A curved detector's filtered views are resampled this much finer, onto a flat one. */
const CURVED_OVERSAMPLING = 4;
/** Image rows that share a pass over the views. */
const ROW_BLOCK = 16;

/** Where a view sits in the buffer that is filtered, and in the profile that is back-projected. */
interface Frame {
  /** The filtered view reaches equally far on both sides of the axis, and two cells more. */
  filteredCells: number;
  /** The place of the first measured cell. */
  lead: number;
  fftLength: number;
  profileLength: number;
  profileCentre: number;
  /** Profile entries to a cell. */
  oversampling: number;
}

function frameOf(scan: ViewScan, padding: number): Frame {
  const reach = detectorReach(scan) / scan.cellWidth + padding + 2;
  const lead = Math.ceil(reach - axisCell(scan));
  const filteredCells = Math.ceil(lead + axisCell(scan) + reach) + 1;
  const frame = { filteredCells, lead, fftLength: kernels().fftFastLength(2 * filteredCells) };
  if (!scan.fan?.isCurved)
    return { ...frame, profileLength: filteredCells, profileCentre: lead + axisCell(scan), oversampling: 1 };
  const gamma = Math.min(1.5, fanAngle(scan, (reach - 1) * scan.cellWidth));
  const half = Math.floor(
    (CURVED_OVERSAMPLING * (sin(gamma) / cos(gamma)) * scan.fan.focalLength) / scan.cellWidth,
  );
  return { ...frame, profileLength: 2 * half + 1, profileCentre: half, oversampling: CURVED_OVERSAMPLING };
}

export function fbpBytes(scan: ViewScan, { padding = 0 }: Settings): number {
  const { profileLength, fftLength } = frameOf(scan, padding);
  return scan.radians.length * (8 * scan.cells + 4 * profileLength) + 16 * profileLength + 160 * fftLength;
}

/** The spectrum of the windowed ramp, which is real, with the inverse transform's scale. */
function rampSpectrum(
  scope: Scope,
  transform: ComplexTransform,
  frame: Frame,
  cellAngle: number,
  settings: Settings,
): CoreArray {
  const { length } = transform;
  const spectrum = scope.uninitialized(length);
  const reach = cellAngle > 0 ? Math.min(frame.filteredCells, 3 / cellAngle) : frame.filteredCells;
  scope.kernels.rampKernel(spectrum.pointer, length, reach, cellAngle);
  transform.rows(spectrum, scope.zeros(length));
  if (settings.window !== 'ramp')
    scope.kernels.applyWindow(spectrum.pointer, length, WINDOWS.indexOf(settings.window));
  scale(spectrum, 1 / length, spectrum);
  return spectrum;
}

/** Weighs and filters the views, two to a complex transform. Returns the address of their f32 profiles. */
function filterViews(
  scope: Scope,
  sinogram: CoreArray,
  measured: ViewScan,
  frame: Frame,
  settings: Settings,
  warnings: Warning[],
): number {
  const { kernels } = scope;
  const { padding = 0 } = settings;
  const scan = { ...measured, cells: measured.cells + 2 * padding };
  const views = scan.radians.length;
  const { profileLength, profileCentre, oversampling } = frame;
  const cellAngle = scan.fan?.isCurved ? scan.cellWidth / scan.fan.focalLength : 0;
  const transform = new ComplexTransform(scope, frame.fftLength);
  const spectrum = rampSpectrum(scope, transform, frame, cellAngle, settings);
  const lines = linesOf(scope, scan, 1);
  const { viewWeights, weighCells, isIncomplete } = redundancyOf(measured, scan.cells);
  if (isIncomplete) {
    const message =
      'the scan is shorter than 180° plus the fan angle, so FBP misses some lines; an iterative method copes better';
    warnings.push({ code: 'SHORT_SCAN', message });
  }
  const resampling = cellAngle > 0 ? scope.workspace(16 * profileLength) : undefined;
  if (resampling !== undefined) {
    const spacing = cellAngle / oversampling;
    kernels.curvedResampling(
      resampling,
      profileLength,
      -profileCentre * spacing,
      spacing,
      frame.lead + axisCell(measured),
      cellAngle,
    );
  }

  const profiles = scope.workspace(4 * views * profileLength);
  const buffers = [scope.uninitialized(frame.fftLength), scope.uninitialized(frame.fftLength)];
  for (let first = 0; first < views; first += 2) {
    const used = buffers.map((buffer) => buffer.fill(0)).slice(0, views - first);
    used.forEach((buffer, index) => {
      const view = first + index;
      const values = buffer.part(frame.lead - padding, scan.cells);
      kernels.padView(
        values.pointer,
        sinogram.part(view * measured.cells, measured.cells).pointer,
        measured.cells,
        padding,
      );
      kernels.weighView(values.pointer, lines.pointer, scan.cells, viewWeights[view]);
      weighCells?.(values, view, lines);
    });
    transform.rows(buffers[0], buffers[1]);
    for (const buffer of buffers) multiplyEntries(buffer, buffer, spectrum);
    transform.rows(buffers[1], buffers[0]);
    used.forEach((buffer, index) => {
      const profile = profiles + 4 * (first + index) * profileLength;
      if (resampling === undefined) kernels.flatProfile(profile, buffer.pointer, profileLength);
      else kernels.resampledProfile(profile, buffer.pointer, profileLength, resampling);
    });
  }
  return profiles;
}

/** Writes the image, with lengths in pixels. */
export function filteredBackProjection(
  image: CoreArray,
  readings: CoreArray,
  wholeScan: ViewScan,
  grid: Grid,
  settings: Settings,
  warnings: Warning[],
): void {
  withScope((scope) => {
    const { sinogram, scan } = withoutGaps(scope, readings, wholeScan);
    const { padding = 0 } = settings;
    const frame = frameOf(scan, padding);
    const profiles = filterViews(scope, sinogram, scan, frame, settings, warnings);

    const { rows, columns, pixelSize } = grid;
    const cellsPerPixel = pixelSize / widthAtAxis(scan);
    const radius = rayDistance(scan, detectorReach(scan) + padding * scan.cellWidth) / pixelSize;
    const convergence = scan.fan ? pixelSize / scan.fan.sourceDistance : 0;
    const directions = scope.copyOf([...scan.radians].flatMap((angle) => [cos(angle), sin(angle)]));
    const workspace = scope.workspace(4 * (columns + 4) * ROW_BLOCK);
    for (let top = 0; top < rows; top += ROW_BLOCK) {
      const bottom = Math.min(rows, top + ROW_BLOCK);
      scope.kernels.backProject(
        image.pointer,
        rows,
        columns,
        top,
        bottom,
        radius,
        profiles,
        frame.profileLength,
        frame.profileCentre,
        frame.oversampling * cellsPerPixel,
        directions.pointer,
        scan.radians.length,
        convergence,
        workspace,
      );
    }
    scale(image, cellsPerPixel, image);
  });
}
