// Plain reference arithmetic and test matrices. Every helper takes real and complex matrices alike.
import fc from 'fast-check';
import { Matrix as PeerMatrix } from 'ml-matrix';
import { expect } from 'vitest';
import { largest, randomVector } from '../../support/numbers.js';

export const EPSILON = Number.EPSILON;
export const FIELDS = ['real', 'complex'];

const isComplex = (a) => 're' in a;
const partsOf = (a) => (isComplex(a) ? [a.re, a.im] : [a.data, new Float64Array(a.data.length)]);

/** `entry(i, j)` gives a number, or [re, im]. */
export function build(rows, columns, entry, complex = false) {
  const [re, im] = [new Float64Array(rows * columns), new Float64Array(rows * columns)];
  for (let index = 0; index < re.length; index++) {
    const value = entry(Math.floor(index / columns), index % columns);
    re[index] = typeof value === 'number' ? value : value[0];
    im[index] = typeof value === 'number' ? 0 : value[1];
  }
  return complex ? { rows, columns, re, im } : { rows, columns, data: re };
}

export function entryOf(a, i, j) {
  const index = i * a.columns + j;
  return isComplex(a) ? [a.re[index], a.im[index]] : [a.data[index], 0];
}

export const mapped = (a, change, rows = a.rows, columns = a.columns) =>
  build(rows, columns, change, isComplex(a));

export function random(rows, columns, field = 'real', seed = 0) {
  const re = randomVector(rows * columns, seed);
  if (field === 'real') return { rows, columns, data: re };
  return { rows, columns, re, im: randomVector(rows * columns, seed + 1000) };
}

