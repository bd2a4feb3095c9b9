// Phantoms made of ellipses, whose line integrals are known exactly.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields, checkInteger, checkNumber, checkPositive } from '../../common/checks.js';
import { checkSeed } from '../../common/solver.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { toFiniteVector } from '../../common/upload.js';
import { RandomStream } from '../../numerics/random/stream.js';
import { combine, scale } from '../../numerics/vector.js';
import type { Geometry, Grid } from './geometry.js';
import { checkGrid } from './grid.js';
import { linesOf } from './lines.js';
import { checkScan, readingCount, type Scan } from './scan.js';

/** Values add where ellipses overlap. */
export interface PhantomEllipse {
  value: number;
  semiAxes: readonly [number, number];
  /** Default [0, 0]. */
  center?: readonly [number, number];
  /** The anticlockwise tilt of the first axis. Default 0. */
  degrees?: number;
}

export interface PhantomImageOptions {
  /** Each pixel is the mean of samples × samples points. Default 4; 1 takes its centre. */
  samples?: number;
}

export interface PhantomSinogramOptions {
  /** Each cell is the mean of this many rays. Default 1, through its centre. */
  samples?: number;
  /** The standard deviation of added Gaussian noise. Default 0. */
  noise?: number;
  /** Seeds the noise. Default 0. */
  seed?: number;
}

const MOST_SAMPLES = 64;

/** The modified Shepp–Logan head, in the square from −halfWidth to halfWidth. */
export function sheppLogan(halfWidth = 1): PhantomEllipse[] {
  checkPositive('halfWidth', halfWidth);
  return [
    [1, 0.69, 0.92, 0, 0, 0],
    [-0.8, 0.6624, 0.874, 0, -0.0184, 0],
    [-0.2, 0.11, 0.31, 0.22, 0, -18],
    [-0.2, 0.16, 0.41, -0.22, 0, 18],
    [0.1, 0.21, 0.25, 0, 0.35, 0],
    [0.1, 0.046, 0.046, 0, 0.1, 0],
    [0.1, 0.046, 0.046, 0, -0.1, 0],
    [0.1, 0.046, 0.023, -0.08, -0.605, 0],
    [0.1, 0.023, 0.023, 0, -0.606, 0],
    [0.1, 0.023, 0.046, 0.06, -0.605, 0],
  ].map(([value, first, second, x, y, degrees]) => ({
    value,
    semiAxes: [first * halfWidth, second * halfWidth],
    center: [x * halfWidth, y * halfWidth],
    degrees,
  }));
}

function uploadEllipses(scope: Scope, ellipses: readonly PhantomEllipse[]): CoreArray[] {
  if (!Array.isArray(ellipses))
    throw unexpected('ellipses', ellipses, 'a list of { value, semiAxes, center, degrees }');
  return ellipses.map((ellipse: PhantomEllipse, index) => {
    const name = `ellipses[${index}]`;
    const {
      value,
      semiAxes,
      center = [0, 0],
      degrees = 0,
    } = checkFields(name, ellipse, ['value', 'semiAxes', 'center', 'degrees']);
    return scope.copyOf([
      checkNumber(`${name}.value`, value),
      ...toFiniteVector(`${name}.semiAxes`, semiAxes, 2).map((length, axis) =>
        checkPositive(`${name}.semiAxes[${axis}]`, length),
      ),
      ...toFiniteVector(`${name}.center`, center, 2),
      checkNumber(`${name}.degrees`, degrees) * (Math.PI / 180),
    ]);
  });
}

/** A phantom on a grid. Without `pixelSize`, the grid's longer side spans −1 to 1. */
export function phantomImage(
  ellipses: readonly PhantomEllipse[],
  grid: Partial<Grid>,
  options: PhantomImageOptions = {},
): Matrix {
  const { samples = 4 } = checkFields('options', options, ['samples']);
  checkInteger('options.samples', samples, 1, MOST_SAMPLES);
  const { rows, columns } = checkGrid(grid, undefined, 1);
  const { pixelSize = 2 / Math.max(rows, columns) } = grid;
  return withScope((scope) => {
    const image = scope.zeros(rows * columns);
    for (const ellipse of uploadEllipses(scope, ellipses)) {
      scope.kernels.addEllipseRaster(image.pointer, rows, columns, pixelSize, samples, ellipse.pointer);
    }
    return { rows, columns, data: image.copy() };
  });
}

/** The scan moved along its detector by a share of a cell. */
function shifted(scan: Scan, share: number): Scan {
  if (scan.kind === 'views') return { ...scan, offset: scan.offset + share * scan.cellWidth };
  if (share !== 0)
    throw invalidInput('options.samples averages over a detector cell, which a list of rays does not have');
  return scan;
}

/** A phantom's exact line integrals, views × cells; one row for a list of rays. */
export function phantomSinogram(
  ellipses: readonly PhantomEllipse[],
  geometry: Geometry,
  options: PhantomSinogramOptions = {},
): Matrix {
  const { samples = 1, noise = 0, seed = 0 } = checkFields('options', options, ['samples', 'noise', 'seed']);
  checkInteger('options.samples', samples, 1, MOST_SAMPLES);
  checkNumber('options.noise', noise, 0);
  checkSeed(seed);
  const scan = checkScan(geometry);
  const { cells, radians } = scan;
  return withScope((scope) => {
    const shapes = uploadEllipses(scope, ellipses);
    const sinogram = scope.zeros(readingCount(scan));
    for (let sample = 0; sample < samples; sample++) {
      const lines = linesOf(scope, shifted(scan, (sample + 0.5) / samples - 0.5), 1, true);
      radians.forEach((angle, view) => {
        const readings = sinogram.part(view * cells, cells);
        for (const shape of shapes)
          scope.kernels.addEllipseIntegrals(readings.pointer, shape.pointer, lines.pointer, cells, angle);
      });
    }
    scale(sinogram, 1 / samples, sinogram);
    if (noise > 0)
      combine(
        sinogram,
        1,
        sinogram,
        noise,
        new RandomStream(scope, seed).normal(scope.uninitialized(sinogram.length)),
      );
    return { rows: radians.length, columns: cells, data: sinogram.copy() };
  });
}
