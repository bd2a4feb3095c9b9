// The posterior's normal equations, solved by conjugate gradients. A draw from N(0, τC) is their solution for readings and a
// prior mean that are pure noise.
import { type CoreArray, kernels, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput, rounded, WellposedError } from '../../../common/errors.js';
import { conjugateGradientSteps } from '../../../numerics/krylov/conjugate-gradient.js';
import { clamp } from '../../../numerics/lists.js';
import { adjointMismatch, type CoreOperator, withRowWeights } from '../../../numerics/operator.js';
import type { RandomStream } from '../../../numerics/random/stream.js';
import {
  combine,
  copy,
  distance,
  dot,
  largestMagnitude,
  multiplyEntries,
  norm,
  restrict,
  scale,
  sum,
} from '../../../numerics/vector.js';
import type { LinearForm } from './linear.js';
import { checkSize, type Prior } from './prior.js';

const [RESIDUAL_SHARE, TIGHTEST, LOOSEST, MOST_STEPS] = [3e-3, 1e-10, 1e-3, 3000];
const SPAN = 1e12;
const SINGULAR =
  'the normal equations are singular: the operator and the penalty both ignore some direction, or the weight between them is extreme; use a penalty of lower order, or leave the weight and its hyperprior to the defaults';

/** AᵀA + Tᵀ·diag(weights)·T */
export class NormalEquations {
  readonly weights: CoreArray;
  isInexact = false;
  /** The mean squared length of a row of T. */
  termSize = 1;
  /** The even weight that gives the two terms equal traces. */
  balance = 1;
  private readonly operator: CoreOperator;

  constructor(
    scope: Scope,
    readonly a: CoreOperator,
    readonly transform: CoreOperator,
    private readonly mask: CoreArray,
  ) {
    const [image, rough, back] = [a.rows, transform.rows, a.columns].map((length) =>
      scope.uninitialized(length),
    );
    this.weights = scope.uninitialized(transform.rows);
    const apply = (x: CoreArray, out: CoreArray): void => {
      a.apply(x, image);
      a.adjoint(image, out);
      transform.apply(x, rough);
      multiplyEntries(rough, rough, this.weights);
      transform.adjoint(rough, back);
      combine(out, 1, out, 1, back);
    };
    this.operator = { rows: a.columns, columns: a.columns, apply, adjoint: apply };
  }

  /** From the x that is given. `noise` is that of the readings in b; without it, the solve is to the tightest tolerance. */
  solve(x: CoreArray, b: CoreArray, noise = 0): void {
    // What the readings do not see enters b through the penalty alone, so the residual must be small beside that part.
    const allowed = RESIDUAL_SHARE * noise * Math.sqrt(this.termSize * sum(this.weights));
    const tolerance = clamp(allowed / norm(b) || 0, TIGHTEST, LOOSEST);
    try {
      withScope((scope) => {
        const steps = conjugateGradientSteps(scope, { operator: this.operator, b, x, tolerance });
        for (let count = 0; !steps.next().done; count++)
          if (count >= MOST_STEPS) return void (this.isInexact = true);
      });
    } catch (cause) {
      if (!(cause instanceof WellposedError && cause.code === 'NOT_POSITIVE_DEFINITE')) throw cause;
      throw new WellposedError('SINGULAR', SINGULAR, { cause });
    }
  }

  /** Sets the weights to factor·shares, as far as rounding leaves both terms a say. */
  weigh(factor: number, shares: CoreArray): void {
    const { pointer, length } = this.weights;
    scale(this.weights, factor, shares);
    kernels().projectedStep(
      pointer,
      pointer,
      0,
      shares.pointer,
      this.balance / SPAN,
      this.balance * SPAN,
      0,
      length,
    );
  }

  /** Moves x to a draw, and returns the share of the noise in the readings that it fits. */
  draw(x: CoreArray, random: RandomStream): number {
    const { a, transform, weights } = this;
    return withScope((scope) => {
      const [noise, rough] = [a.rows, transform.rows].map((length) =>
        random.normal(scope.uninitialized(length)),
      );
      const [b, back, roots, image] = [x.length, x.length, transform.rows, a.rows].map((length) =>
        scope.uninitialized(length),
      );
      restrict(noise, this.mask);
      scope.kernels.scaledRoots(roots.pointer, 1, weights.pointer, roots.length);
      multiplyEntries(rough, rough, roots);
      a.adjoint(noise, b);
      transform.adjoint(rough, back);
      combine(b, 1, b, 1, back);
      this.solve(x, b, 1);
      a.apply(x, image);
      const [fitted, left] = [dot(image, image), distance(image, noise)];
      return fitted / (fitted + left * left);
    });
  }
}

export function equationsOf(
  scope: Scope,
  form: LinearForm,
  prior: Prior,
  random: RandomStream,
): NormalEquations {
  const { weights } = form.readings;
  const itself = (x: CoreArray, out: CoreArray): void => copy(out, x);
  const transform = prior.penalty?.open(scope) ?? {
    rows: prior.size,
    columns: prior.size,
    apply: itself,
    adjoint: itself,
  };
  const equations = new NormalEquations(
    scope,
    withRowWeights(scope, form.operator, weights),
    transform,
    weights,
  );
  const mismatch = adjointMismatch(form.operator, 0);
  if (mismatch > 1e-3)
    throw invalidInput(
      `operator.adjoint is not the transpose of operator.apply: their products differ by ${rounded(mismatch)}`,
    );
  const x = random.normal(scope.uninitialized(prior.size));
  const [seen, rough] = [equations.a, transform].map((operator) => {
    const image = scope.uninitialized(operator.rows);
    operator.apply(x, image);
    return image;
  });
  checkSize('penalty', largestMagnitude(rough));
  equations.balance = dot(seen, seen) / dot(rough, rough);
  equations.termSize = dot(rough, rough) / rough.length;
  return equations;
}
