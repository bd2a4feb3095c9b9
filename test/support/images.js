import { norm, randomVector } from './numbers.js';

/** The largest singular value, by power iteration. */
export function spectralNorm({ rows, columns, data }) {
  let vector = randomVector(columns);
  let size = norm(vector);
  for (let step = 0; step < 200; step++) {
    const next = new Float64Array(columns);
    for (let row = 0; row < rows; row++) {
      let product = 0;
      for (let column = 0; column < columns; column++)
        product += data[row * columns + column] * vector[column];
      for (let column = 0; column < columns; column++)
        next[column] += (data[row * columns + column] * product) / size;
    }
    vector = next;
    size = norm(vector);
  }
  return Math.sqrt(size);
}

/** 1 above Otsu's threshold, the split of a 256-bin histogram with the most variance between its two classes. */
export function otsuSegmentation(values) {
  const sorted = values.toSorted();
  const binOf = (value) =>
    Math.min(255, Math.floor((256 * (value - sorted[0])) / (sorted.at(-1) - sorted[0])));
  const histogram = new Float64Array(256);
  for (const value of values) histogram[binOf(value)] += 1 / values.length;
  const mean = histogram.reduce((total, share, bin) => total + share * bin, 0);
  let best = { bin: 0, variance: 0 };
  for (let bin = 0, share = 0, moment = 0; bin < 255; bin++) {
    share += histogram[bin];
    moment += histogram[bin] * bin;
    const variance = (mean * share - moment) ** 2 / (share * (1 - share));
    if (variance > best.variance) best = { bin, variance };
  }
  return values.map((value) => Number(binOf(value) > best.bin));
}
