// The paper's algorithm IV: approximate the linearised problem, and step towards its mean.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { finishSteps } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { Bounds } from '../../../numerics/optimize/bounds.js';
import { newTrial, readingsNorm, type Trial } from '../../../numerics/optimize/model.js';
import { meetBounds } from '../../../numerics/regularize/inequalities.js';
import { sparseApplied } from '../../../numerics/sparse/products.js';
import {
  combine,
  copy,
  distance,
  dot,
  largestMagnitude,
  multiplyEntries,
  norm,
} from '../../../numerics/vector.js';
import type { Fit, FitSteps } from './fit.js';
import { ratioOf } from './hierarchy.js';
import { fitModes } from './linear.js';
import { diagonalize, Modes } from './modes.js';
import { choosePenalty } from './penalty-choice.js';
import { checkSize, type Prior } from './prior.js';
import type { Settings } from './settings.js';
import type { OpenModel } from './statement.js';

const TOLERANCE = 1e-5;
const [MOST_HALVINGS, MOST_INNER_STEPS] = [30, 5000];
/** Where no step lowers the objective, one that is this share of the posterior's spread is rounding, and no failure. */
const NEGLIGIBLE_STEP = 0.01;

function countAtBounds(x: CoreArray, { lower, upper }: Bounds): number {
  const [lowest, highest, margin] = [lower.view(), upper.view(), 1e-9 * largestMagnitude(x)];
  return x
    .view()
    .filter((value, index) => value <= lowest[index] + margin || value >= highest[index] - margin).length;
}

export function* nonlinearFit(
  scope: Scope,
  { model, first, bounds }: OpenModel,
  candidates: Prior[],
  settings: Settings,
): FitSteps<Fit & { prior: Prior }> {
  const { readings, unknowns } = model;
  const { tolerance = TOLERANCE } = settings;
  let [prior] = candidates;
  const centre = scope.copyOf(prior.centre);
  const bases = candidates.map((own) => own.basisIn(scope));
  const transforms = candidates.map((own) => own.transformIn(scope));
  const dataNorm = readingsNorm(readings);
  let [current, trial] = [first, newTrial(scope, model)];

  /** The penalty of the last step stands, unless a rival has become clearly better. */
  function fitAt(own: Scope, rivals: Prior[]): Fit {
    const a = model.differentiate(current, CoreMatrix.uninitialized(own, current.residual.length, unknowns));
    checkSize("the model's derivative", largestMagnitude(entriesOf(own, a)));
    const data = own.clone(current.residual);
    addProduct(CoreMatrix.over(data), 1, a, CoreMatrix.over(current.x));
    const system = { a, data, readings: readings.count, noise: readings.noise, dataNorm };
    const modesOf = (candidate: Prior): Modes =>
      new Modes(own, system, centre, diagonalize(own, system, bases[candidates.indexOf(candidate)]));
    const choice = choosePenalty([prior, ...rivals], modesOf, settings);
    prior = choice.prior;
    return finishSteps(fitModes(own, choice.modes, prior, settings), MOST_INNER_STEPS) as Fit;
  }

  const objectiveOf = ({ x, misfit }: Trial, { penaltyWeights, precisions }: Fit): number =>
    withScope((inner) => {
      const offset = inner.uninitialized(unknowns);
      combine(offset, 1, x, -1, centre);
      const rough = sparseApplied(inner, transforms[candidates.indexOf(prior)], offset);
      multiplyEntries(rough, rough, rough);
      return (
        misfit * misfit +
        dot(rough, penaltyWeights ?? inner.uninitialized(rough.length).fill(ratioOf(precisions)))
      );
    });

  /** Halves the step until the objective falls. Returns why to stop, if it is time. */
  function stepTowards(inner: Scope, fit: Fit): StopReason | undefined {
    const { mean: goal, root } = fit;
    if (bounds) meetBounds(goal, bounds, () => root);
    const [length, before] = [distance(goal, current.x), objectiveOf(current, fit)];
    const isSettled = length <= tolerance * norm(goal);
    for (let halving = 0, share = 1; halving < (isSettled ? 1 : MOST_HALVINGS); halving++, share /= 2) {
      combine(trial.x, share, goal, 1 - share, current.x);
      if (objectiveOf(model.evaluate(trial), fit) >= before) continue;
      [current, trial] = [trial, current];
      return isSettled ? 'tolerance' : undefined;
    }
    return isSettled || length <= NEGLIGIBLE_STEP * norm(entriesOf(inner, root)) ? 'tolerance' : 'stalled';
  }

  let stopReason: StopReason | undefined;
  while (!stopReason) {
    const { precisions, verdict } = withScope((inner) => {
      const fit = fitAt(
        inner,
        candidates.filter((own) => own !== prior),
      );
      return { precisions: fit.precisions, verdict: stepTowards(inner, fit) };
    });
    const entry = {
      residual: current.misfit / dataNorm,
      regularization: ratioOf(precisions),
      noise: 1 / Math.sqrt(precisions.noise.mean),
    };
    const interruption = yield { entry, estimate: () => current.x.copy() };
    stopReason = verdict ?? interruption;
  }

  const fit = fitAt(scope, []);
  copy(fit.mean, current.x);
  const bound = bounds ? countAtBounds(fit.mean, bounds) : 0;
  if (bound > 0 && settings.method !== 'metropolis-hastings')
    fit.warnings.push({
      code: 'AT_BOUND',
      message: `${bound} of ${unknowns} unknowns lie on a bound, which the Gaussian error bars ignore; the method 'metropolis-hastings' heeds it`,
    });
  return { ...fit, prior, stopReason };
}
