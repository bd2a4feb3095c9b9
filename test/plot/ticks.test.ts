import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Scale } from '../../src/plot/chart/scale.js';
import { formatNumber, ticksOf } from '../../src/plot/chart/ticks.js';

const across = (low, high, isLog) => ticksOf(new Scale(low, high, isLog), 380, true);
const parsed = (text) =>
  Number(
    text
      .replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.indexOf(digit))
      .replace(/[−⁻]/g, '-')
      .replace('×10', 'e')
      .replace(' ', ''),
  );

describe('ticks', () => {
  it.each([
    [0, 0.7, '0.0 0.1 0.2 0.3 0.4 0.5 0.6 0.7', ''],
    [-1.2, 1.3, '−1.0 −0.5 0.0 0.5 1.0', ''],
    [0, 3e9, '0.0 0.5 1.0 1.5 2.0 2.5 3.0', '×10⁹'],
    [0, 6e-7, '0 1 2 3 4 5 6', '×10⁻⁷'],
    [1e6, 1e6 + 6, '0 1 2 3 4 5 6', '+ 10⁶'],
    [-180, 180, '−180 −135 −90 −45 0 45 90 135 180', ''],
  ])('from %d to %d are round', (low, high, labels, note) => {
    const ticks = across(low, high);
    expect([ticks.labels.join(' '), ticks.note]).toEqual([labels, note]);
  });

  it('mark decades on a logarithmic axis, and 1, 2 and 5 on a short one', () => {
    expect(across(5e-4, 20, true).labels).toEqual(['10⁻³', '10⁻²', '10⁻¹', '10⁰', '10¹']);
    expect(across(0.9, 11, true).labels).toEqual(['1', '2', '5', '10']);
    expect(across(1e-300, 1e300, true).labels.length).toBeLessThan(10);
  });

  it('are whole on an axis that counts', () => {
    expect(ticksOf(new Scale(-0.1, 2.1), 380, true, true).labels).toEqual(['0', '1', '2']);
  });

  it('have one step on both axes of a drawing to scale', () => {
    const [x, y] = [true, false].map((isAcross) => ticksOf(new Scale(-65, 65), 260, isAcross, false, true));
    expect(x.values).toEqual(y.values);
  });

  it('lie within any range, and say what they are with their factor', () => {
    const ranges = fc.tuple(
      fc.integer({ min: -999, max: 999 }),
      fc.integer({ min: 1, max: 999 }),
      fc.integer({ min: -200, max: 200 }),
    );
    const check = ([start, width, power]) => {
      const [low, high] = [start, start + width].map((digits) => Number(`${digits}e${power}`));
      const { values, labels, note } = across(low, high);
      const factor = note ? parsed(`1${note}`) : 1;
      expect(values.length).toBeGreaterThan(2);
      expect(values.length).toBeLessThan(13);
      values.forEach((value, index) => {
        expect(value >= low && value <= high).toBe(true);
        expect((parsed(labels[index]) * factor - value) / (high - low)).toBeCloseTo(0, 9);
      });
    };
    fc.assert(fc.property(ranges, check), { seed: 1, numRuns: 200 });
  });

  it('write numbers as print does', () => {
    expect([0.1 + 0.2, -1234.5, 1e-7, 2.5e8, -Infinity].map((value) => formatNumber(value))).toEqual([
      '0.3',
      '−1230',
      '10⁻⁷',
      '2.5×10⁸',
      '−∞',
    ]);
  });
});
