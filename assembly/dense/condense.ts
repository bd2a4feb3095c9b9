// Reduction to tridiagonal and bidiagonal form by reflectors from both sides. The kernels work on S = Aᵀ.
// Updates are put off for a panel of steps: the true matrix is S − Xᴴ·Y, and each step adds two rows to X and Y.
import { at, get, set } from '../access';
import { combine } from '../vector/arithmetic';
import { addHermitianProduct } from './hermitian-vector';
import { makeReflector } from './householder';
import { ADJOINT_A, ADJOINT_B, COMPLEX, entry, planeOf } from './layout';
import { addProduct, productWorkspaceBytes } from './multiply';
import { clearRow, complexModulus, copyRow, gatherConjugates, realDot } from './rows';

const MOST_PENDING = 32;
/** The upper triangle is updated in bands of this many rows. */
const BAND_ROWS = 48;

/** The workspace for a matrix whose longer side is `length`. */
export function condenseWorkspaceBytes(length: i32): f64 {
  return productWorkspaceBytes() + 8.0 * (2 * MOST_PENDING + 1) * panelStride(length, COMPLEX);
}


@inline
function panelStride(length: i32, flags: i32): i32 {
  return ((max(length, MOST_PENDING) | 7) + 1) << (flags & COMPLEX ? 1 : 0);
}

/** Long panels favour the product, short ones the corrections that each step makes. */
@inline
function stepsPerPanel(remaining: i32): i32 {
  return min(remaining, remaining > 384 ? MOST_PENDING / 2 : remaining > 96 ? 8 : 4);
}

/** line −= (column `x` of X)ᴴ·Y, which brings a row of S up to date. */
function correctLine(
  line: usize,
  x: usize,
  y: usize,
  stride: i32,
  pending: i32,
  length: i32,
  flags: i32,
  scratch: usize,
): void {
  const plane = planeOf(stride, flags);
  gatherConjugates(scratch, plane, x, plane, stride, pending);
  addProduct(line, stride, -1, scratch, stride, y, stride, 1, length, pending, flags, 0);
}

/** out −= (vᵀ·Yᴴ)·X, which brings the product vᵀ·Sᴴ up to date. */
function correctProduct(
  out: usize,
  outLength: i32,
  v: usize,
  length: i32,
  x: usize,
  y: usize,
  stride: i32,
  pending: i32,
  flags: i32,
  scratch: usize,
): void {
  clearRow(scratch, planeOf(stride, flags), pending);
  addProduct(scratch, stride, 1, v, stride, y, stride, 1, pending, length, flags | ADJOINT_B, 0);
  addProduct(out, stride, -1, scratch, stride, x, stride, 1, outLength, pending, flags, 0);
}

/**
 * A = Q·T·Qᴴ, from the upper triangle of S. Row j of S becomes reflector j, from column 1 on. `diagonal` gets T's;
 * `below` gets its order − 1 subdiagonal entries, with imaginary parts `order` entries on. Flags: COMPLEX.
 */
export function tridiagonalize(
  s: usize,
  sStride: i32,
  order: i32,
  diagonal: usize,
  below: usize,
  flags: i32,
  workspace: usize,
): void {
  const stride = panelStride(order, flags);
  const plane = planeOf(stride, flags);
  const sPlane = planeOf(sStride, flags);
  const x = workspace + productWorkspaceBytes();
  const y = at(x, MOST_PENDING * stride);
  const scratch = at(y, MOST_PENDING * stride);
  for (let j = 0; j < order;) {
    let pending = 0;
    for (const end = j + stepsPerPanel(order - j); j < end; j++, pending += 2) {
      const length = order - j - 1;
      const line = entry(y, stride, pending, j);
      const v = line + 8;
      const w = at(v, stride);
      copyRow(line, plane, entry(s, sStride, j, j), sPlane, length + 1);
      correctLine(line, at(x, j), at(y, j), stride, pending, length + 1, flags, scratch);
      set(diagonal, j, get(line, 0));
      if (length == 0) return;
      makeReflector(v, plane, length, at(below, j), order);
      clearRow(at(s, j * sStride), sPlane, j + 1);
      copyRow(entry(s, sStride, j, j + 1), sPlane, v, plane, length);

      // H·A·H = A − v·wᴴ − w·vᴴ, with w = A·v − ½(vᴴAv)·v.
      clearRow(w, plane, length);
      addHermitianProduct(w, v, plane, entry(s, sStride, j + 1, j + 1), sStride, length);
      correctProduct(w, length, v, length, at(x, j + 1), at(y, j + 1), stride, pending, flags, scratch);
      const half = -0.5 * realDot(v, w, plane, length);
      combine(w, 1, w, half, v, length);
      if (plane) combine(at(w, plane), 1, at(w, plane), half, at(v, plane), length);
      copyRow(entry(x, stride, pending, j + 1), plane, w, plane, length);
      copyRow(entry(x, stride, pending + 1, j + 1), plane, v, plane, length);
    }
    for (let i = j; i < order; i += BAND_ROWS) {
      addProduct(
        entry(s, sStride, i, i),
        sStride,
        -1,
        at(x, i),
        stride,
        at(y, i),
        stride,
        min(BAND_ROWS, order - i),
        order - i,
        pending,
        flags | ADJOINT_A,
        workspace,
      );
    }
  }
}

