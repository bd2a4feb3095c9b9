// Tikhonov's filter on a spectrum: singular values σ, and the squared coefficients β² of the data.
// A mode keeps the share f = σ²/(σ² + α) of its data, and leaves φ = 1 − f in the residual.
import { get, set } from '../access';

/** Writes Σφ²β², Σφβ², ‖x‖², −½·d‖x‖²/dα and ‖α·dx/dα‖². */
export function filterSums(out: usize, values: usize, energies: usize, count: i32, alpha: f64): void {
  let misfit = 0.0;
  let objective = 0.0;
  let size = 0.0;
  let shrinkage = 0.0;
  let drift = 0.0;
  for (let i = 0; i < count; i++) {
    const square = get(values, i) * get(values, i);
    const inverse = 1 / (square + alpha);
    const phi = alpha * inverse;
    const part = square * inverse * inverse * get(energies, i);
    misfit += phi * phi * get(energies, i);
    objective += phi * get(energies, i);
    size += part;
    shrinkage += part * inverse;
    drift += part * phi * phi;
  }
  set(out, 0, misfit);
  set(out, 1, objective);
  set(out, 2, size);
  set(out, 3, shrinkage);
  set(out, 4, drift);
}

/** Writes Σφ and −Σ log φ, counting each mode as often as `multiplicities` says; once if that is null. */
export function filterTraces(out: usize, values: usize, multiplicities: usize, count: i32, alpha: f64): void {
  let freedom = 0.0;
  let complexity = 0.0;
  for (let i = 0; i < count; i++) {
    const times = multiplicities ? get(multiplicities, i) : 1;
    const ratio = 1 + (get(values, i) * get(values, i)) / alpha;
    freedom += times / ratio;
    complexity += times * Math.log(ratio);
  }
  set(out, 0, freedom);
  set(out, 1, complexity);
}

/** The factors σ/(σ² + α) from the data's coefficients to the solution's; 0 from mode `rank` on. */
export function filterGains(out: usize, values: usize, count: i32, alpha: f64, rank: i32): void {
  for (let i = 0; i < count; i++) {
    const value = get(values, i);
    set(out, i, i < rank && value > 0 ? value / (value * value + alpha) : 0);
  }
}

/** The balancing principle's Tₙ: the largest ‖x(αₙ) − x(αₘ)‖ / (3/√αₙ + 1/√αₘ) over m < n. */
export function balancingStatistic(values: usize, energies: usize, count: i32, alphas: usize, n: i32): f64 {
  const alpha = get(alphas, n);
  let most = 0.0;
  for (let m = 0; m < n; m++) {
    const smaller = get(alphas, m);
    let distance = 0.0;
    for (let i = 0; i < count; i++) {
      const square = get(values, i) * get(values, i);
      const gap = (alpha - smaller) / ((square + alpha) * (square + smaller));
      distance += square * gap * gap * get(energies, i);
    }
    most = max(most, sqrt(distance) / (3 / sqrt(alpha) + 1 / sqrt(smaller)));
  }
  return most;
}
