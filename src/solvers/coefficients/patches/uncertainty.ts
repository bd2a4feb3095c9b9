// How the parameters follow the readings, to first order and without the prior. With the residual R·gap and its Jacobian J, the gain
// is J⁺·R. So the covariance is (JᵀJ)⁻¹ for least squares, and the sandwich J⁺·R·Σ·Rᵀ·J⁺ᵀ for any other metric.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { svdOf } from '../../../numerics/linalg/core/svd.js';
import { entriesOf, rowOf } from '../../../numerics/linalg/core/transfer.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { rowEnergies, scaleColumns, scaleRows } from '../../../numerics/regularize/scaling.js';
import { safeNorm } from '../../../numerics/vector.js';
import type { PatchModel } from './model.js';

/** Singular values count as at least this share of the largest, so that what is unseen gets a huge error and not none. */
const FAINTEST = 1e-12;

/** The reciprocal length of each row; 0 for one of zeros. */
const reciprocalLengths = (scope: Scope, rows: CoreMatrix): CoreArray =>
  scope.copyOf(
    Array.from({ length: rows.rows }, (_, row) => 1 / safeNorm(rowOf(scope, rows, row))).map((own) =>
      own < Infinity ? own : 0,
    ),
  );

/** The noise of each reading, over that of the most exact. */
const relativeLevels = (scope: Scope, { readings }: PatchModel): CoreArray =>
  scope.copyOf(readings.weights.copy().map((weight) => weight && 1 / weight));

export class Uncertainty {
  /** A row for each parameter, and a column for each reading. */
  private readonly gain: CoreMatrix;
  /** Its product with its own transpose is the covariance. */
  private readonly root: CoreMatrix;
  /** The parameters that no reading depends on. */
  private readonly isUnseen: boolean[];
  readonly std: number[];

  constructor(scope: Scope, model: PatchModel, at: Trial) {
    const count = model.unknowns;
    const [rows, { length }] = [model.sensitivities(scope, at), model.metric];
    const scales = reciprocalLengths(scope, rows);
    const padded = CoreMatrix.zeros(scope, length + count, count);
    padded.block(0, 0, length, count).set(scaleRows(rows, scales), 'transpose');
    const { u, s, v } = svdOf(scope, padded);
    const inverse = scope.copyOf(s.copy().map((value) => 1 / Math.max(value, FAINTEST)));
    const exposure = model.metric.adjoint(scope, u.block(0, 0, length, count).clone(scope, 'transpose'));
    const spread = scaleRows(scaleColumns(v, inverse), scales);
    this.gain = product(scope, spread, exposure);

    // A direction that the residual lacks has no exposure to the noise, so it gets a column of its own.
    const [readings, noise] = [exposure.columns, model.noiseAt(at)];
    this.root = CoreMatrix.zeros(scope, count, readings + count);
    scaleColumns(this.root.block(0, 0, count, readings).set(this.gain), relativeLevels(scope, model));
    const lacking = scope.copyOf(s.copy().map((value) => Number(value <= FAINTEST)));
    scaleColumns(this.root.block(0, readings, count, count).set(spread), lacking);
    this.root.scale(noise);
    this.isUnseen = Array.from(scales.copy(), (own) => own === 0);
    this.std = Array.from(rowEnergies(scope, this.root).copy(), (energy, index) =>
      this.isUnseen[index] ? Infinity : Math.sqrt(energy),
    );
  }

  covariance(): Float64Array {
    const count = this.std.length;
    return withScope((scope) =>
      entriesOf(scope, product(scope, this.root, this.root, 'plain', 'transpose')).copy(),
    ).map((entry, at) => (at % (count + 1) === 0 && this.isUnseen[at % count] ? Infinity : entry));
  }

  /** Of a function of the parameters with this gradient. */
  deviationOf(gradient: readonly number[]): number {
    if (gradient.some((slope, index) => slope !== 0 && this.isUnseen[index])) return Infinity;
    return withScope((scope) =>
      safeNorm(
        entriesOf(
          scope,
          product(scope, CoreMatrix.over(scope.copyOf(gradient), 1, gradient.length), this.root),
        ),
      ),
    );
  }

  /** How far a change of the readings would move each parameter. */
  shiftsBy(change: CoreArray): Float64Array {
    return withScope((scope) => entriesOf(scope, product(scope, this.gain, CoreMatrix.over(change))).copy());
  }
}

/** The noise of the residual along the parameters' own directions, for each unit of the readings' noise. */
export function noiseGainOf(model: PatchModel, at: Trial): number {
  return withScope((scope) => {
    const rows = model.sensitivities(scope, at);
    const size = safeNorm(entriesOf(scope, scaleRows(rows, reciprocalLengths(scope, rows))));
    return (
      safeNorm(
        entriesOf(scope, scaleColumns(model.metric.adjoint(scope, rows), relativeLevels(scope, model))),
      ) / size || 1
    );
  });
}
