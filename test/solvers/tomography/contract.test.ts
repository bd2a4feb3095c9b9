import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { heap } from '../../../bindings/heap.js';
import { withScope } from '../../../bindings/scope.js';
import { reconstruct } from '../../../src/index.js';
import { METHODS } from '../../../src/solvers/tomography/settings.js';
import { expectError } from '../../support/expect-error.js';
import { randomVector, range } from '../../support/numbers.js';
import { fan, mapped, parallel, scanOf } from '../../support/tomography.js';

const scan = scanOf(fan(16), 0.01);
const optionsFor = (method) => ({
  method,
  maxIterations: 12,
  ...(method === 'controlled-sparsity' && { sparsity: 0.3 }),
});

describe('reconstruct', () => {
  it('leaves its input alone, and returns plain data', () => {
    const before = structuredClone(scan);
    const result = reconstruct(scan);
    expect(scan).toEqual(before);
    expect(structuredClone(result)).toStrictEqual(result);
    expect(result.history).toHaveLength(result.iterations);
  });

  it.each(METHODS)('%s does not read stale memory', (method) => {
    const [first, second] = [0, NaN].map((litter) => {
      withScope((scope) => scope.uninitialized(1e6).fill(litter));
      return reconstruct(scan, optionsFor(method));
    });
    expect(second).toEqual(first);
  });

  it.each(METHODS)('%s stays within the memory that it asks for', (method) => {
    const problem = {
      ...scanOf(fan(64, { cells: 200, cellWidth: 0.018 }), 0.01),
      grid: { rows: 203 },
      noise: undefined,
    };
    let needed = 0;
    try {
      reconstruct(problem, { method, maxMemory: 1 });
    } catch (error) {
      expect(error.code).toBe('TOO_LARGE');
      needed = /about ([\d.]+) MiB/.exec(error.message)[1] * 2 ** 20;
    }
    // A large idle instance is dropped, so the next one starts empty.
    withScope((scope) => scope.workspace(3e8));
    reconstruct(problem, optionsFor(method));
    expect(heap().buffer.byteLength).toBeLessThan(needed);
    expect(heap().buffer.byteLength).toBeGreaterThan(needed / 3);
  });

  it('gives finite images at the smallest sizes', () => {
    const size = fc.integer({ min: 1, max: 9 });
    fc.assert(
      fc.property(
        fc.constantFrom(...METHODS),
        size,
        size,
        size,
        size,
        (method, views, cells, rows, columns) => {
          const sinogram = { rows: views, columns: cells, data: randomVector(views * cells).map(Math.abs) };
          const fixed = ['fbp', 'controlled-sparsity'].includes(method) ? {} : { regularization: 1 };
          const { image } = reconstruct(
            { sinogram, geometry: parallel(views, { cells }), grid: { rows, columns, pixelSize: 0.1 } },
            { ...optionsFor(method), ...fixed },
          );
          expect(image.data.every(Number.isFinite)).toBe(true);
        },
      ),
      { numRuns: 300 },
    );
  });

  it('caps all its iterations, and still fits every reading', () => {
    const { iterations, history, converged, stopReason } = reconstruct(scan, { maxIterations: 30 });
    expect([iterations, converged, stopReason, history.at(-1).stage]).toEqual([
      30,
      false,
      'max-iterations',
      'solve',
    ]);
  });

  it('reports progress, and stops on request with the estimate so far', () => {
    let seen;
    const onProgress = (progress) => {
      seen = { ...progress, image: progress.estimate() };
      return progress.iteration === 5 ? 'stop' : undefined;
    };
    const result = reconstruct(scan, { onProgress });
    expect(result).toMatchObject({
      iterations: 5,
      converged: false,
      stopReason: 'stopped',
      image: seen.image,
    });
    expectError(seen.estimate, 'INVALID_INPUT', /inside the callback/);
  });

  it('survives a callback that throws, or that calls the library and grows its memory', () => {
    const expected = reconstruct(scan);
    const onProgress = () => {
      throw new RangeError('mine');
    };
    expect(() => reconstruct(scan, { onProgress })).toThrow(RangeError);
    expect(heap().openScopes).toBe(0);
    const nested = ({ iteration }) =>
      iteration === 2 && reconstruct({ ...scan, grid: { rows: 1500 } }, { method: 'fbp' });
    expect(reconstruct(scan, { onProgress: nested })).toEqual(expected);
  });

  it.each([
    [
      { sinogram: { ...scan.sinogram, rows: 48, columns: 16 } },
      {},
      /sinogram is 48×16 but there are 16 angles; transpose it or set layout/,
    ],
    [
      { sinogram: mapped(scan.sinogram, (value, cell) => (cell === 3 ? Infinity : value)) },
      {},
      /sinogram\[0\]\[3\] is Infinity/,
    ],
    [{ sinogram: mapped(scan.sinogram, () => NaN) }, {}, /no usable reading/],
    [{ sinogram: [scan.sinogram, scan.sinogram] }, {}, /use reconstructStack/],
    [{ sinogram: undefined }, {}, /neither sinogram nor counts/],
    [{ flat: 1 }, {}, /give raw readings as counts/],
    [{ geometry: fan(16, { cells: 50 }) }, {}, /48 cells in a view, but geometry.cells is 50/],
    [{ geometry: fan(16, { offset: 400 }) }, {}, /no reading depends on any pixel/],
    [{ weights: range(768, -1) }, {}, /weights\[0\]\[1\] is -1/],
    [{ noise: 0 }, {}, /noise is 0/],
    [{ support: [1] }, {}, /support has size 1/],
    [{}, { metod: 'tv' }, /did you mean 'method'/],
    [{}, { method: 'TV' }, /did you mean 'tv'/],
    [{}, { window: 'hann' }, /does not apply to the method 'tv'/],
    [{}, { regularization: 'discrepancy' }, /has no noise/],
    [{}, { sparsity: 32 }, /between 0 and 1/],
    [{ lower: 1, upper: 0 }, {}, /lower below upper/],
    [{ upper: 1 }, { method: 'fbp' }, /do not apply to the method 'fbp'/],
    [{}, { maxIterations: 0 }, /at least 1/],
    [{}, null, /options is null/],
  ])('names bad input %#', (fields, options, message) => {
    expectError(() => reconstruct({ ...scan, ...fields }, options), 'INVALID_INPUT', message);
  });
});
