// Products Q = H₀·H₁⋯ of reflectors, applied to vectors that are the rows of a matrix.
// Reflector j is row j of V, and its first j entries are stored zeros.
import { at } from '../access';
import { clearFromDiagonal } from './blocks';
import { reflectRows } from './householder';
import {
  ADJOINT_A,
  ADJOINT_B,
  COMPLEX,
  CONJUGATE_A,
  entry,
  LOWER_ONLY,
  RIGHT_SIDE,
  TRANSPOSE_A,
  TRANSPOSE_B,
  UNIT_DIAGONAL,
} from './layout';
import { addProduct, productWorkspaceBytes } from './multiply';
import { solveTriangular } from './triangular';

export const REFLECTOR_BLOCK = 32;
/** With fewer vectors or shorter ones, the Gram matrix of a block costs more than the products save. */
const FEWEST_ROWS = 8;
const SHORTEST_LENGTH = 40;

/** The workspace for reflecting `rows` vectors, or for a QR factorisation of that many columns. */
export function reflectorWorkspaceBytes(rows: i32): f64 {
  return productWorkspaceBytes() + 16.0 * REFLECTOR_BLOCK * (REFLECTOR_BLOCK + rows);
}

/** Q = I − V·L⁻ᴴ·Vᴴ, where L is the lower triangle of VᴴV with ones on its diagonal (the UT transform). */
function reflectByBlock(
  c: usize,
  cStride: i32,
  rows: i32,
  v: usize,
  vStride: i32,
  count: i32,
  length: i32,
  flags: i32,
  workspace: usize,
): void {
  const field = flags & COMPLEX;
  const stride = field ? 2 * count : count;
  const gram = workspace + productWorkspaceBytes();
  const weights = at(gram, count * stride);
  clearFromDiagonal(gram, 0, 1, (count + rows) * stride, 0);
  addProduct(
    gram,
    stride,
    1,
    v,
    vStride,
    v,
    vStride,
    count,
    count,
    length,
    field | CONJUGATE_A | TRANSPOSE_B | LOWER_ONLY,
    workspace,
  );
  addProduct(weights, stride, 1, c, cStride, v, vStride, rows, count, length, field | ADJOINT_B, workspace);
  const form = flags & TRANSPOSE_A ? TRANSPOSE_A : CONJUGATE_A;
  solveTriangular(
    weights,
    stride,
    gram,
    stride,
    count,
    rows,
    field | form | RIGHT_SIDE | UNIT_DIAGONAL,
    workspace,
  );
  addProduct(c, cStride, -1, weights, stride, v, vStride, rows, length, count, field, workspace);
}

/** Replaces each row x of C, of `length` entries, by Q·x. Flags: COMPLEX, and ADJOINT_A for Qᴴ·x. */
export function applyReflectors(
  c: usize,
  cStride: i32,
  rows: i32,
  v: usize,
  vStride: i32,
  count: i32,
  length: i32,
  flags: i32,
  workspace: usize,
): void {
  const size =
    rows < FEWEST_ROWS || length < SHORTEST_LENGTH ? 1 : length < 256 ? REFLECTOR_BLOCK / 2 : REFLECTOR_BLOCK;
  const blocks = (count + size - 1) / size;
  for (let block = 0; block < blocks; block++) {
    const j = size * (flags & ADJOINT_A ? block : blocks - 1 - block);
    const first = entry(v, vStride, j, j);
    if (size == 1) reflectRows(at(c, j), cStride, rows, first, vStride, length - j, flags);
    else
      reflectByBlock(
        at(c, j),
        cStride,
        rows,
        first,
        vStride,
        min(size, count - j),
        length - j,
        flags,
        workspace,
      );
  }
}
