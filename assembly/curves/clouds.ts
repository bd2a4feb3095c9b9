// Questions about a cloud of points, each of `dimension` f64.
import { at, get, set, setInt } from '../access';


@inline
function squareBetween(a: usize, b: usize, dimension: i32): f64 {
  let square = 0.0;
  for (let axis = 0; axis < dimension; axis++)
    square += (get(a, axis) - get(b, axis)) * (get(a, axis) - get(b, axis));
  return square;
}

/** The nearest member of the cloud to each point, and its distance. If the points are the cloud, the nearest other. */
export function nearestMembers(
  nearest: usize,
  distances: usize,
  points: usize,
  pointCount: i32,
  cloud: usize,
  count: i32,
  dimension: i32,
): void {
  for (let i = 0; i < pointCount; i++) {
    let least = Infinity;
    for (let j = 0; j < count; j++) {
      const square = squareBetween(at(points, i * dimension), at(cloud, j * dimension), dimension);
      if (square >= least || (points == cloud && i == j)) continue;
      least = square;
      setInt(nearest, i, j);
    }
    set(distances, i, sqrt(least));
  }
}

/** Picks members one by one, each the farthest from those before it. The workspace is `count` f64. */
export function spreadMembers(
  chosen: usize,
  wanted: i32,
  cloud: usize,
  count: i32,
  dimension: i32,
  squares: usize,
): void {
  for (let pick = 0, latest = 0; pick < wanted; pick++) {
    setInt(chosen, pick, latest);
    const point = at(cloud, latest * dimension);
    for (let j = 0, most = -1.0; j < count; j++) {
      const square = min(
        squareBetween(point, at(cloud, j * dimension), dimension),
        pick ? get(squares, j) : Infinity,
      );
      set(squares, j, square);
      if (square > most) latest = j;
      most = max(most, square);
    }
  }
}
