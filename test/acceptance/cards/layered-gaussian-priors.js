import { layeredGaussian, reconstruct } from 'wellposed';
import { layeredGradientError } from '../../support/layered-derivatives.js';
import { coverage, distance, headScan, paperSignal, withNoise } from '../../support/layered-examples.js';
import { largest, median, range, relativeDistance } from '../../support/numbers.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const SEEDS = range(10);
/** The bars with no hyperlayer and with some, and the published errors with one and two. */
const SIGNALS = [
  ['rectangle', 1.2, 0.85, [1.044, 0.922]],
  ['bell', 1.5, 1.28, [1.527, 1.475]],
];

function denoised(name, options) {
  const runs = SEEDS.map((seed) => {
    const { problem, truth } = paperSignal(name, seed);
    const result = layeredGaussian(problem, { modes: 63, seed, ...options });
    return [distance(result.mean, truth), coverage(result, truth), result.chain?.acceptance];
  });
  const [error, covered, acceptance] = range(3).map((figure) => median(runs.map((run) => run[figure])));
  return { error, covered, acceptance };
}

/** The paper's scan, in pixel lengths. Errors are taken with the image zeroed outside its disc. */
function paperScan() {
  const { geometry, grid, truth, clean } = headScan(511, 511, 1);
  const data = withNoise(clean, 0.2, 0);
  const isInside = (index) => Math.hypot((index % 511) - 255, Math.floor(index / 511) - 255) <= 255.5;
  const errorOf = (image) =>
    distance(
      image.map((own, index) => (isInside(index) ? own : 0)),
      truth,
    );
  return {
    fbp: () =>
      errorOf(
        reconstruct({ sinogram: { rows: 45, columns: 511, data }, geometry, grid }, { method: 'fbp' }).image
          .data,
      ),
    layered: (noise, options) =>
      errorOf(layeredGaussian({ operator: { geometry, grid }, data, noise, periodic: true }, options).mean),
  };
}

export const experiments = [
  ...SIGNALS.map(([name, stationaryBar, bar]) => ({
    name: `${name}, at the mode`,
    quick: true,
    run() {
      const [none, one, two] = range(3).map((layers) => denoised(name, { layers }));
      return [
        atMost('no hyperlayer', none.error, stationaryBar),
        atMost('one hyperlayer', one.error, bar),
        atMost('two hyperlayers', two.error, bar),
        atLeast('points in the 95 % band', one.covered, 0.9),
      ];
    },
  })),
  ...SIGNALS.flatMap(([name, , bar, published]) =>
    published.map((figure, index) => ({
      name: `${name}, 3000 pCN steps, ${['one hyperlayer', 'two hyperlayers'][index]}`,
      run() {
        const { error, covered, acceptance } = denoised(name, {
          layers: index + 1,
          method: 'pcn',
          draws: 2250,
        });
        return [
          atMost('error', error, bar, figure),
          atLeast('points in the 95 % band', covered, 0.9),
          within('acceptance', acceptance, 0.35, 0.15),
        ];
      },
    })),
  ),
  {
    name: 'the head at 511², 31 modes',
    run() {
      const { fbp, layered } = paperScan();
      return [
        reported('FBP', fbp(), 47.156),
        reported(
          'Tikhonov, with the variance of σ = 0.25',
          layered(2.24, { modes: 31, method: 'tikhonov', regularization: ((63 * 2.24) / 0.25) ** 2 }),
          42.145,
        ),
        atMost(
          'no hyperlayer, κ = 50, σ = 0.25',
          layered(2.24, { modes: 31, layers: 0, length: 511 / 50, std: 0.25 }),
          48,
        ),
      ];
    },
  },
  {
    name: 'the head at 511², 15 modes',
    run() {
      const { layered } = paperScan();
      return [
        atMost('no hyperlayer', layered(6.15, { modes: 15, layers: 0 }), 64),
        atMost('one hyperlayer', layered(6.15, { modes: 15 }), 64),
      ];
    },
  },
  {
    name: 'the head on a 64² grid',
    run() {
      const { geometry, grid, truth, clean } = headScan(64, 2, 4);
      const noise = 0.02 * largest(clean);
      const errorOf = (solve) =>
        median(SEEDS.map((seed) => relativeDistance(solve(withNoise(clean, noise, seed), seed), truth)));
      // Only the mean is scored, so the deviations take the fewest draws.
      const layered = (layers) => (data, seed) =>
        layeredGaussian({ operator: { geometry, grid }, data, noise }, { layers, seed, probes: 2 }).mean;
      const fbp = (data) =>
        reconstruct({ sinogram: { rows: 45, columns: 64, data }, geometry, grid }, { method: 'fbp' }).image
          .data;
      return [
        reported('FBP', errorOf(fbp)),
        reported('no hyperlayer', errorOf(layered(0))),
        atMost('one hyperlayer', errorOf(layered(1)), 0.21),
      ];
    },
  },
  {
    name: '63 modes',
    quick: true,
    run() {
      const { problem } = paperSignal('bell', 0);
      // Under so much noise the posterior is the prior.
      const { std } = layeredGaussian(
        { ...problem, noise: 1e9 },
        { modes: 63, layers: 0, length: 1 / 30, std: 1 },
      );
      const gradientErrors = [1, 2].map((layers) => layeredGradientError(problem, { modes: 63, layers }));
      return [
        within("the prior's deviation, κ = 30, σ = 1", median(Array.from(std)), 1, 1e-3),
        atMost('gradient against central differences', Math.max(...gradientErrors), 1e-6),
      ];
    },
  },
];
