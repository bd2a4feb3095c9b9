// The rules that choose how many singular values a truncated SVD keeps.
import { type Choice, chooseWeight, discrepancyLevel } from './rules.js';
import type { Spectrum } from './spectrum.js';
import type { RegularizationRule } from './types.js';

interface Truncation extends Pick<Choice, 'rule' | 'warning'> {
  rank: number;
  /** For each rank from 0; empty if the rule has no score of its own for a rank. */
  scores: number[];
}

/** For each rank from 0 to `highest`: ‖Ax − b‖² and ‖Lx‖². */
export function truncationSums({ parts }: Spectrum, highest: number): { misfits: number[]; sizes: number[] } {
  const [values, energies] = [parts.values.view(), parts.energies.view()];
  const misfits = [parts.rest];
  for (let index = energies.length - 1; index >= 0; index--)
    misfits.push(misfits[misfits.length - 1] + energies[index]);
  const sizes = [0];
  for (let index = 0; index < highest; index++)
    sizes.push(sizes[index] + energies[index] / (values[index] * values[index]));
  return { misfits: misfits.reverse().slice(0, highest + 1), sizes };
}

/** The discrepancy rule and GCV work on the rank itself. The others keep the modes that their Tikhonov weight lets through. */
export function chooseRank(
  spectrum: Spectrum,
  wanted: RegularizationRule,
  noise: number | undefined,
  highest: number,
): Truncation {
  const { readings, values } = spectrum.parts;
  const { misfits } = truncationSums(spectrum, highest);
  const { rule, warning, alpha, alphas } = chooseWeight(spectrum, wanted, noise);
  const passedBy = (weight: number): number =>
    Math.min(highest, values.view().findLastIndex((value) => value * value >= weight) + 1);
  if (rule === 'gcv' || rule === 'guarded-gcv') {
    const scores = misfits.map((misfit, rank) =>
      rank < readings ? misfit / ((readings - rank) * (readings - rank)) : Infinity,
    );
    const most = passedBy(alphas[0] ?? alpha);
    // GCV has no score at full rank, where nothing is left to test; there the weight decides.
    const rank =
      passedBy(alpha) === readings
        ? readings
        : scores.reduce((best, score, at) => (at <= most && score < scores[best] ? at : best), 0);
    return { rank, rule, warning, scores };
  }
  if (rule !== 'discrepancy') return { rank: passedBy(alpha), rule, warning, scores: [] };
  const scores = misfits.map((misfit) => Math.sqrt(misfit / discrepancyLevel(noise ?? NaN, readings)) - 1);
  const rank = scores.findIndex((score) => score <= 0);
  return { rank: rank < 0 ? highest : rank, rule, warning, scores };
}
