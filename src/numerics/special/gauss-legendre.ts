import { withScope } from '../../../bindings/scope.js';
import { checkInteger } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';

/** ∫ f ≈ Σ weights[i]·f(nodes[i]) */
export interface QuadratureRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** With more, the outermost nodes would round to the ends of the interval. */
const MAX_NODES = 100_000_000;

/** The rule of `count` ascending nodes that is exact for polynomials of degree below 2·count. Takes linear time. */
export function gaussLegendre(count: number, interval: ArrayLike<number> = [-1, 1]): QuadratureRule {
  checkInteger('count', count, 1, MAX_NODES);
  const [lower, upper] = toFiniteVector('interval', interval, 2);
  if (lower > upper) throw invalidInput(`interval is [${lower}, ${upper}]; expected the lower end first`);
  return withScope((scope) => {
    const nodes = scope.uninitialized(count);
    const weights = scope.uninitialized(count);
    scope.kernels.gaussLegendre(count, lower, upper, nodes.pointer, weights.pointer);
    return { nodes: nodes.copy(), weights: weights.copy() };
  });
}
