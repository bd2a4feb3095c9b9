import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import type { CoreOperator } from '../operator.js';
import { combine, copy, dot, normalize, scale } from '../vector.js';
import type { Basis } from './basis.js';
import type { InverseInPlace } from './preconditioner.js';

/** The Golub–Kahan process: β₁u₁ = b, αₖvₖ = Aᵀuₖ − βₖvₖ₋₁, βₖ₊₁uₖ₊₁ = Avₖ − αₖuₖ. A length of 0 ends it. */
export class Bidiagonalization {
  /** The latest v. */
  readonly right: CoreArray;
  /** α₁, α₂, … and β₁, β₂, … */
  readonly alphas: number[] = [];
  readonly betas: number[];
  /** With a preconditioner M ≈ AᵀA, the v are orthonormal in M's inner product, and this is Mv; otherwise it is v. */
  private readonly dual: CoreArray;
  private readonly spare: { left: CoreArray; right: CoreArray };

  /** `left` holds b, and then the latest u. Given a basis, each v is kept in it and made orthogonal to the others. */
  constructor(
    scope: Scope,
    private readonly operator: CoreOperator,
    private readonly left: CoreArray,
    private readonly aids: { precondition?: InverseInPlace; basis?: Basis } = {},
  ) {
    this.dual = scope.zeros(operator.columns);
    this.right = aids.precondition ? scope.uninitialized(operator.columns) : this.dual;
    this.spare = { left: scope.uninitialized(operator.rows), right: scope.uninitialized(operator.columns) };
    this.betas = [normalize(left)];
    this.alphas.push(this.nextRight(0));
  }

  /** Returns the new β and α. */
  step(): [beta: number, alpha: number] {
    const { left, spare, alphas, betas } = this;
    this.operator.apply(this.right, spare.left);
    combine(left, 1, spare.left, -alphas[alphas.length - 1], left);
    const beta = normalize(left);
    const alpha = this.nextRight(beta);
    betas.push(beta);
    alphas.push(alpha);
    return [beta, alpha];
  }

  private nextRight(beta: number): number {
    const { dual, right, spare } = this;
    const { precondition, basis } = this.aids;
    this.operator.adjoint(this.left, spare.right);
    combine(dual, 1, spare.right, -beta, dual);
    if (basis) {
      const index = this.alphas.length;
      copy(basis.at(index), dual);
      const length = basis.orthonormalize(index)[index];
      copy(dual, basis.at(index));
      return length;
    }
    const length = normalize(dual);
    if (!precondition || length === 0) return length;
    copy(right, dual);
    precondition(right);
    const weighted = Math.sqrt(dot(right, dual));
    if (!(weighted > 0))
      throw invalidInput(
        'options.preconditioner is not positive definite; expected an approximate inverse of AᵀA',
      );
    for (const vector of [right, dual]) scale(vector, 1 / weighted, vector);
    return length * weighted;
  }
}
