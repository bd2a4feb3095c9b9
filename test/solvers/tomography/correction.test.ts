import { describe, expect, it } from 'vitest';
import {
  phantomImage,
  phantomSinogram,
  reconstruct,
  reconstructStack,
  relativeError,
} from '../../../src/index.js';
import { expectError } from '../../support/expect-error.js';
import { randomVector, range, rowsOf } from '../../support/numbers.js';
import { errorOf, fan, grid, mapped, parallel, pebble, scanOf, SIZE } from '../../support/tomography.js';
import { codesOf } from '../../support/warnings.js';

const fbp = (problem, options) => reconstruct(problem, { method: 'fbp', ...options });
const { sinogram, geometry } = scanOf(parallel(90));
const clean = fbp({ sinogram, geometry, grid });
const dark = randomVector(SIZE, 1).map((value) => 100 + 10 * value);
const flat = randomVector(SIZE, 2).map((value) => 5000 + 500 * value);
const counts = mapped(sinogram, (value, cell) => dark[cell] + (flat[cell] - dark[cell]) * Math.exp(-value));

describe('raw counts', () => {
  it('are corrected with dark and flat fields, averaged over frames', () => {
    const frames = [0.9, 1.1].map((gain) => flat.map((value) => gain * value));
    const result = fbp({ counts, dark, flat: frames, geometry, grid });
    expect(relativeError(result.image, clean.image)).toBeLessThan(1e-6);
    expect(result.warnings).toEqual([]);
  });

  it('take the open beam from the ends of the detector if there is no flat', () => {
    const raw = mapped(sinogram, (value) => 4000 * Math.exp(-value));
    const result = fbp({ counts: raw, geometry, grid });
    expect(relativeError(result.image, clean.image)).toBeLessThan(1e-6);
    expect(codesOf(result)).toEqual(['FLAT_ESTIMATED']);
    expect(codesOf(fbp({ sinogram: raw, geometry }))).toEqual(['LOOKS_LIKE_COUNTS']);
  });

  it('have non-positive counts and dead, stuck or unlit cells masked and counted', () => {
    const broken = mapped(counts, (value, cell, view) => {
      if (cell === 14) return view < 30 ? 0 : 1.4 * value;
      if (cell === 30) return 4000;
      return cell === 22 && view === 5 ? dark[cell] : value;
    });
    const result = reconstruct({ counts: broken, dark, flat: flat.with(38, 0), geometry, grid });
    expect(result.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^31 counts/),
      expect.stringMatching(/: 14, 30, 38$/),
    ]);
    expect(errorOf(result)).toBeLessThan(0.05);
  });

  it('keep the thin wall of a centred pipe, which is no dead cell', () => {
    const pipe = [1, -1].map((value) => ({
      value: 5 * value,
      semiAxes: value > 0 ? [0.7, 0.7] : [0.66, 0.66],
    }));
    const raw = mapped(scanOf(geometry, 0, pipe).sinogram, (value) => Math.exp(-value));
    expect(fbp({ counts: raw, flat: 1, geometry }).warnings).toEqual([]);
  });

  it('are refused if nothing is left', () => {
    expectError(
      () => fbp({ counts, dark: flat, flat: dark, geometry }),
      'INVALID_INPUT',
      /check dark and flat/,
    );
  });
});

describe('corrections', () => {
  it('suppress rings', () => {
    const striped = {
      sinogram: mapped(sinogram, (value, cell) => value + ({ 19: 0.15, 27: -0.12 }[cell] ?? 0)),
      geometry,
      grid,
    };
    const excess = (options) => relativeError(fbp(striped, options).image, clean.image);
    expect(excess({ rings: true })).toBeLessThan(0.4 * excess());
  });

  it('subtract an air offset, given or found', () => {
    const lifted = { sinogram: mapped(sinogram, (value) => value + 0.3), geometry, grid };
    for (const airOffset of [0.3, 'auto'])
      expect(relativeError(fbp(lifted, { airOffset }).image, clean.image)).toBeLessThan(1e-6);
    expect(codesOf(fbp(lifted))).toEqual(['ENDS_NOT_AIR']);
  });

  it.each(['fbp', 'tv'])('pad an object that overhangs the detector, for %s', (method) => {
    const inner = { rows: 16, columns: 16, pixelSize: grid.pixelSize };
    const problem = { ...scanOf(parallel(60, { cells: 24 })), grid: inner };
    const error = (padding) =>
      relativeError(reconstruct(problem, { method, padding }).image, phantomImage(pebble, inner));
    expect(error(12)).toBeLessThan(0.75 * error(undefined));
  });
});

