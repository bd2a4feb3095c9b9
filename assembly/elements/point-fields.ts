// Plane vector fields at points that are sorted by triangle: those of cell c are starts[c] to starts[c + 1].
//
// A field has an x row and a y row of `width` experiments at each point; the width is even, and they share the lanes. `slopes` has
// the local × 2 gradients of the basis at each point, and `shares` its barycentric coordinates. A tensor has xx, xy and yy at each
// vertex of each cell.
import { at, get, getInt, getPair, plusProduct, set, setPair, sumOfPair } from '../access';
import { intAt } from '../sparse/integers';

/** The gradients of u, which has a row for each unknown. The workspace is 2·local numbers. */
export function gradientsAtPoints(
  out: usize,
  u: usize,
  width: i32,
  starts: usize,
  cells: i32,
  slopes: usize,
  unknowns: usize,
  local: i32,
  workspace: usize,
): void {
  for (let c = 0; c < cells; c++, unknowns = intAt(unknowns, local)) {
    const first = getInt(starts, c),
      end = getInt(starts, c + 1);
    for (let l = 0; l < width && first < end; l += 2) {
      for (let i = 0; i < local; i++) setPair(workspace, 2 * i, getPair(u, getInt(unknowns, i) * width + l));
      for (let p = first; p < end; p++) {
        let x = f64x2.splat(0),
          y = x;
        for (
          let own = workspace, slope = at(slopes, 2 * local * p), stop = at(workspace, 2 * local);
          own < stop;
          own += 16, slope += 16
        ) {
          const value = v128.load(own);
          x = plusProduct(x, value, v128.load64_splat(slope));
          y = plusProduct(y, value, v128.load64_splat(slope, 8));
        }
        setPair(out, 2 * p * width + l, x);
        setPair(out, (2 * p + 1) * width + l, y);
      }
    }
  }
}

/** The transpose: adds Σ field·∇φ to the row of each unknown. */
export function addGradientLoads(
  out: usize,
  field: usize,
  width: i32,
  starts: usize,
  cells: i32,
  slopes: usize,
  unknowns: usize,
  local: i32,
): void {
  for (let c = 0; c < cells; c++, unknowns = intAt(unknowns, local)) {
    const first = getInt(starts, c),
      end = getInt(starts, c + 1);
    for (let l = 0; l < width && first < end; l += 2) {
      // Two unknowns share each pass over the points.
      for (let i = 0; i < local; i += 2) {
        const other = min(i + 1, local - 1),
          ahead = <usize>(16 * (other - i));
        let a = f64x2.splat(0),
          b = a;
        for (
          let p = first, own = at(field, 2 * first * width + l), slope = at(slopes, 2 * (local * first + i));
          p < end;
          p++, own = at(own, 2 * width), slope = at(slope, 2 * local)
        ) {
          const x = v128.load(own),
            y = getPair(own, width);
          a = f64x2.add(
            a,
            plusProduct(f64x2.mul(x, v128.load64_splat(slope)), y, v128.load64_splat(slope, 8)),
          );
          b = f64x2.add(
            b,
            plusProduct(
              f64x2.mul(x, v128.load64_splat(slope + ahead)),
              y,
              v128.load64_splat(slope + ahead, 8),
            ),
          );
        }
        const row = getInt(unknowns, i) * width + l,
          next = getInt(unknowns, other) * width + l;
        setPair(out, row, f64x2.add(getPair(out, row), a));
        if (other > i) setPair(out, next, f64x2.add(getPair(out, next), b));
      }
    }
  }
}


@inline
function componentAt(tensor: usize, share: usize, k: i32): v128 {
  return f64x2.splat(
    get(share, 0) * get(tensor, k) + get(share, 1) * get(tensor, 3 + k) + get(share, 2) * get(tensor, 6 + k),
  );
}

