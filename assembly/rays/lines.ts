// A line record is five f64: cos φ, sin φ, p, from, to. It is the part of x cos φ + y sin φ = p on which
// s = −x sin φ + y cos φ runs from `from` to `to`, which may be infinite.
import { at, get, set } from '../access';
import { cos, sin } from '../elementary/scalar';

export const LINE = 5;


@inline
function setLine(line: usize, cosine: f64, sine: f64, distance: f64, from: f64, to: f64): void {
  set(line, 0, cosine);
  set(line, 1, sine);
  set(line, 2, distance);
  set(line, 3, from);
  set(line, 4, to);
}

/** The view at angle 0 of a parallel beam whose cell k is at first + k·width. */
export function parallelLines(lines: usize, cells: i32, first: f64, width: f64): void {
  for (let k = 0; k < cells; k++) setLine(at(lines, LINE * k), 1, 0, first + k * width, -Infinity, Infinity);
}

/**
 * The view at angle 0 of a fan. first + k·width is the angle γ of cell k on a curved detector, and tan γ on a flat one.
 * With `startsAtSource` false, the lines also run behind the source.
 */
export function fanLines(
  lines: usize,
  cells: i32,
  first: f64,
  width: f64,
  sourceDistance: f64,
  isCurved: bool,
  startsAtSource: bool,
): void {
  for (let k = 0; k < cells; k++) {
    const position = first + k * width;
    const cosine = isCurved ? cos(position) : 1 / sqrt(1 + position * position);
    const sine = isCurved ? sin(position) : position * cosine;
    const from = startsAtSource ? -sourceDistance * cosine : -Infinity;
    setLine(at(lines, LINE * k), cosine, -sine, sourceDistance * sine, from, Infinity);
  }
}

/** Whole lines from their angles φ and distances p. Lengths are divided by `unit`. */
export function polarLines(lines: usize, count: i32, radians: usize, distances: usize, unit: f64): void {
  for (let k = 0; k < count; k++) {
    const angle = get(radians, k);
    setLine(at(lines, LINE * k), cos(angle), sin(angle), get(distances, k) / unit, -Infinity, Infinity);
  }
}

/** Segments between [x, y] pairs. Returns the index of the first one without length, or −1. */
export function segmentLines(lines: usize, count: i32, sources: usize, detectors: usize, unit: f64): i32 {
  for (let k = 0; k < count; k++) {
    const x = get(sources, 2 * k) / unit;
    const y = get(sources, 2 * k + 1) / unit;
    const alongX = get(detectors, 2 * k) / unit - x;
    const alongY = get(detectors, 2 * k + 1) / unit - y;
    const length = Math.hypot(alongX, alongY);
    if (length == 0) return k;
    const cosine = alongY / length;
    const sine = -alongX / length;
    const from = y * cosine - x * sine;
    setLine(at(lines, LINE * k), cosine, sine, x * cosine + y * sine, from, from + length);
  }
  return -1;
}
