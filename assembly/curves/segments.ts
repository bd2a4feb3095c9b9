// Questions about straight segments (x₀, y₀, x₁, y₁). Each run of 16 has a box (left, bottom, right, top).
import { at, get, getInt, set, setInt } from '../access';

const RUN = 16;

export function boxSegments(boxes: usize, segments: usize, count: i32): void {
  for (let i = 0; i < count; i++, segments += 32) {
    const box = at(boxes, 4 * (i / RUN));
    const low = f64x2.pmin(v128.load(segments), v128.load(segments, 16));
    const high = f64x2.pmax(v128.load(segments), v128.load(segments, 16));
    v128.store(box, i % RUN ? f64x2.pmin(low, v128.load(box)) : low);
    v128.store(box, i % RUN ? f64x2.pmax(high, v128.load(box, 16)) : high, 16);
  }
}


@inline
function squareToSegment(segment: usize, x: f64, y: f64): f64 {
  const dx = get(segment, 2) - get(segment, 0),
    dy = get(segment, 3) - get(segment, 1);
  const px = x - get(segment, 0),
    py = y - get(segment, 1);
  const along = px * dx + py * dy,
    square = dx * dx + dy * dy;
  const t = along <= 0 ? 0.0 : along >= square ? 1.0 : along / square;
  return (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy);
}


@inline
function squareToBox(box: usize, x: f64, y: f64): f64 {
  const point = f64x2(x, y);
  const gap = f64x2.sub(point, f64x2.pmin(f64x2.pmax(point, v128.load(box)), v128.load(box, 16)));
  const squares = f64x2.mul(gap, gap);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

function nearestSegment(segments: usize, boxes: usize, count: i32, x: f64, y: f64): i32 {
  let nearest = 0,
    least = Infinity;
  // The runs' first segments give a bound that rules out most boxes.
  for (let first = 0; first < count; first += RUN) {
    const square = squareToSegment(at(segments, 4 * first), x, y);
    if (!(square < least)) continue;
    nearest = first;
    least = square;
  }
  for (let first = 0, box = boxes; first < count; first += RUN, box += 32) {
    if (squareToBox(box, x, y) >= least) continue;
    for (let i = first + 1, end = min(count, first + RUN); i < end; i++) {
      const square = squareToSegment(at(segments, 4 * i), x, y);
      if (!(square < least)) continue;
      nearest = i;
      least = square;
    }
  }
  return nearest;
}

/** By the crossings of a ray towards +x, which never meets the axis that closes a profile. */
function isEnclosed(segments: usize, boxes: usize, count: i32, x: f64, y: f64): bool {
  let isInside = false;
  for (let first = 0; first < count; first += RUN) {
    const box = at(boxes, 4 * (first / RUN));
    if (y < get(box, 1) || y > get(box, 3) || x > get(box, 2)) continue;
    for (let i = first, s = at(segments, 4 * first); i < min(count, first + RUN); i++, s += 32) {
      const isRising = get(s, 3) > y;
      if (get(s, 1) > y != isRising && sideOf(s, x, y) > 0 == isRising) isInside = !isInside;
    }
  }
  return isInside;
}

/** Positive to the left of a segment. */
@inline
function sideOf(s: usize, x: f64, y: f64): f64 {
  return (get(s, 2) - get(s, 0)) * (y - get(s, 1)) - (get(s, 3) - get(s, 1)) * (x - get(s, 0));
}

/** The distance of each point, negative inside, and its nearest segment. Points (x, y, z) stand for (r, z). */
export function signedDistances(
  out: usize,
  nearest: usize,
  points: usize,
  pointCount: i32,
  dimension: i32,
  segments: usize,
  boxes: usize,
  count: i32,
): void {
  for (let i = 0; i < pointCount; i++, points = at(points, dimension)) {
    const x =
      dimension == 3
        ? sqrt(get(points, 0) * get(points, 0) + get(points, 1) * get(points, 1))
        : get(points, 0);
    const y = get(points, dimension - 1);
    const index = nearestSegment(segments, boxes, count, x, y);
    const distance = sqrt(squareToSegment(at(segments, 4 * index), x, y));
    set(out, i, isEnclosed(segments, boxes, count, x, y) ? -distance : distance);
    setInt(nearest, i, index);
  }
}

/**
 * How far each ray (x, y, dx, dy, share, limit) may go while it stays `share` of its way, less `slack`, from every
 * segment, and at x ≥ `left`.
 */
export function clearRuns(
  out: usize,
  rays: usize,
  rayCount: i32,
  left: f64,
  slack: f64,
  segments: usize,
  boxes: usize,
  count: i32,
): void {
  for (let i = 0; i < rayCount; i++, rays = at(rays, 6)) {
    let low = 0.0,
      high = get(rays, 5),
      way = high;
    for (let step = 0; step < 60 && high - low > 1e-3 * high; step++, way = 0.5 * (low + high)) {
      const x = get(rays, 0) + way * get(rays, 2),
        y = get(rays, 1) + way * get(rays, 3);
      const distance = sqrt(
        squareToSegment(at(segments, 4 * nearestSegment(segments, boxes, count, x, y)), x, y),
      );
      if (x >= left && distance + slack >= get(rays, 4) * way) low = way;
      else high = way;
    }
    set(out, i, low);
  }
}

function meet(s: usize, t: usize, square: f64): bool {
  if (
    squareToSegment(s, get(t, 2), get(t, 3)) <= square ||
    squareToSegment(t, get(s, 2), get(s, 3)) <= square
  )
    return true;
  if (
    squareToSegment(s, get(t, 0), get(t, 1)) <= square ||
    squareToSegment(t, get(s, 0), get(s, 1)) <= square
  )
    return true;
  if (gapBetween(s, t) > 0) return false;
  return (
    sideOf(s, get(t, 0), get(t, 1)) > 0 != sideOf(s, get(t, 2), get(t, 3)) > 0 &&
    sideOf(t, get(s, 0), get(s, 1)) > 0 != sideOf(t, get(s, 2), get(s, 3)) > 0
  );
}

/** The gap between the bounding boxes of two segments or boxes, along the axis where it is wider. */
@inline
function gapBetween(s: usize, t: usize): f64 {
  const sLow = f64x2.pmin(v128.load(s), v128.load(s, 16)),
    sHigh = f64x2.pmax(v128.load(s), v128.load(s, 16));
  const tLow = f64x2.pmin(v128.load(t), v128.load(t, 16)),
    tHigh = f64x2.pmax(v128.load(t), v128.load(t, 16));
  const gap = f64x2.pmax(f64x2.sub(sLow, tHigh), f64x2.sub(tLow, sHigh));
  return max(f64x2.extract_lane(gap, 0), f64x2.extract_lane(gap, 1));
}

/** Finds two segments that cross or come within `tolerance`, unless one follows the other, and writes their numbers. */
export function findCrossing(
  out: usize,
  segments: usize,
  boxes: usize,
  followers: usize,
  count: i32,
  tolerance: f64,
): bool {
  for (let i = 0; i < count; i++) {
    const s = at(segments, 4 * i);
    for (let first = i - (i % RUN); first < count; first += RUN) {
      if (gapBetween(s, at(boxes, 4 * (first / RUN))) > tolerance) continue;
      for (let j = max(first, i + 1); j < min(count, first + RUN); j++) {
        const t = at(segments, 4 * j);
        if (getInt(followers, i) == j || getInt(followers, j) == i || gapBetween(s, t) > tolerance) continue;
        setInt(out, 0, i);
        setInt(out, 1, j);
        if (meet(s, t, tolerance * tolerance)) return true;
      }
    }
  }
  return false;
}
