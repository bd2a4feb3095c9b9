// Measures from which the axis of rotation is found. The sinogram must have no missing reading.
import { at, get, getInt, set } from '../access';

/** The centre of mass of each view, in cells, and its mass, after subtracting `air`. */
export function viewCentroids(
  centroids: usize,
  masses: usize,
  x: usize,
  views: i32,
  cells: i32,
  air: f64,
): void {
  for (let view = 0; view < views; view++, x = at(x, cells)) {
    let mass = 0.0;
    let moment = 0.0;
    for (let k = 0; k < cells; k++) {
      mass += get(x, k) - air;
      moment += k * (get(x, k) - air);
    }
    set(masses, view, mass);
    set(centroids, view, moment / mass);
  }
}

/** The last index whose angle is at most `angle`, among angles[0 … count − 2]. */
@inline
function bracket(angles: usize, count: i32, angle: f64): i32 {
  let low = 0;
  for (let high = count - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (get(angles, middle) <= angle) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * How unlike each ray is to its opposite if the axis is at cell `twiceAxis`/2: the mean squared difference over the
 * sum of the variances, so about 1 for unrelated readings. NaN if too few rays have an opposite.
 *
 * `angles` ascend from 0, and `order` (i32) gives each one's view; a full turn repeats its first view at 2π.
 * The ray (θ, γ) is opposite to (θ + π − 2γ, −γ), where γ is `cellAngle` times the cells from the axis, or on a flat
 * detector its arctangent. Views are interpolated, and extrapolated by up to `slack`; every `skip`-th one is tested.
 */
export function oppositeRayMismatch(
  x: usize,
  cells: i32,
  angles: usize,
  order: usize,
  count: i32,
  slack: f64,
  skip: i32,
  twiceAxis: i32,
  cellAngle: f64,
  isCurved: bool,
): f64 {
  const end = get(angles, count - 1) + slack;
  let pairs = 0;
  let total = 0.0;
  let squares = 0.0;
  let mismatch = 0.0;
  for (let k = max(0, twiceAxis - cells + 1); k < cells && k <= twiceAxis; k++) {
    const position = (k - 0.5 * twiceAxis) * cellAngle;
    const turn = Math.PI - 2 * (isCurved ? position : Math.atan(position));
    for (let i = 0; i < count; i += skip) {
      const angle = get(angles, i) + turn;
      if (angle > end) break;
      const j = bracket(angles, count, angle);
      const before = get(x, getInt(order, j) * cells + twiceAxis - k);
      const after = get(x, getInt(order, j + 1) * cells + twiceAxis - k);
      const opposite =
        before + ((after - before) * (angle - get(angles, j))) / (get(angles, j + 1) - get(angles, j));
      const own = get(x, getInt(order, i) * cells + k);
      pairs++;
      total += own + opposite;
      squares += own * own + opposite * opposite;
      mismatch += (own - opposite) * (own - opposite);
    }
  }
  const spread = squares - (total * total) / (2 * pairs);
  return 16 * pairs >= cells && spread > 1e-9 * squares ? mismatch / spread : NaN;
}