describe("offset: 'auto'", () => {
  it.each([
    ['a half turn', parallel(90)],
    ['a half turn of 12 views', parallel(12)],
    ['120°', parallel(1, { degrees: range(60, 2) })],
    ['a full turn', parallel(1, { degrees: range(61, 6) })],
    ['a half turn that cuts the object off', parallel(180, { cells: 26 })],
    ['a displaced detector', parallel(1, { degrees: range(90, 4), cells: 32 }), 9.3],
    ['a fan', fan(90)],
    ['a curved fan, short scan', fan(1, { degrees: range(112, 2), detector: 'curved' })],
  ])('finds the axis of %s to a quarter of a cell', (_, centred, cells = -2.3) => {
    const scan = scanOf({ ...centred, offset: cells * centred.cellWidth }, 0.005);
    const { axis } = fbp({ ...scan, geometry: { ...centred, offset: 'auto' } });
    expect(Math.abs(axis.offset / centred.cellWidth - cells)).toBeLessThan(0.25);
    expect(axis.cell).toBeCloseTo((centred.cells - 1) / 2 - axis.offset / centred.cellWidth, 10);
  });

  it('is suggested when the axis is not where it was assumed', () => {
    expect(codesOf(fbp({ ...scanOf(parallel(90, { offset: 0.1 })), geometry }))).toEqual(['AXIS_OFF_CENTRE']);
  });

  it('is not suggested by noise alone', () => {
    const wide = parallel(1, { degrees: range(12, 8), cells: 256, cellWidth: 2 / 256 });
    const warned = (offset) =>
      range(40).filter((seed) => {
        const sinogram = phantomSinogram(pebble, { ...wide, offset }, { noise: 0.08, seed });
        return codesOf(fbp({ sinogram, geometry: wide, grid })).includes('AXIS_OFF_CENTRE');
      }).length;
    expect(warned(0)).toBeLessThanOrEqual(2);
    expect(warned(0.1)).toBeGreaterThan(30);
  });

  it('refuses to guess', () => {
    for (const scan of [scanOf(fan(1, { degrees: range(45, 2) })), scanOf(parallel(90), 0.1, [])]) {
      expectError(
        () => fbp({ ...scan, geometry: { ...scan.geometry, offset: 'auto' } }),
        'INVALID_INPUT',
        /do not show the axis/,
      );
    }
  });
});

describe('stacks', () => {
  const few = parallel(15);
  const slices = [pebble, pebble.slice(0, 1), pebble.slice(1, 3).map((part) => ({ ...part, value: 2 }))].map(
    (phantom) => scanOf(few, 0.01, phantom).sinogram,
  );

  it('give each slice the bits that it has alone, in every layout', () => {
    const alone = slices.map((slice) => reconstruct({ sinogram: slice, geometry: few }));
    const nested = slices.map(rowsOf);
    const arrangements = {
      'views-cells': slices,
      'cells-views': nested.map((views) => range(SIZE).map((cell) => views.map((view) => view[cell]))),
      'views-slices-cells': range(15).map((view) => nested.map((views) => views[view])),
    };
    for (const [layout, stack] of Object.entries(arrangements))
      expect(reconstructStack({ sinogram: stack, layout, geometry: few }).slices).toEqual(alone);
  });

  it('take a flat field for each slice', () => {
    const gains = [1, 2, 3];
    const raw = slices.map((slice, index) => mapped(slice, (value) => gains[index] * Math.exp(-value)));
    const result = reconstructStack(
      { counts: raw, flat: gains.map((gain) => range(SIZE, 0, gain)), geometry: few },
      { method: 'fbp' },
    );
    expect(
      relativeError(result.slices[2].image, fbp({ sinogram: slices[2], geometry: few }).image),
    ).toBeLessThan(1e-6);
  });

  it('end at a stop', () => {
    const result = reconstructStack(
      { sinogram: slices, geometry: few },
      { onProgress: ({ slice }) => slice === 1 && 'stop' },
    );
    expect([result.slices.length, result.converged, result.stopReason, result.history.at(-1).slice]).toEqual([
      2,
      false,
      'stopped',
      1,
    ]);
  });
});
