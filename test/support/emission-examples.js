// The problems of Zhang, Arridge and Jin. As in their paper, the counts come from the matrix that inverts them.
import { phantomImage, sheppLogan, simulateCounts } from 'wellposed';
import { range } from './numbers.js';

/** Phillips's equation on 100 cells, with the kernel 10 + 10·cos(πs/3) integrated exactly. */
export function phillipsCounts(seed = 0) {
  const [cells, width, rate] = [100, 0.12, Math.PI / 3];
  const once = (s) => (Math.abs(s) < 3 ? 10 * (s + Math.sin(rate * s) / rate) : 30 * Math.sign(s));
  const twice = (s) =>
    Math.abs(s) < 3 ? 5 * s * s - (10 * (1 + Math.cos(rate * s))) / (rate * rate) : 30 * Math.abs(s) - 45;
  const entry = (gap) =>
    gap > 25 ? 0 : (twice((gap + 1) * width) - 2 * twice(gap * width) + twice((gap - 1) * width)) / width;
  const operator = range(cells).map((row) => range(cells).map((column) => entry(Math.abs(row - column))));
  const truth = Float64Array.from(
    range(cells, width, -6),
    (left) => (once(left + width) - once(left)) / width,
  );
  const { counts } = simulateCounts({ operator, activity: truth }, { seed }).readings;
  return { problem: { operator, counts, penalty: 'first-difference' }, truth };
}

/** Each pixel is four points, and each of those is shared between the two nearest bins of unit width. */
function radonMatrix(size, stepDegrees, gain) {
  const centre = (size - 1) >> 1;
  const half = Math.ceil(Math.SQRT2 * (size - centre - 1)) + 1;
  const [rowStarts, columnIndices, values] = [[0], [], []];
  for (let degrees = 0; degrees < 180; degrees += stepDegrees) {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
    const bins = range(2 * half + 2).map(() => ({ pixels: [], shares: [] }));
    const add = ({ pixels, shares }, pixel, share) => {
      if (pixels[pixels.length - 1] === pixel) shares[shares.length - 1] += share;
      else if (pixels.push(pixel)) shares.push(share);
    };
    for (let pixel = 0; pixel < size * size; pixel++) {
      const [x, y] = [(pixel % size) - centre, centre - Math.floor(pixel / size)];
      for (let point = 0; point < 4; point++) {
        const place = half + (x + (point & 1) / 2 - 0.25) * cos + (y + (point >> 1) / 2 - 0.25) * sin;
        const bin = Math.floor(place);
        add(bins[bin], pixel, (gain * (1 + bin - place)) / 4);
        add(bins[bin + 1], pixel, (gain * (place - bin)) / 4);
      }
    }
    for (const { pixels, shares } of bins.slice(0, -1)) {
      columnIndices.push(...pixels);
      rowStarts.push(values.push(...shares));
    }
  }
  return {
    rows: rowStarts.length - 1,
    columns: size * size,
    rowStarts: Int32Array.from(rowStarts),
    columnIndices: Int32Array.from(columnIndices),
    values: Float64Array.from(values),
  };
}

/** The modified Shepp–Logan head, sampled at points that span −1 to 1. `exposure` is 1/3 for the low counts. */
export function headCounts(size, stepDegrees, exposure = 1) {
  const operator = radonMatrix(size, stepDegrees, (exposure * 128) / size);
  const grid = { rows: size, columns: size, pixelSize: 2 / (size - 1) };
  const truth = phantomImage(sheppLogan(), grid, { samples: 1 }).data.map((value) => Math.max(value, 0));
  const problemOf = (seed = 0) => ({
    operator,
    counts: simulateCounts({ operator, activity: truth }, { seed }).readings.counts,
    penalty: 'first-difference',
    shape: [size, size],
  });
  return { problemOf, truth };
}
