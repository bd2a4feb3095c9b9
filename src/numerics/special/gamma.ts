import { type Argument, evaluateUnary, type Values } from './entrywise.js';

/** Γ(x). The poles at negative whole numbers have no sign, and are refused. */
export function gamma<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('gammaEntries', x, 'a number that is not a pole (−1, −2, …)');
}

/** ln |Γ(x)|, which stays finite long after Γ has overflowed. */
export function logGamma<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('logGammaEntries', x);
}
