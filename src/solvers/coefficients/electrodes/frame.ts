// The image of one set of voltages: a few products with a vector, and a scan of the weight.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import type { Warning } from '../../../common/errors.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { entriesOf, resident } from '../../../numerics/linalg/core/transfer.js';
import { chooseWeight } from '../../../numerics/regularize/rules.js';
import { Spectrum } from '../../../numerics/regularize/spectrum.js';
import { divideEntries, multiplyEntries, normalize, scale } from '../../../numerics/vector.js';
import type { Linearization } from './linearization.js';
import type { ElectrodeImageResult } from './types.js';

/** Below this share of the largest squared singular value, the likelihood takes the model's own error for signal. */
const LEAST_WEIGHT = 5e-6;

export interface Frame extends Pick<ElectrodeImageResult, 'regularization' | 'residual'> {
  /** At the nodes. */
  change: CoreArray;
  /** The change of the present voltages that it gives. */
  explained: CoreArray;
  warnings: Warning[];
}

/** `difference` is that of the present voltages. Call it before any allocation, so that the matrices stay in the core. */
export function solveFrame(
  scope: Scope,
  linearization: Linearization,
  difference: Float64Array,
  weight: number | undefined,
): Frame {
  const [basis, modes, images] = [linearization.basis, linearization.modes, linearization.images].map((own) =>
    resident(scope, own),
  );
  const times = (matrix: CoreMatrix, x: CoreArray, form?: 'transpose'): CoreArray =>
    entriesOf(scope, product(scope, matrix, CoreMatrix.over(x), form));
  const coefficients = times(modes, times(basis, scope.copyOf(difference), 'transpose'), 'transpose');
  const [size, squares, { length }] = [
    normalize(coefficients),
    scope.copyOf(linearization.squares),
    coefficients,
  ];
  const [values, energies, filtered] = [0, 1, 2].map(() => scope.uninitialized(length));
  scope.kernels.scaledRoots(values.pointer, 1, squares.pointer, length);
  multiplyEntries(energies, coefficients, coefficients);
  // What repeated and reciprocal readings disagree by is the instrument's noise alone, far below the model's error.
  const spectrum = new Spectrum(scope, { values, energies, rest: 0, readings: length });
  const choice = weight === undefined ? chooseWeight(spectrum, 'marginal-likelihood', undefined) : undefined;
  const value = weight ?? Math.max(choice?.alpha ?? 0, LEAST_WEIGHT);

  scope.kernels.shift(filtered.pointer, value, squares.pointer, length);
  divideEntries(filtered, coefficients, filtered);
  scale(filtered, size, filtered);
  const change = times(images, times(modes, filtered));
  scale(change, 1 / linearization.resistivity, change);
  multiplyEntries(filtered, filtered, squares);
  return {
    change,
    explained: times(basis, times(modes, filtered)),
    regularization: {
      value,
      rule: choice ? 'marginal-likelihood' : 'given',
      atFloor: choice !== undefined && choice.alpha <= LEAST_WEIGHT,
    },
    residual: Math.sqrt(spectrum.at(value).misfit),
    warnings: choice?.warning ? [choice.warning] : [],
  };
}
