// Signals and scans for the layered priors.
import { phantomImage, phantomSinogram, sheppLogan } from 'wellposed';
import { normalVector, range } from './numbers.js';

export const SIGNALS = {
  rectangle: (t) => (t >= 0.2 && t <= 0.8 ? 1 : 0),
  bell(t) {
    if (t > 0 && t < 0.5) return Math.exp(4 - 1 / (2 * t - 4 * t * t));
    return t >= 0.7 && t <= 0.9 ? (t <= 0.8 ? 1 : -1) : 0;
  },
};

export const withNoise = (clean, noise, seed) =>
  normalVector(clean.length, seed).map((draw, index) => clean[index] + noise * draw);

export const distance = (first, second) =>
  Math.sqrt(first.reduce((total, own, index) => total + (own - second[index]) ** 2, 0));

/** The share of the truth within the band. */
export const coverage = ({ lower, upper }, truth) =>
  truth.filter((own, index) => lower[index] <= own && own <= upper[index]).length / truth.length;

/** The paper's denoising problem. */
export function paperSignal(name, seed) {
  const points = range(256, 1 / 256);
  const truth = points.map(SIGNALS[name]);
  return {
    truth,
    problem: {
      points,
      box: { from: 0, to: 1 },
      periodic: true,
      data: withNoise(truth, 0.1, seed),
      noise: 0.1,
    },
  };
}

/** The head from 45 views, with lengths in which its square is `side` wide. Each cell has `samples` rays. */
export function headScan(size, side, samples) {
  const grid = { rows: size, columns: size, pixelSize: side / size };
  const geometry = { kind: 'parallel', degrees: range(45, 4), cells: size, cellWidth: side / size };
  const head = sheppLogan(side / 2);
  return {
    geometry,
    grid,
    truth: phantomImage(head, grid, { samples }).data,
    clean: phantomSinogram(head, geometry, { samples }).data,
  };
}

/** A Gaussian blur of a function on [0, 1]: the matrix on `size` cells, and readings from eight times as many. */
export function blurred(signal, size, width) {
  const rowsOn = (cells) =>
    range(size, 1 / size, 0.5 / size).map((s) =>
      range(cells, 1 / cells, 0.5 / cells).map(
        (t) => Math.exp(-(((s - t) / width) ** 2) / 2) / (cells * width * Math.sqrt(2 * Math.PI)),
      ),
    );
  const clean = rowsOn(8 * size).map((row) =>
    row.reduce((total, own, index) => total + own * signal((index + 0.5) / row.length), 0),
  );
  return { operator: rowsOn(size), clean, truth: range(size, 1 / size, 0.5 / size).map(signal) };
}
