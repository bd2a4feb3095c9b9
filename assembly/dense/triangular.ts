// Triangular solves. Recursion leaves all but a narrow band along the diagonal to the matrix product.
import { at, get, getPair, plusProduct, set, setPair } from '../access';
import {
  COMPLEX,
  CONJUGATE_A,
  CONJUGATE_B,
  entry,
  imaginary,
  RIGHT_SIDE,
  splitPoint,
  TRANSPOSE_A,
  TRANSPOSE_B,
  UNIT_DIAGONAL,
  UPPER,
} from './layout';
import { addProduct } from './multiply';
import { packPanel, PANEL_ROW_BYTES, PANEL_WIDTH, unpackPanel } from './panels';

const LEAF_ORDER = 32;
/** From the real panel of a leaf to the imaginary one, in entries. */
const IMAGINARY_PANEL = LEAF_ORDER * PANEL_WIDTH;

/** xᵢ = (xᵢ − Σⱼ₍ⱼ<ᵢ₎ tᵢⱼ·xⱼ) / tᵢᵢ, where tᵢⱼ = t[i·rowStep + j·columnStep] and xᵢ is the panel row at x[i·xStep]. */
function substitute(
  x: usize,
  xStep: i32,
  t: usize,
  rowStep: i32,
  columnStep: i32,
  order: i32,
  flags: i32,
): void {
  for (let i = 0, row = x; i < order; i++, row = at(row, xStep), t = at(t, rowStep)) {
    let s0 = v128.load(row),
      s1 = v128.load(row, 16),
      s2 = v128.load(row, 32),
      s3 = v128.load(row, 48);
    let coefficient = t;
    for (let known = x; known != row; known = at(known, xStep), coefficient = at(coefficient, columnStep)) {
      const weight = v128.load64_splat(coefficient);
      s0 = f64x2.sub(s0, f64x2.mul(weight, v128.load(known)));
      s1 = f64x2.sub(s1, f64x2.mul(weight, v128.load(known, 16)));
      s2 = f64x2.sub(s2, f64x2.mul(weight, v128.load(known, 32)));
      s3 = f64x2.sub(s3, f64x2.mul(weight, v128.load(known, 48)));
    }
    if (!(flags & UNIT_DIAGONAL)) {
      const pivot = v128.load64_splat(coefficient);
      s0 = f64x2.div(s0, pivot);
      s1 = f64x2.div(s1, pivot);
      s2 = f64x2.div(s2, pivot);
      s3 = f64x2.div(s3, pivot);
    }
    v128.store(row, s0);
    v128.store(row, s1, 16);
    v128.store(row, s2, 32);
    v128.store(row, s3, 48);
  }
}

/** `substitute` for one right-hand side where it lies. By columns, the updates do not wait for one another. */
function substituteOne(
  x: usize,
  xStep: i32,
  t: usize,
  rowStep: i32,
  columnStep: i32,
  order: i32,
  flags: i32,
): void {
  for (let left = order - 1; left >= 0; left--, x = at(x, xStep), t = at(t, rowStep + columnStep)) {
    const known = flags & UNIT_DIAGONAL ? get(x, 0) : get(x, 0) / get(t, 0);
    set(x, 0, known);
    for (let i = 0, target = x, coefficient = t; i < left; i++) {
      target = at(target, xStep);
      coefficient = at(coefficient, rowStep);
      set(target, 0, get(target, 0) - get(coefficient, 0) * known);
    }
  }
}

/** `substitute` on the first `width` lanes of a complex panel; t's imaginary parts are `tPlane` entries on. */
function substituteComplex(
  x: usize,
  xStep: i32,
  t: usize,
  rowStep: i32,
  columnStep: i32,
  order: i32,
  flags: i32,
  tPlane: i32,
  width: i32,
): void {
  const sign: f64 = flags & CONJUGATE_A ? -1 : 1;
  for (let i = 0; i < order; i++, t = at(t, rowStep)) {
    for (let lane = 0; lane < width; lane += 2) {
      let known = at(x, lane);
      let coefficient = t;
      let re = getPair(known, i * xStep);
      let im = getPair(known, i * xStep + IMAGINARY_PANEL);
      for (let j = 0; j < i; j++, known = at(known, xStep), coefficient = at(coefficient, columnStep)) {
        const tRe = v128.load64_splat(coefficient);
        const tIm = f64x2.splat(sign * get(coefficient, tPlane));
        const xRe = v128.load(known);
        const xIm = getPair(known, IMAGINARY_PANEL);
        re = f64x2.sub(re, f64x2.sub(f64x2.mul(tRe, xRe), f64x2.mul(tIm, xIm)));
        im = f64x2.sub(im, plusProduct(f64x2.mul(tRe, xIm), tIm, xRe));
      }
      if (!(flags & UNIT_DIAGONAL)) {
        // x / t = x·conj(u) / (|u|²·size) with u = t / size, which squares nothing large or small.
        const size = max(abs(get(coefficient, 0)), abs(get(coefficient, tPlane)));
        const uRe = get(coefficient, 0) / size;
        const uIm = (sign * get(coefficient, tPlane)) / size;
        const divisor = f64x2.splat((uRe * uRe + uIm * uIm) * size);
        const turned = plusProduct(f64x2.mul(re, f64x2.splat(uRe)), im, f64x2.splat(uIm));
        im = f64x2.div(plusProduct(f64x2.mul(im, f64x2.splat(uRe)), re, f64x2.splat(-uIm)), divisor);
        re = f64x2.div(turned, divisor);
      }
      v128.store(known, re);
      setPair(known, IMAGINARY_PANEL, im);
    }
  }
}

