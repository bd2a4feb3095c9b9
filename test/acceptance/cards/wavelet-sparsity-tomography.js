// Purisha, Rimpeläinen, Bubba and Siltanen, "Controlled wavelet domain sparsity for x-ray tomography" (2018).
// Case P reproduces the paper's own set-up, whose data come from the inversion's projector; F and X use exact integrals.
import {
  createProjector,
  phantomImage,
  phantomSinogram,
  reconstruct,
  relativeError,
  sheppLogan,
} from 'wellposed';
import { spectralNorm } from '../../support/images.js';
import { largest, median, normalVector, range } from '../../support/numbers.js';
import { atMost, reported, within } from '../rows.js';

const SEEDS = range(10);
const squareGrid = (size) => ({ rows: size, columns: size, pixelSize: 2 / size });
const parallel = (size, views) => ({
  kind: 'parallel',
  degrees: range(views, 180 / views),
  cells: size,
  cellWidth: 2 / size,
});
const fan = (size, degrees) => ({
  kind: 'fan',
  degrees,
  cells: size,
  cellWidth: 5.6 / size,
  sourceDistance: 5,
  detectorDistance: 8.5,
});

/** Medians over the seeds of each figure. `options` may depend on nothing but the data. */
function medians({ geometry, grid, truth, clean, noiseShare, isNoiseKnown }, options, seeds = SEEDS) {
  const noise = noiseShare * largest(clean);
  const runs = seeds.map((seed) => {
    const sinogram = normalVector(clean.length, seed).map((draw, index) => clean[index] + noise * draw);
    const { image, iterations, sparsity } = reconstruct(
      { sinogram, geometry, grid, ...(isNoiseKnown && { noise }) },
      options,
    );
    const difference = { ...truth, data: image.data.map((value, index) => value - truth.data[index]) };
    return {
      error: relativeError(image, truth),
      spectral: spectralNorm(difference),
      iterations,
      sparsity: sparsity?.reached,
    };
  });
  const middle = (figure) => median(runs.map((run) => run[figure]));
  return {
    error: middle('error'),
    spectral: middle('spectral') / spectralNorm(truth),
    steps: middle('iterations'),
    sparsity: middle('sparsity'),
  };
}

function caseP(views) {
  const [geometry, grid] = [parallel(328, views), squareGrid(328)];
  const truth = phantomImage(sheppLogan(), grid, { samples: 1 });
  return { geometry, grid, truth, clean: createProjector(geometry, grid).apply(truth), noiseShare: 0.001 };
}

function exactCase(geometry, noiseShare) {
  const grid = squareGrid(geometry.cells);
  const clean = phantomSinogram(sheppLogan(), geometry, { samples: 4 }).data;
  return { geometry, grid, truth: phantomImage(sheppLogan(), grid), clean, noiseShare };
}

const caseF = () => exactCase(fan(128, range(45, 8)), 0.01);
const fixedSteps = (method, regularization, maxIterations) => ({
  method,
  regularization,
  maxIterations,
  tolerance: 0,
});
const plainTv = { ...fixedSteps('tv', 1e-4, 200), subsets: 1 };
const P = "P, the paper's own set-up";

export const experiments = [
  {
    name: `${P}, FBP`,
    quick: true,
    run: () => [
      atMost('30 views, spectral error', medians(caseP(30), { method: 'fbp' }).spectral, 0.3, 0.27),
      atMost('120 views, error', medians(caseP(120), { method: 'fbp' }).error, 0.19),
    ],
  },
  {
    name: `${P}, controlled sparsity 0.12`,
    run() {
      const [few, many] = [30, 120].map((views) =>
        medians(caseP(views), { method: 'controlled-sparsity', sparsity: 0.12 }),
      );
      return [
        atMost('30 views, spectral error', few.spectral, 0.09, 0.08),
        atMost('30 views, error', few.error, 0.24),
        reported('30 views, steps', few.steps, 301),
        atMost('120 views, error', many.error, 0.085),
        reported('120 views, steps', many.steps, 885),
      ];
    },
  },
  {
    name: `${P}, TV, α = 1e-4, 200 steps`,
    run: () => [
      atMost('30 views, error', medians(caseP(30), plainTv).error, 0.035, '0.044 (smoothed, spectral)'),
      atMost('120 views, error', medians(caseP(120), plainTv).error, 0.03, '0.014 (smoothed, spectral)'),
    ],
  },
  {
    name: `${P}, smoothed TV, 30 views, 300 steps, one seed`,
    run: () => [
      reported(
        'α = 1e-4, spectral error',
        medians(caseP(30), fixedSteps('smoothed-tv', 1e-4, 300), [0]).spectral,
        0.044,
      ),
      reported(
        'α = 1e-2, spectral error',
        medians(caseP(30), fixedSteps('smoothed-tv', 1e-2, 300), [0]).spectral,
        0.289,
      ),
    ],
  },
  {
    name: 'F',
    quick: true,
    run() {
      const controlled = medians(caseF(), { method: 'controlled-sparsity', sparsity: 0.17 });
      return [
        atMost('FBP, error', medians(caseF(), { method: 'fbp' }).error, 0.32),
        atMost('controlled sparsity 0.17, error', controlled.error, 0.28),
        within('controlled sparsity 0.17, sparsity reached', controlled.sparsity, 0.17, 5e-4),
        atMost(
          'Haar by discrepancy, error',
          medians({ ...caseF(), isNoiseKnown: true }, { method: 'wavelet' }).error,
          0.2,
        ),
      ];
    },
  },
  {
    name: 'F, hold-out',
    run: () => [
      atMost('undecimated Haar, error', medians(caseF(), { method: 'undecimated-wavelet' }).error, 0.13),
      atMost('TV, error', medians(caseF(), {}).error, 0.12),
    ],
  },
  {
    name: 'X',
    quick: true,
    run() {
      const fbpError = (geometry) => medians(exactCase(geometry, 0), { method: 'fbp' }, [0]).error;
      const { geometry, grid, truth } = exactCase(fan(256, range(60, 6)), 0);
      const projected = createProjector(geometry, grid).apply(truth);
      return [
        atMost('FBP, parallel, 360 views, error', fbpError(parallel(256, 360)), 0.085),
        atMost('FBP, fan, 720 views, error', fbpError(fan(256, range(720, 0.5))), 0.085),
        atMost('FBP, fan, 0–205°, error', fbpError(fan(256, range(411, 0.5))), 0.085),
        atMost(
          'projection against exact rays, 60 views',
          relativeError(projected, phantomSinogram(sheppLogan(), geometry)),
          0.02,
        ),
      ];
    },
  },
  {
    name: 'orientation',
    quick: true,
    run() {
      const check = (label, geometry, expected) => {
        const { data } = phantomSinogram(sheppLogan(), { ...geometry, cells: 1 });
        return expected.map((value, view) =>
          within(`${label}, ${geometry.degrees[view]}°`, data[view], value, 1e-6),
        );
      };
      return [
        ...check(
          'parallel, t = 0.3',
          { kind: 'parallel', degrees: [0, 45, 90], offset: 0.3 },
          [0.330818, 0.360886, 0.315578],
        ),
        ...check('fan, t = 0.5', { ...fan(128, [0, 90]), offset: 0.5 }, [0.34867, 0.257475]),
      ];
    },
  },
];
