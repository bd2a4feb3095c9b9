// A linear problem in the basis that diagonalises both the misfit and the penalty. Whatever depends on η then costs O(unknowns).
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import { log } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import {
  decompose,
  type Decomposition,
  type PenaltyBasis,
} from '../../../numerics/regularize/decomposition.js';
import { type FilterState, Spectrum } from '../../../numerics/regularize/spectrum.js';
import { copy, dot, multiplyEntries, scale } from '../../../numerics/vector.js';

/** ‖A·x − data‖, with the weights already in both. */
export interface System {
  a: CoreMatrix;
  data: CoreArray;
  /** The rows that count. */
  readings: number;
  /** Of each, if it is known. */
  noise?: number;
  /** The norm that misfits are reported against. */
  dataNorm: number;
}

export interface ModeState extends FilterState {
  /** How many of the penalised modes the readings determine. */
  resolved: number;
}

export function diagonalize(
  scope: Scope,
  { a, readings }: Pick<System, 'a' | 'readings'>,
  basis: PenaltyBasis | undefined,
): Decomposition {
  const free = a.columns - (basis?.rank ?? a.columns);
  if (readings <= free)
    throw invalidInput(
      `there are ${readings} usable readings, and the penalty leaves ${free} directions free; expected more readings, or a penalty of lower order`,
    );
  return decompose(scope, a, readings, basis, true);
}

/** x = centre + basis·z. The misfit is Σ(values·z − coefficients)² + rest, and the squared penalty is Σz² past the free modes. */
export class Modes {
  readonly basis: CoreMatrix;
  readonly size: number;
  readonly free: number;
  readonly values: CoreArray;
  readonly coefficients: CoreArray;
  readonly rest: number;
  /** The greatest penalised value. */
  readonly largest: number;
  /** The squared misfit at the centre. */
  readonly energy: number;
  private readonly spectrum: Spectrum;

  constructor(
    private readonly scope: Scope,
    readonly system: System,
    readonly centre: CoreArray,
    { left, right, free, values, largestValue }: Decomposition,
  ) {
    [this.basis, this.size, this.free, this.largest] = [right, right.columns, free, largestValue];
    const b = scope.clone(system.data);
    addProduct(CoreMatrix.over(b), -1, system.a, CoreMatrix.over(centre));
    this.energy = dot(b, b);
    this.values = scope.zeros(this.size);
    this.coefficients = scope.zeros(this.size);
    this.values.part(0, free).fill(1);
    scale(this.values.part(free, values.length), largestValue, values);
    // The free part goes first: the vectors of negligible values need not be orthogonal to it.
    for (const [first, count] of [
      [0, free],
      [free, values.length],
    ]) {
      const [vectors, own] = [
        left.block(0, first, left.rows, count),
        CoreMatrix.over(this.coefficients.part(first, count)),
      ];
      addProduct(own, 1, vectors, CoreMatrix.over(b), 'adjoint');
      addProduct(CoreMatrix.over(b), -1, vectors, own);
    }
    // Rounding is the least noise that there can be.
    this.rest = dot(b, b) + Number.EPSILON * Number.EPSILON * this.energy;
    const [energies, penalised] = [
      scope.uninitialized(values.length),
      this.coefficients.part(free, values.length),
    ];
    multiplyEntries(energies, penalised, penalised);
    const parts = {
      values: this.values.part(free, values.length),
      energies,
      rest: this.rest,
      readings: system.readings - free,
    };
    this.spectrum = new Spectrum(scope, parts);
  }

  get rank(): number {
    return this.size - this.free;
  }

  at(ratio: number): ModeState {
    const state = this.spectrum.at(ratio);
    return Object.assign(state, { resolved: Math.max(0, this.spectrum.parts.readings - state.freedom) });
  }

  /** Of z at this η; the deviations are for τ = 1. */
  moments(means: CoreArray, deviations: CoreArray, ratio: number): void {
    const { values, coefficients, free, size } = this;
    this.scope.kernels.modeMoments(
      means.pointer,
      deviations.pointer,
      values.pointer,
      coefficients.pointer,
      free,
      size,
      ratio,
    );
  }

  /** Writes the x of a z. */
  toUnknowns(out: CoreArray, z: CoreArray): CoreArray {
    copy(out, this.centre);
    this.scope.kernels.addMatrixVector(
      out.pointer,
      1,
      this.basis.pointer,
      this.size,
      this.size,
      this.size,
      z.pointer,
    );
    return out;
  }

  meanAt(ratio: number): Float64Array {
    return withScope((scope) => {
      const [means, out] = [scope.uninitialized(this.size), scope.uninitialized(this.size)];
      this.moments(means, out, ratio);
      return this.toUnknowns(out, means).copy();
    });
  }

  /**
   * The log density of the weighted readings. A free direction has the flat density that a normal law as wide as the readings has
   * at its peak, so that penalties with different null spaces compare alike in any units.
   */
  logEvidence(ratio: number, precision: number): number {
    const { objective, complexity } = this.at(ratio);
    const { readings } = this.system;
    const width = this.energy || 1 / precision;
    return (
      ((readings - this.free) * log(precision) -
        this.free * log(width) -
        readings * log(2 * Math.PI) -
        complexity -
        precision * objective) /
      2
    );
  }
}
