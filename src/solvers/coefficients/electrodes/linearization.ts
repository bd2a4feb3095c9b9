// All that an image needs of a body and its baseline, for one set of readings that are present.
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { Task } from '../../../common/driver.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import type { Electrodes } from '../../../discretization/fem/electrodes.js';
import { addLoad, addMass, addStiffness } from '../../../discretization/fem/forms.js';
import { uniform } from '../../../discretization/fem/functions.js';
import { OpenSpace, type Space } from '../../../discretization/fem/space.js';
import { HeldSystem } from '../../../discretization/fem/system.js';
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
import { product } from '../../../numerics/linalg/core/products.js';
import { downloaded, uploaded } from '../../../numerics/linalg/core/transfer.js';
import { findMinimum } from '../../../numerics/optimize/brent.js';
import { combine, dot, norm, scale, sum } from '../../../numerics/vector.js';
import { ElectrodeModel } from './model.js';
import type { ElectrodeImageResult } from './types.js';

/** The contact impedance times the conductivity, in radii, lies between the first two in a tank, and the last two on skin. */
const CONTACTS = [1e-5, 1, 1e3];
/** Of its logarithm. */
const CONTACT_TOLERANCE = 0.05;
/** Over which the penalty expects a change, in radii. */
const CORRELATION_LENGTH = 0.2;
/** Readings whose patterns agree to this are the same one. */
const SAME_READING = 1e-9;

/** With the Jacobian H of the independent readings and the penalty W, H·W⁻¹·Hᵀ = s₁²·modes·diag(squares)·modesᵀ. */
export interface Linearization {
  present: Int32Array;
  background: ElectrodeImageResult['background'];
  /** The voltage that a reading of 1 in the model stands for. */
  resistivity: number;
  /** Orthonormal columns that span what the present readings can be. */
  basis: Matrix;
  modes: Matrix;
  /** Descending from 1. */
  squares: Float64Array;
  /** W⁻¹·Hᵀ/s₁² */
  images: Matrix;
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
  return [
    8 * rank * (readings + rank + space.size),
    2 * space.bytes +
      8 *
        (pairs * (2 * readings + 2 * rank + space.size) + rank * (2 * readings + 5 * rank + 3 * space.size)),
  ];
}

/** That of a disk with the same area. */
function radiusOf(space: Space): number {
  return withScope((scope) => {
    const open = new OpenSpace(scope, space);
    return Math.sqrt(sum(addLoad(scope.zeros(space.size), open, uniform(scope))) / Math.PI);
  });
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

/** By reciprocity the readings are those of a symmetric matrix. `pairs` has a column of its entries for each of the basis. */
function independentReadings(
  scope: Scope,
  scheme: ElectrodeScheme,
  present: CoreArray<Int32Array>,
): { basis: Matrix; pairs: CoreMatrix } {
  const order = scheme.electrodes - 1;
  const room = CoreMatrix.uninitialized(scope, pairCount(order), Math.min(pairCount(order), present.length));
  return withScope((inner) => {
    const [channels, patterns] = [scheme.channels, scheme.patterns].map((own) =>
      uploaded(inner, own).block(0, 0, own.rows, order),
    );
    const all = CoreMatrix.uninitialized(inner, present.length, room.rows);
    const { qr, rank, permutation } = CorePivotedQr.factor(
      inner,
      writePairs(inner, all, present, channels, patterns),
      SAME_READING,
    );
    return {
      basis: downloaded(inner, qr.thinQ(inner)),
      pairs: room.block(0, 0, room.rows, rank).scatterRows(qr.r.clone(inner, 'transpose'), permutation),
    };
  });
}

function diagonalize(
  scope: Scope,
  space: Space,
  transposedJacobian: CoreMatrix,
  length: number,
  maxMemory: number,
): Pick<Linearization, 'modes' | 'squares' | 'images'> {
  const open = new OpenSpace(scope, space);
  const penalty = addStiffness(open.zeros(scope), open, uniform(scope));
  addMass(penalty, open, uniform(scope, 1 / (length * length)));
  const images = new HeldSystem(scope, penalty, maxMemory)
    .factor(penalty)
    .solveInPlace(transposedJacobian.clone(scope));
  // The sign puts the largest first.
  const { values, vectors } = eigenOf(
    scope,
    product(scope, transposedJacobian, images, 'transpose').scale(-1),
  );
  const largest = -values.view()[0];
  if (!(largest > 0))
    throw invalidInput('no reading depends on the conductivity; check currents and measurements');
  scale(values, -1 / largest, values);
  return {
    modes: downloaded(scope, vectors),
    squares: values.copy().map((square) => Math.max(square, Number.EPSILON)),
    images: downloaded(scope, images.scale(1 / largest)),
  };
}

export function linearize(
  electrodes: Electrodes,
  scheme: ElectrodeScheme,
  baseline: Float64Array,
  present: Int32Array,
  maxMemory: number,
): Task<Linearization> {
  const { space, facets } = electrodes;
  const radius = radiusOf(space);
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
    const { basis, pairs } = independentReadings(scope, scheme, listed);
    yield;
    const transposedJacobian = product(scope, model.sensitivities(scope), pairs);
    yield;
    return {
      present,
      background: { conductivity, contactImpedance: (contact * radius) / conductivity, residual },
      resistivity,
      basis,
      ...diagonalize(scope, space, transposedJacobian, CORRELATION_LENGTH * radius, maxMemory),
      warnings,
    };
  });
}
