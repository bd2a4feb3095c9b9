import { describe, expect, it } from 'vitest';
import {
  createProjector,
  phantomImage,
  phantomSinogram,
  reconstruct,
  relativeError,
} from '../../../src/index.js';
import { expectError } from '../../support/expect-error.js';
import {
  largest,
  normalVector,
  randomVector,
  range,
  relativeDistance,
  rowsOf,
} from '../../support/numbers.js';
import {
  errorOf,
  fan,
  grid,
  mapped,
  parallel,
  pebble,
  scanOf,
  SIZE,
  truth,
} from '../../support/tomography.js';
import { codesOf } from '../../support/warnings.js';

const NOISE = 0.02;
const scan = scanOf(fan(25), NOISE);
const total = ({ data }) => data.reduce((a, b) => a + b);

describe('iterative methods', () => {
  describe.each(['tv', 'undecimated-wavelet', 'smoothed-tv', 'wavelet', 'cgls'])('%s', (method) => {
    const candidates = method === 'cgls' ? [3, 5, 8, 13, 21] : [3e-4, 1e-3, 3e-3, 1e-2];
    const leastError = () =>
      Math.min(...candidates.map((regularization) => errorOf(reconstruct(scan, { method, regularization }))));

    it.each([
      ['hold-out', {}],
      ['discrepancy', { noise: NOISE }],
    ])('comes near its best weight by the %s rule, in physical units', (rule, known) => {
      const result = reconstruct({ ...scan, ...known }, { method });
      expect(result).toMatchObject({ converged: true, warnings: [], regularization: { rule } });
      expect(errorOf(result)).toBeLessThan(1.5 * leastError());
      expect(total(result.image) / total(truth)).toBeCloseTo(1, 1);
      expect(
        relativeDistance(result.fitted.data, createProjector(scan.geometry, grid).apply(result.image)),
      ).toBeLessThan(1e-5);
    });
  });

  it('is three times as accurate as FBP by default', () => {
    expect(errorOf(reconstruct(scan))).toBeLessThan(errorOf(reconstruct(scan, { method: 'fbp' })) / 3);
  });

  it('meets the discrepancy within 2 %', () => {
    const { fitted, stopReason } = reconstruct({ ...scan, noise: NOISE });
    const misfit = Math.hypot(...fitted.data.map((value, index) => value - scan.sinogram.data[index]));
    expect(Math.abs(misfit / (NOISE * Math.sqrt(fitted.data.length)) - 1)).toBeLessThan(0.02);
    expect(stopReason).toBe('discrepancy');
  });

  it.each([
    ['tv', 1e-6],
    ['tv', 50],
    ['cgls', 1e-6],
  ])('%s falls back to held-out readings when the noise given is %f', (method, noise) => {
    const result = reconstruct({ ...scanOf(fan(100), NOISE), noise }, { method });
    expect(codesOf(result)).toEqual(['DISCREPANCY_OUT_OF_REACH']);
    expect(result.regularization.rule).toBe('hold-out');
    expect(errorOf(result)).toBeLessThan(0.12);
  });

  it('reaches the same minimiser with and without subsets', () => {
    const many = scanOf(fan(101), NOISE);
    const [plain, ordered] = [1, undefined].map((subsets) =>
      reconstruct(many, { regularization: 1e-3, tolerance: 1e-6, subsets }),
    );
    expect(relativeError(ordered.image, plain.image)).toBeLessThan(1e-3);
    expect(ordered.iterations).toBeLessThan(plain.iterations / 2);
  });

  it('settles under heavy noise and a strong penalty', () => {
    const result = reconstruct(scanOf(fan(203), 0.3));
    expect(result.converged).toBe(true);
    expect(result.iterations).toBeLessThan(200);
    expect(errorOf(result)).toBeLessThan(0.17);
  });

  it('steers to a target sparsity, given or from references', () => {
    const { sparsity, regularization } = reconstruct(scan, { sparsity: 0.2 });
    expect(Math.abs(sparsity.reached - 0.2)).toBeLessThan(5e-4);
    expect(regularization.rule).toBe('sparsity');
    // One coefficient a tile is not zero in a constant image.
    const constant = { rows: 16, columns: 16, data: new Float64Array(256).fill(7e-9) };
    expect(reconstruct(scan, { references: [constant], maxIterations: 1 }).sparsity.target).toBe(1 / 64);
    const noisy = { ...constant, data: randomVector(256) };
    expect(codesOf(reconstruct(scan, { references: [noisy], maxIterations: 1 }))).toEqual([
      'DENSE_REFERENCES',
    ]);
    expect(codesOf(reconstruct(scan, { method: 'controlled-sparsity' }))).toEqual(['NO_SPARSITY_TARGET']);
  });

  it.each(['tv', 'wavelet', 'undecimated-wavelet'])('%s works on a ragged rectangular grid', (method) => {
    const ragged = { rows: 37, columns: 45, pixelSize: 0.04 };
    expect(
      relativeError(reconstruct({ ...scan, grid: ragged }, { method }).image, phantomImage(pebble, ragged)),
    ).toBeLessThan(0.16);
  });

  it.each([{}, { sparsity: 0.2, maxIterations: 40 }, { method: 'fbp' }])(
    'does not depend on the units, with %o',
    (options) => {
      const [length, value] = [1000, 1e-30];
      const geometry = fan(25, {
        cellWidth: (3.6 / SIZE) * length,
        sourceDistance: 3 * length,
        detectorDistance: 2 * length,
      });
      const scaled = reconstruct(
        {
          sinogram: mapped(scan.sinogram, (x) => x * value),
          geometry,
          grid: { ...grid, pixelSize: grid.pixelSize * length },
        },
        options,
      );
      expect(
        relativeError(
          mapped(scaled.image, (x) => (x * length) / value),
          reconstruct(scan, options).image,
        ),
      ).toBeLessThan(1e-4);
    },
  );

  it('reports a weight that gives the same image when passed back', () => {
    const first = reconstruct(scan);
    expect(
      relativeError(reconstruct(scan, { regularization: first.regularization.value }).image, first.image),
    ).toBeLessThan(0.01);
  });

  it('keeps to bounds and to a support', () => {
    const { data } = reconstruct({ ...scan, lower: 0.1, upper: 1.2 }).image;
    expect([Math.min(...data), largest(data)]).toEqual([expect.closeTo(0.1, 14), expect.closeTo(1.2, 14)]);
    const support = phantomImage([{ value: 1, semiAxes: [0.9, 0.9] }], grid);
    for (const method of ['tv', 'cgls', 'fbp']) {
      const { image } = reconstruct({ ...scan, support }, { method });
      expect(largest(image.data.filter((_, pixel) => support.data[pixel] === 0))).toBe(0);
    }
    const flags = rowsOf(support).map((row) => Array.from(row, Boolean));
    const [byFlags, byNumbers] = [flags, support].map((own) =>
      reconstruct({ ...scan, support: own }, { method: 'fbp' }),
    );
    expect(byFlags.image).toEqual(byNumbers.image);
  });

  it('ignores readings without weight, and trusts quiet ones more', () => {
    const isBad = (view) => view % 5 === 0;
    const draws = normalVector(scan.sinogram.data.length);
    const sinogram = mapped(
      scan.sinogram,
      (value, cell, view) => value + (isBad(view) ? draws[view * SIZE + cell] : 0),
    );
    const perReading = (bad, good) => mapped(sinogram, (_, __, view) => (isBad(view) ? bad : good));
    expect(errorOf(reconstruct({ ...scan, sinogram }))).toBeGreaterThan(0.2);
    expect(errorOf(reconstruct({ ...scan, sinogram, weights: perReading(0, 5) }))).toBeLessThan(0.09);
    expect(errorOf(reconstruct({ ...scan, sinogram, noise: perReading(1, NOISE) }))).toBeLessThan(0.09);
  });

  it('works from a list of rays', () => {
    const geometry = {
      kind: 'rays',
      radians: randomVector(1500, 1).map((x) => 3.2 * x),
      distances: randomVector(1500, 2),
    };
    expect(
      errorOf(reconstruct({ sinogram: phantomSinogram(pebble, geometry, { noise: 0.01 }), geometry, grid })),
    ).toBeLessThan(0.1);
  });

  it('returns zeros for zeros', () => {
    const result = reconstruct(scanOf(parallel(9), 0, []));
    expect([largest(result.image.data), result.residual, ...codesOf(result)]).toEqual([0, 0, 'NO_SIGNAL']);
  });

  it('warns when the geometry does not fit the readings', () => {
    const wrong = { ...scan, grid: { rows: 20, pixelSize: grid.pixelSize } };
    expect(codesOf(reconstruct(wrong))).toEqual(['POOR_FIT']);
    const zoomed = reconstruct(wrong, { padding: 0 });
    expect(relativeError(zoomed.image, phantomImage(pebble, zoomed.grid))).toBeLessThan(0.07);
  });
});