/**
 * A = Q·B·Pᴴ with B upper bidiagonal, for S of order × length, order ≤ length. Row j of S becomes reflector j of Q,
 * and row j of `p`, zeroed by the caller, that of P from column 1 on. `chain` gets b₀₀, conj(b₀₁), b₁₁, …, with
 * imaginary parts 2·order entries on. Flags: COMPLEX.
 */
export function bidiagonalize(
  s: usize,
  sStride: i32,
  p: usize,
  pStride: i32,
  order: i32,
  length: i32,
  chain: usize,
  flags: i32,
  workspace: usize,
): void {
  const stride = panelStride(length, flags);
  const plane = planeOf(stride, flags);
  const sPlane = planeOf(sStride, flags);
  const x = workspace + productWorkspaceBytes();
  const y = at(x, MOST_PENDING * stride);
  const scratch = at(y, MOST_PENDING * stride);
  for (let j = 0; j < order;) {
    let pending = 0;
    for (const end = j + stepsPerPanel(order - j); j < end; j++, pending += 2) {
      const rows = order - j - 1;
      const columns = length - j;
      const corner = entry(s, sStride, j, j);
      const under = at(corner, sStride);

      const v = entry(y, stride, pending, j);
      copyRow(v, plane, corner, sPlane, columns);
      correctLine(v, at(x, j), at(y, j), stride, pending, columns, flags, scratch);
      makeReflector(v, plane, columns, at(chain, 2 * j), 2 * order);
      clearRow(at(s, j * sStride), sPlane, j);
      copyRow(corner, sPlane, v, plane, columns);
      if (rows == 0) return;
      const vImage = entry(x, stride, pending, j + 1);
      clearRow(vImage, plane, rows);
      addProduct(vImage, stride, 1, v, stride, under, sStride, 1, rows, columns, flags | ADJOINT_B, 0);
      correctProduct(vImage, rows, v, columns, at(x, j + 1), at(y, j), stride, pending, flags, scratch);

      // The same step on Sᴴ, for which X and Y change places.
      const u = at(vImage, stride);
      gatherConjugates(u, plane, under, sPlane, sStride, rows);
      correctLine(u, at(y, j), at(x, j + 1), stride, pending + 1, rows, flags, scratch);
      makeReflector(u, plane, rows, at(chain, 2 * j + 1), 2 * order);
      copyRow(entry(p, pStride, j, j + 1), planeOf(pStride, flags), u, plane, rows);
      const uImage = at(v, stride + 1);
      clearRow(uImage, plane, columns - 1);
      addProduct(uImage, stride, 1, u, stride, under + 8, sStride, 1, columns - 1, rows, flags, 0);
      correctProduct(
        uImage,
        columns - 1,
        u,
        rows,
        at(y, j + 1),
        at(x, j + 1),
        stride,
        pending + 1,
        flags,
        scratch,
      );
    }
    addProduct(
      entry(s, sStride, j, j),
      sStride,
      -1,
      at(x, j),
      stride,
      at(y, j),
      stride,
      order - j,
      length - j,
      pending,
      flags | ADJOINT_A,
      workspace,
    );
  }
}

/**
 * Replaces the real parts of `count` complex entries β, whose imaginary parts are `plane` entries on, by their moduli.
 * Writes the count + 1 phases p₀ = 1, pₖ₊₁ = pₖ·βₖ/|βₖ| as (re, im) pairs: the diagonal scaling that does so.
 */
export function removePhases(chain: usize, plane: i32, count: i32, phases: usize): void {
  let re = 1.0;
  let im = 0.0;
  for (let k = 0; k <= count; k++) {
    set(phases, 2 * k, re);
    set(phases, 2 * k + 1, im);
    if (k == count) return;
    const size = complexModulus(get(chain, k), get(chain, plane + k));
    if (size > 0) {
      const cosine = get(chain, k) / size;
      const sine = get(chain, plane + k) / size;
      const turned = re * cosine - im * sine;
      im = re * sine + im * cosine;
      const drift = complexModulus(turned, im);
      re = turned / drift;
      im /= drift;
    }
    set(chain, k, size);
  }
}

/** Multiplies column j of a complex matrix, so far real, by the pair at phases[j·step]. */
export function restorePhases(
  a: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  phases: usize,
  step: i32,
): void {
  for (let i = 0; i < rows; i++, a = at(a, stride)) {
    for (let j = 0; j < columns; j++) {
      set(a, (stride >> 1) + j, get(a, j) * get(phases, j * step + 1));
      set(a, j, get(a, j) * get(phases, j * step));
    }
  }
}
