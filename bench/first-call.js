// Times the import, a solver's first call and its later ones, on the problem file that standard input holds.
import { readFileSync } from 'node:fs';
import { race } from './harness.js';

const start = performance.now();
const wellposed = await import('wellposed');
const importMs = performance.now() - start;
const { readProblem } = await import('wellposed/io');

const { solver, problem, options } = (await readProblem(readFileSync(0))).file;
const { firstMs, warmMs } = race(
  { work: () => wellposed[solver](problem, options) },
  { rounds: 3, warmUpMs: 150 },
).work;
console.log(JSON.stringify({ importMs, firstMs, warmMs }));
