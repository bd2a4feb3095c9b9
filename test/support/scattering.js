// The series for a plane wave on the unit circle and the unit sphere.
import { hankel01 } from 'wellposed/special';
import { complex, over, phase, plus, times } from './fields.js';
import { dot, norm } from './numbers.js';

/** Hankel functions of orders 0 to `highest`, spherical for dimension 3. The real parts come from Miller's recurrence. */
export function hankels(dimension, highest, x) {
  const lift = dimension - 2;
  const { h0, h1 } = lift
    ? { h0: times(phase(x), complex(0, -1 / x)), h1: times(phase(x), complex(-1 / x, -1 / x ** 2)) }
    : hankel01(x);
  const values = [h0, h1];
  for (let n = 1; n < highest; n++)
    values.push(plus(times(values[n], (2 * n + lift) / x), times(values[n - 1], -1)));
  const ratios = [];
  for (let n = highest + 60, ratio = 0; n > x; n--) ratios[n] = ratio = 1 / ((2 * n + lift) / x - ratio);
  for (let n = Math.max(2, Math.floor(x) + 1); n <= highest; n++) values[n].re = values[n - 1].re * ratios[n];
  return values;
}

/** Under value·u + slope·∂u/∂r = 0, with a complex `value`: the scattered field at a point, and its far field in a direction. */
export function scatteringSeries(k, direction, value, slope) {
  const dimension = direction.length;
  const highest = Math.ceil(k + 12 * Math.cbrt(k) + 10);
  const onSurface = hankels(dimension, highest + 1, k);
  const coefficients = onSurface.slice(0, -1).map((h, n) => {
    const derivative = plus(times(h, n), times(onSurface[n + 1], -k));
    const read = (own, ownDerivative) => plus(times(value, own), times(ownDerivative, slope));
    const weight = dimension === 3 ? 2 * n + 1 : n ? 2 : 1;
    return times(over(read(complex(h.re), complex(derivative.re)), read(h, derivative)), -weight);
  });
  const sum = (point, radial) => {
    const cosine = dot(point, direction) / norm(point);
    const angle =
      dimension === 2 && Math.atan2(point[1] * direction[0] - point[0] * direction[1], dot(point, direction));
    let [legendre, before, total] = [1, 0, complex(0)];
    coefficients.forEach((coefficient, n) => {
      total = plus(
        total,
        times(times(coefficient, radial(n)), dimension === 3 ? legendre : Math.cos(n * angle)),
      );
      [legendre, before] = [((2 * n + 1) * cosine * legendre - n * before) / (n + 1), legendre];
    });
    return total;
  };
  return {
    near(point) {
      const radial = hankels(dimension, highest, k * norm(point));
      return { value: sum(point, (n) => times(radial[n], phase(((n % 4) * Math.PI) / 2))) };
    },
    far: (unit) =>
      sum(unit, () =>
        dimension === 3 ? complex(0, -1 / k) : times(phase(-Math.PI / 4), Math.sqrt(2 / Math.PI / k)),
      ),
  };
}
