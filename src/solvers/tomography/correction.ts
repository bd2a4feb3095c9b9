// From one slice of the user's readings to line integrals and weights.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, missingReadings, rounded, type Warning } from '../../common/errors.js';
import { checkFinite, checkRange, checkReadings } from '../../common/upload.js';
import { firstFew } from '../../numerics/lists.js';
import { dot, multiplyEntries, rangeOf, scale, unitOf } from '../../numerics/vector.js';
import { findDeadCells } from './dead-cells.js';
import { edgeLevels } from './edges.js';
import { type Slices, uploadSlice } from './layout.js';
import type { Problem } from './problem.js';
import type { Settings } from './settings.js';

export interface Corrected {
  /** Line integrals, views × cells, divided by `unit`; NaN where a reading is missing or has no weight. */
  sinogram: CoreArray;
  /** A power of two that brings the readings to order 1. */
  unit: number;
  weights: CoreArray;
  /** The variance of each reading, in the same unit. */
  variances: CoreArray | undefined;
}

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function meanField(scope: Scope, field: number | Slices, slice: number, cells: number): CoreArray {
  const mean = scope.uninitialized(cells);
  if (typeof field === 'number') return mean.fill(field);
  withScope((inner) => {
    const frames = checkReadings(field.name, uploadSlice(inner, field, slice), cells);
    inner.kernels.columnMeans(mean.pointer, frames.pointer, field.views, cells);
  });
  return mean;
}

function takeLogarithm(
  sinogram: CoreArray,
  { readings, counts }: Problem,
  slice: number,
  warnings: Warning[],
): void {
  if (!counts) return;
  const { views, cells } = readings;
  let { flat } = counts;
  if (flat === undefined) {
    flat = edgeLevels(sinogram, views, cells).ends[1];
    const message = `flat is not given; the open beam was taken as ${rounded(flat)}, the level at the brighter end of the detector`;
    warnings.push({ code: 'FLAT_ESTIMATED', message });
  }
  const masked = withScope((scope) => {
    const [darkMean, flatMean] = [counts.dark, flat].map(
      (field) => meanField(scope, field, slice, cells).pointer,
    );
    return scope.kernels.lineIntegrals(sinogram.pointer, views, cells, darkMean, flatMean);
  });
  if (masked > 0) {
    warnings.push({
      code: 'NON_POSITIVE_COUNTS',
      message: `${plural(masked, 'count')} at or below the dark field had no logarithm and were masked`,
    });
  }
}

function maskDeadCells(
  { kernels }: Scope,
  sinogram: CoreArray,
  { views, cells }: Slices,
  { deadCells }: Settings,
  warnings: Warning[],
): void {
  const dead = deadCells === 'auto' ? findDeadCells(sinogram, views, cells) : deadCells;
  for (const cell of dead) kernels.maskCell(sinogram.pointer, views, cells, cell);
  if (deadCells !== 'auto' || dead.length === 0) return;
  warnings.push({
    code: 'DEAD_CELLS',
    message: `${plural(dead.length, 'dead or erratic cell')} masked in every view: ${firstFew(dead)}`,
  });
}

function uploadCompanion(
  scope: Scope,
  source: Slices,
  slice: number,
  lowest: number,
  expected: string,
): CoreArray {
  const values = checkFinite(scope, source.name, uploadSlice(scope, source, slice), source.cells);
  return checkRange(source.name, values, [lowest, Infinity], expected, source.cells);
}

/** The user's weights, or else those that a noise level for each reading implies. */
function weightsOf(
  scope: Scope,
  { readings, weights }: Problem,
  slice: number,
  noise: CoreArray | undefined,
): CoreArray {
  if (weights) {
    const given = uploadCompanion(scope, weights, slice, 0, 'a weight of at least 0');
    scale(given, 1 / unitOf(given), given);
    return given;
  }
  const implied = scope.uninitialized(readings.views * readings.cells).fill(1);
  if (noise) scope.kernels.inverseVariances(implied.pointer, noise.pointer, rangeOf(noise)[0], noise.length);
  return implied;
}

export function correctSlice(
  scope: Scope,
  problem: Problem,
  settings: Settings,
  slice: number,
  warnings: Warning[],
): Corrected {
  const { kernels } = scope;
  const { readings } = problem;
  const { name, views, cells } = readings;
  const sinogram = checkReadings(name, uploadSlice(scope, readings, slice), cells);
  const { pointer, length } = sinogram;
  const missing = kernels.countMissing(pointer, length);
  if (missing > 0) warnings.push(missingReadings(missing, length));

  takeLogarithm(sinogram, problem, slice, warnings);
  maskDeadCells(scope, sinogram, readings, settings, warnings);
  const noise =
    typeof problem.noise === 'number'
      ? scope.uninitialized(length).fill(problem.noise)
      : problem.noise &&
        uploadCompanion(scope, problem.noise, slice, Number.MIN_VALUE, 'a standard deviation above 0');
  const weights = weightsOf(scope, problem, slice, noise);
  kernels.maskUnweighted(pointer, weights.pointer, length);
  if (kernels.countMissing(pointer, length) === length) {
    const cause = problem.counts
      ? 'missing, without weight, or not above the dark field; check dark and flat'
      : 'missing or without weight';
    throw invalidInput(`${name} has no usable reading: all ${length} are ${cause}`);
  }

  const { ringWidth, airOffset } = settings;
  if (ringWidth > 0) {
    withScope((inner) =>
      kernels.suppressRings(
        pointer,
        views,
        cells,
        ringWidth,
        inner.workspace(8 * (cells + 2 * views + 2 * ringWidth + 1)),
      ),
    );
  }
  kernels.shift(
    pointer,
    -(airOffset === 'auto' ? edgeLevels(sinogram, views, cells).ends[0] : airOffset),
    pointer,
    length,
  );

  const unit = unitOf(sinogram);
  scale(sinogram, 1 / unit, sinogram);
  if (noise) {
    scale(noise, 1 / unit, noise);
    multiplyEntries(noise, noise, noise);
  }
  return { sinogram, unit, weights, variances: noise };
}

/** The expected weighted norm of the noise. */
export function noiseNormOf({ variances, weights }: Corrected): number | undefined {
  return variances && Math.sqrt(dot(variances, weights));
}
