// The step of regularised Gauss–Newton: it solves Tikhonov's problem for the linearised model, with its own weight.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import type { StopReason } from '../../common/solver.js';
import { hypot } from '../elementary.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import type { Filter, Wish } from '../regularize/filtering.js';
import { LinearizedFit } from '../regularize/linearized-fit.js';
import type { Prior } from '../regularize/prior.js';
import { combine, largestMagnitude, safeNorm } from '../vector.js';
import { type Model, newTrial, type Trial } from './model.js';

/** The weight to use, given the one that was wished for, those used so far, and the largest singular value squared. */
type WeightSchedule = (chosen: number, used: readonly number[], top: number) => number;

interface GaussNewtonPolicy {
  wish: Wish;
  /** The relative step that counts as none. */
  tolerance: number;
  /** By default a number is taken as it is, and a rule's choice is tempered. */
  schedule?: WeightSchedule;
  /** The most that any unknown may change. */
  longestStep?: number;
}

/** Valid as long as the scope of the step. */
interface GaussNewtonStep {
  fit: LinearizedFit;
  /** What the wish gave, and what was used. */
  chosen: Filter;
  filter: Filter;
  ending: StopReason | undefined;
}

const MOST_HALVINGS = 30;
/** Far from the solution a rule takes the linearisation at its word; letting the weight fall slowly keeps steps within its reach. */
const FASTEST_FALL = 0.1;

/** A rule that has changed its mind this often is circling, and its weight is then kept. */
const MOST_REVERSALS = 4;

export const tempered =
  (fall = FASTEST_FALL): WeightSchedule =>
  (chosen, used, top) => {
    const last = used.at(-1) ?? top;
    const reversals = used.filter(
      (weight, index) => index > 1 && weight > used[index - 1] !== used[index - 1] > used[index - 2],
    );
    return reversals.length >= MOST_REVERSALS ? last : Math.max(chosen, fall * last);
  };

const asChosen: WeightSchedule = (chosen) => chosen;

export class GaussNewton {
  private next: Trial;
  private readonly jacobian: CoreMatrix;
  private readonly move: CoreArray;
  private readonly offset: CoreArray;

  /** It reuses the arrays of the first trial. `used` has the weights of earlier steps. */
  constructor(
    scope: Scope,
    private readonly model: Omit<Model, 'linearize'>,
    public current: Trial,
    readonly prior: Prior,
    private readonly policy: GaussNewtonPolicy,
    readonly used: number[] = [],
  ) {
    this.next = newTrial(scope, model);
    this.jacobian = CoreMatrix.uninitialized(scope, current.residual.length, model.unknowns);
    [this.move, this.offset] = [scope.uninitialized(model.unknowns), scope.uninitialized(model.unknowns)];
  }

  step(scope: Scope): GaussNewtonStep {
    const { model, current, move, used } = this;
    const {
      wish,
      tolerance,
      schedule = typeof wish.regularization === 'number' ? asChosen : tempered(),
    } = this.policy;
    const fit = new LinearizedFit(
      scope,
      model.differentiate(current, this.jacobian),
      current,
      model.readings,
      this.prior,
    );
    const chosen = fit.solve(wish, move);
    const [{ value }, { largestValue }] = [chosen.regularization, fit.decomposition];
    const weight = schedule(value, used, largestValue * largestValue);
    const isHeldBack = weight > value && weight !== used.at(-1);
    const filter = weight === value ? chosen : fit.solve({ ...wish, regularization: weight }, move);
    used.push(weight);
    fit.confine(weight, move);
    combine(move, 1, move, -1, current.x);

    const relativeStep = safeNorm(move) / (safeNorm(current.x) || safeNorm(move) || 1);
    const isLower = this.descend(weight, relativeStep);
    // A step that is short but gains nothing is the error of the derivative, not a failure.
    const isSettled = relativeStep <= (isLower ? tolerance : Math.max(tolerance, 1e-4));
    const ending = isSettled ? 'tolerance' : isLower ? undefined : 'stalled';
    return { fit, chosen, filter, ending: isHeldBack ? undefined : ending };
  }

  /** Halves the move until the penalised misfit falls, and returns whether it did. */
  private descend(weight: number, relativeStep: number): boolean {
    const { current, next, move, offset, prior } = this;
    const { tolerance, longestStep = Infinity } = this.policy;
    const merit = ({ x, misfit }: Trial): number => {
      combine(offset, 1, x, -1, prior.center);
      return hypot(misfit, Math.sqrt(weight) * prior.sizeOf(offset));
    };
    const before = merit(current);
    let length = Math.min(1, longestStep / largestMagnitude(move));
    for (
      let halvings = 0;
      halvings < MOST_HALVINGS && (halvings === 0 || length * relativeStep > tolerance);
      halvings++, length /= 2
    ) {
      combine(next.x, 1, current.x, length, move);
      if (merit(this.model.evaluate(next)) < before) {
        [this.current, this.next] = [next, current];
        return true;
      }
    }
    return false;
  }
}
