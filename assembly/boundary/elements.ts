// Exact layer potentials of straight elements, on which a density is linear through two Gauss nodes.
//
// With Φ = −ln(r/R)/2π, the single layer is S = ∫Φ·q and the double layer D = ∫∂ₙΦ·u. An element is m + s·h for s in
// [−1, 1], in complex numbers. A point z has the place ζ = (z − m)/h, and Λ = ∫ds/(s − ζ) = log((ζ − 1)/(ζ + 1)).
// Two points share the lanes.
import { at, get, getPair, getSome, plusProduct, set, setPair, subtractProduct } from '../access';
import { logPair } from '../elementary/exponential';
import { atan2Pair } from '../elementary/trigonometric';

const GAUSS_NODE: f64 = 0.5773502691896257;
const ROOT_THREE: f64 = 1.7320508075688772;

/** The record of an element: m, 1/h, |h|, (|h|/R)⁴, and 1 if the domain lies to its left or else −1. */
const RECORD = 8;
const MIDDLE_X = 0,
  MIDDLE_Y = 1,
  INVERSE_X = 2,
  INVERSE_Y = 3,
  HALF = 4,
  SHRINK = 5,
  SIDE = 6;


@inline
function field(record: usize, index: i32): v128 {
  return v128.load64_splat(at(record, index));
}

/** From segments (x₀, y₀, x₁, y₁), writes a record of 8 numbers and two nodes for each. */
export function describeElements(
  records: usize,
  xs: usize,
  ys: usize,
  segments: usize,
  sides: usize,
  count: i32,
  reach: f64,
): void {
  for (let e = 0; e < count; e++, records = at(records, RECORD), segments = at(segments, 4)) {
    const hx = 0.5 * (get(segments, 2) - get(segments, 0)),
      hy = 0.5 * (get(segments, 3) - get(segments, 1));
    const mx = get(segments, 0) + hx,
      my = get(segments, 1) + hy;
    const square = hx * hx + hy * hy,
      share = square / (reach * reach);
    setPair(records, MIDDLE_X, f64x2(mx, my));
    setPair(records, INVERSE_X, f64x2(hx / square, -hy / square));
    setPair(records, HALF, f64x2(sqrt(square), share * share));
    set(records, SIDE, get(sides, e));
    setPair(xs, 2 * e, f64x2(mx - GAUSS_NODE * hx, mx + GAUSS_NODE * hx));
    setPair(ys, 2 * e, f64x2(my - GAUSS_NODE * hy, my + GAUSS_NODE * hy));
  }
}

/** What two points see of an element takes 6 pairs: ζ, Λ, ∫ln(r/R) ds and ∫s·ln r ds. */
const VIEW = 12;
const PLACE_X = 0,
  PLACE_Y = 2,
  LOG_RATIO = 4,
  ANGLE = 6,
  LOG_MEAN = 8,
  LOG_MOMENT = 10;

/** The views of `count` elements. The points are the nodes of element `own`, if that is among them. */
function viewElements(views: usize, x: v128, y: v128, records: usize, count: i32, own: i32): void {
  const one = f64x2.splat(1),
    half = f64x2.splat(0.5);
  // Short loops with one function each keep the processor's pipelines full.
  for (let e = 0, r = records, v = views; e < count; e++, r = at(r, RECORD), v = at(v, VIEW)) {
    const dx = f64x2.sub(x, field(r, MIDDLE_X)),
      dy = f64x2.sub(y, field(r, MIDDLE_Y));
    const along = subtractProduct(f64x2.mul(dx, field(r, INVERSE_X)), dy, field(r, INVERSE_Y));
    const across = plusProduct(f64x2.mul(dx, field(r, INVERSE_Y)), dy, field(r, INVERSE_X));
    const height = f64x2.mul(across, across);
    const ahead = f64x2.sub(along, one),
      behind = f64x2.add(along, one);
    const toEnd = plusProduct(height, ahead, ahead),
      toStart = plusProduct(height, behind, behind);
    setPair(v, PLACE_X, along);
    setPair(v, PLACE_Y, across);
    setPair(v, LOG_RATIO, f64x2.div(toEnd, toStart));
    setPair(v, LOG_MEAN, f64x2.mul(f64x2.mul(toEnd, toStart), field(r, SHRINK)));
    setPair(v, ANGLE, plusProduct(height, ahead, behind));
  }
  for (let e = 0, v = views; e < count; e++, v = at(v, VIEW)) {
    setPair(v, LOG_RATIO, f64x2.mul(half, logPair(getPair(v, LOG_RATIO))));
    setPair(v, LOG_MEAN, f64x2.mul(half, logPair(getPair(v, LOG_MEAN))));
  }
  for (let e = 0, v = views; e < count; e++, v = at(v, VIEW))
    setPair(v, ANGLE, atan2Pair(f64x2.add(getPair(v, PLACE_Y), getPair(v, PLACE_Y)), getPair(v, ANGLE)));
  if (own >= 0 && own < count) {
    setPair(views, VIEW * own + PLACE_Y, f64x2.splat(0));
    setPair(views, VIEW * own + ANGLE, f64x2.splat(0));
  }
  for (let e = 0, v = views; e < count; e++, v = at(v, VIEW)) {
    const a = getPair(v, PLACE_X),
      b = getPair(v, PLACE_Y),
      ratio = getPair(v, LOG_RATIO),
      angle = getPair(v, ANGLE);
    // ∫ln|s − ζ| = ln|ζ² − 1| − Re ζΛ − 2, and ∫s·ln|s − ζ| = Re((1 − ζ²)Λ/2 − ζ).
    const mean = plusProduct(subtractProduct(getPair(v, LOG_MEAN), a, ratio), b, angle);
    const bend = f64x2.mul(half, plusProduct(subtractProduct(one, a, a), b, b));
    setPair(v, LOG_MEAN, f64x2.sub(mean, f64x2.splat(2)));
    setPair(v, LOG_MOMENT, f64x2.sub(plusProduct(f64x2.mul(bend, ratio), f64x2.mul(a, b), angle), a));
  }
}

