// Matrix products: plain loops around the microkernel. See layout.ts for strides and flags.
import { at } from '../access';
import { transpose } from '../vector/transpose';
import { scaleBlock } from './blocks';
import {
  ADJOINT_A,
  ADJOINT_B,
  COMPLEX,
  CONJUGATE_A,
  CONJUGATE_B,
  entry,
  imaginary,
  LOWER_ONLY,
  TRANSPOSE_A,
  TRANSPOSE_B,
} from './layout';
import { addMatrixVector, addTransposedVector } from './matrix-vector';
import { addEdgeProduct, addPanelProduct } from './microkernel';
import { packPanel, PANEL_ROW_BYTES, PANEL_WIDTH } from './panels';

/** A block of the left factor stays in the second-level cache while the panels pass. */
const BLOCK_ROWS = 192;
const BLOCK_DEPTH = 256;
/** Not a power of two, so that the rows of a copied block fall in different cache sets. */
const BLOCK_STRIDE = BLOCK_DEPTH + 8;
/** With this many columns to serve, a block is worth copying so that it is read in one stream. */
const COPY_FROM_COLUMNS = 300;
const PANEL_BYTES = BLOCK_DEPTH * PANEL_ROW_BYTES;

/** The size of the `workspace` of products, triangular solves and Cholesky factors, whatever their order. */
export function productWorkspaceBytes(): i32 {
  return PANEL_BYTES + 8 * BLOCK_ROWS * BLOCK_STRIDE;
}

/** One block of A times a packed panel. Row i of C takes its first min(width, firstWidth + i) entries. */
@inline
function addStrip(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  panel: usize,
  rows: i32,
  depth: i32,
  width: i32,
  firstWidth: i32,
): void {
  let done = 0;
  if (width == PANEL_WIDTH) {
    if (firstWidth < width) {
      done = min(rows, PANEL_WIDTH);
      addEdgeProduct(c, cStride, factor, a, aStride, panel, done, depth, width, firstWidth);
    }
    const whole = (rows - done) & ~1;
    addPanelProduct(
      at(c, done * cStride),
      cStride,
      factor,
      at(a, done * aStride),
      aStride,
      panel,
      whole,
      depth,
    );
    done += whole;
  }
  if (done == rows) return;
  addEdgeProduct(
    at(c, done * cStride),
    cStride,
    factor,
    at(a, done * aStride),
    aStride,
    panel,
    rows - done,
    depth,
    width,
    firstWidth + done,
  );
}

function addBlockedProduct(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  b: usize,
  bStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  flags: i32,
  panel: usize,
): void {
  const isLower = (flags & LOWER_ONLY) != 0;
  const depthStep = flags & TRANSPOSE_B ? 1 : bStride;
  const laneStep = flags & TRANSPOSE_B ? bStride : 1;
  for (let top = 0; top < rows; top += BLOCK_ROWS) {
    const bottom = min(top + BLOCK_ROWS, rows);
    const right = isLower ? min(columns, bottom) : columns;
    const isCopied = (flags & TRANSPOSE_A) != 0 || (right >= COPY_FROM_COLUMNS && aStride > BLOCK_STRIDE);
    for (let p = 0; p < depth; p += BLOCK_DEPTH) {
      const length = min(BLOCK_DEPTH, depth - p);
      const block = isCopied ? panel + PANEL_BYTES : entry(a, aStride, top, p);
      const stride = isCopied ? length + 8 : aStride;
      if (flags & TRANSPOSE_A) {
        transpose(block, stride, entry(a, aStride, p, top), aStride, length, bottom - top);
      } else if (isCopied) {
        scaleBlock(block, stride, 1, entry(a, aStride, top, p), aStride, bottom - top, length);
      }
      for (let j = 0; j < right; j += PANEL_WIDTH) {
        const width = min(PANEL_WIDTH, right - j);
        const i = isLower ? max(top, j) : top;
        packPanel(panel, at(b, p * depthStep + j * laneStep), depthStep, laneStep, length, width);
        addStrip(
          entry(c, cStride, i, j),
          cStride,
          factor,
          at(block, (i - top) * stride),
          stride,
          panel,
          bottom - i,
          length,
          width,
          isLower ? i - j + 1 : width,
        );
      }
    }
  }
}

/** A product with a contiguous vector is bound by memory, and gains nothing from panels. */
function addRealProduct(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  b: usize,
  bStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  flags: i32,
  workspace: usize,
): void {
  if (rows == 1 && !(flags & (TRANSPOSE_A | LOWER_ONLY))) {
    if (flags & TRANSPOSE_B) addMatrixVector(c, factor, b, bStride, columns, depth, a);
    else addTransposedVector(c, factor, b, bStride, depth, columns, a);
  } else if (columns == 1 && cStride == 1 && (bStride == 1 || (flags & TRANSPOSE_B) != 0)) {
    if (flags & TRANSPOSE_A) addTransposedVector(c, factor, a, aStride, depth, rows, b);
    else addMatrixVector(c, factor, a, aStride, rows, depth, b);
  } else
    addBlockedProduct(c, cStride, factor, a, aStride, b, bStride, rows, columns, depth, flags, workspace);
}

/**
 * C += factor·op(A)·op(B), where C is rows × columns, op(A) rows × depth and op(B) depth × columns.
 * Flags: TRANSPOSE_ and CONJUGATE_ A and B, LOWER_ONLY, COMPLEX. C shares no entry with A or B.
 */
export function addProduct(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  b: usize,
  bStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  flags: i32,
  workspace: usize,
): void {
  if (rows <= 0 || columns <= 0 || depth <= 0) return;
  // Bit 0 of `term` picks the imaginary part of A, and bit 1 that of B.
  for (let term = 0, terms = flags & COMPLEX ? 4 : 1; term < terms; term++) {
    let signed = term == 3 ? -factor : factor;
    if (term & 1 && flags & CONJUGATE_A) signed = -signed;
    if (term & 2 && flags & CONJUGATE_B) signed = -signed;
    addRealProduct(
      term == 1 || term == 2 ? imaginary(c, cStride) : c,
      cStride,
      signed,
      term & 1 ? imaginary(a, aStride) : a,
      aStride,
      term & 2 ? imaginary(b, bStride) : b,
      bStride,
      rows,
      columns,
      depth,
      flags,
      workspace,
    );
  }
}

/**
 * The rank-k update C += factor·A·Aᴴ of the lower triangle of C, for A of order × depth.
 * Flags: COMPLEX, and TRANSPOSE_A for C += factor·Aᴴ·A with A of depth × order.
 */
export function addGram(
  c: usize,
  cStride: i32,
  factor: f64,
  a: usize,
  aStride: i32,
  order: i32,
  depth: i32,
  flags: i32,
  workspace: usize,
): void {
  const sides = flags & TRANSPOSE_A ? ADJOINT_A : ADJOINT_B;
  addProduct(
    c,
    cStride,
    factor,
    a,
    aStride,
    a,
    aStride,
    order,
    order,
    depth,
    sides | LOWER_ONLY | (flags & COMPLEX),
    workspace,
  );
}
