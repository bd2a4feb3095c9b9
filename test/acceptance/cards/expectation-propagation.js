import { expectationPropagation, psnr, ssim } from 'wellposed';
import { headCounts, phillipsCounts } from '../../support/emission-examples.js';
import { coverage } from '../../support/layered-examples.js';
import {
  clippedBackProjection,
  halvesOf,
  logLikelihood,
  measuredCounts,
} from '../../support/measured-counts.js';
import { largest, median, medians, range, relativeDistance } from '../../support/numbers.js';
import { referenceErrors } from '../../support/site-moments.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const EXPOSURES = { moderate: 1, low: 1 / 3 };
/**
 * The counts, the step between views and α; then the bar and the published figure of the mode, the published figure of
 * the mean, and at low counts the independent one.
 */
const SCANS = [
  ['moderate', 2, 6, 18.1, 18.53, 18.58],
  ['moderate', 4, 4, 17.6, 17.93, 17.97],
  ['moderate', 8, 3, 17.0, 17.27, 17.29],
  ['low', 2, 1.3, 18.7, 19.47, 19.5, 15.94],
  ['low', 4, 2, 17.0, 17.42, 17.53, 16.94],
  ['low', 8, 1, 16.9, 17.15, 17.18, 15.09],
];

/** More views cost more, and their figures vary less. */
const drawsAt = (step) => (step === 8 ? 10 : 3);
const decibels = (image, truth) => psnr(image, truth, { range: 1 });
const stdRatios = (first, second) => first.std.map((std, index) => std / second.std[index]);

/** `ssim` leaves out 5 pixels at each edge. The paper's is MATLAB's, which repeats the edge so that all pixels count. */
function similarity(image, truth, margin) {
  const places = range(128 + 2 * margin).map((place) => Math.min(Math.max(place - margin, 0), 127));
  const padded = (data) => places.map((row) => places.map((column) => data[128 * row + column]));
  return ssim(padded(image), padded(truth), { range: 1 });
}

function schedules(size, draws) {
  const { problemOf, truth } = headCounts(size, 8);
  const [parallel, diagonal, covered, distance, ratio] = medians((seed) => {
    const [full, lean] = ['parallel', 'diagonal'].map((method) =>
      expectationPropagation(problemOf(seed), { method, regularization: 3 }),
    );
    return [
      decibels(full.mean, truth),
      decibels(lean.mean, truth),
      coverage(full, truth),
      relativeDistance(lean.mean, full.mean),
      median(stdRatios(lean, full)),
    ];
  }, draws);
  const agreement = [
    atMost('diagonal against parallel, mean', distance, 0.04),
    within('diagonal against parallel, median ratio of deviations', ratio, 1.05, 0.15),
  ];
  return { parallel, diagonal, covered, agreement };
}

