import type { Command } from 'commander';
import { rounded, type Warning } from '../common/errors.js';
import { reconstructStack } from '../solvers/tomography/reconstruct.js';
import { checkProblem } from '../solvers/tomography/problem.js';
import type {
  Reconstruction,
  StackEntry,
  StackInput,
  StackReconstruction,
  TomographyOptions,
  TomographyProblem,
} from '../solvers/tomography/types.js';
import { checkOutput, writeWhole } from './files.js';
import { formatOf } from './image-files.js';
import { addReconstructFlags } from './reconstruct-flags.js';
import { type ScanFlags, scanProblem } from './scan-problem.js';
import { print, printJson, ProgressBar, warn } from './terminal.js';

const SOLVER_FLAGS = [
  'method',
  'regularization',
  'sparsity',
  'window',
  'deadCells',
  'rings',
  'airOffset',
  'padding',
  'maxIterations',
  'maxMemory',
  'seed',
] as const;
/** The iterations of a typical slice. The length of a run is not known in advance, so the bar slows as it passes this. */
const TYPICAL_ITERATIONS = 30;

type Flags = ScanFlags &
  Pick<TomographyOptions, (typeof SOLVER_FLAGS)[number]> & { out: string[]; json?: boolean };

function solveWithBar(problem: TomographyProblem<StackInput>, flags: Flags): StackReconstruction {
  const options: TomographyOptions<StackEntry> = Object.fromEntries(
    SOLVER_FLAGS.map((name) => [name, flags[name]]),
  );
  const { slices } = checkProblem(problem).readings;
  const bar = new ProgressBar();
  bar.update(0, 'preparing');
  try {
    return reconstructStack(problem, {
      ...options,
      onProgress({ slice, iteration, stage, residual }) {
        const place = `${slices > 1 ? `slice ${slice}, ` : ''}${stage === 'search' ? 'choosing the weight' : 'solving'}`;
        bar.update(
          (slice + iteration / (iteration + TYPICAL_ITERATIONS)) / slices,
          `${place}, step ${iteration}, misfit ${rounded(100 * residual)} %`,
        );
      },
    });
  } finally {
    bar.clear();
  }
}

function summaryOf({
  regularization,
  residual,
  axis,
  sparsity,
  converged,
  stopReason,
  iterations,
}: Reconstruction): object {
  return { regularization, residual, axis, sparsity, converged, stopReason, iterations };
}

function describeSlice({
  method,
  regularization,
  residual,
  axis,
  stopReason,
  iterations,
}: Reconstruction): string {
  const weight =
    method === 'cgls' ? `${regularization.value} steps` : `weight ${rounded(regularization.value)}`;
  const run =
    iterations === 0
      ? []
      : [`${weight} (${regularization.rule})`, `${iterations} iterations (${stopReason})`];
  return [`axis at cell ${axis?.cell.toFixed(1)}`, ...run, `misfit ${rounded(100 * residual)} %`].join(', ');
}

async function reconstructScan(path: string, flags: Flags): Promise<void> {
  const formats = flags.out.map(formatOf);
  const inputs = [path, flags.degrees, flags.radians, flags.dark, flags.flat].filter(
    (input) => input !== undefined,
  );
  for (const output of flags.out) checkOutput(output, inputs);

  const notes: Warning[] = [];
  const problem = await scanProblem(path, flags, !formats.some(({ holdsStacks }) => holdsStacks), notes);
  notes.forEach(warn);
  const start = performance.now();
  const { slices, warnings: stackWarnings, converged, stopReason, iterations } = solveWithBar(problem, flags);
  const seconds = (performance.now() - start) / 1000;
  const warnings = slices.length === 1 ? slices[0].warnings : stackWarnings;
  warnings.forEach(warn);

  const images = slices.map(({ image }) => image);
  const encoded = formats.map((format) => format.encode(images));
  flags.out.forEach((output, index) => writeWhole(output, encoded[index]));

  const { method, grid } = slices[0];
  if (flags.json) {
    // The middle slice, the one in a picture, stands for the stack at the top level.
    const whole = {
      converged,
      stopReason,
      iterations,
      seconds,
      warnings: [...notes, ...warnings],
      outputs: flags.out,
    };
    printJson({
      method,
      grid,
      ...summaryOf(slices[slices.length >> 1]),
      ...whole,
      slices: slices.map(summaryOf),
    });
    return;
  }
  print(
    `${method}: ${grid.rows}×${grid.columns} pixels of size ${rounded(grid.pixelSize)}, in ${rounded(seconds)} s`,
  );
  slices.forEach((slice, index) =>
    print(`${slices.length > 1 ? `slice ${index}: ` : ''}${describeSlice(slice)}`),
  );
  print(`wrote ${flags.out.join(', ')}`);
}

export function addReconstruct(program: Command): void {
  addReconstructFlags(
    program.command('reconstruct').description('Turn a sinogram, or raw X-ray counts, into an image.'),
  ).action(reconstructScan);
}
