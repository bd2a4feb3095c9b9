import { get, set } from '../access';
import {
  frameAnalyse,
  frameSynthesise,
  haarCoefficientCount,
  haarDualStep,
  totalVariationOf,
  totalVariationStep,
} from '../imaging';
import { randomNormal, randomSeed } from '../random';
import { dot, dotOfDifferences, median, selectSmallest } from '../vector';
import { vectorOf, zeros } from './support';

function randomImage(size: i32): usize {
  const state = zeros(4);
  const image = zeros(size);
  randomSeed(state, size);
  randomNormal(state, image, size);
  return image;
}

describe('penalties', () => {
  it('Haar has WᵀW = I, and keeps norms, on ragged sizes', () => {
    for (let rows = 1; rows < 20; rows += 3) {
      const size = rows * 17;
      const image = randomImage(size);
      const count = haarCoefficientCount(rows, 17);
      const dual = zeros(count);
      const back = zeros(size);
      haarDualStep(image, rows, 17, dual, Infinity, back, zeros(160));
      expect(dotOfDifferences(image, back, image, back, size)).toBeLessThan(1e-27);
      expect(abs(dot(dual, dual, count) / dot(image, image, size) - 1)).toBeLessThan(1e-14);
    }
  });

  it('each undecimated level is a Parseval frame', () => {
    for (let shift = 1; shift <= 2; shift++) {
      for (let columns = 1; columns < 9; columns++) {
        const size = 5 * columns;
        const image = randomImage(size);
        const coarse = zeros(size);
        const dual = zeros(3 * size);
        const back = zeros(size);
        frameAnalyse(image, 5, columns, shift, coarse, dual, Infinity);
        frameSynthesise(back, 5, columns, shift, coarse, dual);
        expect(dotOfDifferences(image, back, image, back, size)).toBeLessThan(1e-28);
      }
    }
  });

  it('the gradient of total variation matches finite differences', () => {
    for (let columns = 5; columns <= 6; columns++) {
      const image = randomImage(4 * columns);
      const gradient = zeros(4 * columns);
      totalVariationStep(image, 4, columns, zeros(8 * columns), 1, 1e-9, gradient);
      for (let i = 0; i < 4 * columns; i++) {
        const value = get(image, i);
        set(image, i, value + 1e-6);
        const above = totalVariationOf(image, 4, columns);
        set(image, i, value - 1e-6);
        const below = totalVariationOf(image, 4, columns);
        set(image, i, value);
        expect(abs((above - below) / 2e-6 - get(gradient, i))).toBeLessThan(1e-7);
      }
    }
  });
});

describe('order statistics', () => {
  it('select every rank, with ties', () => {
    for (let k = 0; k < 8; k++)
      expect(selectSmallest(vectorOf([3, 0, 2, 1, 1, 3, 0, 2]), 8, k)).toBe(<f64>(k >> 1));
  });

  it('skip NaN in a median', () => {
    expect(median(vectorOf([9, NaN, 1, 4, 2]), 5, 1, zeros(5))).toBe(3);
  });
});
