import type { Command } from 'commander';
import { invalidInput, rounded } from '../common/errors.js';
import { readProblem } from '../io/index.js';
import { plotResult, toSvg } from '../plot/index.js';
import { SOLVER_NAMES } from '../solvers/names.js';
import type { SolverName } from '../solvers/problem-types.js';
import type { Pool } from '../workers/types.js';
import { filesOf, PROBLEM_FILE } from './examples/index.js';
import { describeResult } from './facts.js';
import { checkOutput } from './files.js';
import { withPool, workersOption } from './pooled.js';
import { type Chapter, reportOf } from './report.js';
import { print, printJson } from './terminal.js';

const NAME_WIDTH = Math.max(...SOLVER_NAMES.map(({ length }) => length));

async function chapterOf(pool: Pool, solver: SolverName): Promise<Chapter> {
  const { files, example } = filesOf(solver);
  const { file } = await readProblem(files[PROBLEM_FILE], { open: (name) => files[name] });
  const start = performance.now();
  const solved = await pool.solveProblem(file);
  const seconds = (performance.now() - start) / 1000;
  return {
    solver,
    story: example.story,
    error: example.errorOf(solved.result as never),
    measure: example.measure,
    seconds,
    findings: describeResult(solved, rounded(seconds)),
    warnings: solved.result.warnings,
    svg: toSvg(plotResult(solver, file.problem as never, solved.result as never)),
  };
}

async function demo({
  out,
  json,
  workers,
}: {
  out: string;
  json?: boolean;
  workers?: number;
}): Promise<void> {
  if (!/\.html?$/i.test(out)) throw invalidInput(`--out ${out} has an unknown ending; expected .html`);
  checkOutput(out, []);
  await withPool(workers, async ({ pool, write }) => {
    const chapters: Chapter[] = [];
    if (!json) print(`${'solver'.padEnd(NAME_WIDTH)}  ${'time, s'.padEnd(8)} relative error`);
    for (const solver of SOLVER_NAMES) {
      const chapter = await chapterOf(pool, solver);
      chapters.push(chapter);
      const { seconds, error, measure } = chapter;
      if (!json)
        print(
          `${solver.padEnd(NAME_WIDTH)}  ${seconds.toFixed(3).padEnd(8)} ${error.toExponential(1).padEnd(8)} ${measure}`,
        );
    }
    await write([[out, new TextEncoder().encode(reportOf(chapters))]]);
    if (json)
      printJson(
        chapters.map(({ solver, error, measure, seconds, warnings }) => ({
          solver,
          error,
          measure,
          seconds,
          warnings,
        })),
      );
    else print(`wrote ${out}`);
  });
}

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('Solve every example, and write a report with the figures.')
    .option('--out <file>', 'the report, one HTML file', 'wellposed-demo.html')
    .option('--json', 'print the errors and times as JSON')
    .addOption(workersOption())
    .action(demo);
}
