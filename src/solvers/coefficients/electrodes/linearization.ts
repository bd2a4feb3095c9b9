// All that an image needs of a body and its baseline, for one set of readings that are present.
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { Task } from '../../../common/driver.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import type { Electrodes } from '../../../discretization/fem/electrodes.js';
import { uniform } from '../../../discretization/fem/functions.js';
import type { Space } from '../../../discretization/fem/space.js';
import {
  baselineDoubts,
  type ElectrodeScheme,
  entriesAt,
  pairCount,
  writePairs,
} from '../../../discretization/sensors/electrode-scheme.js';
import { exp, log } from '../../../numerics/elementary.js';
import { eigenOf } from '../../../numerics/linalg/core/eigen.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../../numerics/linalg/core/pivoted-qr.js';
import { addProduct, product, solveTriangularInPlace } from '../../../numerics/linalg/core/products.js';
import { downloaded } from '../../../numerics/linalg/core/transfer.js';
import { findMinimum } from '../../../numerics/optimize/brent.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, dot, norm, scale } from '../../../numerics/vector.js';
import { ElectrodeModel } from './model.js';
import type { Penalty } from './penalty.js';
import type { ElectrodeImageResult } from './types.js';

/** The contact impedance times the conductivity, in radii, lies between the first two in a tank, and the last two on skin. */
const CONTACTS = [1e-5, 1, 1e3];
/** Of its logarithm. */
const CONTACT_TOLERANCE = 0.05;
/** Readings whose patterns agree to this are the same one. */
const SAME_READING = 1e-9;

/**
 * By reciprocity the readings are A·z, where z is the upper triangle of a symmetric matrix Z. With A = Q·R, the Jacobian H of
 * the independent readings Qᵀ·d, and the penalty W, H·W⁻¹·Hᵀ = s₁²·V·diag(squares)·Vᵀ. Neither Q nor H is kept: a frame
 * applies them through Z, and so costs the electrodes, not the independent readings, for each node and each reading.
 */
export interface Linearization {
  present: Int32Array;
  background: ElectrodeImageResult['background'];
  /** The voltage that a reading of 1 in the model stands for. */
  resistivity: number;
  /** Where each entry of z lies in Z. */
  upper: Int32Array;
  /** The same for the entries whose columns of A are independent. */
  chosen: Int32Array;
  /** Column k holds the chosen entries of a matrix Y, and Y + Yᵀ has the readings of column k of Q·V. */
  modes: Matrix;
  /** Descending from 1. */
  squares: Float64Array;
  /** Rᵀ·V/s₁², which the derivatives of z take to Hᵀ·V/s₁². */
  weights: Matrix;
  /** The potentials of the uniform body, a column for each row of Z. */
  fields: Matrix;
  warnings: Warning[];
}

/** What one keeps, and what making it takes besides. `readings` counts those that are present. */
export function linearizationBytes(
  space: Space,
  electrodes: number,
  readings: number,
): [kept: number, peak: number] {
  const pairs = pairCount(electrodes - 1);
  const rank = Math.min(pairs, readings);
  const [merging, diagonalizing] = [
    2 * pairs * (readings + rank),
    space.size * (rank + Math.max(pairs, rank)) + rank * (pairs + 5 * rank),
  ];
  return [
    8 * (rank * (pairs + rank) + space.size * electrodes),
    3 * space.bytes + 8 * (pairs * rank + space.size * electrodes + Math.max(merging, diagonalizing)),
  ];
}

/** Fits one conductivity and one contact impedance, and leaves the model at them. `contact` is in radii. */
function fitBaseline(
  model: ElectrodeModel,
  scheme: ElectrodeScheme,
  baseline: CoreArray,
  present: CoreArray<Int32Array>,
): { contact: number; resistivity: number; residual: number } {
  const fitAt = (contact: number): ReturnType<typeof fitBaseline> =>
    withScope((scope) => {
      const own = entriesAt(scope, scheme.voltagesOf(scope, model.solve(contact).resistances), present);
      const resistivity = dot(own, baseline) / dot(own, own) || 0;
      combine(own, resistivity, own, -1, baseline);
      return { contact, resistivity, residual: norm(own) / norm(baseline) || 0 };
    });
  const bestWithin = (from: number, to: number): number =>
    findMinimum((at) => fitAt(exp(at)).residual, from, to, CONTACT_TOLERANCE).solution;
  const [low, middle, high] = CONTACTS.map(log);
  const best = bestWithin(low, middle);
  return fitAt(exp(best < middle - 4 * CONTACT_TOLERANCE ? best : bestWithin(best, high)));
}

