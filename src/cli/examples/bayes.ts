import {
  createProjector,
  formula,
  phantomImage,
  relativeError,
  sheppLogan,
  simulateCounts,
} from '../../index.js';
import { writeCsv, writeNpy } from '../../io/index.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import { exp } from '../../numerics/elementary.js';
import { csvOf, type Examples, range, READINGS } from './example.js';

function noisy(exact: number[], noise: number): Float64Array {
  const values = Float64Array.from(exact);
  addNoise(0, [{ values, levels: values.map(() => noise) }]);
  return values;
}

const middles = (count: number): number[] => range(count, 1 / count, 0.5 / count);

export const bayesExamples: Examples<'variationalBayes' | 'expectationPropagation' | 'layeredGaussian'> = {
  variationalBayes() {
    const truth = formula('exp(-((x - 0.3) / 0.1)^2) + 0.6 * exp(-((x - 0.65) / 0.12)^2)');
    const [cells, finer] = [middles(80), middles(800)];
    const blur = (at: number, over: number[]): number[] =>
      over.map((x) => (10 * exp(-100 * Math.PI * (x - at) * (x - at))) / over.length);
    const exact = cells.map((at) =>
      blur(at, finer).reduce((sum, weight, index) => sum + weight * truth([finer[index]]), 0),
    );
    return {
      story: 'A blurred spectrum with noise of unknown size. The operator is a matrix in a file.',
      problem: {
        operator: { file: 'blur.npy' },
        data: { file: READINGS, column: 'signal' },
        penalty: 'second-difference',
      },
      files: {
        'blur.npy': writeNpy(cells.map((at) => blur(at, cells))),
        [READINGS]: csvOf({ x: cells, signal: noisy(exact, 0.02) }),
      },
      errorOf: ({ mean }) =>
        relativeError(
          mean,
          cells.map((x) => truth([x])),
        ),
      measure: 'of the mean',
    };
  },

  expectationPropagation() {
    const geometry = { kind: 'parallel', degrees: range(30, 6), cells: 32, cellWidth: 2 / 32 } as const;
    const [grid, finer] = [32, 96].map((rows) => ({ rows, columns: rows, pixelSize: 2 / rows }));
    const [attenuation, background] = [1000, 2];
    const activity = phantomImage(sheppLogan(), finer).data.map((value) => Math.max(value, 0));
    const { counts } = simulateCounts({
      operator: createProjector(geometry, finer),
      activity,
      attenuation,
      background,
    }).readings;
    return {
      story:
        'An emission scan: Poisson counts over a background give the activity, and how sure each pixel is.',
      problem: { operator: { geometry, grid }, counts: { file: 'counts.csv' }, attenuation, background },
      files: {
        'counts.csv': writeCsv({ rows: geometry.degrees.length, columns: geometry.cells, data: counts }),
      },
      errorOf: (result) =>
        relativeError(
          'mean' in result ? result.mean : result.solution,
          phantomImage(sheppLogan(), grid).data,
        ),
      measure: 'of the mean',
    };
  },

  layeredGaussian() {
    const truth = formula('0.5 * sin(2 * pi * x) + step(x - 0.55) * step(0.8 - x)');
    const [cells, noise] = [middles(128), 0.1];
    const exact = cells.map((x) => truth([x]));
    return {
      story:
        'A noisy signal that is smooth in places and jumps in others. The prior finds its own length scale in each.',
      problem: {
        data: { file: READINGS, column: 'signal' },
        shape: [cells.length],
        box: { from: 0, to: 1 },
        noise,
      },
      files: { [READINGS]: csvOf({ x: cells, signal: noisy(exact, noise) }) },
      errorOf: ({ mean }) => relativeError(mean, exact),
      measure: 'of the mean',
    };
  },
};