export const diagonal = (values) => build(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
export const identity = (order) => diagonal(new Array(order).fill(1));
export const weighted = (a, weight) =>
  mapped(a, (i, j) => entryOf(a, i, j).map((part) => part * weight(i, j)));
export const scaled = (a, factor) => weighted(a, () => factor);
const transposed = (a) => mapped(a, (i, j) => entryOf(a, j, i), a.columns, a.rows);
export const adjoint = (a) =>
  isComplex(a)
    ? (({ im, ...rest }) => ({ ...rest, im: im.map((part) => -part) }))(transposed(a))
    : transposed(a);
export const inForm = (a, form) => (form === 'plain' ? a : form === 'adjoint' ? adjoint(a) : transposed(a));
export const toPeer = (a) => PeerMatrix.from1DArray(a.rows, a.columns, a.data);

export function plus(a, b, factor = 1) {
  expect([b.rows, b.columns]).toEqual([a.rows, a.columns]);
  const [first, second] = [partsOf(a), partsOf(b)];
  const [re, im] = first.map((part, which) =>
    part.map((value, index) => value + factor * second[which][index]),
  );
  const { rows, columns } = a;
  return isComplex(a) || isComplex(b) ? { rows, columns, re, im } : { rows, columns, data: re };
}

export function times(a, b) {
  expect(b.rows).toBe(a.columns);
  const [[aRe, aIm], [bRe, bIm]] = [partsOf(a), partsOf(b)];
  const { rows, columns: depth } = a;
  const { columns } = b;
  const [re, im] = [new Float64Array(rows * columns), new Float64Array(rows * columns)];
  for (let i = 0; i < rows; i++) {
    for (let p = 0; p < depth; p++) {
      const x = aRe[i * depth + p];
      const y = aIm[i * depth + p];
      if (x === 0 && y === 0) continue;
      for (let j = 0; j < columns; j++) {
        re[i * columns + j] += x * bRe[p * columns + j] - y * bIm[p * columns + j];
        im[i * columns + j] += x * bIm[p * columns + j] + y * bRe[p * columns + j];
      }
    }
  }
  return isComplex(a) || isComplex(b) ? { rows, columns, re, im } : { rows, columns, data: re };
}

/** The Frobenius norm, at any scale. */
export function size(a) {
  const parts = partsOf(a);
  const unit = Math.max(...parts.map(largest));
  if (unit === 0) return 0;
  return (
    unit * Math.sqrt(parts.reduce((total, part) => part.reduce((sum, x) => sum + (x / unit) ** 2, total), 0))
  );
}

/** ‖actual − expected‖ ≤ (order + 8)·ε·scale in the Frobenius norm, where the scale is by default ‖expected‖. */
export function expectClose(actual, expected, order, scale = size(expected)) {
  expect(size(plus(actual, expected, -1))).toBeLessThanOrEqual((order + 8) * EPSILON * scale);
}

export function expectOrthonormal(q) {
  expectClose(times(adjoint(q), q), identity(q.columns), q.rows);
}

/** The normwise backward error of x as a solution of A·x = b. */
export function expectSolves(a, x, b) {
  expectClose(times(a, x), b, a.rows, size(a) * size(x) + size(b));
}

export const hermitian = (a) => scaled(plus(a, adjoint(a)), 0.5);

export function positiveDefinite(order, field = 'real', seed = 0) {
  return plus(hermitian(random(order, order, field, seed)), identity(order), 2 * Math.sqrt(order) + 1);
}

/** A dense unitary matrix: two reflectors, multiplied out. */
function unitary(order, field, seed) {
  const [first, second] = [seed, seed + 1].map((own) => {
    const v = random(order, 1, field, own);
    return plus(identity(order), times(v, adjoint(v)), -2 / size(v) ** 2);
  });
  return times(first, second);
}

/** A Hermitian matrix with these eigenvalues. */
export function withSpectrum(values, field) {
  const q = unitary(values.length, field, 7);
  return hermitian(times(times(q, diagonal(values)), adjoint(q)));
}

export function withSingularValues(values, field) {
  return times(times(unitary(values.length, field, 3), diagonal(values)), unitary(values.length, field, 5));
}

export const lowRank = (rows, columns, rank, field = 'real', seed = 0) =>
  times(random(rows, rank, field, seed), random(rank, columns, field, seed + 1));

/** For the complex field, entry (i, j) is turned by i − j radians, which keeps the spectrum. */
export function patterned(order, field, entry) {
  const turn = field === 'complex' ? 1 : 0;
  const turned = (i, j) =>
    [Math.cos(turn * (i - j)), Math.sin(turn * (i - j))].map((part) => part * entry(i, j));
  return build(order, order, turned, field === 'complex');
}

export const hilbert = (order, field = 'real') => patterned(order, field, (i, j) => 1 / (i + j + 1));

/** Square matrices that `solve` accepts. */
export const REGULAR = {
  '1×1': (field) => random(1, 1, field),
  random: (field) => random(131, 131, field),
  'graded by rows': (field) => weighted(random(45, 45, field), (i) => 10 ** (-i / 2)),
  'graded by columns': (field) => weighted(random(45, 45, field), (_, j) => 10 ** (3 * j - 60)),
  Hilbert: (field) => hilbert(40, field),
  'scaled by 1e150': (field) => scaled(random(37, 37, field), 1e150),
  'scaled by 1e-150': (field) => scaled(random(37, 37, field), 1e-150),
  permutation: (field) => patterned(19, field, (i, j) => Number(j === (7 * i + 3) % 19)),
};

export const SQUARE = {
  ...REGULAR,
  zero: (field) => scaled(random(13, 13, field), 0),
  'rank-deficient': (field) => lowRank(50, 50, 17, field),
  ones: (field) => patterned(35, field, () => 1),
  'graded down to underflow': (field) => weighted(random(40, 40, field), (i, j) => 10 ** (-4.2 * (i + j))),
  'with subnormal entries': (field) =>
    patterned(24, field, (i, j) => (i === j ? (i % 3) - 1 : ((i * j + j) % 3) * Number.MIN_VALUE)),
  shift: (field) => patterned(21, field, (i, j) => Number(j === i + 1)),
};

export const ANY_SHAPE = {
  ...SQUARE,
  tall: (field) => random(300, 70, field),
  'nearly square': (field) => random(61, 47, field),
  wide: (field) => random(33, 90, field),
  'wide and rank-deficient': (field) => lowRank(30, 41, 9, field),
  'one row': (field) => random(1, 9, field),
  'one column': (field) => random(9, 1, field),
};

/** Rows for `it.each`: a name, a field, and a function that makes the matrix. */
export const casesOf = (gallery: Record<string, (field) => unknown>) =>
  Object.entries(gallery).flatMap(([name, make]) =>
    FIELDS.map((field) => [name, field, () => make(field)] as const),
  );

/** Checks a property on seeded sizes that straddle the edges of tiles, leaves and blocks. */
export function forRaggedSizes(check, largestSize = 70) {
  const extent = fc.integer({ min: 1, max: largestSize });
  fc.assert(
    fc.property(
      fc.record({
        rows: extent,
        columns: extent,
        count: fc.integer({ min: 1, max: 19 }),
        field: fc.constantFrom(...FIELDS),
        seed: fc.nat(1000),
        form: fc.constantFrom('plain', 'transpose', 'adjoint'),
      }),
      (sizes) => void check(sizes),
    ),
  );
}
