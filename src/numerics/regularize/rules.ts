// The rules that choose Tikhonov's weight from a spectrum. Weights are relative to the largest singular value squared.
import type { Warning } from '../../common/errors.js';
import { exp, log } from '../elementary.js';
import { clamp } from '../lists.js';
import { findMinimum, findRoot } from '../optimize/brent.js';
import { balance, type BalancingGrids } from './balancing.js';
import type { FilterState, Spectrum } from './spectrum.js';
import type { RegularizationRule } from './types.js';

export const RULES: readonly RegularizationRule[] = [
  'guarded-gcv',
  'discrepancy',
  'gcv',
  'marginal-likelihood',
  'l-curve',
  'quasi-optimality',
  'balancing',
];

/** Singular values below this are rounding error. */
const LEAST_VALUE = 1e-14;
/** At this weight, nothing is left of the penalised part of the solution. */
const HIGHEST_WEIGHT = 1e4;
const POINTS_IN_DECADE = 6;
/** A discrepancy weight below this share of the likeliest one means that the noise was understated. */
const DOUBTFUL_SHARE = 0.5;
const FEWEST_TO_DOUBT = 20;

export interface Choice {
  alpha: number;
  rule: RegularizationRule;
  /** The weights scanned, ascending, and the rule's score at each. */
  alphas: number[];
  scores: number[];
  /** Of the balancing principle. */
  constant?: number;
  warning?: Warning;
}

/** The squared misfit that noise stays below, but for two standard deviations of chance. */
export const discrepancyLevel = (noise: number, readings: number): number =>
  noise * noise * (readings + 2 * Math.sqrt(2 * readings));

/** Of the curve (log ‖Ax − b‖, log ‖Lx‖); positive at the corner of an L. */
function curvature({ misfit, size, shrinkage }: FilterState, alpha: number): number {
  const turn = misfit * size - 2 * shrinkage * alpha * (misfit + alpha * size);
  const speed = alpha * alpha * size * size + misfit * misfit;
  return (turn * misfit * size) / (shrinkage * speed * Math.sqrt(speed));
}

/** The best weight has the lowest score, or for the discrepancy rule the score 0. */
function scoreOf(
  rule: RegularizationRule,
  spectrum: Spectrum,
  noise: number | undefined,
): (alpha: number) => number {
  const { readings } = spectrum.parts;
  return (alpha) => {
    const state = spectrum.at(alpha);
    if (rule === 'discrepancy') return Math.sqrt(state.misfit / discrepancyLevel(noise ?? NaN, readings)) - 1;
    if (rule === 'gcv' || rule === 'guarded-gcv') return state.misfit / (state.freedom * state.freedom);
    if (rule === 'l-curve') return -curvature(state, alpha);
    if (rule === 'quasi-optimality') return Math.sqrt(state.drift);
    return (
      state.complexity +
      (noise === undefined ? readings * log(state.objective) : state.objective / (noise * noise))
    );
  };
}

/**
 * The marginal likelihood's weight tends to be low, but is never absurdly so; the other rules now and then fit noise
 * without bound. So it tells how low a weight can be believed.
 */
const likeliestWeight = (spectrum: Spectrum): number =>
  byLowestScore(spectrum, 'marginal-likelihood', undefined).alpha;

/** Evenly spaced in the logarithm. */
export function weightsToScan(spectrum: Spectrum, rule?: RegularizationRule): number[] {
  const least = Math.max(LEAST_VALUE, spectrum.parts.values.view().at(-1) ?? 1);
  let [lowest, highest] = [Math.max(LEAST_VALUE * LEAST_VALUE, 1e-12 * least * least), HIGHEST_WEIGHT];
  if (rule === 'guarded-gcv') lowest = Math.min(likeliestWeight(spectrum), highest / 2);
  // These two scores also vanish wherever the weight acts on no mode: past the spectrum's ends, and in its gaps.
  if (rule === 'l-curve' || rule === 'quasi-optimality')
    [lowest, highest] = [clamp(least * least, 1e-3 * likeliestWeight(spectrum), 0.1), 1];
  lowest = Math.max(lowest, spectrum.parts.leastWeight ?? 0);
  const span = log(highest / lowest);
  const steps = Math.ceil((POINTS_IN_DECADE * span) / Math.LN10);
  const weights: number[] = [];
  for (let step = 0; step <= steps; step++) weights.push(lowest * exp((span * step) / steps));
  return weights;
}