/** out = tensor·field, plus `added` unless that is null. Either may be `out`. */
export function applyTensor(
  out: usize,
  added: usize,
  tensor: usize,
  field: usize,
  width: i32,
  starts: usize,
  cells: i32,
  shares: usize,
): void {
  for (let c = 0; c < cells; c++, tensor = at(tensor, 9)) {
    for (let p = getInt(starts, c), end = getInt(starts, c + 1); p < end; p++) {
      const share = at(shares, 3 * p);
      const xx = componentAt(tensor, share, 0),
        xy = componentAt(tensor, share, 1),
        yy = componentAt(tensor, share, 2);
      for (let k = 2 * p * width, stop = k + width; k < stop; k += 2) {
        const x = getPair(field, k),
          y = getPair(field, k + width);
        const across = plusProduct(f64x2.mul(xx, x), xy, y),
          up = plusProduct(f64x2.mul(xy, x), yy, y);
        setPair(out, k, added ? f64x2.add(across, getPair(added, k)) : across);
        setPair(out, k + width, added ? f64x2.add(up, getPair(added, k + width)) : up);
      }
    }
  }
}

/** Adds the derivative of Σ second·tensor·first in the tensor. */
export function addOuterProducts(
  out: usize,
  first: usize,
  second: usize,
  width: i32,
  starts: usize,
  cells: i32,
  shares: usize,
): void {
  for (let c = 0; c < cells; c++, out = at(out, 9)) {
    for (let p = getInt(starts, c), end = getInt(starts, c + 1); p < end; p++) {
      let xx = f64x2.splat(0),
        xy = xx,
        yy = xx;
      for (let k = 2 * p * width, stop = k + width; k < stop; k += 2) {
        const x = getPair(first, k),
          y = getPair(first, k + width),
          u = getPair(second, k),
          v = getPair(second, k + width);
        xx = plusProduct(xx, x, u);
        xy = plusProduct(plusProduct(xy, x, v), y, u);
        yy = plusProduct(yy, y, v);
      }
      const head = f64x2(sumOfPair(xx), sumOfPair(xy)),
        tail = sumOfPair(yy);
      for (let v = 0; v < 3; v++) {
        const share = get(shares, 3 * p + v);
        setPair(out, 3 * v, plusProduct(getPair(out, 3 * v), head, f64x2.splat(share)));
        set(out, 3 * v + 2, get(out, 3 * v + 2) + share * tail);
      }
    }
  }
}

/** The 9 × 9 matrix of Σ weight·|tensor·field|² on each cell. The weights are shaped as a field. */
export function tensorGrams(
  out: usize,
  field: usize,
  weights: usize,
  width: i32,
  starts: usize,
  cells: i32,
  shares: usize,
): void {
  memory.fill(out, 0, <usize>cells * 81 * 8);
  for (let c = 0; c < cells; c++, out = at(out, 81)) {
    for (let p = getInt(starts, c), end = getInt(starts, c + 1); p < end; p++) {
      let g00 = 0.0,
        g01 = 0.0,
        g11 = 0.0,
        g12 = 0.0,
        g22 = 0.0;
      for (let k = 2 * p * width, stop = k + width; k < stop; k++) {
        const x = get(field, k),
          y = get(field, k + width),
          u = get(weights, k),
          v = get(weights, k + width);
        g00 += u * x * x;
        g01 += u * x * y;
        g11 += u * y * y + v * x * x;
        g12 += v * x * y;
        g22 += v * y * y;
      }
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const share = f64x2.splat(get(shares, 3 * p + i) * get(shares, 3 * p + j)),
            block = at(out, 27 * i + 3 * j);
          setPair(block, 0, plusProduct(getPair(block, 0), share, f64x2(g00, g01)));
          setPair(block, 9, plusProduct(getPair(block, 9), share, f64x2(g01, g11)));
          setPair(block, 19, plusProduct(getPair(block, 19), share, f64x2(g12, g22)));
          set(block, 11, get(block, 11) + f64x2.extract_lane(share, 0) * g12);
        }
      }
    }
  }
}
