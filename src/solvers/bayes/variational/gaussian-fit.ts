// The paper's approximations I and II, and augmented Tikhonov, for a Gaussian prior.
import type { Scope } from '../../../../bindings/scope.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import { clamp } from '../../../numerics/lists.js';
import { scaleColumns } from '../../../numerics/regularize/scaling.js';
import { scale } from '../../../numerics/vector.js';
import { Evidence } from './evidence.js';
import {
  collapseWarning,
  FEWEST_MODES,
  type Fit,
  type FitSteps,
  NOISE_UNDETERMINED,
  reviewNoise,
  silentReadings,
} from './fit.js';
import { Hierarchy, PAPER_START } from './hierarchy.js';
import type { Modes } from './modes.js';
import { scaleFree, type Settings } from './settings.js';

const TOLERANCE = 1e-6;
/** An estimate with under half the modes of the likeliest, whose log density is this much lower, is a false fixed point. */
const FALSE_POINT_GAP = 3;

export function evidenceOf(modes: Modes, settings: Settings, noise: number | undefined): Evidence {
  const counts = { readings: modes.system.readings, unknowns: modes.size, rank: modes.rank, exponent: 2 };
  return new Evidence(modes, new Hierarchy(settings, counts, noise));
}

/** The noise that is given, unless the readings show it to be too low: believing that would fit the rest of it, without bound. */
export function believedNoise(modes: Modes, settings: Settings, warnings: Warning[]): number | undefined {
  const { noise, readings } = modes.system;
  if (!noise) {
    if (modes.energy === 0) throw silentReadings();
    if (readings < modes.free + 3)
      throw invalidInput(
        `there are ${readings} usable readings; expected at least ${modes.free + 3} to infer their noise, or give noise`,
      );
  }
  if (!noise || settings.regularization) return noise;
  const { misfit, freedom } = modes.at(evidenceOf(modes, scaleFree(settings), noise).scan.best);
  const isUnderstated = reviewNoise(
    noise,
    misfit,
    freedom,
    'the noise was estimated from the data instead',
    warnings,
  );
  return isUnderstated ? undefined : noise;
}

/** Compares η with what the readings alone would choose. Returns whether the estimate has collapsed. */
function review(neutral: Evidence, ratio: number, warnings: Warning[]): boolean {
  const { modes, hierarchy } = neutral;
  const { lowest, best } = neutral.scan;
  const [{ resolved }, height] = [modes.at(ratio), neutral.logDensity(best)];
  const isFalse =
    ratio > best &&
    resolved < modes.at(best).resolved / 2 &&
    height - neutral.logDensity(ratio) > FALSE_POINT_GAP;
  const collapsed = isFalse || resolved < FEWEST_MODES;
  if (collapsed) warnings.push(collapseWarning(resolved, isFalse ? best : undefined));
  if (!hierarchy.precision && neutral.logDensity(lowest) > height - 1) warnings.push(NOISE_UNDETERMINED);
  return collapsed;
}

export function* gaussianFit(
  scope: Scope,
  modes: Modes,
  settings: Settings,
): FitSteps<Fit & { evidence: Evidence }> {
  const { method, isPaper, regularization, tolerance = TOLERANCE } = settings;
  const warnings: Warning[] = [];
  const noise = believedNoise(modes, settings, warnings);
  const isPoint = method === 'point-estimate' || method === 'augmented-tikhonov';
  const evidence = evidenceOf(modes, isPoint ? { ...settings, method: 'mean-field' } : settings, noise);
  const { hierarchy } = evidenceOf(modes, settings, noise);

  let ratio =
    regularization ?? settings.startRegularization ?? (isPaper ? PAPER_START.ratio : evidence.scan.best);
  let state = modes.at(ratio);
  let precision =
    isPaper && !noise && !regularization ? PAPER_START.precision : evidence.precisionAt(ratio, state);
  let stopReason: StopReason | undefined;
  while (!stopReason) {
    // The traces of C·W and C·HᵀH are (rank − resolved)/λ and (free + resolved)/τ.
    const [rough, loose] = isPoint
      ? [0, 0]
      : [(modes.rank - state.resolved) / (ratio * precision), (modes.free + state.resolved) / precision];
    const laws = hierarchy.given((state.size + rough) / 2, (state.misfit + loose) / 2);
    const wanted = regularization ?? laws.prior.mean / laws.noise.mean;
    const next = regularization ?? clamp(wanted, evidence.scan.lowest, evidence.scan.highest);
    const isSettled =
      Math.max(Math.abs(next / ratio - 1), Math.abs(laws.noise.mean / precision - 1)) < tolerance;
    const isAtEnd = next !== wanted && next === ratio;
    [ratio, precision, state] = [next, laws.noise.mean, modes.at(next)];
    const entry = {
      residual: Math.sqrt(state.misfit) / modes.system.dataNorm,
      regularization: ratio,
      noise: 1 / Math.sqrt(precision),
    };
    const interruption = yield { entry, estimate: () => modes.meanAt(ratio) };
    stopReason = isSettled || isAtEnd ? 'tolerance' : interruption;
  }

  const [means, deviations] = [scope.uninitialized(modes.size), scope.uninitialized(modes.size)];
  modes.moments(means, deviations, ratio);
  scale(deviations, 1 / Math.sqrt(precision), deviations);
  const isNeutral =
    hierarchy.prior.rate + hierarchy.noise.rate + settings.priorLaw.shape + settings.noiseLaw.shape === 0 &&
    !isPaper;
  return {
    mean: modes.toUnknowns(scope.uninitialized(modes.size), means),
    root: scaleColumns(modes.basis.clone(scope), deviations),
    hierarchy,
    evidence,
    precisions: hierarchy.withMeans(ratio, precision),
    resolved: state.resolved,
    collapsed:
      !regularization &&
      review(isNeutral ? evidence : evidenceOf(modes, scaleFree(settings), noise), ratio, warnings),
    logEvidence: modes.logEvidence(ratio, precision),
    stopReason,
    warnings,
  };
}
