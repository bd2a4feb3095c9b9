import { type Argument, evaluateUnary, type Values } from './entrywise.js';

/** The error function, (2/√π) ∫₀ˣ exp(−t²) dt. */
export function erf<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('erfEntries', x);
}

/** 1 − erf x, without the cancellation. */
export function erfc<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('erfcEntries', x);
}

/** exp(x²)·erfc x, which does not underflow for large x. */
export function erfcx<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('erfcxEntries', x);
}
