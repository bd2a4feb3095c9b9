// The data term ½‖Af − m‖²/‖A‖², with a weight for each reading, and the constraints on the image.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { sumOf } from '../../numerics/lists.js';
import type { CoreOperator } from '../../numerics/operator.js';
import { largestEigenvalue } from '../../numerics/power-iteration.js';
import { RandomStream } from '../../numerics/random/stream.js';
import { combine, largestMagnitude, multiplyEntries, restrict } from '../../numerics/vector.js';

interface FitInput {
  operator: CoreOperator;
  /** Whether no entry of the operator is negative. */
  isNonNegative: boolean;
  rows: number;
  columns: number;
  readings: CoreArray;
  weights: CoreArray;
  bounds: readonly [number, number];
  support: CoreArray | undefined;
}

export class Fit {
  readonly operator: CoreOperator;
  readonly rows: number;
  readonly columns: number;
  readonly readings: CoreArray;
  /** A rule may set some to zero for a while. */
  readonly weights: CoreArray;
  /** ‖A‖², weighted: the Lipschitz constant of the gradient before it is divided by this. */
  readonly curvature: number;
  /** The weighted norm of all the readings. */
  readonly readingsNorm: number;
  /** ‖Aᵀm‖∞/‖A‖², of the order of the image. */
  readonly steepestSlope: number;
  private readonly residual: CoreArray;

  constructor(
    private readonly scope: Scope,
    private readonly input: FitInput,
  ) {
    ({
      operator: this.operator,
      rows: this.rows,
      columns: this.columns,
      readings: this.readings,
      weights: this.weights,
    } = input);
    this.residual = scope.zeros(this.readings.length);
    this.readingsNorm = this.misfit(this.residual);
    this.curvature = withScope((inner) => this.powerIteration(inner));
    this.steepestSlope = withScope((inner) =>
      largestMagnitude(this.gradientAtZero(inner.uninitialized(this.operator.columns))),
    );
  }

  /** The weighted distance of a projection from the readings. */
  misfit(projection: CoreArray): number {
    const { pointer, length } = this.readings;
    return Math.sqrt(
      this.scope.kernels.weightedSquaredDistance(projection.pointer, pointer, this.weights.pointer, length),
    );
  }

  /** The gradient of the data term at an image whose projection is given. */
  gradient(projection: CoreArray, out: CoreArray): void {
    combine(this.residual, 1 / this.curvature, projection, -1 / this.curvature, this.readings);
    this.weightedAdjoint(this.operator, out);
  }

  /** How one part's share of the gradient differs at `image` from what it is at the projection `reference`. */
  partialGradientChange(part: CoreOperator, image: CoreArray, reference: CoreArray, out: CoreArray): void {
    part.apply(image, this.residual);
    combine(this.residual, 1 / this.curvature, this.residual, -1 / this.curvature, reference);
    this.weightedAdjoint(part, out);
  }

  /** The largest share of the curvature that one part has, judged by a constant image. */
  largestShare(parts: readonly CoreOperator[]): number {
    return withScope((scope) => {
      const [ones, zeros] = [
        scope.uninitialized(this.operator.columns).fill(1),
        scope.zeros(this.operator.rows),
      ];
      const { pointer, length } = this.residual;
      const shares = parts.map((part) => {
        part.apply(ones, this.residual);
        return scope.kernels.weightedSquaredDistance(pointer, zeros.pointer, this.weights.pointer, length);
      });
      return Math.max(...shares) / sumOf(shares);
    });
  }

  /** −Aᵀm/‖A‖², which sets the scale of the weight. */
  gradientAtZero(out: CoreArray): CoreArray {
    this.gradient(this.residual.fill(0), out);
    return out;
  }

  /** out = x − step·direction, brought within the bounds and the support. */
  constrainedStep(out: CoreArray, x: CoreArray, step: number, direction: CoreArray): void {
    const { bounds, support } = this.input;
    this.scope.kernels.projectedStep(
      out.pointer,
      x.pointer,
      step,
      direction.pointer,
      ...bounds,
      support?.pointer ?? 0,
      out.length,
    );
  }

  /** Sets x to zero outside the support. */
  restrict(x: CoreArray): void {
    if (this.input.support) restrict(x, this.input.support);
  }

  private weightedAdjoint(operator: CoreOperator, out: CoreArray): void {
    multiplyEntries(this.residual, this.residual, this.weights);
    operator.adjoint(this.residual, out);
  }

  private powerIteration(scope: Scope): number {
    // A non-negative operator's top singular vector is positive, so a constant start is already close.
    const { isNonNegative } = this.input;
    const vector = scope.uninitialized(this.operator.columns).fill(1);
    if (!isNonNegative) new RandomStream(scope, 0).normal(vector);
    const applyNormal = (x: CoreArray): void => {
      this.operator.apply(x, this.residual);
      this.weightedAdjoint(this.operator, x);
    };
    const size = largestEigenvalue(applyNormal, vector, isNonNegative ? 1e-3 : 1e-4);
    if (size > 0 && size < Infinity) return size;
    throw invalidInput(
      size === 0
        ? 'no reading depends on any pixel; check that the rays cross the grid, and that all lengths are in one unit'
        : 'operator is too large for its square to be a number; scale it down',
    );
  }
}
