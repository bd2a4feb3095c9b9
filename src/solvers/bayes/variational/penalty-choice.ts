// The penalty of a problem that names none: the identity or first differences, whichever makes the readings likelier.
import { WellposedError } from '../../../common/errors.js';
import { believedNoise, evidenceOf } from './gaussian-fit.js';
import type { Modes } from './modes.js';
import type { Prior } from './prior.js';
import { scaleFree, type Settings } from './settings.js';

/** In log evidence: odds of 20 to 1, which a few unknowns in no order seldom reach by chance. */
const MARGIN = 3;

export interface Choice {
  prior: Prior;
  modes: Modes;
}

/** The priors that the settings allow; the first stands unless the second is clearly better. */
export function candidatesOf(prior: Prior, settings: Settings): Prior[] {
  const { smooth } = prior;
  // A value or a law of λ means nothing until the penalty is fixed.
  if (!smooth || settings.assumesWeight) return [prior];
  if (settings.method === 'matrix-free') return [prior.hasShape ? smooth : prior];
  return [prior, smooth];
}

/** Undefined where the readings are too few for a penalty, or miss what it leaves free. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof WellposedError && ['SINGULAR', 'INVALID_INPUT'].includes(error.code))
      return undefined;
    throw error;
  }
}

function bestEvidence(modes: Modes, settings: Settings): number {
  const evidence = evidenceOf(modes, scaleFree(settings), believedNoise(modes, settings, []));
  const { best } = evidence.scan;
  return modes.logEvidence(best, evidence.precisionAt(best));
}

export function choosePenalty(
  [prior, rival]: Prior[],
  modesOf: (prior: Prior) => Modes,
  settings: Settings,
): Choice {
  const standing = { prior, modes: modesOf(prior) };
  if (!rival) return standing;
  const needed = bestEvidence(standing.modes, settings) + MARGIN;
  const better = unlessRefused(() => {
    const modes = modesOf(rival);
    return bestEvidence(modes, settings) > needed ? { prior: rival, modes } : undefined;
  });
  return better ?? standing;
}