export function elementWorkspaceBytes(count: i32): f64 {
  return 8.0 * VIEW * count;
}

/** From the integrals against 1 and s to those against the two shape functions, in the rows of the two points. */
@inline
function storeShapes(row: usize, next: usize, column: i32, factor: v128, mean: v128, moment: v128): void {
  const tilt = f64x2.mul(moment, f64x2.splat(ROOT_THREE));
  const first = f64x2.mul(factor, f64x2.sub(mean, tilt)),
    second = f64x2.mul(factor, f64x2.add(mean, tilt));
  setPair(next, column, v128.shuffle<f64>(first, second, 1, 3));
  setPair(row, column, v128.shuffle<f64>(first, second, 0, 2));
}

function storeLayers(
  single: usize,
  double: usize,
  step: i32,
  views: usize,
  records: usize,
  count: i32,
): void {
  const factor = f64x2.splat(-0.25 / Math.PI);
  for (let e = 0, r = records, v = views; e < count; e++, r = at(r, RECORD), v = at(v, VIEW)) {
    const angle = getPair(v, ANGLE);
    const moment = plusProduct(
      f64x2.mul(getPair(v, PLACE_X), angle),
      getPair(v, PLACE_Y),
      getPair(v, LOG_RATIO),
    );
    const length = f64x2.mul(factor, field(r, HALF));
    storeShapes(single, at(single, step), 2 * e, length, getPair(v, LOG_MEAN), getPair(v, LOG_MOMENT));
    storeShapes(double, at(double, step), 2 * e, f64x2.mul(factor, field(r, SIDE)), angle, moment);
  }
}

/**
 * Writes S and the principal value of D: a row for each point, and two columns for each element. Points 0 and 1 are the
 * nodes of element `own`, the next two those of the next, and so on; a point beyond those lies on no element.
 */
export function elementLayers(
  single: usize,
  double: usize,
  stride: i32,
  xs: usize,
  ys: usize,
  points: i32,
  records: usize,
  count: i32,
  own: i32,
  workspace: usize,
): void {
  for (let i = 0; i < points; i += 2) {
    const isPair = i + 1 < points;
    viewElements(workspace, getSome(xs, i, isPair), getSome(ys, i, isPair), records, count, own + (i >> 1));
    storeLayers(
      at(single, i * stride),
      at(double, i * stride),
      isPair ? stride : 0,
      workspace,
      records,
      count,
    );
  }
}

/** Adds the gradients in the middle and in the half of an element to the columns of its two ends, in two rows. */
@inline
function addToEnds(row: usize, next: usize, middleX: v128, middleY: v128, halfX: v128, halfY: v128): void {
  const factor = f64x2.splat(0.25 / Math.PI);
  for (let end = 0; end < 4; end += 2) {
    const x = f64x2.mul(factor, end ? f64x2.add(middleX, halfX) : f64x2.sub(middleX, halfX));
    const y = f64x2.mul(factor, end ? f64x2.add(middleY, halfY) : f64x2.sub(middleY, halfY));
    setPair(row, end, f64x2.add(getPair(row, end), v128.shuffle<f64>(x, y, 0, 2)));
    setPair(next, end, f64x2.add(getPair(next, end), v128.shuffle<f64>(x, y, 1, 3)));
  }
}

