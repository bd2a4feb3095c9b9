import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { normalize } from '../vector.js';

/** Orthonormal vectors in the core, one a row. */
export class Basis {
  readonly vectors: CoreArray;
  private readonly coefficients: CoreArray;

  constructor(
    private readonly scope: Scope,
    capacity: number,
    readonly length: number,
  ) {
    this.vectors = scope.uninitialized(capacity * length);
    this.coefficients = scope.uninitialized(capacity);
  }

  at(index: number): CoreArray {
    return this.vectors.part(index * this.length, this.length);
  }

  /** out += factor·Σ weightsᵢ·(vector i) */
  addCombination(out: CoreArray, weights: ArrayLike<number>, factor = 1): void {
    const { length } = this;
    this.scope.kernels.addTransposedVector(
      out.pointer,
      factor,
      this.vectors.pointer,
      length,
      weights.length,
      length,
      this.coefficients.set(weights).pointer,
    );
  }

  /**
   * Makes vector `index` orthonormal to those before it, by classical Gram–Schmidt done twice. Returns its coordinates;
   * the last is 0 if it lay in their span, and the vector is then not to be used.
   */
  orthonormalize(index: number): Float64Array {
    const { length } = this;
    const vector = this.at(index);
    const size = normalize(vector);
    const coordinates = new Float64Array(index + 1);
    for (let pass = 0; pass < 2; pass++) {
      const part = this.coefficients.part(0, index).fill(0);
      this.scope.kernels.addMatrixVector(
        part.pointer,
        1,
        this.vectors.pointer,
        length,
        index,
        length,
        vector.pointer,
      );
      const found = part.copy();
      this.addCombination(vector, found, -1);
      found.forEach((value, place) => (coordinates[place] += size * value));
    }
    const rest = normalize(vector);
    coordinates[index] = rest > 4 * Number.EPSILON && index < length ? size * rest : 0;
    return coordinates;
  }
}
