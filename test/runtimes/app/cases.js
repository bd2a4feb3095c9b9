// The table of cases that must give the same bits in every runtime. Each solver has a row.
// Inputs are made by exact arithmetic or by the library, never by the engine's Math functions.
import { corrosionCases } from './corrosion-cases.js';
import { electrodeCases } from './electrode-cases.js';
import { elementCases } from './element-cases.js';
import { fieldCases } from './field-cases.js';
import { layeredCases } from './layered-cases.js';
import { meshlessCases } from './meshless-cases.js';
import { randomVector, range } from './numbers.js';
import { patchCases } from './patch-cases.js';
import { plotCases } from './plot-cases.js';
import { propagationCases } from './propagation-cases.js';
import { reactionCases } from './reaction-cases.js';
import { variationalCases } from './variational-cases.js';

const fan = {
  kind: 'fan',
  degrees: range(40, 9),
  cells: 50,
  cellWidth: 0.11,
  offset: 0.03,
  sourceDistance: 5,
  detectorDistance: 8.5,
};
const irregular = { kind: 'parallel', radians: range(31, 0.101), cells: 47, cellWidth: 0.047, offset: 0.12 };

function tomography({ wellposed }, geometry, options, extra) {
  const sinogram = wellposed.phantomSinogram(wellposed.sheppLogan(), geometry, { noise: 0.004, seed: 7 });
  return wellposed.reconstruct({ sinogram, geometry, ...extra }, options);
}

const signal = (length) => ({ re: randomVector(length, 1), im: randomVector(length, 2) });

const matrix = (rows, columns) => ({ rows, columns, data: randomVector(rows * columns, 3) });
const complexMatrix = (rows, columns) => ({ rows, columns, ...signal(rows * columns) });

/** The Laplacian of a 30 × 20 grid. */
function laplacian({ linalg }) {
  const links = range(600).flatMap((node) => [
    ...(node % 30 ? [[node, node - 1]] : []),
    ...(node >= 30 ? [[node, node - 30]] : []),
  ]);
  const entries = [
    ...range(600).map((node) => [node, node, 4]),
    ...links.flatMap(([a, b]) => [
      [a, b, -1],
      [b, a, -1],
    ]),
  ];
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((field) => entries.map((entry) => entry[field]));
  return linalg.sparseFromTriplets({ rows: 600, columns: 600, rowIndices, columnIndices, values });
}

/** A blurred parabola, with noise. */
function blurred() {
  const operator = range(50).map((i) => range(40).map((j) => 1 / (20 + (0.8 * i - j) * (0.8 * i - j))));
  const apply = (x) => operator.map((row) => row.reduce((total, entry, j) => total + entry * x[j], 0));
  const clean = apply(range(40).map((j) => (j * (40 - j)) / 400));
  return { operator, apply, data: randomVector(50).map((draw, i) => clean[i] + 0.01 * draw), noise: 0.006 };
}

