import { get, set } from '../access';
import { addGram, addProduct, factorCholesky, productWorkspaceBytes, solveTriangular } from '../dense';
import { RIGHT_SIDE, TRANSPOSE_A, TRANSPOSE_B, UPPER } from '../dense/layout';
import { zeros } from './support';

const STRIDE = 45;
const workspace = zeros(productWorkspaceBytes() >> 3);

/** Small integers, so that every sum below is exact. */
function integers(seed: i32): usize {
  const a = zeros(STRIDE * STRIDE);
  for (let i = 0; i < STRIDE * STRIDE; i++) set(a, i, <f64>((((i + seed) * (i + 7)) % 11) - 5));
  return a;
}

function triangle(isUpper: bool): usize {
  const t = integers(3);
  for (let i = 0; i < STRIDE; i++) {
    for (let j = 0; j < i; j++) set(t, isUpper ? i * STRIDE + j : j * STRIDE + i, 0);
    set(t, i * STRIDE + i, 2);
  }
  return t;
}

function countDifferences(a: usize, b: usize): i32 {
  let count = 0;
  for (let i = 0; i < STRIDE * STRIDE; i++) if (get(a, i) != get(b, i)) count++;
  return count;
}

describe('dense kernels', () => {
  it('multiply blocks of every raggedness, and write nothing outside them', () => {
    const a = integers(1);
    const b = integers(2);
    for (let variant = 0; variant < 4 * 19; variant++) {
      const rows = 1 + (variant % 5) * 3;
      const columns = 1 + (variant >> 2);
      const flags = (variant & 1 ? TRANSPOSE_A : 0) | (variant & 2 ? TRANSPOSE_B : 0);
      const actual = integers(4);
      const expected = integers(4);
      addProduct(actual, STRIDE, -2, a, STRIDE, b, STRIDE, rows, columns, 7, flags, workspace);
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < columns; j++) {
          for (let p = 0; p < 7; p++) {
            const left = get(a, variant & 1 ? p * STRIDE + i : i * STRIDE + p);
            const right = get(b, variant & 2 ? j * STRIDE + p : p * STRIDE + j);
            set(expected, i * STRIDE + j, get(expected, i * STRIDE + j) - 2 * left * right);
          }
        }
      }
      expect(countDifferences(actual, expected)).toBe(0);
    }
  });

  it('undo a triangular product from either side', () => {
    for (let variant = 0; variant < 8; variant++) {
      const t = triangle((variant & 1) != 0);
      const x = integers(5);
      const b = zeros(STRIDE * STRIDE);
      const flags =
        (variant & 1 ? UPPER : 0) | (variant & 2 ? TRANSPOSE_A : 0) | (variant & 4 ? RIGHT_SIDE : 0);
      const sides = variant & 2 ? (variant & 4 ? TRANSPOSE_B : TRANSPOSE_A) : 0;
      addProduct(
        b,
        STRIDE,
        1,
        variant & 4 ? x : t,
        STRIDE,
        variant & 4 ? t : x,
        STRIDE,
        STRIDE,
        STRIDE,
        STRIDE,
        sides,
        workspace,
      );
      solveTriangular(b, STRIDE, t, STRIDE, STRIDE, STRIDE, flags, workspace);
      expect(countDifferences(b, x)).toBe(0);
    }
  });

  it('recover a Cholesky factor without touching the upper triangle, and name a bad pivot', () => {
    const lower = triangle(false);
    const a = zeros(STRIDE * STRIDE);
    addGram(a, STRIDE, 1, lower, STRIDE, STRIDE, STRIDE, 0, workspace);
    expect(factorCholesky(a, STRIDE, STRIDE, 0, workspace)).toBe(-1);
    expect(countDifferences(a, lower)).toBe(0);

    const indefinite = zeros(STRIDE * STRIDE);
    for (let i = 0; i < STRIDE; i++) set(indefinite, i * STRIDE + i, i == 30 ? -1 : 1);
    expect(factorCholesky(indefinite, STRIDE, STRIDE, 0, workspace)).toBe(30);
  });
});
