// Times a solver's first call and its later ones, on the problem file that standard input holds.
import { readFileSync } from 'node:fs';
import * as wellposed from 'wellposed';
import { readProblem } from 'wellposed/io';
import { race } from './harness.js';

const { solver, problem, options } = (await readProblem(readFileSync(0))).file;
const { firstMs, warmMs } = race(
  { work: () => wellposed[solver](problem, options) },
  { rounds: 3, warmUpMs: 150 },
).work;
console.log(JSON.stringify({ firstMs, warmMs }));