/** Whether unknown i is weighted by column i of the stored triangle. X·T = B is solved as Tᵀ·Xᵀ = Bᵀ. */
@inline
function readsColumns(flags: i32): bool {
  return ((flags & TRANSPOSE_A) != 0) != ((flags & RIGHT_SIDE) != 0);
}


@inline
function runsForward(flags: i32): bool {
  return readsColumns(flags) == ((flags & UPPER) != 0);
}

function solveLeaf(
  b: usize,
  bStride: i32,
  t: usize,
  tStride: i32,
  order: i32,
  count: i32,
  flags: i32,
  panel: usize,
): void {
  const depthStep = flags & RIGHT_SIDE ? 1 : bStride;
  const laneStep = flags & RIGHT_SIDE ? bStride : 1;
  // Back substitution is forward substitution from the last entry, with every step negated.
  const direction = runsForward(flags) ? 1 : -1;
  const start = direction > 0 ? 0 : order - 1;
  const rowStep = direction * (readsColumns(flags) ? 1 : tStride);
  const columnStep = direction * (readsColumns(flags) ? tStride : 1);
  const corner = entry(t, tStride, start, start);
  if (count == 1 && !(flags & COMPLEX)) {
    substituteOne(at(b, start * depthStep), direction * depthStep, corner, rowStep, columnStep, order, flags);
    return;
  }
  const x = panel + <usize>start * PANEL_ROW_BYTES;
  for (let lane = 0; lane < count; lane += PANEL_WIDTH, b = at(b, PANEL_WIDTH * laneStep)) {
    const width = min(PANEL_WIDTH, count - lane);
    packPanel(panel, b, depthStep, laneStep, order, width);
    if (flags & COMPLEX) {
      packPanel(at(panel, IMAGINARY_PANEL), imaginary(b, bStride), depthStep, laneStep, order, width);
      substituteComplex(
        x,
        direction * PANEL_WIDTH,
        corner,
        rowStep,
        columnStep,
        order,
        flags,
        tStride >> 1,
        width,
      );
      unpackPanel(at(panel, IMAGINARY_PANEL), imaginary(b, bStride), depthStep, laneStep, order, width);
    } else substitute(x, direction * PANEL_WIDTH, corner, rowStep, columnStep, order, flags);
    unpackPanel(panel, b, depthStep, laneStep, order, width);
  }
}

/**
 * Overwrites B (order × count) with op(T)⁻¹·B or, with RIGHT_SIDE, B (count × order) with B·op(T)⁻¹.
 * Only T's triangle is read: the lower, unless UPPER. Other flags: TRANSPOSE_A, CONJUGATE_A, UNIT_DIAGONAL, COMPLEX.
 * A zero on the diagonal gives infinities or NaN.
 */
export function solveTriangular(
  b: usize,
  bStride: i32,
  t: usize,
  tStride: i32,
  order: i32,
  count: i32,
  flags: i32,
  workspace: usize,
): void {
  if (order <= (flags & COMPLEX || count < 4 ? LEAF_ORDER / 2 : LEAF_ORDER)) {
    solveLeaf(b, bStride, t, tStride, order, count, flags, workspace);
    return;
  }
  const split = splitPoint(order);
  const early = runsForward(flags) ? 0 : split;
  const late = split - early;
  const earlyOrder = early == 0 ? split : order - split;
  const lateOrder = order - earlyOrder;
  const step = flags & RIGHT_SIDE ? 1 : bStride;
  const known = at(b, early * step);
  const rest = at(b, late * step);
  const coupling = flags & UPPER ? at(t, split) : at(t, split * tStride);
  solveTriangular(
    known,
    bStride,
    entry(t, tStride, early, early),
    tStride,
    earlyOrder,
    count,
    flags,
    workspace,
  );
  if (flags & RIGHT_SIDE) {
    const onRight = (flags & TRANSPOSE_A ? TRANSPOSE_B : 0) | (flags & CONJUGATE_A ? CONJUGATE_B : 0);
    addProduct(
      rest,
      bStride,
      -1,
      known,
      bStride,
      coupling,
      tStride,
      count,
      lateOrder,
      earlyOrder,
      onRight | (flags & COMPLEX),
      workspace,
    );
  } else {
    addProduct(
      rest,
      bStride,
      -1,
      coupling,
      tStride,
      known,
      bStride,
      lateOrder,
      count,
      earlyOrder,
      flags,
      workspace,
    );
  }
  solveTriangular(rest, bStride, entry(t, tStride, late, late), tStride, lateOrder, count, flags, workspace);
}
