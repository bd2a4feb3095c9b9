import type { Command } from 'commander';
import { rounded, type Warning } from '../common/errors.js';
import { checkProblem } from '../solvers/tomography/problem.js';
import type {
  Reconstruction,
  StackEntry,
  StackInput,
  StackReconstruction,
  TomographyOptions,
  TomographyProblem,
} from '../solvers/tomography/types.js';
import { checkOutput } from './files.js';
import { formatOf } from './image-files.js';
import { type Session, withPool, workersOption } from './pooled.js';
import { addReconstructFlags } from './reconstruct-flags.js';
import { type ScanFlags, scanProblem } from './scan-problem.js';
import { describeStep, print, printJson, ProgressBar, shareAt, warn } from './terminal.js';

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

type Flags = ScanFlags &
  Pick<TomographyOptions, (typeof SOLVER_FLAGS)[number]> & {
    out: string[];
    json?: boolean;
    workers?: number;
  };

async function solveWithBar(
  { pool }: Session,
  problem: TomographyProblem<StackInput>,
  flags: Flags,
): Promise<StackReconstruction> {
  const options: TomographyOptions<StackEntry> = Object.fromEntries(
    SOLVER_FLAGS.map((name) => [name, flags[name]]),
  );
  if (!process.stderr.isTTY) return pool.reconstructStack(problem, options);
  const shares = new Float64Array(checkProblem(problem).readings.slices);
  const bar = new ProgressBar();
  bar.update(0, 'preparing');
  const onProgress: typeof options.onProgress = (progress) => {
    const { slice, iteration, stage } = progress;
    shares[slice] = shareAt(iteration);
    const place = `${shares.length > 1 ? `slice ${slice}, ` : ''}${stage === 'search' ? 'choosing the weight' : 'solving'}`;
    bar.update(
      shares.reduce((total, share) => total + share) / shares.length,
      `${place}, ${describeStep(progress)}`,
    );
  };
  return pool.reconstructStack(problem, { ...options, onProgress }).finally(() => bar.clear());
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
  const { slices, warnings, converged, stopReason, iterations, seconds } = await withPool(
    flags.workers,
    async (session) => {
      const start = performance.now();
      const stack = await solveWithBar(session, problem, flags);
      const solved = {
        ...stack,
        seconds: (performance.now() - start) / 1000,
        warnings: (stack.slices.length === 1 ? stack.slices[0] : stack).warnings,
      };
      solved.warnings.forEach(warn);
      const images = stack.slices.map(({ image }) => image);
      await session.write(flags.out.map((output, index) => [output, formats[index].encode(images)]));
      return solved;
    },
  );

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
  )
    .addOption(workersOption())
    .action(reconstructScan);
}