/** The two rows of `elementMotions` for the nodes of element `own`, from the views of the elements from `first` on. */
function motionRows(
  row: usize,
  stride: i32,
  views: usize,
  records: usize,
  densities: usize,
  first: i32,
  count: i32,
  firstMoving: i32,
  own: i32,
): void {
  const two = f64x2.splat(2),
    next = at(row, stride);
  let pullX = f64x2.splat(0),
    pullY = f64x2.splat(0);
  for (let e = first, v = views; e < count; e++, v = at(v, VIEW)) {
    const r = at(records, RECORD * e),
      d = at(densities, 4 * e);
    const a = getPair(v, PLACE_X),
      b = getPair(v, PLACE_Y),
      ratio = getPair(v, LOG_RATIO),
      angle = getPair(v, ANGLE);
    // For f = f₀ + f₁s, C[f] = ∫f/(s − ζ) = f(ζ)Λ + 2f₁, and C′[f] = f₁Λ + 2f(ζ)/(ζ² − 1).
    const poleX = subtractProduct(f64x2.sub(f64x2.mul(a, a), f64x2.splat(1)), b, b),
      poleY = f64x2.mul(two, f64x2.mul(a, b));
    const inverse = f64x2.div(two, plusProduct(f64x2.mul(poleX, poleX), poleY, poleY));
    const uX = f64x2.mul(inverse, plusProduct(field(d, 0), field(d, 1), a)),
      uY = f64x2.mul(inverse, f64x2.mul(field(d, 1), b));
    const slopeX = plusProduct(plusProduct(f64x2.mul(field(d, 1), ratio), uX, poleX), uY, poleY);
    const slopeY = subtractProduct(plusProduct(f64x2.mul(field(d, 1), angle), uY, poleX), uX, poleY);
    const qX = plusProduct(field(d, 2), field(d, 3), a),
      qY = f64x2.mul(field(d, 3), b);
    const sumX = subtractProduct(plusProduct(f64x2.mul(two, field(d, 3)), qX, ratio), qY, angle);
    const sumY = plusProduct(f64x2.mul(qX, angle), qY, ratio);
    // The term changes by Re(K·(dz − dm − ζ·dh)), with K = (i·side·C′[u] − |h|·C[q])/h. Its own nodes keep their ζ.
    const kept = f64x2.splat(e == own ? 0 : 1);
    const wX = f64x2.mul(
      kept,
      f64x2.neg(plusProduct(f64x2.mul(field(r, SIDE), slopeY), field(r, HALF), sumX)),
    );
    const wY = f64x2.mul(kept, subtractProduct(f64x2.mul(field(r, SIDE), slopeX), field(r, HALF), sumY));
    const kX = subtractProduct(f64x2.mul(wX, field(r, INVERSE_X)), wY, field(r, INVERSE_Y));
    const kY = plusProduct(f64x2.mul(wX, field(r, INVERSE_Y)), wY, field(r, INVERSE_X));
    pullX = f64x2.add(pullX, kX);
    pullY = f64x2.sub(pullY, kY);
    if (e < firstMoving) continue;
    // And by this times d|h|/|h|.
    const stretch = f64x2.mul(
      field(r, HALF),
      plusProduct(
        f64x2.mul(field(d, 2), f64x2.add(getPair(v, LOG_MEAN), two)),
        field(d, 3),
        getPair(v, LOG_MOMENT),
      ),
    );
    const halfX = plusProduct(subtractProduct(f64x2.mul(stretch, field(r, INVERSE_X)), kX, a), kY, b);
    const halfY = subtractProduct(plusProduct(f64x2.mul(kX, b), kY, a), stretch, field(r, INVERSE_Y));
    const column = 4 * (e - firstMoving);
    addToEnds(at(row, column), at(next, column), f64x2.neg(kX), kY, halfX, halfY);
  }
  if (own < firstMoving) return;
  const places = f64x2(-GAUSS_NODE, GAUSS_NODE),
    column = 4 * (own - firstMoving);
  addToEnds(
    at(row, column),
    at(next, column),
    pullX,
    pullY,
    f64x2.mul(places, pullX),
    f64x2.mul(places, pullY),
  );
}

/**
 * Adds the derivative of D·u − S·q at the nodes, a row each, in the coordinates of the segments from `firstMoving` on,
 * a column each. The workspace takes 4 more numbers for each element than `elementWorkspaceBytes` says.
 */
export function elementMotions(
  out: usize,
  stride: i32,
  xs: usize,
  ys: usize,
  records: usize,
  count: i32,
  firstMoving: i32,
  values: usize,
  slopes: usize,
  workspace: usize,
): void {
  const densities = at(workspace, VIEW * count);
  for (let k = 0; k < 2 * count; k++) {
    const nodal = at(k & 1 ? slopes : values, k & ~1);
    set(densities, 2 * k, 0.5 * (get(nodal, 1) + get(nodal, 0)));
    set(densities, 2 * k + 1, 0.5 * ROOT_THREE * (get(nodal, 1) - get(nodal, 0)));
  }
  for (let own = 0; own < count; own++) {
    const first = own < firstMoving ? firstMoving : 0;
    const x = getPair(xs, 2 * own),
      y = getPair(ys, 2 * own);
    viewElements(workspace, x, y, at(records, RECORD * first), count - first, own - first);
    motionRows(
      at(out, 2 * own * stride),
      stride,
      workspace,
      records,
      densities,
      first,
      count,
      firstMoving,
      own,
    );
  }
}
