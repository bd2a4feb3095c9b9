// Finds the cell of a point, through a grid of buckets. The grid is 9 numbers: for each axis its origin, its buckets to a unit
// of length, and their count.
import { at, get, getInt, set, setInt } from '../access';
import { bump, countsToStarts, fillInts, intAt, rewindStarts } from '../sparse/integers';


@inline
function bucketOf(grid: usize, axis: i32, x: f64): i32 {
  return i32(min(max((x - get(grid, 3 * axis)) * get(grid, 3 * axis + 1), 0), get(grid, 3 * axis + 2) - 1));
}

/** The first bucket that a cell reaches along an axis, when it has grown by `margin` of its extent; or the last, for −`margin`. */
function reachOf(grid: usize, axis: i32, nodes: usize, cell: usize, d: i32, margin: f64): i32 {
  if (axis >= d) return 0;
  let low = Infinity,
    high = -Infinity;
  for (let v = 0; v <= d; v++) {
    low = min(low, get(nodes, getInt(cell, v) * d + axis));
    high = max(high, get(nodes, getInt(cell, v) * d + axis));
  }
  return bucketOf(grid, axis, (margin > 0 ? low : high) - margin * (high - low));
}

/** With null `members` it writes the buckets' starts, and returns the count of members; then it lists them. */
export function bucketCells(
  starts: usize,
  members: usize,
  grid: usize,
  nodes: usize,
  cells: usize,
  count: i32,
  d: i32,
  margin: f64,
): f64 {
  const nx = i32(get(grid, 2)),
    ny = i32(get(grid, 5)),
    buckets = nx * ny * i32(get(grid, 8));
  let total = 0.0;
  if (!members) fillInts(starts, buckets + 1, 0);
  for (let c = 0; c < count; c++, cells = intAt(cells, d + 1)) {
    const x0 = reachOf(grid, 0, nodes, cells, d, margin),
      x1 = reachOf(grid, 0, nodes, cells, d, -margin),
      y0 = reachOf(grid, 1, nodes, cells, d, margin),
      y1 = reachOf(grid, 1, nodes, cells, d, -margin),
      z1 = reachOf(grid, 2, nodes, cells, d, -margin);
    for (let z = reachOf(grid, 2, nodes, cells, d, margin); z <= z1; z++) {
      for (let y = y0; y <= y1; y++) {
        for (let x = x0; x <= x1; x++, total++) {
          const place = bump(starts, (z * ny + y) * nx + x);
          if (members) setInt(members, place, c);
        }
      }
    }
  }
  if (members) rewindStarts(starts, buckets);
  else countsToStarts(starts, buckets);
  return total;
}

/** Writes a point's barycentric coordinates in a cell, and returns the least. */
function coordinatesIn(out: usize, point: usize, origin: usize, record: usize, d: i32): f64 {
  let rest = 1.0,
    least = Infinity;
  for (let v = 1; v <= d; v++) {
    let share = 0.0;
    for (let a = 0; a < d; a++) share += get(record, 1 + (v - 1) * d + a) * (get(point, a) - get(origin, a));
    set(out, v, share);
    rest -= share;
    least = min(least, share);
  }
  set(out, 0, rest);
  return min(least, rest);
}

/** A point this near a side goes to the first cell that has it, so that rounding does not decide. */
const ON_SIDE = 1e-10;

/** The cell that each point lies deepest in, or −1 if its coordinates fall below −`margin` in all of them. */
export function locatePoints(
  cellOf: usize,
  coordinates: usize,
  points: usize,
  count: i32,
  grid: usize,
  starts: usize,
  members: usize,
  nodes: usize,
  cells: usize,
  geometry: usize,
  d: i32,
  margin: f64,
): void {
  for (let p = 0; p < count; p++, points = at(points, d), coordinates = at(coordinates, d + 1)) {
    let bucket = 0,
      best = -1,
      depth = -margin;
    for (let a = d - 1; a >= 0; a--)
      bucket = bucket * i32(get(grid, 3 * a + 2)) + bucketOf(grid, a, get(points, a));
    for (let m = getInt(starts, bucket); m < getInt(starts, bucket + 1) && depth < -ON_SIDE; m++) {
      const c = getInt(members, m);
      const least = coordinatesIn(
        coordinates,
        points,
        at(nodes, d * getInt(cells, c * (d + 1))),
        at(geometry, c * (1 + d * d)),
        d,
      );
      if (least < depth) continue;
      best = c;
      depth = least;
    }
    setInt(cellOf, p, best);
    if (best < 0) memory.fill(coordinates, 0, (d + 1) << 3);
    else
      coordinatesIn(
        coordinates,
        points,
        at(nodes, d * getInt(cells, best * (d + 1))),
        at(geometry, best * (1 + d * d)),
        d,
      );
  }
}
