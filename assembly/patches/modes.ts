// How single modes of a diffusion, y′ + λ·y = m(t), move through time.
import { at, get, set } from '../access';
import { cos, sin } from '../elementary/scalar';

/** (e⁻ˣ − 1 + x)/x², without cancellation. */
function rampShare(x: f64): f64 {
  if (x > 0.5) return (Math.expm1(-x) + x) / x / x;
  let total = 1.0;
  for (let k = 16; k > 2; k--) total = 1 - (x * total) / k;
  return total / 2;
}

/**
 * Writes (λ + shift)·y for the `count` rates λ at which shift/(λ + shift) is a Chebyshev node of [0, 1]. An interval is four
 * numbers: its duration, m at its start and its end, and 1 if `out` gets a row at its end. It is crossed exactly, or by one step of
 * backward Euler. The workspace is 2·count numbers.
 */
export function modeResponses(
  out: usize,
  count: i32,
  shift: f64,
  initial: f64,
  intervals: usize,
  length: i32,
  isStepped: bool,
  workspace: usize,
): void {
  const rates = workspace,
    states = at(workspace, count);
  for (let j = 0; j < count; j++) {
    const angle = (Math.PI * (j + 0.5)) / (2 * count),
      tangent = sin(angle) / cos(angle);
    set(rates, j, shift * tangent * tangent);
    set(states, j, initial);
  }
  for (let interval = intervals; interval < at(intervals, 4 * length); interval += 32) {
    const duration = get(interval, 0),
      first = get(interval, 1),
      last = get(interval, 2);
    for (let j = 0; j < count; j++) {
      const x = get(rates, j) * duration,
        y = get(states, j);
      if (isStepped) set(states, j, (y + duration * last) / (1 + x));
      else {
        const lost = -Math.expm1(-x);
        const ramp = last == first ? 0 : (last - first) * rampShare(x);
        set(states, j, y - lost * y + duration * (first * (x > 0 ? lost / x : 1) + ramp));
      }
    }
    if (get(interval, 3) == 0) continue;
    for (let j = 0; j < count; j++) set(out, j, (get(rates, j) + shift) * get(states, j));
    out = at(out, count);
  }
}
