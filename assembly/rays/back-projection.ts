// Pixel-driven back-projection of filtered views, four pixels at a time in f32.
import { get, set } from '../access';


@inline
function pairsAt(profile: usize, first: i32, second: i32): v128 {
  return v128.shuffle<f64>(
    v128.load64_zero(profile + <usize>first),
    v128.load64_zero(profile + <usize>second),
    0,
    2,
  );
}

/** Adds profile(centre + s/U)/U² to the sums, where s and U are linear along the row and start at the given values. */
function addViewToRow(
  sums: usize,
  count: i32,
  profile: usize,
  last: f32,
  centre: f32,
  s: f32,
  sSlope: f32,
  u: f32,
  uSlope: f32,
): void {
  const one = f32x4.splat(1);
  const four = f32x4.splat(4);
  const zero = f32x4.splat(0);
  // Adding 2²³ to a small whole number leaves it in the low bits.
  const shifter = f32x4.splat(8388608);
  let index = f32x4(0, 1, 2, 3);
  for (const end = sums + ((<usize>count) << 2); sums < end; sums += 16) {
    const inverse = f32x4.div(one, f32x4.add(f32x4.splat(u), f32x4.mul(index, f32x4.splat(uSlope))));
    const along = f32x4.mul(inverse, f32x4.add(f32x4.splat(s), f32x4.mul(index, f32x4.splat(sSlope))));
    const position = f32x4.pmin(f32x4.splat(last), f32x4.pmax(zero, f32x4.add(along, f32x4.splat(centre))));
    const cell = f32x4.floor(position);
    const offsets = i32x4.shl(i32x4.sub(f32x4.add(cell, shifter), shifter), 2);
    const low = pairsAt(profile, i32x4.extract_lane(offsets, 0), i32x4.extract_lane(offsets, 1));
    const high = pairsAt(profile, i32x4.extract_lane(offsets, 2), i32x4.extract_lane(offsets, 3));
    const left = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const right = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    const value = f32x4.add(left, f32x4.mul(f32x4.sub(position, cell), f32x4.sub(right, left)));
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(value, f32x4.mul(inverse, inverse))));
    index = f32x4.add(index, four);
  }
}

/** The first column of a row that lies within `radius` of the centre; the row is symmetric. */
@inline
function firstInside(y: f64, columns: i32, radius: f64): i32 {
  return abs(y) > radius ? columns : <i32>max(0, ceil(0.5 * (columns - 1) - sqrt(radius * radius - y * y)));
}

/**
 * Writes the rows [top, bottom) of an image, zero outside `radius`; lengths are in pixels. Each view has a profile of
 * `length` f32, with the axis at `centre` and `density` entries a pixel, and (cos θ, sin θ) in `directions`.
 * `convergence` is 1/(source distance), 0 for a parallel beam. The workspace is 4·(columns + 4) bytes a row.
 */
export function backProject(
  image: usize,
  rows: i32,
  columns: i32,
  top: i32,
  bottom: i32,
  radius: f64,
  profiles: usize,
  length: i32,
  centre: f64,
  density: f64,
  directions: usize,
  views: i32,
  convergence: f64,
  workspace: usize,
): void {
  const rowBytes = (<usize>(columns + 4)) << 2;
  memory.fill(workspace, 0, rowBytes * <usize>(bottom - top));
  for (let view = 0; view < views; view++, profiles += (<usize>length) << 2) {
    const cosine = get(directions, 2 * view);
    const sine = get(directions, 2 * view + 1);
    for (let row = top, sums = workspace; row < bottom; row++, sums += rowBytes) {
      const y = 0.5 * (rows - 1) - row;
      const first = firstInside(y, columns, radius);
      if (2 * first >= columns) continue;
      const x = first - 0.5 * (columns - 1);
      const s = <f32>(density * (x * cosine + y * sine));
      const u = <f32>(1 + convergence * (y * cosine - x * sine));
      addViewToRow(
        sums,
        columns - 2 * first,
        profiles,
        <f32>(length - 2),
        <f32>centre,
        s,
        <f32>(density * cosine),
        u,
        <f32>(-convergence * sine),
      );
    }
  }
  for (let row = top, sums = workspace; row < bottom; row++, sums += rowBytes) {
    const first = firstInside(0.5 * (rows - 1) - row, columns, radius);
    for (let column = 0; column < columns; column++) {
      const isInside = column >= first && column < columns - first;
      set(
        image,
        row * columns + column,
        isInside ? <f64>load<f32>(sums + ((<usize>(column - first)) << 2)) : 0,
      );
    }
  }
}