describe("a user's operator", () => {
  const small = { rows: 16, columns: 16, pixelSize: 1 / 8 };
  const { sinogram, geometry } = scanOf(parallel(12, { cells: 20, cellWidth: 0.1 }), 0.01);
  const projector = createProjector(geometry, small);
  const dense = range(projector.rows).map((row) =>
    projector.adjoint(range(projector.rows).map((index) => Number(index === row))),
  );
  const entries = dense.map((row) => [...row.keys()].filter((column) => row[column] !== 0));
  const sparse = {
    rows: projector.rows,
    columns: projector.columns,
    rowStarts: range(projector.rows + 1).map((row) => entries.slice(0, row).flat().length),
    columnIndices: entries.flat(),
    values: entries.flatMap((columns, row) => columns.map((column) => dense[row][column])),
  };
  const options = { regularization: 1e-3, tolerance: 1e-6 };

  it.each([
    ['a projector', projector],
    ['callbacks', { ...projector }],
    ['a dense matrix', dense],
    ['a sparse matrix', sparse],
  ])('may be %s', (_, operator) => {
    const expected = reconstruct({ sinogram, geometry, grid: small }, options).image;
    expect(relativeError(reconstruct({ sinogram, operator }, options).image, expected)).toBeLessThan(1e-3);
  });

  it('is checked', () => {
    const refuses = (operator, message, more) =>
      expectError(() => reconstruct({ sinogram, operator }, more), 'INVALID_INPUT', message);
    refuses({ ...projector, adjoint: (y) => projector.adjoint(y).reverse() }, /not the transpose/);
    refuses({ ...projector, apply: (x) => projector.apply(x).fill(NaN) }, /operator\.apply\(…\)\[0\] is NaN/);
    refuses({ ...projector, apply: () => [1] }, /length 1; expected 240/);
    refuses({ ...sparse, columnIndices: sparse.columnIndices.with(3, 256) }, /columnIndices\[3\] is 256/);
    refuses(projector, /'fbp' needs a parallel or fan geometry/, { method: 'fbp' });
  });
});
