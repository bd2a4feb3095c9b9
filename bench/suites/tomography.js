import {
  createProjector,
  phantomImage,
  phantomSinogram,
  reconstruct,
  relativeError,
  sheppLogan,
} from 'wellposed';
import { hasData } from '../../test/support/data.js';
import { largest, normalVector, range } from '../../test/support/numbers.js';
import { walnut } from '../../test/support/scans.js';
import { race, time } from '../harness.js';

/**
 * @param {number} size
 * @param {number} views
 */
function parallelSetUp(size, views) {
  const geometry = { kind: 'parallel', degrees: range(views, 180 / views), cells: size, cellWidth: 2 / size };
  return { geometry, grid: { rows: size, columns: size, pixelSize: 2 / size } };
}

/**
 * @param {string} label
 * @param {number} barSeconds
 * @param {() => import('wellposed').Reconstruction} solve
 */
function timedSolve(label, barSeconds, solve) {
  let iterations;
  const { firstMs, warmMs } = race({ ours: () => ({ iterations } = solve()) }, { rounds: 3 }).ours;
  return {
    case: label,
    iterations,
    firstMs,
    warmMs,
    bar: `≤ ${barSeconds} s`,
    pass: warmMs <= 1000 * barSeconds,
  };
}

function controlledSparsity() {
  const setUp = parallelSetUp(328, 30);
  const clean = createProjector(setUp.geometry, setUp.grid).apply(
    phantomImage(sheppLogan(), setUp.grid, { samples: 1 }),
  );
  const noise = 0.001 * largest(clean);
  const sinogram = normalVector(clean.length).map((draw, index) => clean[index] + noise * draw);
  return timedSolve("controlled sparsity, the paper's own 30-view set-up", 1.5, () =>
    reconstruct({ sinogram, ...setUp }, { sparsity: 0.12 }),
  );
}

async function defaultOnWalnut() {
  if (!hasData) {
    console.error('skipped the walnut (no measured data; set WELLPOSED_DATA)');
    return [];
  }
  const { problem } = await walnut();
  return timedSolve('default on the walnut, maxMemory 64 MB', 10, () =>
    reconstruct(problem, { maxMemory: 64e6 }),
  );
}

/** @param {import('wellposed').TomographyOptions} options */
function largeImage(options) {
  const setUp = parallelSetUp(2048, 900);
  const sinogram = phantomSinogram(sheppLogan(), setUp.geometry, { noise: 0.002 });
  let result;
  const firstMs = time(() => (result = reconstruct({ sinogram, ...setUp }, { ...options, maxMemory: 1e9 })));
  const processMiB = process.resourceUsage().maxRSS / 1024;
  const error = relativeError(result.image, phantomImage(sheppLogan(), setUp.grid));
  const label = `${result.method}, 2048², 900 views, maxMemory 1 GB`;
  return {
    case: label,
    iterations: result.iterations,
    firstMs,
    error,
    processMiB,
    bar: '≤ 1 GB',
    pass: processMiB * 2 ** 20 <= 1e9,
  };
}

export const cases = [
  controlledSparsity,
  defaultOnWalnut,
  () => largeImage({ method: 'fbp' }),
  () => largeImage({}),
];
