// What points and rays read of each basis function. Places are measured down and across from the box's top left corner.
import { at, get, getSome, plusProduct, set, setSome } from '../access';
import { cos, sin } from '../elementary/scalar';
import { sinPair } from '../elementary/trigonometric';
import { LINE } from '../rays/lines';

/**
 * Cuts lines, turned by an angle, to a box round the origin. Writes the middle of each chord, its half-span down and across,
 * and its length, as five rows that are `stride` apart.
 */
export function cutLinesToBox(
  out: usize,
  stride: i32,
  lines: usize,
  count: i32,
  radians: f64,
  height: f64,
  width: f64,
): void {
  const turnCosine = cos(radians),
    turnSine = sin(radians);
  for (let i = 0; i < count; i++, lines = at(lines, LINE)) {
    const c = get(lines, 0) * turnCosine - get(lines, 1) * turnSine,
      s = get(lines, 1) * turnCosine + get(lines, 0) * turnSine;
    // The line is (x − t·s, y + t·c). One along an axis is tilted by less than rounding, to spare a special case.
    const x = get(lines, 2) * c,
      y = get(lines, 2) * s,
      perX = 1 / (abs(s) < 1e-100 ? 1e-100 : s),
      perY = 1 / (abs(c) < 1e-100 ? 1e-100 : c);
    const from = max(
        get(lines, 3),
        max(x * perX - (abs(perX) * width) / 2, -y * perY - (abs(perY) * height) / 2),
      ),
      to = min(get(lines, 4), min(x * perX + (abs(perX) * width) / 2, -y * perY + (abs(perY) * height) / 2));
    const middle = to > from ? (from + to) / 2 : 0,
      half = to > from ? (to - from) / 2 : 0;
    set(out, i, height / 2 - (y + middle * c));
    set(out, stride + i, width / 2 + (x - middle * s));
    set(out, 2 * stride + i, half * c);
    set(out, 3 * stride + i, half * s);
    set(out, 4 * stride + i, 2 * half);
  }
}


@inline
function phasesOf(wavenumbers: usize, size: i32, k: i32, down: f64, across: f64, isPair: bool): v128 {
  const first = f64x2.mul(getSome(wavenumbers, k, isPair), f64x2.splat(down));
  return plusProduct(first, getSome(wavenumbers, size + k, isPair), f64x2.splat(across));
}

function casAtPoint(out: usize, wavenumbers: usize, size: i32, down: f64, across: f64): void {
  for (let k = 0; k < size; k += 2) {
    const isPair = k + 1 < size;
    const angles = f64x2.add(phasesOf(wavenumbers, size, k, down, across, isPair), f64x2.splat(Math.PI / 4));
    setSome(out, k, f64x2.mul(sinPair(angles), f64x2.splat(Math.SQRT2)), isPair);
  }
}

/** Multiplies by length·sin(z)/z, where z is the phase from a chord's middle to its end. It is even in k. */
function spreadAlongChord(
  out: usize,
  wavenumbers: usize,
  size: i32,
  down: f64,
  across: f64,
  length: f64,
): void {
  for (let k = 0; 2 * k + 1 < size; k += 2) {
    const z = f64x2.pmax(f64x2.abs(phasesOf(wavenumbers, size, k, down, across, true)), f64x2.splat(1e-100));
    const gains = f64x2.mul(f64x2.div(sinPair(z), z), f64x2.splat(length));
    for (let lane = 0; lane < 2 && 2 * (k + lane) + 1 < size; lane++) {
      const gain = lane ? f64x2.extract_lane(gains, 1) : f64x2.extract_lane(gains, 0);
      set(out, k + lane, gain * get(out, k + lane));
      set(out, size - 1 - k - lane, gain * get(out, size - 1 - k - lane));
    }
  }
  set(out, size >> 1, length * get(out, size >> 1));
}

/**
 * A row of H for each of `count` points, or chords as `cutLinesToBox` writes them. Points have only the first two rows.
 * `wavenumbers` has a row for each axis.
 */
export function casDesignRows(
  out: usize,
  wavenumbers: usize,
  size: i32,
  probes: usize,
  stride: i32,
  count: i32,
  areChords: bool,
): void {
  for (let i = 0; i < count; i++, out = at(out, size), probes = at(probes, 1)) {
    casAtPoint(out, wavenumbers, size, get(probes, 0), get(probes, stride));
    if (areChords)
      spreadAlongChord(
        out,
        wavenumbers,
        size,
        get(probes, 2 * stride),
        get(probes, 3 * stride),
        get(probes, 4 * stride),
      );
  }
}
