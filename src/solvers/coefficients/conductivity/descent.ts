// Projected Newton steps on the misfit plus a weight times the penalty.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { approximateInverse } from '../../../numerics/krylov/conjugate-gradient.js';
import { addAdjoint, sparseApplied } from '../../../numerics/sparse/products.js';
import { copy, distance, norm, scale } from '../../../numerics/vector.js';
import type { TensorMisfit } from './misfit.js';
import type { TensorPenalty } from './penalty.js';
import { TensorPreconditioner } from './preconditioner.js';
import type { TensorUnknowns } from './unknowns.js';

const [INNER_TOLERANCE, INNER_STEPS, MOST_HALVINGS] = [0.05, 30, 12];

export class TensorDescent {
  readonly x: CoreArray;
  /** The weighted sum of the squared residuals at x. */
  square: number;
  private readonly preconditioner: TensorPreconditioner;

  /** `isExact` adds the terms that Gauss and Newton leave out. */
  constructor(
    scope: Scope,
    readonly misfit: TensorMisfit,
    readonly unknowns: TensorUnknowns,
    readonly penalty: TensorPenalty,
    start: Float64Array,
    readonly isExact: boolean,
    maxMemory: number,
  ) {
    this.x = scope.copyOf(start);
    withScope((inner) => unknowns.stepWithin(this.x, this.x, inner.zeros(start.length)));
    this.square = this.squareAt(this.x);
    this.preconditioner = new TensorPreconditioner(scope, unknowns.expansion, penalty, maxMemory);
  }

  moveTo(x: CoreArray): void {
    copy(this.x, x);
    this.square = this.squareAt(x);
  }

  /** Of half the objective, at x. */
  gradient(scope: Scope, weight: number): CoreArray {
    const { misfit, x } = this;
    const out = addAdjoint(
      scope,
      scope.zeros(x.length),
      this.unknowns.expansion,
      misfit.gradient(scope.uninitialized(misfit.tensor.length)),
    );
    this.penalty.addGradient(out, weight, x);
    return out;
  }

  /** Its derivative along a change. */
  curve(out: CoreArray, change: CoreArray, weight: number): void {
    const { expansion } = this.unknowns;
    withScope((scope) => {
      const own = this.misfit.curve(
        scope.uninitialized(expansion.rows),
        sparseApplied(scope, expansion, change),
        this.isExact,
      );
      addAdjoint(scope, out.fill(0), expansion, own);
    });
    this.penalty.addCurvature(out, weight, change);
  }

  /** Halves the step until the objective falls. Returns how far x moved, relative to its size. */
  step(weight: number): number {
    const { x, penalty, preconditioner } = this;
    penalty.freezeAt(x);
    preconditioner.update(this.misfit, weight);
    return withScope((scope) => {
      const [move, next] = [scope.zeros(x.length), scope.uninitialized(x.length)];
      const operator = {
        rows: x.length,
        columns: x.length,
        apply: (change: CoreArray, out: CoreArray): void => this.curve(out, change, weight),
      };
      const precondition = (residual: CoreArray): void => preconditioner.solveInPlace(residual);
      approximateInverse(
        scope,
        { operator, b: this.gradient(scope, weight), x: move, tolerance: INNER_TOLERANCE, precondition },
        INNER_STEPS,
      );
      const before = this.square + weight * penalty.squareAt(x);
      scale(move, -1, move);
      for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++, scale(move, 0.5, move)) {
        const square = this.squareAt(this.unknowns.stepWithin(next, x, move));
        if (!(square + weight * penalty.squareAt(next) < before)) continue;
        const change = distance(next, x) / norm(next);
        copy(x, next);
        this.square = square;
        return change;
      }
      this.squareAt(x);
      return 0;
    });
  }

  private squareAt(x: CoreArray): number {
    return withScope((scope) => this.misfit.moveTo(sparseApplied(scope, this.unknowns.expansion, x)));
  }
}
