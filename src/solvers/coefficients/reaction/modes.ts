// A few modes of (K, M) that stand for all of them.
//
// The rate only shifts the spectrum, so at every time u − u⁰ is a blend of (K + zM)⁻¹·load over a range of z. A rational Krylov
// space of the loads, with shifts that span that range, holds all such blends; its size does not grow with the mesh.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { HeldSystem } from '../../../discretization/fem/system.js';
import { log, pow } from '../../../numerics/elementary.js';
import { eigenOf } from '../../../numerics/linalg/core/eigen.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { sparseApplied, sparseTimes } from '../../../numerics/sparse/products.js';
import { combine, copy, dot, normalize, scale } from '../../../numerics/vector.js';
import { type Assembly, factoring } from './assembly.js';
import type { Pausing } from './pauses.js';

/** Each shift serves a range of z with this ratio, by so many vectors for each load. */
const [SPAN, DEPTH] = [30, 9];
/** A vector with less than this share outside the space adds nothing. */
const NEGLIGIBLE = 1e-10;

export function shiftsBetween(lowest: number, highest: number): number[] {
  const count = Math.ceil(log(highest / lowest) / log(SPAN));
  return Array.from({ length: count }, (_, index) => lowest * pow(highest / lowest, (index + 0.5) / count));
}

export const mostModes = (size: number, loads: number, shifts: readonly number[]): number =>
  Math.min(size, loads * shifts.length * DEPTH);

/** Rows that are orthonormal in M, and their products with M. */
class MassBasis {
  count = 0;
  readonly vectors: CoreMatrix;
  private readonly images: CoreMatrix;

  constructor(
    scope: Scope,
    private readonly assembly: Assembly,
    capacity: number,
  ) {
    [this.vectors, this.images] = [0, 1].map(() => CoreMatrix.zeros(scope, capacity + 1, assembly.mass.rows));
  }

  /** Adds what is new in a vector, and overwrites it by M times that. False if nothing is. */
  extend(vector: CoreArray): boolean {
    const { count, vectors, images } = this;
    const size = vector.length;
    if (count + 1 === vectors.rows || normalize(vector) === 0) return false;
    return withScope((scope) => {
      const column = CoreMatrix.over(vector);
      for (let pass = 0; pass < 2 && count > 0; pass++) {
        const overlap = product(scope, images.block(0, 0, count, size), column);
        addProduct(column, -1, vectors.block(0, 0, count, size), overlap, 'transpose');
      }
      if (!(normalize(vector) > NEGLIGIBLE)) return false;
      const image = sparseApplied(scope, this.assembly.mass, vector);
      const factor = 1 / Math.sqrt(dot(vector, image));
      scale(scope.over(vectors.pointer + 8 * count * size, size), factor, vector);
      scale(vector, factor, image);
      copy(scope.over(images.pointer + 8 * count * size, size), vector);
      this.count++;
      return true;
    });
  }
}

/** The eigenvalues, and a mode in each row. Zeros make their count even and positive. */
export interface Modes {
  values: CoreArray;
  modes: CoreMatrix;
}

export function* modesOf(
  scope: Scope,
  assembly: Assembly,
  shifts: readonly number[],
  maxMemory: number,
): Pausing<Modes> {
  const { stiffness, mass, free, loads } = assembly;
  const size = mass.rows;
  const basis = new MassBasis(scope, assembly, mostModes(size, loads.length / size, shifts));
  const system = new HeldSystem(scope, mass, maxMemory, free);
  const [shifted, block] = [{ ...mass, values: scope.uninitialized(mass.values.length) }, scope.clone(loads)];
  for (const shift of shifts) {
    combine(shifted.values, 1, stiffness.values, shift, mass.values);
    factoring(() => system.factor(shifted));
    copy(block, loads);
    let chains = Array.from({ length: loads.length / size }, (_, load) => block.part(load * size, size));
    for (let depth = 0; depth < DEPTH; depth++) {
      yield;
      chains = chains.filter((vector) => {
        system.solveInPlace(CoreMatrix.over(vector));
        return basis.extend(vector);
      });
    }
  }
  const { count } = basis;
  const even = Math.max(2, count + (count % 2));
  const [values, modes] = [scope.zeros(even), CoreMatrix.zeros(scope, even, size)];
  if (count === 0) return { values, modes };
  withScope((inner) => {
    const vectors = basis.vectors.block(0, 0, count, size);
    const images = sparseTimes(inner, stiffness, vectors.clone(inner, 'transpose'));
    const eigen = eigenOf(inner, product(inner, vectors, images).mirrorLower());
    values.set(eigen.values.copy().map((value) => Math.max(value, 0)));
    addProduct(modes.block(0, 0, count, size), 1, eigen.vectors, vectors, 'transpose');
  });
  return { values, modes };
}
