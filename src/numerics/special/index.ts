/**
 * Special functions, quadrature and random numbers.
 * @module wellposed/special
 */
export { createRandom, type RandomGenerator } from '../random/generator.js';
export {
  besselI,
  besselIScaled,
  besselJ,
  besselK,
  besselKScaled,
  besselY,
  type ComplexValues,
  hankel01,
  hankel1,
  hankel2,
  type HankelOptions,
} from './bessel.js';
export { atan2, cos, exp, log, sin } from './elementary.js';
export type { Argument, Values } from './entrywise.js';
export { erf, erfc, erfcx } from './error-function.js';
export { gamma, logGamma } from './gamma.js';
export { gaussLegendre, type QuadratureRule } from './gauss-legendre.js';
