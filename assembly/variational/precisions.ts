// The precisions λ of the prior and τ of the noise, given the energies that they multiply in exp(−λ·roughness − τ·misfit).
//
// A hierarchy is six numbers: the shape and rate of each Gamma law before the energy is added, then τ and η = λ/τ if they are
// known, and otherwise 0.
import { get } from '../access';
import { nextGamma } from '../random/laws';

const PRIOR_SHAPE = 0,
  PRIOR_RATE = 1,
  NOISE_SHAPE = 2,
  NOISE_RATE = 3,
  KNOWN_PRECISION = 4,
  KNOWN_RATIO = 5;

/** A draw of (λ, τ). */
export function nextPrecisions(random: usize, hierarchy: usize, roughness: f64, misfit: f64): v128 {
  const ratio = get(hierarchy, KNOWN_RATIO),
    priorShape = get(hierarchy, PRIOR_SHAPE);
  let noise = get(hierarchy, KNOWN_PRECISION);
  if (noise == 0) {
    const shape = get(hierarchy, NOISE_SHAPE) + (ratio > 0 ? priorShape : 0);
    noise = nextGamma(random, shape) / (get(hierarchy, NOISE_RATE) + misfit + ratio * roughness);
  }
  if (ratio > 0) return f64x2(ratio * noise, noise);
  return f64x2(nextGamma(random, priorShape) / (get(hierarchy, PRIOR_RATE) + roughness), noise);
}

/** With the unknown precisions integrated out, up to a constant. */
export function integratedLogDensity(hierarchy: usize, roughness: f64, misfit: f64): f64 {
  const ratio = get(hierarchy, KNOWN_RATIO),
    known = get(hierarchy, KNOWN_PRECISION),
    priorShape = get(hierarchy, PRIOR_SHAPE);
  const energy = misfit + ratio * roughness,
    shape = get(hierarchy, NOISE_SHAPE) + (ratio > 0 ? priorShape : 0);
  const ofNoise = known > 0 ? -known * energy : -shape * Math.log(get(hierarchy, NOISE_RATE) + energy);
  return ratio > 0 ? ofNoise : ofNoise - priorShape * Math.log(get(hierarchy, PRIOR_RATE) + roughness);
}

/** Of x, ln λ and ln τ, up to a constant. */
export function jointLogDensity(hierarchy: usize, prior: f64, noise: f64, roughness: f64, misfit: f64): f64 {
  return (
    get(hierarchy, PRIOR_SHAPE) * Math.log(prior) +
    get(hierarchy, NOISE_SHAPE) * Math.log(noise) -
    prior * (get(hierarchy, PRIOR_RATE) + roughness) -
    noise * (get(hierarchy, NOISE_RATE) + misfit)
  );
}

export function isTied(hierarchy: usize): bool {
  return get(hierarchy, KNOWN_RATIO) > 0;
}
