import { spawnSync } from 'node:child_process';
import { Matrix } from 'ml-matrix';
import { afterAll, describe, expect, it } from 'vitest';
import * as wellposed from 'wellposed';
import { createPool } from 'wellposed/workers';
import { range } from '../support/numbers.js';

const { circle, formula, phantomSinogram, reconstruct, reconstructStack, sheppLogan, sphere } = wellposed;
const geometry = { kind: 'parallel', degrees: range(20, 9), cells: 32, cellWidth: 1 / 16 };
const sinograms = range(5).map((seed) => phantomSinogram(sheppLogan(), geometry, { noise: 0.01, seed }));
const [slice, stack] = [
  { sinogram: sinograms[0], geometry },
  { sinogram: sinograms, geometry },
];
const ENDLESS = { method: 'controlled-sparsity', sparsity: 0.3, tolerance: 1e-300, maxIterations: 1e9 };
/** One dense factorisation of many seconds, with no pause in it. */
const oneLongStep = [
  { domain: circle({ radius: 1 }), wavenumber: 5, data: 1 },
  { method: 'sources', nodes: 5000, dense: true },
];

const pool = createPool({ size: 3 });
afterAll(() => pool.close());
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

/** The threads that start while `work` runs. */
async function withThreads(work) {
  const threads = [];
  const note = (thread) => threads.push(thread);
  process.on('worker', note);
  const own = createPool({ size: 1 });
  try {
    await work(own, threads);
  } finally {
    process.off('worker', note);
    await own.close();
  }
}

describe('a team gives the bits of one thread', () => {
  const operator = range(12).map((row) => range(6).map((column) => 1 / (1 + Math.abs(row / 2 - column))));
  const data = operator.map((row, index) => Math.round(10 * row[2] + 20 * row[3] + (index % 3)));
  it.each([
    ['variationalBayes', { operator, data }, { method: 'gibbs' }],
    ['variationalBayes', { operator, data }, { method: 'metropolis-hastings' }],
    ['expectationPropagation', { operator, counts: data }, { method: 'hamiltonian', regularization: 0.2 }],
    ['layeredGaussian', { data, noise: 1 }, { method: 'pcn', modes: 7 }],
  ])('for the chains of %s, whole or resumed (%#)', async (solver, problem, sampler) => {
    const options = { ...sampler, chains: 4, burnIn: 20, draws: 60 };
    const alone = wellposed[solver](problem, options);
    expect(await pool[solver](problem, options)).toStrictEqual(alone);
    const { saved } = (await pool[solver](problem, { ...options, draws: 25 })).chain;
    expect((await pool[solver](problem, { ...options, resume: saved })).chain).toStrictEqual(alone.chain);
  });

  it('for a projector given as the operator', async () => {
    const problem = { sinogram: sinograms[0], operator: wellposed.createProjector(geometry) };
    expect(await pool.reconstruct(problem)).toStrictEqual(reconstruct(problem));
  });

  it('for the slices of a stack, with the progress of each', async () => {
    const seen = [];
    const result = await pool.reconstructStack(stack, { onProgress: ({ slice }) => void seen.push(slice) });
    expect(result).toStrictEqual(reconstructStack(stack));
    expect(seen.toSorted()).toEqual(result.history.map(({ slice }) => slice));
    expect(seen).not.toEqual(seen.toSorted());
  });

  it('when it has more members than slices', async () => {
    const short = { ...stack, sinogram: sinograms.slice(0, 2) };
    expect(await pool.reconstructStack(short)).toStrictEqual(reconstructStack(short));
  });

  const charge = formula('1 / hypot(x - 1.1, hypot(y, z - 0.2))');
  const wave = {
    body: sphere({ radius: 1 }),
    wavenumber: 35,
    condition: 'hard',
    incident: { kind: 'plane', direction: [1, 0, 0] },
  };
  const [even, material] = [
    { method: 'collocation', rings: 80, angles: 80, sourceScale: 1.1 },
    { youngsModulus: 1, poissonRatio: 0.3 },
  ];
  it.each([
    ['by LU', 'solveAxisymmetricPotential', { body: wave.body, data: charge }, even],
    [
      'in batches',
      'solveAxisymmetricPotential',
      { body: wave.body, data: charge },
      { ...even, maxMemory: 9e6 },
    ],
    [
      'over refinements',
      'solveAxisymmetricPotential',
      { body: wave.body, data: charge },
      { tolerance: 1e-4 },
    ],
    ['of a wave', 'solveExteriorHelmholtz', wave, {}],
    [
      'of a vector field',
      'solveAxisymmetricElasticity',
      { body: wave.body, material, data: formula([charge.formula, '0', 'x']) },
      { rings: 40, angles: 48 },
    ],
  ])('for ring modes %s', async (_, solver, problem, options) => {
    expect(await pool[solver](problem, options)).toStrictEqual(wellposed[solver](problem, options));
  });
});

