// The error function and its complements, for finite arguments.
import { polynomial } from '../elementary/polynomial';
import { ERF, ERF_TERMS, ERFCX, ERFCX_TERMS } from './coefficients';

/** Beyond this, exp(±x²) has overflowed or underflowed. */
const OUT_OF_RANGE: f64 = 30;

/** factor·exp(sign·x²). Rounding x² would cost x² ulp, so x is split into a part with an exact square and a rest. */
function timesGaussian(factor: f64, sign: f64, x: f64): f64 {
  const size = min(abs(x), OUT_OF_RANGE);
  const head = <f64>(<f32>size);
  return factor * Math.exp(sign * (size - head) * (size + head)) * Math.exp(sign * head * head);
}

export function erf(x: f64): f64 {
  return copysign(abs(x) < 1 ? x + x * polynomial(ERF, ERF_TERMS, x * x) : 1 - erfc(abs(x)), x);
}

/** 1 − erf x */
export function erfc(x: f64): f64 {
  return x < 0.5 ? 1 - erf(x) : timesGaussian(erfcx(x), -1, x);
}

/** exp(x²)·erfc x */
export function erfcx(x: f64): f64 {
  if (x < 0.5) return timesGaussian(erfc(x), 1, x);
  return polynomial(ERFCX, ERFCX_TERMS, (x - 4) / (x + 4)) / (x + 0.5);
}
