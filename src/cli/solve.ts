import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { invalidInput, rounded } from '../common/errors.js';
import type { Matrix } from '../common/shapes.js';
import { columnOf, readProblem, readTable, writeJson } from '../io/index.js';
import { plotResult } from '../plot/index.js';
import type { ProblemFile, ResultFile } from '../solvers/problem-types.js';
import { AXES, tableOf } from './columns.js';
import { describeResult } from './facts.js';
import { checkOutput, naming, readBytes } from './files.js';
import { type Session, withPool, workersOption } from './pooled.js';
import { resultFormatOf, type Solved } from './result-files.js';
import { hasField, sheetOf } from './sheets.js';
import { describeStep, print, printable, ProgressBar, shareAt, warn } from './terminal.js';
import { collect } from './values.js';

interface Flags {
  out?: string[];
  at?: string;
  json?: boolean;
  workers?: number;
}

/** The columns x, y and any z, or else all the columns of a table without names. */
async function readPoints(path: string): Promise<Matrix> {
  const bytes = await readBytes(path);
  return naming(path, () => {
    const table = readTable(bytes);
    const isNamed = table.names.some(Boolean);
    const hasDepth = table.names.some((name) => name.toLowerCase() === 'z');
    const wanted = isNamed ? AXES.slice(0, hasDepth ? 3 : 2) : table.names.map((_, index) => index);
    const points = tableOf(wanted.map((column) => columnOf(table, column)));
    const gap = points.data.findIndex(Number.isNaN);
    if (gap < 0) return points;
    throw invalidInput(
      `the point at line ${table.lines[Math.floor(gap / points.columns)]} lacks a coordinate`,
    );
  });
}

async function solveWithBar({ pool }: Session, file: ProblemFile): Promise<ResultFile> {
  const bar = new ProgressBar();
  bar.update(0, 'preparing');
  if (!process.stderr.isTTY) return pool.solveProblem(file);
  return pool
    .solveProblem(file, {
      onProgress: (progress) => bar.update(shareAt(progress.iteration), describeStep(progress)),
    })
    .finally(() => bar.clear());
}

async function solve(path: string, { out = [], at, json, workers }: Flags): Promise<void> {
  const formats = out.map(resultFormatOf);
  const inputs = at === undefined ? [path] : [path, at];
  const open = (name: string): Promise<Uint8Array> => {
    inputs.push(resolve(dirname(path), name.replaceAll('\\', '/')));
    return readBytes(inputs[inputs.length - 1], 'the file');
  };
  const bytes = await readBytes(path);
  const { file, warnings } = await naming(path, () => readProblem(bytes, { open }));
  for (const output of out) checkOutput(output, inputs);
  if (at !== undefined && !hasField(file.solver))
    throw invalidInput(`--at reads a solved field, but ${file.solver} gives none; leave it out`);
  const points = at === undefined ? undefined : await readPoints(at);
  warnings.forEach(warn);

  await withPool(workers, async (session) => {
    const start = performance.now();
    const solved = await naming(path, () => solveWithBar(session, file));
    const seconds = (performance.now() - start) / 1000;
    solved.result.warnings.forEach(warn);
    const views: Solved = {
      file: solved,
      sheet: () => sheetOf(file, solved, points, warn),
      figure: () => plotResult(file.solver, file.problem as never, solved.result as never),
    };
    await session.write(out.map((output, index) => [output, formats[index](views)]));
    if (json) return print(writeJson(solved).trimEnd());
    describeResult(solved, rounded(seconds)).map(printable).forEach(print);
    if (out.length > 0) print(`wrote ${out.join(', ')}`);
  });
}

export function addSolve(program: Command): void {
  program
    .command('solve')
    .description('Run any solver on a problem file.')
    .argument('<problem>', "a JSON file, such as 'wellposed example' writes")
    .option(
      '--out <file>',
      'write .json (the whole result), .csv, .npy, .vtu, .svg or .png; may be repeated',
      collect,
    )
    .option('--at <table>', 'the points x, y (and z) at which .csv, .npy and .vtu give a solved field')
    .option('--json', 'print the whole result as JSON')
    .addOption(workersOption())
    .action(solve);
}