function byBalance(spectrum: Spectrum, noise: number | undefined, grids?: BalancingGrids): Choice {
  const reference =
    noise === undefined
      ? 1e-4 * Math.sqrt(spectrum.at(HIGHEST_WEIGHT).misfit)
      : noise * Math.sqrt(spectrum.parts.readings);
  const choice = { ...balance(spectrum, reference, grids), rule: 'balancing' as const };
  const message = 'no constant balances the errors, so the least weight was taken; use another rule';
  return Number.isNaN(choice.constant) ? { ...choice, warning: { code: 'RULE_UNDECIDED', message } } : choice;
}

function byDiscrepancy(spectrum: Spectrum, noise: number | undefined): Choice {
  const score = scoreOf('discrepancy', spectrum, noise);
  const alphas = weightsToScan(spectrum);
  const scores = alphas.map(score);
  const above = scores.findIndex((value) => value > 0);
  const bracket = [log(alphas[above - 1]) - 1e-9, log(alphas[above]) + 1e-9] as const;
  const alpha =
    above < 0
      ? HIGHEST_WEIGHT
      : above === 0
        ? 0
        : exp(findRoot((at) => score(exp(at)), ...bracket, 1e-10).solution);
  // With few readings the likelihood cannot tell noise from signal, and the user is believed.
  const likeliest = spectrum.parts.readings >= FEWEST_TO_DOUBT ? likeliestWeight(spectrum) : 0;
  if (alpha > DOUBTFUL_SHARE * likeliest) return { alpha, rule: 'discrepancy', alphas, scores };
  const message =
    'the misfit reaches the noise given only by fitting noise, if at all: it may leave out the error of the model. Guarded GCV chose instead';
  return {
    ...chooseWeight(spectrum, 'guarded-gcv', undefined),
    warning: { code: 'DISCREPANCY_OUT_OF_REACH', message },
  };
}

function byLowestScore(spectrum: Spectrum, rule: RegularizationRule, noise: number | undefined): Choice {
  const score = scoreOf(rule, spectrum, noise);
  const alphas = weightsToScan(spectrum, rule);
  const scores = alphas.map(score);
  // The drift also falls towards the top of the range, where the solution is all but zero.
  const last =
    rule === 'quasi-optimality'
      ? scores.findLastIndex((value, index) => index === 0 || value >= scores[index - 1])
      : scores.length - 1;
  const best = scores
    .slice(0, last + 1)
    .reduce((lowest, value, index) => (value <= scores[lowest] ? index : lowest), 0);
  const isInside = best > 0 && best < alphas.length - 1;
  const alpha = isInside
    ? exp(findMinimum((at) => score(exp(at)), log(alphas[best - 1]), log(alphas[best + 1]), 1e-4).solution)
    : alphas[best];
  const choice = { alpha, rule, alphas, scores };
  const needsTurn = rule === 'l-curve' || rule === 'quasi-optimality';
  if (!needsTurn || (isInside && (rule !== 'l-curve' || scores[best] < 0))) return choice;
  return {
    ...choice,
    warning: {
      code: 'RULE_UNDECIDED',
      message: `the ${rule} rule found no ${rule === 'l-curve' ? 'corner' : 'minimum'} within the singular values; use another rule`,
    },
  };
}

/** `noise` is in the units of the spectrum's data. */
export function chooseWeight(
  spectrum: Spectrum,
  rule: RegularizationRule,
  noise: number | undefined,
  grids?: BalancingGrids,
): Choice {
  if (spectrum.at(1).size === 0) return { alpha: HIGHEST_WEIGHT, rule, alphas: [], scores: [] };
  const choice =
    rule === 'balancing'
      ? byBalance(spectrum, noise, grids)
      : rule === 'discrepancy'
        ? byDiscrepancy(spectrum, noise)
        : byLowestScore(spectrum, rule, noise);
  if (choice.warning || choice.alpha < HIGHEST_WEIGHT / 4) return choice;
  const message = 'the data cannot be told from noise, so the penalised part of the solution is all but zero';
  return { ...choice, warning: { code: 'NO_SIGNAL', message } };
}
