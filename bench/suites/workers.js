// The pool on two workers against this thread, with the copies of problems and results included.
import * as wellposed from 'wellposed';
import { createPool } from 'wellposed/workers';
import { median, range } from '../../test/support/numbers.js';

const { phantomSinogram, sheppLogan, sphere } = wellposed;
const ROUNDS = 7;

/** @param {() => unknown} work */
async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** `make` builds the problem and the options. */
const split = (label, bar, solver, make) => async () => {
  const [pool, call] = [createPool({ size: 2 }), make()];
  const firstMs = await time(() => pool[solver](...call));
  wellposed[solver](...call);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push([await time(() => wellposed[solver](...call)), await time(() => pool[solver](...call))]);
  await pool.close();
  const [oneThreadMs, warmMs] = [0, 1].map((side) => median(rounds.map((times) => times[side])));
  const ratio = median(rounds.map(([alone, pooled]) => alone / pooled));
  return { case: label, firstMs, warmMs, oneThreadMs, ratio, bar: `≥ ${bar}`, pass: ratio >= bar };
};

/** Until the processor falls idle, within a factorisation that has no pause. */
async function abortion() {
  const problem = { domain: wellposed.circle({ radius: 1 }), wavenumber: 5, data: 1 };
  const [pool, signal] = [createPool({ size: 1 }), AbortSignal.timeout(1500)];
  await pool
    .solveInteriorHelmholtz(problem, { method: 'sources', nodes: 5000, dense: true, signal })
    .catch(() => undefined);
  const before = process.cpuUsage();
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const { user, system } = process.cpuUsage(before);
  const busyMs = (user + system) / 1000;
  return { case: 'processor time after an abort', busyMs, bar: '≤ 200 ms', pass: busyMs <= 200 };
}

export const cases = [
  split('16 slices of 128², 45 views', 1.7, 'reconstructStack', () => {
    const geometry = { kind: 'parallel', degrees: range(45, 4), cells: 128, cellWidth: 2 / 128 };
    const sinogram = range(16).map((seed) => phantomSinogram(sheppLogan(), geometry, { noise: 0.005, seed }));
    return [{ sinogram, geometry, noise: 0.005 }];
  }),
  split('four pCN chains, 64 cells', 1.7, 'layeredGaussian', () => [
    { data: range(64).map((cell) => Number(cell > 25) + 0.1 * Math.sin(cell * cell)), noise: 0.1 },
    { method: 'pcn', modes: 31, chains: 4, draws: 3000 },
  ]),
  split('plane wave across a sphere, k = 100, all modes', 1.3, 'solveExteriorHelmholtz', () => [
    {
      body: sphere({ radius: 1 }),
      wavenumber: 100,
      condition: 'hard',
      incident: { kind: 'plane', direction: [1, 0, 0] },
    },
  ]),
  abortion,
];
