// Times the import, a solver's first call and its later ones, on the problem file that standard input holds.
import { readFileSync } from 'node:fs';
import { race, time } from './harness.js';

const start = performance.now();
const wellposed = await import('wellposed');
const importMs = performance.now() - start;
const { readProblem } = await import('wellposed/io');
const { heap } = await import('../dist/default/bindings/heap.js');

const { solver, problem, options } = (await readProblem(readFileSync(0))).file;
// The part of the first call that decodes, validates and instantiates the core.
const loadMs = time(heap);
const { firstMs, warmMs } = race(
  { work: () => wellposed[solver](problem, options) },
  { rounds: 3, warmUpMs: 150 },
).work;
console.log(JSON.stringify({ importMs, loadMs, firstMs: loadMs + firstMs, warmMs }));
