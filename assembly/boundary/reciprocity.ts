// The radial functions of dual reciprocity: F = 1 + ρ² + ρ³, and χ = ρ²/4 + ρ⁴/16 + ρ⁵/25 with Δχ = F.
import { at, get, getSome, plusProduct, setSome } from '../access';

/** 0 for F, 1 for χ, and 2 for the derivative of χ along a normal. */
function radialRow(
  row: usize,
  kind: i32,
  x: f64,
  y: f64,
  nx: f64,
  ny: f64,
  xs: usize,
  ys: usize,
  count: i32,
): void {
  const constant = f64x2.splat(kind == 0 ? 1 : kind == 1 ? 0.25 : 0.5);
  const quadratic = f64x2.splat(kind == 0 ? 1 : kind == 1 ? 0.0625 : 0.25);
  const cubic = f64x2.splat(kind == 0 ? 1 : kind == 1 ? 0.04 : 0.2);
  for (let j = 0; j < count; j += 2) {
    const isPair = j + 1 < count;
    const dx = f64x2.sub(f64x2.splat(x), getSome(xs, j, isPair)),
      dy = f64x2.sub(f64x2.splat(y), getSome(ys, j, isPair));
    const square = plusProduct(f64x2.mul(dx, dx), dy, dy);
    let value = plusProduct(constant, square, plusProduct(quadratic, cubic, f64x2.sqrt(square)));
    if (kind == 1) value = f64x2.mul(value, square);
    if (kind == 2) value = f64x2.mul(value, plusProduct(f64x2.mul(dx, f64x2.splat(nx)), dy, f64x2.splat(ny)));
    setSome(row, j, value, isPair);
  }
}

/** A contiguous matrix with a row for each point and a column for each centre. */
export function reciprocityMatrix(
  out: usize,
  kind: i32,
  xs: usize,
  ys: usize,
  normals: usize,
  points: i32,
  centreXs: usize,
  centreYs: usize,
  centres: i32,
): void {
  for (let i = 0; i < points; i++) {
    const nx = kind == 2 ? get(normals, 2 * i) : 0,
      ny = kind == 2 ? get(normals, 2 * i + 1) : 0;
    radialRow(at(out, i * centres), kind, get(xs, i), get(ys, i), nx, ny, centreXs, centreYs, centres);
  }
}
