// The image of one set of voltages: a few small products, a scan of the weight, and one sparse solve.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import type { Warning } from '../../../common/errors.js';
import type { Space } from '../../../discretization/fem/space.js';
import { type ElectrodeScheme, entriesAt } from '../../../discretization/sensors/electrode-scheme.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { entriesOf, resident } from '../../../numerics/linalg/core/transfer.js';
import { chooseWeight } from '../../../numerics/regularize/rules.js';
import { Spectrum } from '../../../numerics/regularize/spectrum.js';
import { combine, divideEntries, multiplyEntries, normalize, scale } from '../../../numerics/vector.js';
import type { Linearization } from './linearization.js';
import { weighedSensitivities } from './model.js';
import type { Penalty } from './penalty.js';
import type { ElectrodeImageResult } from './types.js';

/** Below this share of the largest squared singular value, the likelihood takes the model's own error for signal. */
const LEAST_WEIGHT = 5e-6;

type Choice = Pick<ElectrodeImageResult, 'regularization' | 'residual'> & { warnings: Warning[] };

interface Frame extends Choice {
  /** At the nodes. */
  change: CoreArray;
  /** The voltages' change that it gives, with NaN where one is missing. */
  explained: CoreArray;
}

/** Overwrites the coefficients c of the data by c/(squares + α). */
function filter(
  scope: Scope,
  coefficients: CoreArray,
  squares: CoreArray,
  weight: number | undefined,
): Choice {
  const [size, { length }] = [normalize(coefficients), coefficients];
  const [values, energies, shifted] = [0, 1, 2].map(() => scope.uninitialized(length));
  scope.kernels.scaledRoots(values.pointer, 1, squares.pointer, length);
  multiplyEntries(energies, coefficients, coefficients);
  // What repeated and reciprocal readings disagree by is the instrument's noise alone, far below the model's error.
  // The scan starts below the floor, so that it brackets a weight just above it.
  const parts = { values, energies, rest: 0, readings: length, leastWeight: LEAST_WEIGHT / 2 };
  const spectrum = new Spectrum(scope, parts);
  const choice = weight === undefined ? chooseWeight(spectrum, 'marginal-likelihood', undefined) : undefined;
  const value = weight ?? Math.max(choice?.alpha ?? 0, LEAST_WEIGHT);
  scope.kernels.shift(shifted.pointer, value, squares.pointer, length);
  divideEntries(coefficients, coefficients, shifted);
  scale(coefficients, size, coefficients);
  return {
    regularization: {
      value,
      rule: choice ? 'marginal-likelihood' : 'given',
      atFloor: choice !== undefined && choice.alpha <= LEAST_WEIGHT,
    },
    residual: Math.sqrt(spectrum.at(value).misfit),
    warnings: choice?.warning ? [choice.warning] : [],
  };
}

/** Y + Yᵀ */
function symmetrized(scope: Scope, y: CoreMatrix): CoreMatrix {
  const both = entriesOf(scope, y.clone(scope, 'transpose'));
  combine(both, 1, both, 1, entriesOf(scope, y));
  return CoreMatrix.over(both, y.rows, y.rows);
}

/** `difference` is that of the present voltages. Call it before any allocation, so that the matrices stay in the core. */
export function solveFrame(
  scope: Scope,
  { space, scheme, penalty }: { space: Space; scheme: ElectrodeScheme; penalty: Penalty },
  linearization: Linearization,
  difference: Float64Array,
  weight: number | undefined,
): Frame {
  const [modes, weights, fields] = [linearization.modes, linearization.weights, linearization.fields].map(
    (own) => resident(scope, own),
  );
  const [mesh, smoothed, order] = [space.upload(scope), penalty.open(scope), fields.columns];
  const [present, chosen, upper] = [linearization.present, linearization.chosen, linearization.upper].map(
    (own) => scope.integersOf(own),
  );
  const times = (matrix: CoreMatrix, x: CoreArray, form?: 'transpose'): CoreArray =>
    entriesOf(scope, product(scope, matrix, CoreMatrix.over(x), form));
  const placed = (x: CoreArray, places: CoreArray<Int32Array>, length: number, elsewhere = 0): CoreArray => {
    const all = scope.uninitialized(length).fill(elsewhere);
    CoreMatrix.over(all).scatterRows(CoreMatrix.over(x), places.pointer);
    return all;
  };
  const square = (x: CoreArray, places: CoreArray<Int32Array>): CoreMatrix =>
    CoreMatrix.over(placed(x, places, order * order), order, order);

  const [channels, patterns] = scheme.open(scope, order);
  const data = CoreMatrix.over(
    placed(scope.copyOf(difference), present, scheme.readings),
    channels.rows,
    patterns.rows,
  );
  const merged = symmetrized(scope, product(scope, channels, product(scope, data, patterns), 'transpose'));
  const coefficients = times(modes, entriesAt(scope, entriesOf(scope, merged), chosen), 'transpose');
  const squares = scope.copyOf(linearization.squares);
  const choice = filter(scope, coefficients, squares, weight);

  const change = weighedSensitivities(
    scope,
    space,
    mesh,
    fields,
    square(times(weights, coefficients), upper),
  );
  smoothed(CoreMatrix.over(change)).scale(1 / linearization.resistivity);
  multiplyEntries(coefficients, coefficients, squares);
  const voltages = scheme.voltagesOf(scope, symmetrized(scope, square(times(modes, coefficients), chosen)));
  return {
    change,
    explained: placed(entriesAt(scope, voltages, present), present, scheme.readings, NaN),
    ...choice,
  };
}
