// The classic integral equations of the first kind, from their formulas. The operator is the midpoint rule on n points;
// the data come from a rule nine times finer, so that the inversion does not meet its own discretisation.
import { norm, normalVector, range } from './numbers.js';

const { PI, abs, cos, exp, min, max, sin, sqrt } = Math;
const bump = (x) => (abs(x) < 3 ? 1 + cos((PI * x) / 3) : 0);

export const EQUATIONS = {
  shaw: {
    domain: [-PI / 2, PI / 2],
    kernel(s, t) {
      const u = PI * (sin(s) + sin(t));
      return ((cos(s) + cos(t)) * (abs(u) < 1e-12 ? 1 : sin(u) / u)) ** 2;
    },
    solution: (t) => 2 * exp(-6 * (t - 0.8) ** 2) + exp(-2 * (t + 0.5) ** 2),
  },
  phillips: { domain: [-6, 6], kernel: (s, t) => bump(s - t), solution: bump },
  baart: { domain: [0, PI], places: [0, PI / 2], kernel: (s, t) => exp(s * cos(t)), solution: sin },
  heat: {
    domain: [0, 1],
    kernel: (s, t) => (s > t ? exp(-1 / (4 * (s - t))) / (2 * sqrt(PI) * (s - t) ** 1.5) : 0),
    solution: (t) => exp(-(((t - 0.25) / 0.08) ** 2)),
  },
  deriv2: { domain: [0, 1], kernel: (s, t) => min(s, t) * (max(s, t) - 1), solution: (t) => min(t, 1 - t) },
  gravity: {
    domain: [0, 1],
    kernel: (s, t) => 0.25 / (0.0625 + (s - t) ** 2) ** 1.5,
    solution: (t) => sin(PI * t) + 0.5 * sin(2 * PI * t),
  },
};

const midpoints = ([low, high], count) =>
  range(count, (high - low) / count, low + (high - low) / (2 * count));

export function firstKind(name, unknowns = 100, readings = unknowns) {
  const { domain, places = domain, kernel, solution } = EQUATIONS[name];
  const width = domain[1] - domain[0];
  const sensors = midpoints(places, readings);
  const fine = midpoints(domain, 9 * unknowns);
  const clean = sensors.map((s) =>
    fine.reduce((total, t) => total + (kernel(s, t) * solution(t) * width) / fine.length, 0),
  );
  return {
    operator: sensors.map((s) => midpoints(domain, unknowns).map((t) => (kernel(s, t) * width) / unknowns)),
    truth: midpoints(domain, unknowns).map(solution),
    clean,
    /** Readings with noise of this share of their root mean square. */
    noisy(share, seed = 0) {
      const noise = (share * norm(clean)) / sqrt(readings);
      return { data: normalVector(readings, seed).map((draw, index) => clean[index] + noise * draw), noise };
    },
  };
}