export const experiments = [
  {
    name: 'site moments',
    quick: true,
    run() {
      const errors = referenceErrors();
      return [
        atLeast('reference rows within tolerance', errors.filter((error) => error <= 1).length, 60),
        atMost('worst error over its tolerance', largest(errors), 1),
      ];
    },
  },
  {
    name: 'Phillips',
    quick: true,
    run() {
      const [mean, mode] = medians((seed) => {
        const { problem, truth } = phillipsCounts(seed);
        return [
          expectationPropagation(problem, { regularization: 1 }).mean,
          expectationPropagation(problem, { method: 'map', regularization: 1 }).solution,
        ].map((estimate) => relativeDistance(estimate, truth));
      });
      return [atMost('relative error of the mean', mean, 0.07), reported('relative error of the mode', mode)];
    },
  },
  {
    name: 'Phillips, against MCMC',
    run() {
      const { problem } = phillipsCounts();
      const approximate = expectationPropagation(problem, { regularization: 1 });
      const exact = expectationPropagation(problem, {
        method: 'hamiltonian',
        regularization: 1,
        chains: 4,
        draws: 5000,
      });
      const ratios = stdRatios(approximate, exact);
      return [
        atMost('mean', relativeDistance(approximate.mean, exact.mean), 0.01),
        atLeast('least ratio of deviations', Math.min(...ratios), 0.9),
        atMost('greatest ratio of deviations', Math.max(...ratios), 1.1),
        atMost('split R-hat', exact.chain.splitRHat, 1.01),
      ];
    },
  },
  {
    name: 'Phillips, converged',
    quick: true,
    run() {
      const { problem } = phillipsCounts();
      const solve = (method) =>
        expectationPropagation(problem, { method, regularization: 1, tolerance: 1e-6, covariance: true });
      const { mean, covariance } = solve('parallel');
      return ['serial', 'serial-cholesky'].flatMap((method) => {
        const own = solve(method);
        return [
          atMost(`${method} against parallel, mean`, relativeDistance(own.mean, mean), 1e-4),
          atMost(
            `${method} against parallel, covariance`,
            relativeDistance(own.covariance.data, covariance.data),
            1e-3,
          ),
        ];
      });
    },
  },
  ...SCANS.map(([counts, step, regularization, modeBar, publishedMode, publishedMean, independent]) => ({
    name: `the paper's set-up at 128², ${step}°, ${counts} counts, ${drawsAt(step)} draws`,
    run() {
      const { problemOf, truth } = headCounts(128, step, EXPOSURES[counts]);
      const [mode, mean, modeSimilarity, meanSimilarity, innerSimilarity] = medians((seed) => {
        const problem = problemOf(seed);
        const images = [
          expectationPropagation(problem, { method: 'map', regularization }).solution,
          expectationPropagation(problem, { regularization }).mean,
        ];
        return [
          ...images.map((image) => decibels(image, truth)),
          ...images.map((image) => similarity(image, truth, 5)),
          similarity(images[0], truth, 0),
        ];
      }, drawsAt(step));
      const similarities = [
        atLeast('SSIM of the mode', modeSimilarity, 0.69, 0.72),
        reported('SSIM of the mean', meanSimilarity, 0.67),
        reported('SSIM of the mode, without the edge', innerSimilarity),
      ];
      return [
        atLeast('PSNR of the mode', mode, modeBar, publishedMode),
        independent
          ? within('PSNR of the mean', mean, independent, 0.4, publishedMean)
          : atLeast('PSNR of the mean', mean, publishedMean, publishedMean),
        ...(counts === 'moderate' && step === 8 ? similarities : []),
      ];
    },
  })),
  {
    name: "the paper's set-up at 64², 8°",
    run() {
      const { parallel, diagonal, agreement } = schedules(64, 1);
      return [
        atLeast('PSNR, parallel', parallel, 16.6),
        atLeast('PSNR, diagonal', diagonal, 16.6),
        ...agreement,
      ];
    },
  },
  {
    name: "the paper's set-up at 32², 8°",
    run() {
      const { parallel, covered, agreement } = schedules(32, 10);
      return [
        atLeast('PSNR, parallel', parallel, 16.7),
        atLeast('pixels in the 95 % band', covered, 0.9),
        ...agreement,
      ];
    },
  },
  {
    name: 'measured PET counts at 128²',
    needsData: true,
    async run() {
      const { std, converged, regularization, dispersion } = expectationPropagation(await measuredCounts());
      return [
        atLeast('converged', Number(converged), 1),
        atLeast('pixels with a deviation', std.filter((own) => own > 0 && own < Infinity).length, 128 * 128),
        reported('automatic weight', regularization.value),
        reported('dispersion', dispersion),
      ];
    },
  },
  {
    name: 'half of the PET counts predict the rest',
    needsData: true,
    async run() {
      const whole = await measuredCounts();
      const [counts, rest] = halvesOf(whole.counts);
      const half = { ...whole, counts, background: whole.background.map((mean) => mean / 2) };
      const own = logLikelihood(half, expectationPropagation(half).fitted, rest);
      const gainOver = (fitted) => own - logLikelihood(half, fitted, rest);
      const { fitted } = expectationPropagation(half, { method: 'mlem', maxIterations: 50, tolerance: 0 });
      return [
        atLeast('log-likelihood over 50 MLEM steps', gainOver(fitted), 0),
        ...['ramp', 'hann'].map((window) =>
          atLeast(
            `log-likelihood over clipped FBP, ${window}`,
            gainOver(clippedBackProjection(half, window)),
            0,
          ),
        ),
      ];
    },
  },
];
