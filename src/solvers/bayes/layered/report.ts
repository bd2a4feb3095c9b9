// What both forms report.
import { type CoreArray, kernels } from '../../../../bindings/scope.js';
import { rounded, type Warning } from '../../../common/errors.js';
import type { HistoryEntry, SolverResult, SolverSettings, StopReason } from '../../../common/solver.js';
import { rangeOf } from '../../../numerics/vector.js';
import type { PosteriorRequest } from '../posterior/request.js';
import type { Posterior } from '../posterior/types.js';
import type { Constants } from './constants.js';
import type { Domain } from './domain.js';
import type { Centred, Observations } from './observations.js';
import { constantsOf, type Layer, type PriorPlan } from './prior.js';
import type { SetUp } from './problem.js';
import type { LayeredOptions, LayeredProblem, LayeredResult } from './types.js';

/** A misfit this many times the noise, beyond chance, contradicts it. */
const MISMATCH = 1.3;

/** A checked call. */
export interface Job extends SetUp {
  problem: LayeredProblem;
  plan: PriorPlan;
  request: PosteriorRequest;
  settings: LayeredOptions & SolverSettings<Float64Array, HistoryEntry> & { maxIterations: number };
}

export interface Findings extends Omit<SolverResult, 'warnings'> {
  posterior: Posterior;
  observations: Observations;
  centred: Centred;
  constants: Constants;
  /** The last hyperlayer wherever results are given; it is spoilt. */
  exponents: CoreArray;
  fitted: CoreArray;
  /** The shortest length scale that a series can show, if the readings are finer than it. */
  finestLength?: number;
  warnings: Warning[];
}

export const isInterruption = (reason: StopReason): boolean =>
  reason === 'stopped' || reason === 'max-iterations';

/** Overwrites the last hyperlayer's values. */
export function toLengthScales(exponents: CoreArray, domain: Domain, field: Layer): CoreArray {
  kernels().localLengthScales(
    exponents.pointer,
    exponents.pointer,
    exponents.length,
    constantsOf(domain, field).length,
  );
  return exponents;
}

function doubtsOf({ plan }: Job, findings: Findings, lengthScale: CoreArray): Warning[] {
  const { observations, centred, constants, fitted, finestLength = 0 } = findings;
  const warnings: Warning[] = [];
  const { count } = observations;
  const { noise } = constants;
  const [misfit, spread] = [observations.misfit(fitted), centred.size].map((own) => own / Math.sqrt(count));
  const chance = 1 + 2 / Math.sqrt(count);
  if (observations.noise !== undefined && noise > observations.noise) {
    const message = `noise is ${rounded(observations.noise)}, which is lost in rounding beside the data; ${rounded(noise)} was used`;
    warnings.push({ code: 'NOISE_RAISED', message });
  }
  if (misfit > MISMATCH * chance * noise) {
    const finer = plan.form === 'fourier' ? "raise options.modes, use the form 'grid'" : 'use more cells';
    const message = `the readings are missed by ${rounded(misfit)}, but noise is ${rounded(noise)}, so the bands are too narrow and the mean may be rough. What the field cannot represent counts as noise: ${finer}, or leave noise out to have it fitted`;
    warnings.push({ code: 'NOISE_MISMATCH', message });
  }
  const [shortest] = rangeOf(lengthScale);
  if (shortest > 0 && shortest < finestLength) {
    const message = `the length scale falls to ${rounded(shortest)}, but the series resolves only ${rounded(finestLength)}, so edges ring and the bands leave that out; raise options.modes, or use the form 'grid'`;
    warnings.push({ code: 'UNRESOLVED', message });
  }
  if (spread <= Math.sqrt(chance) * noise && misfit >= spread / chance)
    warnings.push({
      code: 'NO_SIGNAL',
      message: `the data cannot be told from those of the constant ${rounded(centred.level)} with noise`,
    });
  return warnings;
}

export function reportLayered(job: Job, findings: Findings): LayeredResult {
  const { domain, plan, settings } = job;
  const { posterior, constants, observations, fitted, converged, stopReason, iterations, history } = findings;
  const ratio = constants.noise / constants.std;
  const isGiven = plan.std !== undefined || settings.regularization !== undefined;
  const lengthScale = toLengthScales(findings.exponents, domain, constants);
  const warnings = [...observations.warnings, ...findings.warnings, ...doubtsOf(job, findings, lengthScale)];
  if (!converged && stopReason !== 'stopped' && !posterior.chain)
    warnings.push({
      code: 'NOT_CONVERGED',
      message: `the fit of the prior ended unsettled after ${iterations} iterations; the mean and the bands are those of the prior that it reached`,
    });
  return {
    ...posterior,
    bands: posterior.chain ? 'marginal' : 'conditional',
    lengthScale: lengthScale.copy(),
    prior: {
      level: findings.centred.level,
      ...constantsOf(domain, constants),
      layers: plan.hyperlayers.map((layer) => constantsOf(domain, layer)),
    },
    form: plan.form,
    shape: domain.resultShape,
    noise: constants.noise,
    fitted: fitted.copy(),
    residual: observations.relativeMisfit(fitted),
    regularization: { value: ratio * ratio, rule: isGiven ? 'given' : 'marginal-likelihood' },
    ...{ converged, stopReason, iterations, history, warnings },
  };
}