/** Rᵀ, and the entries of z that it chose. */
function independentReadings(
  scope: Scope,
  scheme: ElectrodeScheme,
  present: CoreArray<Int32Array>,
): { pairs: CoreMatrix; pivots: Int32Array } {
  const order = scheme.electrodes - 1;
  const room = CoreMatrix.uninitialized(scope, pairCount(order), Math.min(pairCount(order), present.length));
  return withScope((inner) => {
    const [channels, patterns] = scheme.open(inner, order);
    const all = CoreMatrix.uninitialized(inner, present.length, room.rows);
    const { qr, rank, permutation } = CorePivotedQr.factor(
      inner,
      writePairs(inner, all, present, channels, patterns),
      SAME_READING,
    );
    return {
      pairs: room.block(0, 0, room.rows, rank).scatterRows(qr.r.clone(inner, 'transpose'), permutation),
      pivots: inner.integersOver(permutation, rank).copy(),
    };
  });
}

/** H·W⁻¹·Hᵀ */
function gramOf(
  scope: Scope,
  model: ElectrodeModel,
  pairs: CoreMatrix,
  penalty: Penalty,
  nodes: number,
): CoreMatrix {
  const gram = CoreMatrix.zeros(scope, pairs.columns, pairs.columns);
  withScope((inner) => {
    const transposed = CoreMatrix.zeros(inner, nodes, pairs.columns);
    withScope((own) => addProduct(transposed, 1, model.sensitivities(own), pairs));
    addProduct(gram, 1, transposed, penalty.open(inner)(transposed.clone(inner)), 'transpose');
  });
  return gram;
}

function upperPlaces(order: number): Int32Array {
  const places = new Int32Array(pairCount(order));
  for (let row = 0, pair = 0; row < order; row++)
    for (let column = row; column < order; column++) places[pair++] = row * order + column;
  return places;
}

function diagonalize(
  scope: Scope,
  gram: CoreMatrix,
  { pairs, pivots }: ReturnType<typeof independentReadings>,
  order: number,
): Pick<Linearization, 'upper' | 'chosen' | 'modes' | 'squares' | 'weights'> {
  // The sign puts the largest first.
  const { values, vectors } = eigenOf(scope, gram.scale(-1));
  const largest = -values.view()[0];
  if (!(largest > 0))
    throw invalidInput('no reading depends on the conductivity; check currents and measurements');
  scale(values, -1 / largest, values);
  const weights = downloaded(scope, product(scope, pairs, vectors).scale(1 / largest));

  const upper = upperPlaces(order);
  const chosen = pivots.map((pair) => upper[pair]);
  const triangle = CoreMatrix.uninitialized(scope, gram.rows, gram.rows);
  triangle.gatherRows(pairs, scope.integersOf(pivots).pointer);
  solveTriangularInPlace(triangle, vectors, { triangle: 'lower', form: 'transpose' });
  // Y + Yᵀ counts the diagonal twice.
  scaleRows(vectors, scope.copyOf(Array.from(chosen, (place) => (place % (order + 1) ? 1 : 0.5))));
  return {
    upper,
    chosen,
    modes: downloaded(scope, vectors),
    squares: values.copy().map((square) => Math.max(square, Number.EPSILON)),
    weights,
  };
}

export function linearize(
  electrodes: Electrodes,
  scheme: ElectrodeScheme,
  penalty: Penalty,
  baseline: Float64Array,
  present: Int32Array,
  maxMemory: number,
): Task<Linearization> {
  const [{ space, facets }, { radius }] = [electrodes, penalty];
  return withScopeSteps(function* (scope): Task<Linearization> {
    const listed = scope.integersOf(present);
    const model = new ElectrodeModel(scope, electrodes, maxMemory).assemble(
      uniform(scope),
      facets.map(() => radius),
    );
    const { contact, resistivity, residual } = fitBaseline(
      model,
      scheme,
      entriesAt(scope, scope.copyOf(baseline), listed),
      listed,
    );
    const [warnings, conductivity] = [baselineDoubts(resistivity, residual), scheme.unit / resistivity];
    yield;
    const independent = independentReadings(scope, scheme, listed);
    yield;
    const gram = gramOf(scope, model, independent.pairs, penalty, space.size);
    yield;
    return {
      present,
      background: { conductivity, contactImpedance: (contact * radius) / conductivity, residual },
      resistivity,
      ...diagonalize(scope, gram, independent, scheme.electrodes - 1),
      fields: downloaded(scope, model.fields),
      warnings,
    };
  });
}
