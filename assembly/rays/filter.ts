// The weighting and filtering steps of filtered back-projection.
import { at, get, set } from '../access';
import { cos, sin } from '../elementary/scalar';
import { LINE } from './lines';

/**
 * The band-limited ramp for unit spacing, wrapped around `length` points: 1/4 at 0, −1/(πk)² at odd |k| < reach.
 * On a curved detector whose cells are an angle `cellAngle` apart (otherwise 0), k becomes sin(k·angle)/angle.
 */
export function rampKernel(out: usize, length: i32, reach: i32, cellAngle: f64): void {
  memory.fill(out, 0, (<usize>length) << 3);
  set(out, 0, 0.25);
  for (let k = 1; k < reach; k += 2) {
    const distance = Math.PI * (cellAngle > 0 ? sin(k * cellAngle) / cellAngle : <f64>k);
    set(out, k, -1 / (distance * distance));
    set(out, length - k, -1 / (distance * distance));
  }
}

/** Multiplies a spectrum by a window: 1 Shepp–Logan, 2 cosine, 3 Hann. */
export function applyWindow(spectrum: usize, length: i32, window: i32): void {
  for (let k = 1; k < length; k++) {
    const phase = (Math.PI * min(k, length - k)) / length;
    const cosine = cos(phase);
    set(
      spectrum,
      k,
      get(spectrum, k) * (window == 1 ? sin(phase) / phase : window == 2 ? cosine : cosine * cosine),
    );
  }
}

/** Rises as sin² from 0 to 1 while `distance` goes from 0 to `width`. */
@inline
function feather(distance: f64, width: f64): f64 {
  if (distance >= width) return 1;
  const sine = sin((0.5 * Math.PI * max(distance, 0)) / width);
  return sine * sine;
}

/** Copies a view into the middle of a wider one, and lets its end values fall to zero as cos² on both sides. */
export function padView(out: usize, view: usize, cells: i32, padding: i32): void {
  memory.copy(at(out, padding), view, (<usize>cells) << 3);
  for (let k = 1; k <= padding; k++) {
    const taper = 0.5 + 0.5 * cos((Math.PI * k) / (padding + 1));
    set(out, padding - k, taper * get(view, 0));
    set(out, padding + cells - 1 + k, taper * get(view, cells - 1));
  }
}

/** Multiplies a view by weight · cos γ, with the fan angle γ of each cell taken from its line. */
export function weighView(view: usize, lines: usize, cells: i32, weight: f64): void {
  for (let k = 0; k < cells; k++) set(view, k, weight * get(lines, LINE * k) * get(view, k));
}

/** Parker's weights for a view at the angle `turned` into a scan over π + 2δ. */
export function weighShortScan(view: usize, lines: usize, cells: i32, turned: f64, delta: f64): void {
  for (let k = 0; k < cells; k++, lines = at(lines, LINE)) {
    const gamma = -Math.asin(get(lines, 1));
    const share =
      feather(turned, 2 * (delta + gamma)) * feather(Math.PI + 2 * delta - turned, 2 * (delta - gamma));
    set(view, k, share * get(view, k));
  }
}

/**
 * For a full turn with the detector displaced: a line at distance p is measured twice if |p| < |overlap|, and once
 * beyond, on the side of the sign of `overlap`.
 */
export function weighDisplaced(view: usize, lines: usize, cells: i32, overlap: f64): void {
  for (let k = 0; k < cells; k++) {
    set(view, k, get(view, k) * feather(1 + get(lines, LINE * k + 2) / overlap, 2));
  }
}

/** Rounds a filtered view to the f32 profile that back-projection reads. */
export function flatProfile(profile: usize, view: usize, count: i32): void {
  for (let k = 0; k < count; k++) store<f32>(profile + ((<usize>k) << 2), <f32>get(view, k));
}

/** The same for a curved detector. `resampling` holds, for each entry, its position in the view and a factor. */
export function resampledProfile(profile: usize, view: usize, count: i32, resampling: usize): void {
  for (let k = 0; k < count; k++) {
    const position = get(resampling, 2 * k);
    const cell = <i32>position;
    const value = get(view, cell) + (position - cell) * (get(view, cell + 1) - get(view, cell));
    store<f32>(profile + ((<usize>k) << 2), <f32>(value * get(resampling, 2 * k + 1)));
  }
}

/** Entry k stands for tan γ = first + k·spacing. Its position in the view is centre + γ/cellAngle; its factor is cos² γ. */
export function curvedResampling(
  resampling: usize,
  count: i32,
  first: f64,
  spacing: f64,
  centre: f64,
  cellAngle: f64,
): void {
  for (let k = 0; k < count; k++) {
    const tangent = first + k * spacing;
    set(resampling, 2 * k, max(0, centre + Math.atan(tangent) / cellAngle));
    set(resampling, 2 * k + 1, 1 / (1 + tangent * tangent));
  }
}
