import { describe, expect, it } from 'vitest';
import { reconstruct } from '../../../src/index.js';
import { randomVector, range } from '../../support/numbers.js';
import { errorOf, fan, mapped, parallel, scanOf, SIZE } from '../../support/tomography.js';
import { codesOf } from '../../support/warnings.js';

const fbp = (problem, options) => reconstruct(problem, { method: 'fbp', ...options });
const jittered = (views, span) => [
  ...randomVector(views).map((jitter, view) => ((view + jitter) * span) / views),
];

describe('filtered back-projection', () => {
  it.each([
    ['parallel', parallel(90)],
    ['parallel, full turn with both ends', parallel(1, { degrees: range(181, 2) })],
    ['parallel, 270°', parallel(1, { degrees: range(135, 2, 40) })],
    ['parallel, uneven and backwards', parallel(1, { degrees: jittered(120, -180) })],
    ['parallel, offset', parallel(90, { offset: 0.1 })],
    ['parallel, displaced by a third', parallel(1, { degrees: range(180, 2), cells: 32, offset: -0.35 })],
    ['flat fan', fan(180, { offset: 0.05 })],
    ['curved fan', fan(180, { detector: 'curved', offset: -0.05 })],
    ['fan, displaced', fan(180, { cells: 32, offset: 0.6 })],
    ['fan, uneven', fan(1, { degrees: jittered(240, 360) })],
    ['short scan across 0°', fan(1, { degrees: range(112, 2, 300).map((angle) => angle % 360) })],
    ['short scan, clockwise and curved', fan(1, { degrees: range(115, -2), detector: 'curved' })],
  ])('recovers the phantom from a scan that is %s', (_, geometry) => {
    const result = fbp(scanOf(geometry));
    expect(errorOf(result)).toBeLessThan(0.085);
    expect(result).toMatchObject({ warnings: [], converged: true, stopReason: 'direct', iterations: 0 });
  });

  it('passes less noise through each softer window', () => {
    const { sinogram, geometry } = scanOf(parallel(60), 1, []);
    const spread = ['ramp', 'shepp-logan', 'cosine', 'hann'].map((window) =>
      Math.hypot(...fbp({ sinogram, geometry }, { window }).image.data),
    );
    spread.slice(1).forEach((value, index) => expect(value).toBeLessThan(0.9 * spread[index]));
  });

  it('bridges missing cells and whole missing views', () => {
    const scan = scanOf(parallel(90));
    const sinogram = mapped(scan.sinogram, (value, cell, view) =>
      cell === 20 || view % 9 === 0 ? NaN : value,
    );
    const result = fbp({ ...scan, sinogram });
    expect(errorOf(result)).toBeLessThan(0.085);
    expect(codesOf(result)).toEqual(['MISSING_READINGS']);
  });

  it('warns of a scan that is too short', () => {
    expect(codesOf(fbp(scanOf(fan(1, { degrees: range(95, 2) }))))).toContain('SHORT_SCAN');
    expect(codesOf(fbp(scanOf(parallel(1, { degrees: range(45, 2) }))))).toEqual(['LIMITED_ANGLE']);
  });

  it('sizes the grid from the detector', () => {
    const { sinogram, geometry } = scanOf(fan(8));
    expect(fbp({ sinogram, geometry }).grid).toEqual({
      rows: SIZE,
      columns: SIZE,
      pixelSize: expect.closeTo(0.045, 12),
    });
    expect(fbp({ sinogram, geometry, grid: { rows: 24 } }).grid.pixelSize).toBeCloseTo(0.09, 12);
    expect(fbp({ sinogram, geometry, grid: { pixelSize: 0.18 } }).grid.columns).toBe(12);
  });
});