export const cases = {
  'dense algebra': ({ linalg }) =>
    [matrix, complexMatrix].map((make) => {
      const [tall, square] = [make(90, 70), make(70, 70)];
      const gram = linalg.multiply(tall, tall, { left: 'adjoint' });
      const factors = [linalg.lu(square), linalg.cholesky(gram)].map((factor) => factor.solve(square));
      return [
        factors,
        linalg.svd(tall),
        linalg.eigh(gram),
        linalg.qr(tall).solve(signal(90)),
        linalg.leastSquares(make(20, 30), signal(20)),
      ];
    }),
  nonNegativeLeastSquares: ({ linalg }) => linalg.nonNegativeLeastSquares(matrix(40, 25), randomVector(40)),
  'circulant and Toeplitz solves': ({ linalg }) => [
    linalg.circulantSolve(signal(90), signal(90)),
    linalg.blockCirculantSolve([matrix(4, 4), complexMatrix(4, 4)], randomVector(8)),
    linalg.toeplitzSolve({ column: range(300).map((k) => 1 / (1 + k)) }, randomVector(300)),
  ],
  sparseCholesky: (library) => library.linalg.sparseCholesky(laplacian(library)).solve(matrix(600, 3)),
  'Krylov solvers': (library) => {
    const { conjugateGradient, gmres, lsqr, lanczos } = library.linalg;
    const solved = [conjugateGradient, gmres, lsqr].map((solver) =>
      solver(laplacian(library), randomVector(600)),
    );
    return [solved, lanczos(laplacian(library), { count: 3 })];
  },
  'special functions': ({ special }) => {
    const x = randomVector(200).map((value) => 30.5 + 30 * value);
    const cylinder = [special.besselJ, special.besselY, special.besselI, special.besselK].map((f) =>
      f(2.3, x),
    );
    const others = [
      special.hankel01,
      special.gamma,
      special.erfcx,
      special.exp,
      special.log,
      special.sin,
    ].map((f) => f(x));
    return [cylinder, others, special.gaussLegendre(33)];
  },
  variates: ({ special }) => {
    const random = special.createRandom(5);
    return [random.uniform(9), random.normal(99), random.gamma(0.4, 99), random.poisson(40, 99)];
  },
  'linear regularisation': ({ regularize }) => {
    const { operator, data, noise } = blurred();
    const rules = [
      'guarded-gcv',
      'discrepancy',
      'marginal-likelihood',
      'l-curve',
      'quasi-optimality',
      'balancing',
    ];
    const direct = rules.map((regularization) =>
      regularize.tikhonov({ operator, data, noise, penalty: 'first-difference' }, { regularization }),
    );
    const { truncatedSvd, hybridLsqr, landweber, nuMethod } = regularize;
    return [
      direct,
      [truncatedSvd, hybridLsqr, landweber, nuMethod].map((solver) => solver({ operator, data, noise })),
    ];
  },
  'nonlinear fits': ({ regularize }) => {
    const { apply, data, noise } = blurred();
    const problem = {
      model: (x) => apply(x.map((value) => value * value)),
      data,
      noise,
      start: range(40, 0, 0.8),
    };
    return [
      regularize.gaussNewton(problem),
      regularize.levenbergMarquardt({ ...problem, lower: 0.2 }, { regularization: 'discrepancy' }),
    ];
  },
  minimisers: ({ regularize }) => {
    const objective = ([x, y]) => ({
      value: 9 * (y - x * x) * (y - x * x) + (1 - x) * (1 - x),
      gradient: [36 * x * (x * x - y) + 2 * x - 2, 18 * (y - x * x)],
    });
    const brent = [regularize.brentRoot, regularize.brentMinimum].map((search) =>
      search((x) => x * x * x - 2 * x - 5, [0, 3]),
    );
    return [
      brent,
      [regularize.lbfgs, regularize.nonlinearCg].map((minimize) => minimize({ objective, start: [-1, 2] })),
    ];
  },
  'fft, mixed and prime lengths': ({ fft }) => [1000, 1009, 77_000].map((length) => fft.fft(signal(length))),
  'real, 2-D and cosine transforms': ({ fft }) => {
    const image = { rows: 21, columns: 30, data: randomVector(630) };
    return [fft.rfft(image), fft.ifft2(image), fft.dct2(image)];
  },
  createProjector: ({ wellposed }) => {
    const projector = wellposed.createProjector(irregular, { rows: 33, columns: 41 });
    return projector.adjoint(projector.apply(randomVector(33 * 41)));
  },
  'reconstruct, default': (library) => tomography(library, fan),
  'reconstruct, FBP on a curved short scan': (library) =>
    tomography(
      library,
      { ...fan, degrees: range(70, 3), detector: 'curved' },
      { method: 'fbp', window: 'hann' },
    ),
  'reconstruct, controlled sparsity': (library) =>
    tomography(library, fan, { sparsity: 0.3, maxIterations: 80 }),
  'reconstruct, wavelets by discrepancy': (library) =>
    tomography(library, irregular, { method: 'wavelet' }, { noise: 0.01 }),
  'reconstruct, other methods': (library) =>
    ['undecimated-wavelet', 'smoothed-tv', 'cgls'].map((method) =>
      tomography(library, irregular, { method, maxIterations: 60 }),
    ),
  'reconstruct, from counts': ({ wellposed }) => {
    const { data, ...shape } = wellposed.phantomSinogram(wellposed.sheppLogan(), irregular);
    const counts = { ...shape, data: data.map((value) => 1000 / (1 + value)) };
    return wellposed.reconstruct(
      { counts, geometry: { ...irregular, offset: 'auto' } },
      { method: 'fbp', rings: true },
    );
  },
  ...fieldCases,
  ...meshlessCases,
  ...corrosionCases,
  ...elementCases,
  ...patchCases,
  ...electrodeCases,
  ...variationalCases,
  ...layeredCases,
  ...propagationCases,
  ...reactionCases,
  ...plotCases,
  'image quality': ({ wellposed }) => {
    const [image, reference] = [1, 3].map((samples) =>
      wellposed.phantomImage(wellposed.sheppLogan(), { rows: 40 }, { samples }),
    );
    return [wellposed.relativeError, wellposed.psnr, wellposed.ssim].map((measure) =>
      measure(image, reference),
    );
  },
  'files, written and read': ({ io }) => {
    const image = { rows: 9, columns: 7, data: randomVector(63) };
    const files = [io.writeNpy, io.writePng, io.writeTiff, io.writeCsv].map((write) => write(image));
    return Promise.all([...files, ...files.map((bytes) => io.readArrays(bytes))]);
  },
  errors: ({ wellposed }) => {
    try {
      return wellposed.reconstruct({
        sinogram: [[1, Infinity]],
        geometry: { kind: 'parallel', degrees: [0] },
      });
    } catch (error) {
      return [error instanceof wellposed.WellposedError, error.code, error.message];
    }
  },
};

const hexadecimal = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

function exactly(_, value) {
  if (typeof value === 'number') return hexadecimal(new Uint8Array(Float64Array.of(value).buffer));
  return ArrayBuffer.isView(value)
    ? hexadecimal(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
    : value;
}

/** Each case's SHA-256, as JSON. `library` has a field for each entry point. */
export async function hashCases(library) {
  const hashes = {};
  for (const [name, run] of Object.entries(cases)) {
    const text = JSON.stringify(await run(library), exactly);
    hashes[name] = hexadecimal(
      new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))),
    );
  }
  return JSON.stringify(hashes);
}
