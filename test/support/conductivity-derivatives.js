// The conductivity objective's derivatives against central differences. They are internal, so this reaches into the build.
import { withScope } from '../../dist/default/bindings/scope.js';
import {
  ConductivitySetUp,
  driveOf,
} from '../../dist/default/src/solvers/coefficients/conductivity/set-up.js';
import { dot, randomVector, relativeDistance } from './numbers.js';

const [WEIGHT, STEP] = [0.01, 1e-5];

/** At a random tensor near the start. `curvature` is that of Newton's method, and `asymmetry` that of the chosen one. */
export function conductivityDerivativeErrors(problem, options = {}) {
  const setUp = new ConductivitySetUp(driveOf(problem, options, 100, Infinity), problem, options, Infinity);
  return withScope((scope) => {
    const descent = setUp.descentIn(scope);
    const { length } = descent.x;
    const [along, across] = [1, 2].map((seed) => randomVector(length, seed));
    const centre = descent.x.copy().map((value, index) => value + 0.1 * across[length - 1 - index]);
    descent.penalty.freezeAt(scope.copyOf(centre));
    const [behind, ahead, here] = [-STEP, STEP, 0].map((step) => {
      descent.moveTo(scope.copyOf(centre.map((value, index) => value + step * along[index])));
      return {
        value: (descent.square + WEIGHT * descent.penalty.squareAt(descent.x)) / 2,
        gradient: descent.gradient(scope, WEIGHT).copy(),
      };
    });
    const [curvedAlong, curvedAcross] = [along, across].map((change) => {
      const out = scope.uninitialized(length);
      descent.curve(out, scope.copyOf(change), WEIGHT);
      return out.copy();
    });
    return {
      gradient: Math.abs((ahead.value - behind.value) / (2 * STEP) / dot(here.gradient, along) - 1),
      curvature: relativeDistance(
        curvedAlong,
        ahead.gradient.map((value, index) => (value - behind.gradient[index]) / (2 * STEP)),
      ),
      asymmetry: Math.abs(dot(curvedAlong, across) / dot(curvedAcross, along) - 1),
    };
  });
}
