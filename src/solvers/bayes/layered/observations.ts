// The readings, and the map W that leaves their noise independent and of one size.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { toEntries, toFlat } from '../../../common/arrays.js';
import { checkNumber } from '../../../common/checks.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import { uploadFinite } from '../../../common/upload.js';
import { CoreCholesky } from '../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { solveTriangularInPlace } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { uploadReadings } from '../../../numerics/regularize/readings.js';
import { scaleColumns, scaleRows } from '../../../numerics/regularize/scaling.js';
import {
  combine,
  dot,
  largestMagnitude,
  multiplyEntries,
  rangeOf,
  safeNorm,
} from '../../../numerics/vector.js';
import { LARGEST, SMALLEST } from './prior.js';
import type { LayeredProblem } from './types.js';

/** Below this share of the readings' norm, the marginal likelihood is lost in rounding. */
const LEAST_NOISE = 1e-7;
/** A constant is fitted if the readings feel it at least this much, beside a rough field. */
const LEVEL_GAIN = 0.3;

type Noisy = Pick<LayeredProblem, 'noise' | 'noiseCovariance'>;

export const observationBytes = ({ noiseCovariance }: Noisy, count: number): number =>
  8 * count * (12 + (noiseCovariance === undefined ? 0 : count));

/** The readings about a constant field, and the scales that they set. */
export interface Centred {
  level: number;
  /** The norm of W(y − H·level). */
  size: number;
  /** The norm of what a field of size 1 gives. */
  gain: number;
  /** A stated noise, raised if need be to `leastNoise`. */
  noise: number | undefined;
  leastNoise: number;
}

/** The factor of a covariance divided by its least variance, in which missing readings stand apart. */
function factorCovariance(
  scope: Scope,
  given: unknown,
  present: CoreArray,
): { factor: CoreMatrix; noise: number } {
  const [name, { length }] = ['noiseCovariance', present];
  const entries = uploadFinite(scope, name, toEntries(name, given, length, length), length);
  const matrix = CoreMatrix.over(entries, length, length);
  if (scope.kernels.firstAsymmetry(matrix.pointer, length, length, 1, 1e-10 * largestMagnitude(entries)) >= 0)
    throw invalidInput(`${name} is not symmetric`);
  const diagonal = entriesOf(scope, matrix.diagonal().clone(scope));
  const [least] = rangeOf(diagonal);
  if (!(least > 0)) throw invalidInput(`${name} has ${least} on its diagonal; expected variances above 0`);
  scaleRows(scaleColumns(matrix.scale(1 / least), present), present);
  CoreMatrix.over(diagonal).set(matrix.diagonal());
  combine(diagonal, 1, diagonal, -1, present);
  matrix.diagonal().set(CoreMatrix.over(diagonal));
  return { factor: CoreCholesky.factor(matrix.addToDiagonal(1), name).lower, noise: Math.sqrt(least) };
}

export class Observations {
  /** 0 where missing. */
  readonly values: CoreArray;
  /** How many are not missing. */
  readonly count: number;
  readonly noise: number | undefined;
  readonly warnings: Warning[] = [];
  private readonly weights: CoreArray;
  private readonly factor?: CoreMatrix;

  constructor(scope: Scope, data: Float64Array, { noise, noiseCovariance }: Noisy) {
    if (noise !== undefined && noiseCovariance !== undefined)
      throw invalidInput('problem has both noise and noiseCovariance; expected one of them');
    const levels = typeof noise === 'object' ? toFlat('noise', noise) : noise;
    const readings = uploadReadings(scope, [data], levels, this.warnings);
    ({
      parts: [this.values],
      count: this.count,
      weights: this.weights,
      noise: this.noise,
    } = readings);
    if (noiseCovariance !== undefined)
      ({ factor: this.factor, noise: this.noise } = factorCovariance(scope, noiseCovariance, this.weights));
    if (this.noise !== undefined) checkNumber('noise', this.noise, SMALLEST, LARGEST);
  }

  /** Correlated readings must be whitened all at once. */
  get isCorrelated(): boolean {
    return this.factor !== undefined;
  }

  /** Applies W to the rows of the readings from `first` on. */
  whitenRows(rows: CoreMatrix, first: number): CoreMatrix {
    scaleRows(rows, this.weights.part(first, rows.rows));
    if (this.factor) solveTriangularInPlace(this.factor, rows, { triangle: 'lower' });
    return rows;
  }

  whiten(x: CoreArray): CoreArray {
    multiplyEntries(x, x, this.weights);
    if (this.factor) solveTriangularInPlace(this.factor, CoreMatrix.over(x), { triangle: 'lower' });
    return x;
  }

  whitenAdjoint(x: CoreArray): CoreArray {
    if (this.factor)
      solveTriangularInPlace(this.factor, CoreMatrix.over(x), { triangle: 'lower', form: 'adjoint' });
    multiplyEntries(x, x, this.weights);
    return x;
  }

  /** ‖W(y − fitted)‖ */
  misfit(fitted: CoreArray): number {
    return withScope((scope) => {
      const residual = scope.uninitialized(fitted.length);
      combine(residual, 1, this.values, -1, fitted);
      return safeNorm(this.whiten(residual));
    });
  }

  /** That over ‖Wy‖, or 0 if the readings are all zero. */
  relativeMisfit(fitted: CoreArray): number {
    const size = withScope((scope) => this.misfit(scope.zeros(fitted.length)));
    return size === 0 ? 0 : this.misfit(fitted) / size;
  }

  /**
   * Overwrites `readings` with W(readings − H·level). `constant` and `rough` are what the field 1 and white noise of size 1 give,
   * and are spoilt.
   */
  centre(readings: CoreArray, constant: CoreArray, rough: CoreArray, given: number | undefined): Centred {
    const [whole, constantGain, roughGain] = [readings, constant, rough].map((own) =>
      safeNorm(this.whiten(own)),
    );
    const gain = Math.max(constantGain, roughGain);
    if (gain === 0)
      throw invalidInput(
        'no reading depends on the unknowns: the operator, or its Jacobian, is zero in every row that has data',
      );
    if (!(gain >= SMALLEST && gain <= LARGEST && whole <= LARGEST * Math.min(1, gain)))
      throw invalidInput(
        `data has the norm ${rounded(whole)}, and the operator the gain ${rounded(gain)}; change units to bring both nearer to 1`,
      );
    const level =
      given ??
      (constantGain < LEVEL_GAIN * gain ? 0 : dot(constant, readings) / (constantGain * constantGain));
    combine(readings, 1, readings, -level, constant);
    const size = safeNorm(readings);
    if (this.noise === undefined && size <= Math.max(SMALLEST, 1e-13 * whole))
      throw invalidInput(
        `data is ${whole === 0 ? 'all zero' : 'that of a constant field'}, which tells nothing of its noise; give noise`,
      );
    const leastNoise = LEAST_NOISE * size;
    return { level, size, gain, leastNoise, noise: this.noise && Math.max(this.noise, leastNoise) };
  }
}
