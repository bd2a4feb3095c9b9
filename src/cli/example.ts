import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Command } from 'commander';
import { checkChoice } from '../common/checks.js';
import { invalidInput } from '../common/errors.js';
import { PURPOSES, SOLVER_NAMES } from '../solvers/names.js';
import { filesOf, PROBLEM_FILE, SCHEMA_FILE } from './examples/index.js';
import { makeFolder, writeWhole } from './files.js';
import { print } from './terminal.js';

function writeExample(name: string, flags: { out?: string }): void {
  const solver = checkChoice('the example', name, SOLVER_NAMES);
  const folder = flags.out ?? solver;
  const schema = readFileSync(createRequire(import.meta.url).resolve(`wellposed/${SCHEMA_FILE}`));
  const files = Object.entries({ ...filesOf(solver).files, [SCHEMA_FILE]: schema }).map(
    ([file, bytes]) => [join(folder, file), bytes] as const,
  );
  const [taken] = files.find(([path]) => existsSync(path)) ?? [];
  if (taken !== undefined)
    throw invalidInput(`${taken} exists, and may hold your work; choose another folder with --out`);
  makeFolder(folder);
  for (const [path, bytes] of files) writeWhole(path, bytes);
  print(`wrote ${files.map(([path]) => path).join(', ')}`);
  print(`next: wellposed solve ${join(folder, PROBLEM_FILE)} --out result.json --out figure.png`);
}

export function addExample(program: Command): void {
  program
    .command('example')
    .description('Write a ready problem, with its data files, to change into your own.')
    .argument('<solver>', "a name from 'wellposed list'")
    .option('--out <folder>', "where to write it (default: a new folder with the solver's name)")
    .action(writeExample);
}

export function addList(program: Command): void {
  const width = Math.max(...SOLVER_NAMES.map(({ length }) => length));
  program
    .command('list')
    .description('Say what each solver is for.')
    .action(() => SOLVER_NAMES.forEach((name) => print(`${name.padEnd(width)}  ${PURPOSES[name]}`)));
}
