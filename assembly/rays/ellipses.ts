// Ellipse phantoms. An ellipse is six f64: value, the two semi-axes, the centre's x and y, the tilt in radians.
import { at, get, set } from '../access';
import { cos, sin } from '../elementary/scalar';
import { LINE } from './lines';

/** Adds the exact integrals along `count` lines, turned by an angle, to `readings`. */
export function addEllipseIntegrals(
  readings: usize,
  ellipse: usize,
  lines: usize,
  count: i32,
  radians: f64,
): void {
  const a = get(ellipse, 1);
  const b = get(ellipse, 2);
  // In the frame of the unturned lines: the centre, and the direction of the first axis.
  const centreX = get(ellipse, 3) * cos(radians) + get(ellipse, 4) * sin(radians);
  const centreY = get(ellipse, 4) * cos(radians) - get(ellipse, 3) * sin(radians);
  const axisX = cos(get(ellipse, 5) - radians);
  const axisY = sin(get(ellipse, 5) - radians);
  for (let k = 0; k < count; k++, lines = at(lines, LINE)) {
    const cosine = get(lines, 0) * axisX + get(lines, 1) * axisY;
    const sine = get(lines, 1) * axisX - get(lines, 0) * axisY;
    // r is the half-width across the line, and q the line's distance from the centre.
    const rSquared = a * a * cosine * cosine + b * b * sine * sine;
    const q = get(lines, 2) - centreX * get(lines, 0) - centreY * get(lines, 1);
    if (q * q >= rSquared) continue;
    const halfChord = ((a * b) / rSquared) * sqrt(rSquared - q * q);
    const middle =
      centreY * get(lines, 0) - centreX * get(lines, 1) + ((b * b - a * a) / rSquared) * q * sine * cosine;
    const inside = min(halfChord, get(lines, 4) - middle) - max(-halfChord, get(lines, 3) - middle);
    set(readings, k, get(readings, k) + get(ellipse, 0) * max(inside, 0));
  }
}

/** Adds an ellipse to an image, averaging samples × samples points in each pixel. */
export function addEllipseRaster(
  image: usize,
  rows: i32,
  columns: i32,
  pixelSize: f64,
  samples: i32,
  ellipse: usize,
): void {
  const a = get(ellipse, 1);
  const b = get(ellipse, 2);
  const cosine = cos(get(ellipse, 5));
  const sine = sin(get(ellipse, 5));
  const reach = max(a, b) + pixelSize;
  const spacing = pixelSize / samples;
  for (let row = 0; row < rows; row++) {
    const top = (0.5 * rows - row) * pixelSize - get(ellipse, 4);
    if (abs(top) > reach) continue;
    for (let column = 0; column < columns; column++) {
      const left = (column - 0.5 * columns) * pixelSize - get(ellipse, 3);
      if (abs(left) > reach) continue;
      let hits = 0;
      for (let i = 0; i < samples; i++) {
        for (let j = 0; j < samples; j++) {
          const x = left + (j + 0.5) * spacing;
          const y = top - (i + 0.5) * spacing;
          const u = (x * cosine + y * sine) / a;
          const v = (y * cosine - x * sine) / b;
          hits += <i32>(u * u + v * v <= 1);
        }
      }
      const pixel = row * columns + column;
      set(image, pixel, get(image, pixel) + get(ellipse, 0) * (<f64>hits / (samples * samples)));
    }
  }
}