describe('a solve on the pool', () => {
  it('reports every iteration, with estimates', async () => {
    const seen = [];
    const onProgress = ({ iteration, residual, estimate }) =>
      void seen.push([iteration, residual, estimate().rows]);
    const { history } = await pool.reconstruct(slice, { onProgress });
    expect(seen).toEqual(history.map(({ residual }, index) => [index + 1, residual, 32]));
  });

  it.each(['reconstruct', 'reconstructStack'])(
    "of %s ends with its best estimate on 'stop'",
    async (solver) => {
      const result = await pool[solver](solver === 'reconstruct' ? slice : stack, {
        ...ENDLESS,
        onProgress: () => 'stop',
      });
      expect(result.stopReason).toBe('stopped');
      expect((result.slices?.[0] ?? result).image.data.some((value) => value > 0)).toBe(true);
    },
  );

  it('rejects with what the callback throws', async () => {
    const mine = new RangeError('mine');
    const onProgress = () => {
      throw mine;
    };
    expect(await failure(pool.reconstruct(slice, { ...ENDLESS, onProgress }))).toBe(mine);
  });

  it('takes its input at the call, from ml-matrix too', async () => {
    const sinogram = Matrix.from1DArray(20, 32, sinograms[0].data);
    const busy = range(3).map(() => pool.reconstruct(slice));
    const promise = pool.reconstruct({ sinogram, geometry });
    sinogram.fill(NaN);
    expect(await promise).toStrictEqual(reconstruct(slice));
    await Promise.all(busy);
  });

  it.each([
    [() => pool.reconstruct({ ...slice, sinogram: [] }), /sinogram is empty/],
    [() => pool.reconstructStack(stack, { metod: 'tv' }), /did you mean 'method'/],
    [
      () => pool.solveBiharmonic({ domain: circle({ radius: 1 }), value: () => 1 }),
      /problem.value is a function.*formula/,
    ],
    [() => pool.reconstruct(slice, { signal: true }), /options.signal is true/],
    [() => pool.map('reconstrct', []), /did you mean 'reconstruct'/],
    [() => pool.map('reconstruct', [slice], [{}, {}]), /a list of 2, but there are 1/],
    [() => pool.solveProblem({ solver: 'reconstruct', problem: slice }), /version is missing/],
  ])('rejects bad input as the solver would (%#)', async (call, message) => {
    const error = await failure(call());
    expect(error).toBeInstanceOf(wellposed.WellposedError);
    expect(error).toMatchObject({ code: 'INVALID_INPUT', message: expect.stringMatching(message) });
  });
});

describe('map', () => {
  it('keeps the order, and takes options for each problem', async () => {
    const [options, seen] = [
      [1e-3, 1e-2, 1e-4, 1e-1].map((regularization) => ({ regularization })),
      new Set(),
    ];
    const results = await pool.map('reconstruct', Array(4).fill(slice), options, {
      onProgress: ({ index }) => void seen.add(index),
    });
    expect(results).toStrictEqual(options.map((own) => reconstruct(slice, own)));
    expect([...seen].sort()).toEqual([0, 1, 2, 3]);
    expect(await pool.map('reconstruct', [])).toEqual([]);
  });

  it('names the problem that fails, and stops the others', async () => {
    const error = await failure(
      pool.map('reconstruct', [slice, slice, { ...slice, sinogram: [] }, slice], ENDLESS),
    );
    expect(error.message).toMatch(/^problems\[2\]: sinogram is empty/);
    expect((await pool.reconstructStack(stack)).slices).toHaveLength(5);
  });
});

describe('a pool', () => {
  it('drops an aborted solve, running or waiting', () =>
    withThreads(async (own) => {
      const controller = new AbortController();
      const options = { ...ENDLESS, signal: controller.signal, onProgress: () => controller.abort('enough') };
      const errors = await Promise.all(range(2).map(() => failure(own.reconstruct(slice, options))));
      expect(errors).toMatchObject(Array(2).fill({ code: 'ABORTED', cause: 'enough' }));
      expect(await failure(own.reconstruct(slice, options))).toMatchObject({ code: 'ABORTED' });
      expect(await own.reconstruct(slice)).toStrictEqual(reconstruct(slice));
    }));

  it('terminates a worker that is aborted within a long step', () =>
    withThreads(async (own, threads) => {
      await own.reconstruct(slice);
      const error = await failure(
        own.solveInteriorHelmholtz(oneLongStep[0], { ...oneLongStep[1], signal: AbortSignal.timeout(50) }),
      );
      expect(error.code).toBe('ABORTED');
      expect(await own.reconstruct(slice)).toStrictEqual(reconstruct(slice));
      expect(threads).toHaveLength(2);
    }));

  it('rejects the job of a worker that dies, and replaces it', () =>
    withThreads(async (own, threads) => {
      const doomed = failure(
        own.reconstruct(slice, { ...ENDLESS, onProgress: () => void threads[0].terminate() }),
      );
      const next = own.reconstruct(slice);
      expect(await doomed).toMatchObject({
        code: 'ABORTED',
        message: expect.stringMatching(/a worker died/),
      });
      expect(await next).toStrictEqual(reconstruct(slice));
    }));

  it('rejects what is left when it closes, and later calls', () =>
    withThreads(async (own) => {
      const left = range(2).map(() => failure(own.reconstruct(slice, ENDLESS)));
      await own.close();
      for (const error of await Promise.all([...left, failure(own.reconstruct(slice))]))
        expect(error.message).toMatch(/closed/);
    }));

  it('keeps Node alive while it works, and no longer', () => {
    const code = `import { createPool } from 'wellposed/workers';
      createPool().solveBiharmonic({ domain: { kind: 'circle', radius: 1 }, load: 1 }).then(({ converged }) => console.log(converged));`;
    const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', code], {
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'true\n' });
  });

  it('keeps Node alive until it has closed, though an answer comes late', () => {
    // The wait lets both members refuse before either is heard.
    const code = `import { createPool } from 'wellposed/workers';
      for (let round = 0; round < 6; round++) {
        const pool = createPool({ size: 2 });
        const refused = () => pool.reconstructStack({}).catch(() => undefined);
        await Promise.all([refused(), refused()]);
        const both = refused();
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
        await both;
        await pool.close();
      }`;
    expect(spawnSync(process.execPath, ['--input-type=module', '--eval', code]).status).toBe(0);
  });
});
