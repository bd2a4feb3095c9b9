// The rules that choose the weight of a penalty while a descent runs.
import type { Scope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import type { Interruption } from '../../common/solver.js';
import { exp } from '../../numerics/elementary.js';
import { clamp } from '../../numerics/lists.js';
import { copyIterate, type Descent, type InnerSteps, stepOf, zeroIterate } from './descent.js';
import type { Fit } from './fit.js';
import { discrepancyOutOfReach, HeldOutReadings } from './hold-out.js';
import { initialThreshold } from './penalties.js';
import type { Settings } from './settings.js';
import type { TomographyEntry } from './types.js';

interface Run {
  scope: Scope;
  fit: Fit;
  descent: Descent;
  settings: Settings;
  warnings: Warning[];
}

/** After a restart the first steps are short whether or not the image has settled, so it takes this many in a row. */
const SHORT_STEPS = 10;
const MOST_TRIAL_STEPS = 150;
const MOST_TRIALS = 12;
const TRIAL_RATIO = 3;
/** A trial that predicts worse by this many standard errors ends the search at once. */
const CLEARLY_WORSE = 3;

/** Tells, from the size of each step in turn, whether the image has settled. */
function settling({ descent, settings }: Run): (change: number) => boolean {
  let shortSteps = 0;
  return (change) =>
    (shortSteps = change < settings.tolerance ? shortSteps + descent.stride : 0) >=
    Math.max(SHORT_STEPS, 2 * descent.stride);
}

/** Steps at one weight until the image settles, or for `mostSteps`. Returns the interruption, if one ended it. */
function* settle(
  run: Run,
  weight: number,
  stage: TomographyEntry['stage'],
  mostSteps = Infinity,
): InnerSteps<Interruption | undefined> {
  const { fit, descent } = run;
  const hasSettled = settling(run);
  for (let steps = 1; ; steps++) {
    const change = descent.step(weight);
    const interruption = yield stepOf(fit, descent.current, { stage, regularization: weight, change });
    const isSettled = hasSettled(change);
    if (isSettled && stage === 'solve') return undefined;
    if (interruption || isSettled || steps >= mostSteps) return interruption;
  }
}

export function* withGivenWeight(run: Run, weight: number): InnerSteps {
  const stopReason = (yield* settle(run, weight, 'solve')) ?? 'tolerance';
  return { ...run.descent.current, stopReason, weight, rule: 'given' };
}

/**
 * Divides the weight by 3, each trial starting from the last, until the held-out readings are twice predicted no better;
 * if the first weight was the best, multiplies it instead. Then refits all the readings at the best weight.
 * A smaller weight must win by a standard error, because predicting readings needs less smoothing than the image does.
 */
export function* byHoldOut(run: Run): InnerSteps {
  const { scope, fit, descent, settings } = run;
  const start = 0.01 * fit.steepestSlope;
  const heldOut = new HeldOutReadings(scope, fit, settings.seed);
  const best = { ...zeroIterate(scope, fit), weight: start };
  const trialSteps = Math.ceil(Math.min(MOST_TRIAL_STEPS / descent.stride, settings.maxIterations / 10));
  // Trials, at their longest, leave a fifth of the iterations for the last fit.
  let trialsLeft = Math.min(MOST_TRIALS, Math.floor((0.8 * settings.maxIterations) / trialSteps)) - 1;
  let interruption = yield* settle(run, start, 'search', trialSteps);
  copyIterate(best, descent.current);

  for (const ratio of [1 / TRIAL_RATIO, TRIAL_RATIO]) {
    if (best.weight !== start) break;
    for (let failures = 0, weight = start; trialsLeft > 0 && failures < 2 && !interruption; trialsLeft--) {
      weight *= ratio;
      interruption = yield* settle(run, weight, 'search', trialSteps);
      const gain = heldOut.gain(descent.current.projection, best.projection);
      failures = gain > 1 ? 0 : gain < -CLEARLY_WORSE ? 2 : failures + 1;
      if (failures > 0) continue;
      copyIterate(best, descent.current);
      best.weight = weight;
    }
    copyIterate(descent.current, best);
    descent.restart();
  }
  heldOut.restore();
  const stopReason = interruption ?? (yield* settle(run, best.weight, 'solve')) ?? 'tolerance';
  return { ...descent.current, stopReason, weight: best.weight, rule: 'hold-out' };
}

/** How far the discrepancy rule may move the weight from its start, either way. */
const WEIGHT_RANGE = 1e4;
const DISCREPANCY_TOLERANCE = 0.02;

/** Steers the weight at every step until the misfit equals the norm of the noise. */
export function* byDiscrepancy(run: Run, noiseNorm: number): InnerSteps {
  const { fit, descent, warnings } = run;
  const start = initialThreshold(fit, 0.1) / 2;
  const [lowest, highest] = [start / WEIGHT_RANGE, start * WEIGHT_RANGE];
  let weight = start;
  const hasSettled = settling(run);
  for (let gain = 0.05, previousShortfall = 0; ;) {
    const change = descent.step(weight);
    const interruption = yield stepOf(fit, descent.current, {
      stage: 'solve',
      regularization: weight,
      change,
    });
    const shortfall = 1 - fit.misfit(descent.current.projection) / noiseNorm;
    const isSettled = hasSettled(change);
    const isMet = Math.abs(shortfall) < DISCREPANCY_TOLERANCE;
    const stopReason = isSettled && isMet ? 'discrepancy' : interruption;
    if (stopReason) return { ...descent.current, stopReason, weight, rule: 'discrepancy' };
    if (isSettled && weight === (shortfall < 0 ? lowest : highest)) {
      warnings.push(discrepancyOutOfReach(1 - shortfall));
      descent.current.image.fill(0);
      descent.current.projection.fill(0);
      descent.restart();
      return yield* byHoldOut(run);
    }
    if (shortfall * previousShortfall < 0) gain *= 0.9;
    previousShortfall = shortfall;
    weight = clamp(weight * exp(gain * descent.stride * Math.max(-1, shortfall)), lowest, highest);
  }
}
