// From a spectrum and the user's wish to the filter, the noise and the curve, in the user's units.
import type { CoreArray } from '../../../bindings/scope.js';
import { checkChoice, checkInteger, checkNumber } from '../../common/checks.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import type { BalancingGrids } from './balancing.js';
import { type Choice, chooseWeight, RULES, weightsToScan } from './rules.js';
import { filterGains, numericalRank } from './scaling.js';
import type { Spectrum } from './spectrum.js';
import { chooseRank, truncationSums } from './truncation.js';
import type { Inversion, RegularizationCurve, RegularizationRule } from './types.js';

export interface Wish {
  regularization: number | RegularizationRule;
  isTruncated: boolean;
  /** For the balancing principle, in the user's units. */
  grids?: BalancingGrids;
}

/** What the spectrum was divided by, and the noise before that. */
interface Units {
  largestValue: number;
  data: number;
  noise: number | undefined;
}

export interface Filter extends Pick<Inversion, 'regularization' | 'noise'> {
  /** From the spectrum's coefficients of the data to those of the solution, both in its own units. */
  gains: CoreArray;
  /** Of the balancing principle. */
  constant?: number;
  warnings: Warning[];
  curve(): RegularizationCurve;
}

/** A misfit that implies this many times the noise given, or as small a share of it, contradicts it. */
const NOISE_MISMATCH = 2;

export function checkWish(regularization: unknown, isTruncated: boolean, hasNoise: boolean): Wish {
  const name = 'options.regularization';
  if (typeof regularization === 'number') {
    return {
      regularization: isTruncated
        ? checkInteger(`${name}, the rank,`, regularization, 0)
        : checkNumber(name, regularization, 0),
      isTruncated,
    };
  }
  const rule = checkChoice(name, regularization ?? (hasNoise ? 'discrepancy' : 'guarded-gcv'), RULES);
  if (rule === 'discrepancy' && !hasNoise)
    throw invalidInput(
      `${name} is 'discrepancy', but the problem has no noise; give its standard deviation, or use another rule`,
    );
  return { regularization: rule, isTruncated };
}

function curveOf(
  places: number[],
  misfits: number[],
  sizes: number[],
  scores: number[],
  { largestValue, data }: Units,
): RegularizationCurve {
  return {
    regularization: Float64Array.from(places),
    misfit: Float64Array.from(misfits, (misfit) => data * Math.sqrt(misfit)),
    penalty: Float64Array.from(sizes, (size) => (data / largestValue) * Math.sqrt(size)),
    score: Float64Array.from(scores),
  };
}

/** A filter, with the squared misfit and the degrees of freedom that it leaves. */
type Fitted = Omit<Filter, 'noise' | 'warnings'> & { misfit: number; freedom: number; warning?: Warning };

function truncated(
  spectrum: Spectrum,
  { regularization: wanted }: Wish,
  units: Units,
  noise: number | undefined,
): Fitted {
  const { values, readings } = spectrum.parts;
  const highest = numericalRank(values, readings);
  if (typeof wanted === 'number' && wanted > highest)
    throw invalidInput(
      `options.regularization, the rank, is ${wanted}; expected at most ${highest}, the numerical rank`,
    );
  const { rank, rule, scores, warning } =
    typeof wanted === 'number'
      ? { rank: wanted, rule: 'given' as const, scores: [], warning: undefined }
      : chooseRank(spectrum, wanted, noise, highest);
  const { misfits, sizes } = truncationSums(spectrum, highest);
  const curve = (): RegularizationCurve => curveOf([...misfits.keys()], misfits, sizes, scores, units);
  return {
    gains: filterGains(spectrum.scope, values, 0, rank),
    regularization: { value: rank, rule },
    misfit: misfits[rank],
    freedom: readings - rank,
    curve,
    warning,
  };
}

function damped(
  spectrum: Spectrum,
  { regularization: wanted, grids }: Wish,
  units: Units,
  noise: number | undefined,
): Fitted {
  const { values, readings } = spectrum.parts;
  const toUser = (alpha: number): number => alpha * units.largestValue * units.largestValue;
  const choice: Omit<Choice, 'rule'> & { rule: RegularizationRule | 'given' } =
    typeof wanted === 'number'
      ? {
          alpha: wanted / units.largestValue / units.largestValue,
          rule: 'given',
          alphas: weightsToScan(spectrum),
          scores: [],
        }
      : chooseWeight(
          spectrum,
          wanted,
          noise,
          grids && { ...grids, weights: [grids.weights[0] / toUser(1), grids.weights[1]] },
        );
  const { alpha, rule, alphas, scores, constant, warning } = choice;
  const curve = (): RegularizationCurve => {
    const states = alphas.map((at) => spectrum.at(at));
    return curveOf(
      alphas.map(toUser),
      states.map(({ misfit }) => misfit),
      states.map(({ size }) => size),
      scores,
      units,
    );
  };
  // Without a weight, this is the pseudo-inverse.
  const rank = alpha === 0 ? numericalRank(values, readings) : values.length;
  const { misfit, freedom } =
    alpha === 0
      ? { misfit: truncationSums(spectrum, rank).misfits[rank], freedom: readings - rank }
      : spectrum.at(alpha);
  const regularization = { value: typeof wanted === 'number' ? wanted : toUser(alpha), rule };
  return {
    gains: filterGains(spectrum.scope, values, alpha, rank),
    regularization,
    constant,
    misfit,
    freedom,
    curve,
    warning,
  };
}

export function filterFor(spectrum: Spectrum, wish: Wish, units: Units): Filter {
  const { regularization, isTruncated } = wish;
  const fitWith = (noise: number | undefined): Fitted =>
    (isTruncated ? truncated : damped)(spectrum, wish, units, noise && noise / units.data);
  const impliedBy = ({ misfit, freedom }: Fitted): number =>
    freedom > 0 ? units.data * Math.sqrt(misfit / freedom) : NaN;
  let { noise } = units;
  let fit = fitWith(noise);
  const warnings: Warning[] = [];
  if (noise !== undefined && regularization === 'marginal-likelihood' && fit.freedom >= 10) {
    const ratio = impliedBy(fit) / noise;
    const isUnderstated = ratio > NOISE_MISMATCH;
    if (isUnderstated || ratio < 1 / NOISE_MISMATCH) {
      const outcome = isUnderstated
        ? 'the noise was estimated from the data instead'
        : 'the solution may be smoother than it need be';
      warnings.push({
        code: 'NOISE_MISMATCH',
        message: `the misfit implies ${rounded(ratio)} times the noise given; ${outcome}`,
      });
    }
    // Believing too low a noise would fit the rest of it, without bound.
    if (isUnderstated) fit = fitWith((noise = undefined));
  }
  if (fit.warning) warnings.push(fit.warning);
  const isDisbelieved = fit.warning?.code === 'DISCREPANCY_OUT_OF_REACH';
  return {
    gains: fit.gains,
    regularization: fit.regularization,
    constant: fit.constant,
    curve: fit.curve,
    warnings,
    noise: noise === undefined || isDisbelieved ? impliedBy(fit) : noise,
  };
}
