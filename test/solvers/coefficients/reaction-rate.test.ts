import { describe, expect, it } from 'vitest';
import {
  boxMesh,
  circle,
  evaluate,
  fractionalDerivative,
  intervalMesh,
  recoverReactionRate,
  refineMesh,
  simulateReactionRate,
  streamReactionRate,
} from 'wellposed';
import { readMesh } from 'wellposed/io';
import { dataBytes, hasData } from '../../support/data.js';
import { expectError } from '../../support/expect-error.js';
import { HOLE, readBracket } from '../../support/meshes.js';
import { largest, norm, normalVector, range, relativeDistance } from '../../support/numbers.js';
import { evenTimes, modalTrace } from '../../support/reaction-examples.js';
import { codesOf } from '../../support/warnings.js';

const { PI, cos, sin, exp } = Math;
const wave = (time) => 1.5 + sin(6 * time);
const errorOf = ({ times, rate }, truth = wave) => relativeDistance(rate, times.map(truth));
const rod = { fractionalOrder: 0.6, initial: ([x]) => 2 + cos(PI * x), source: 1 };

/** The readings come from a finer mesh and shorter steps. The solver is not told the noise. */
function problemOf(
  changes = {},
  { rate = wave, noise = 2e-3, points = [0.137], times = evenTimes(160), ...rest } = {},
) {
  const body = { ...rod, mesh: intervalMesh({ divisions: 40 }), ...changes };
  const mesh = changes.mesh ? refineMesh(changes.mesh) : intervalMesh({ divisions: 110 });
  const { value } = simulateReactionRate(
    { ...body, mesh, rate, sensors: { value: { points, times, noise, ...rest } } },
    { substeps: 10 },
  ).readings;
  return { ...body, value: { ...value, noise: undefined } };
}
const withValue = (problem, changes) => ({ ...problem, value: { ...problem.value, ...changes } });
const usual = problemOf();
const trace = usual.value.readings.data;

describe('recoverReactionRate', () => {
  it.each([
    ['a cold start', { initial: 0, source: ([x]) => 1 + 5 * x }, {}, 0.03],
    [
      'a wall that is turned on',
      { initial: 0, source: 0, parts: { left: { value: 3 } } },
      { points: [0.7] },
      0.02,
    ],
    ['grounded walls', { initial: 3, source: 9, elsewhere: 'grounded' }, { points: [0.2] }, 0.03],
    ['readings that cross 0', { initial: 1, source: -4 }, {}, 0.02],
    [
      'a source that oscillates',
      { initial: 0, source: 0, transientSource: { profile: 8, amplitude: (t) => sin(20 * t) } },
      {},
      0.03,
    ],
    ['logistic growth', { initial: 0.6, source: 0, nonlinearSource: [0, 5, -2] }, {}, 0.02],
    ['order 0.1', { fractionalOrder: 0.1 }, {}, 0.01],
    ['ordinary diffusion', { fractionalOrder: 1 }, {}, 0.03],
    ['a rate over three decades', {}, { rate: (t) => 0.1 * exp(7 * t), noise: 1e-5 }, 0.01],
    ['times on a logarithmic scale', {}, { times: range(100).map((k) => 10 ** (k / 33 - 3)) }, 0.03],
    ['a long record', {}, { times: evenTimes(20000), noise: 0.05 }, 0.03],
    ['a point and a mean', {}, { averages: [([x]) => x] }, 0.02],
  ])('needs no tuning for %s', (_, changes, setting, bar) => {
    const result = recoverReactionRate(problemOf(changes, setting));
    expect(errorOf(result, setting.rate)).toBeLessThan(bar);
    expect([result.converged, codesOf(result)]).toEqual([true, []]);
  });

  it('sees the rate from far downstream, and says where it cannot', () => {
    const plume = {
      fractionalOrder: 1,
      initial: 0,
      source: ([x]) => 100 * exp(-200 * x * x),
      diffusivity: 0.1,
    };
    const result = recoverReactionRate(problemOf(plume, { points: [0.9], noise: 1e-3 }));
    expect(errorOf(result)).toBeLessThan(0.15);
    expect(result.std[2]).toBeGreaterThan(3 * result.std[100]);
    expect([result.converged, codesOf(result)]).toEqual([true, ['WEAK_SIGNAL']]);
  });

  it('recovers the rate in a bracket from Gmsh, fed through its hole', async () => {
    const body = {
      mesh: await readBracket(),
      initial: 0,
      source: 0,
      diffusivity: 0.5,
      parts: { [HOLE]: { value: 1 }, back: { coefficient: 1 } },
    };
    const result = recoverReactionRate(
      problemOf(body, {
        points: [
          [0.2, 1.2],
          [1.2, 0.3],
        ],
        noise: 3e-4,
      }),
    );
    expect(errorOf(result)).toBeLessThan(0.03);
    expect([result.converged, codesOf(result)]).toEqual([true, []]);
  });

  it.skipIf(!hasData)('recovers it in an annulus from Gmsh, with a nonlinear source', async () => {
    const mesh = await readMesh(dataBytes('mesh/annulus.msh'));
    const body = {
      mesh,
      diffusivity: 0.1,
      initial: 1,
      nonlinearSource: [0, 2, -1],
      parts: { inter: { value: 1 } },
    };
    expect(
      errorOf(
        recoverReactionRate(problemOf(body, { points: [0.3, 0.2], times: evenTimes(64), noise: 1e-3 })),
      ),
    ).toBeLessThan(0.02);
  });

  it('recovers it in a box, from a cosine series', () => {
    const modes = {
      values: [0, 0.6 * PI * PI],
      starts: [2, 1],
      loadsOf: () => [1, 0],
      readout: [1, cos(0.3 * PI) ** 3],
    };
    const readings = modalTrace({ order: 0.6, duration: 1, steps: 3200, rate: wave, ...modes }).filter(
      (_, step) => step % 32 === 0,
    );
    const result = recoverReactionRate({
      ...rod,
      mesh: boxMesh({ divisions: 10 }),
      diffusivity: 0.2,
      initial: ([x, y, z]) => 2 + cos(PI * x) * cos(PI * y) * cos(PI * z),
      value: { points: [0.3, 0.3, 0.3], times: range(101, 0.01), readings },
    });
    expect(errorOf(result)).toBeLessThan(0.02);
  });

  it('takes a domain, and gives fields', () => {
    const body = { ...rod, domain: circle({ radius: 1 }) };
    const sensors = { value: { points: [[0.2, 0.1]], times: evenTimes(64), noise: 1e-3 } };
    const { readings, fields } = simulateReactionRate(
      { ...body, rate: wave, sensors },
      { size: 0.15, snapshots: [0.3] },
    );
    const result = recoverReactionRate({ ...body, ...readings }, { size: 0.25, snapshots: [0.3] });
    expect(errorOf(result)).toBeLessThan(0.02);
    const [found, exact] = [result.fields[0], fields[0]].map(
      (field) => evaluate(field, [[-0.7, 0.3]]).value[0],
    );
    expect(found).toBeCloseTo(exact, 2);
  });

  it('estimates the noise, and gives bands that hold the truth without being wide', () => {
    const exact = problemOf({}, { noise: 0 });
    for (const [method, widest] of [
      ['smoothed', 2],
      ['corrected', 1.3],
    ]) {
      const scores = range(8).flatMap((seed) => {
        const draws = normalVector(160, seed);
        const readings = exact.value.readings.data.map((own, index) => own + 0.01 * draws[index]);
        const { rate, std, times, noise } = recoverReactionRate(withValue(exact, { readings }), { method });
        expect(Math.abs(noise / 0.01 - 1)).toBeLessThan(0.35);
        return [...rate.map((own, index) => (own - wave(times[index])) / std[index])];
      });
      const spread = norm(scores) / Math.sqrt(scores.length);
      expect(spread).toBeLessThan(1.35);
      expect(spread).toBeGreaterThan(1 / widest);
    }
  });

  it('weighs several probes by their noise, given or not, and the fixed point ends at the causal pass', () => {
    const noise = [0.05, 1e-3, 0.05];
    const problem = problemOf({}, { points: [0, 0.3, 1], noise });
    for (const method of ['smoothed', 'corrected']) {
      const [told, untold, alike] = [noise, undefined, 0.04].map((own) =>
        recoverReactionRate(withValue(problem, { noise: own }), { method }),
      );
      expect(Math.max(errorOf(told), errorOf(untold))).toBeLessThan(errorOf(alike) / 3);
      expect(Math.abs(untold.noise / 1e-3 - 1)).toBeLessThan(0.35);
      expect(codesOf(untold)).toEqual([]);
    }
    const [swept, causal] = ['fixed-point', 'causal'].map((method) =>
      recoverReactionRate({ ...problem, upper: 2.2 }, { method }),
    );
    expect(relativeDistance(swept.rate, causal.rate)).toBeLessThan(1e-6);
    expect([...causal.atBound]).toEqual([...causal.rate].map((own) => Number(own === 2.2 || own === 0)));
    expect(codesOf(causal)).toContain('AT_BOUND');
  });

  it('takes the last digit of rounded readings as their noise', () => {
    const exact = problemOf({}, { noise: 0, times: evenTimes(2000) });
    const problem = withValue(exact, { readings: exact.value.readings.data.map((own) => +own.toFixed(2)) });
    const { noise, steps } = recoverReactionRate(problem, { method: 'causal', steps: 'balancing' });
    expect(noise).toBeCloseTo(0.01 / Math.sqrt(12), 8);
    expect(steps).toBeLessThan(2000);
  });

  it('leaves out gaps', () => {
    const readings = trace.map((own, index) =>
      index % 7 === 0 || (index > 60 && index < 75) || index > 157 ? NaN : own,
    );
    for (const method of ['smoothed', 'corrected']) {
      const result = recoverReactionRate(withValue(usual, { readings }), { method });
      expect(errorOf(result)).toBeLessThan(0.06);
      expect(codesOf(result)).toEqual(['MISSING_READINGS']);
    }
  });

  it('gives the same answer in other units, and again from the weight that it chose', () => {
    const [seconds, metres, amount] = [3600, 1e-3, 1e-9];
    const pace = seconds ** -0.6;
    const scaled = recoverReactionRate({
      mesh: intervalMesh({ to: metres, divisions: 40 }),
      fractionalOrder: 0.6,
      diffusivity: metres * metres * pace,
      initial: ([x]) => amount * rod.initial([x / metres]),
      source: amount * pace,
      value: {
        points: [0.137 * metres],
        times: evenTimes(160, seconds),
        readings: trace.map((own) => amount * own),
      },
    });
    const { rate, regularization } = recoverReactionRate(usual);
    expect(
      relativeDistance(
        scaled.rate.map((own) => own / pace),
        rate,
      ),
    ).toBeLessThan(1e-6);
    expect(
      relativeDistance(recoverReactionRate(usual, { regularization: regularization.value }).rate, rate),
    ).toBeLessThan(1e-3);
  });

  it('finds growth if the bound allows it, and warns if not', () => {
    const growth = (time) => sin(6 * time) - 2;
    const problem = problemOf({}, { rate: growth });
    expect(errorOf(recoverReactionRate({ ...problem, lower: -Infinity }), growth)).toBeLessThan(0.01);
    expect(codesOf(recoverReactionRate(problem))).toEqual(['AT_BOUND', 'LARGE_MISFIT']);
  });

  it('warns of what it cannot trust', () => {
    const warningsOf = (changes, options) => codesOf(recoverReactionRate(withValue(usual, changes), options));
    expect(warningsOf({ times: [0, ...usual.value.times], readings: [2, ...trace] })).toEqual([
      'INITIAL_MISMATCH',
    ]);
    expect(warningsOf({ times: usual.value.times.slice(100), readings: trace.slice(100) })).toContain(
      'LATE_START',
    );
    expect(
      warningsOf({ times: evenTimes(10), readings: trace.filter((_, index) => index % 16 === 15) }),
    ).toEqual(['FEW_READINGS']);
    expect(warningsOf({ noise: 0.25 }, { method: 'causal' })).toEqual(['UNDETERMINED']);
    expect(warningsOf({ noise: 0.05 })).toEqual(['NOISE_MISMATCH']);
    expect(codesOf(recoverReactionRate(problemOf({}, { rate: 200, noise: 1e-4 })))).toEqual(['COARSE_STEPS']);
  });

  it.each(['smoothed', 'corrected', 'fixed-point'])(
    'reports progress, and stops on request: %s',
    (method) => {
      let seen;
      const onProgress = ({ iteration, estimate }) => {
        seen = estimate();
        fractionalDerivative(new Float64Array(1e5), { fractionalOrder: 1 });
        return iteration === 2 && 'stop';
      };
      const stopped = recoverReactionRate(usual, { method, onProgress });
      expect([stopped.stopReason, stopped.iterations, stopped.rate]).toEqual(['stopped', 2, seen]);
      const capped = recoverReactionRate(usual, { method, maxIterations: 2 });
      expect([capped.stopReason, capped.converged, capped.rate]).toEqual(['max-iterations', false, seen]);
    },
  );
});

describe('streamReactionRate', () => {
  const streamOf = ({ value: { points, noise }, ...body }) =>
    streamReactionRate({ ...body, timeStep: 1 / 160, value: { points, noise } });

  it.each([
    ['modes', {}],
    ['nodes', { nonlinearSource: (u) => u - u * u, transientSource: { profile: 1, amplitude: sin } }],
  ])('gives the causal pass in %s, between other calls', (_, changes) => {
    const problem = withValue(problemOf(changes, { points: [0.1, 0.8] }), { noise: [2e-3, 3e-3] });
    const [streams, { data }] = [[streamOf(problem), streamOf(problem)], problem.value.readings];
    const samples = range(160).map(
      (step) => streams.map((stream, which) => stream.push([data[step] + which, data[160 + step]]))[0],
    );
    const { rate, std, times } = recoverReactionRate(problem, { method: 'causal' });
    for (const [field, expected] of Object.entries({ rate, std, time: times }))
      expect(
        relativeDistance(
          samples.map((sample) => sample[field]),
          expected,
        ),
      ).toBeLessThan(1e-6);
  });

  it('keeps the rate over a gap, and its state after an error', () => {
    let isFaulty = false;
    const [stream, twin] = [
      streamOf({ ...usual, nonlinearSource: () => (isFaulty ? stream.push(1) : 0) }),
      streamOf({ ...usual, nonlinearSource: [0] }),
    ];
    const before = [...trace.subarray(0, 50)]
      .map((sample) => twin.push(sample) && stream.push(sample))
      .at(-1);
    expectError(() => stream.push([1, 2]), 'INVALID_INPUT', /sample has size 2/);
    expectError(() => stream.push(Infinity), 'INVALID_INPUT', /sample\[0\] is Infinity/);
    isFaulty = true;
    expectError(() => stream.push(1), 'INVALID_INPUT', /from a source of the same stream/);
    isFaulty = false;
    expect(stream.push(NaN)).toEqual({
      time: 51 * (1 / 160),
      rate: before.rate,
      std: Infinity,
      atBound: false,
    });
    twin.push(NaN);
    const after = stream.push(trace[51]);
    expect(after).toEqual(twin.push(trace[51]));
    expect(Math.abs(after.rate - wave(after.time))).toBeLessThan(0.15);
  });
});

describe('bad input', () => {
  it.each([
    [{ fractionalOrder: 1.2 }, {}, /fractionalOrder is 1.2/],
    [{ fractionalOrder: undefined }, {}, /fractionalOrder is missing/],
    [{ diffusivity: 0 }, {}, /diffusivity is 0/],
    [{ initial: () => NaN }, {}, /initial at/],
    [{ initial: 0, source: 0 }, {}, /u is 0 at all times/],
    [{ source: [1, 2] }, {}, /2 patterns/],
    [{ source: (point, time) => time }, {}, /as transientSource/],
    [{ transientSource: 3 }, {}, /transientSource is 3/],
    [
      { transientSource: { profile: 1, amplitude: { times: [1, 0], values: [1, 2] } } },
      {},
      /amplitude.times\[1\]/,
    ],
    [{ transientSource: () => 'hot' }, {}, /transientSource at/],
    [{ nonlinearSource: [1, NaN] }, {}, /nonlinearSource\[1\]/],
    [{ nonlinearSource: () => undefined }, {}, /nonlinearSource at/],
    [{ lower: 2, upper: 1 }, {}, /upper is 1/],
    [{ lower: -1e4, upper: -1e3 }, {}, /upper is -1000/],
    [{ elsewhere: 'grounded' }, { points: [1] }, /value.points\[0\] lies on a wall/],
    [{}, { points: [1.5] }, /lies outside the mesh/],
    [{}, { points: undefined }, /no probes/],
    [{}, { averages: [0], points: undefined }, /averages\[0\] is 0/],
    [{}, { times: evenTimes(160).map((time) => time + 1.7e9) }, /since the initial state/],
    [{}, { times: evenTimes(160).with(5, 0) }, /value.times\[5\]/],
    [{}, { readings: trace.slice(1) }, /value.readings has size 159/],
    [{}, { points: [0, 1], readings: range(160).map(() => [1, 2]) }, /transpose/],
    [{}, { readings: trace.map(() => NaN) }, /0 readings/],
    [{}, { noise: -1 }, /value.noise is -1/],
    [{}, { noise: [1, 2] }, /value.noise has 2/],
  ])('refuses the problem %#', (changes, value, message) =>
    expectError(
      () => recoverReactionRate({ ...withValue(usual, value), ...changes }),
      'INVALID_INPUT',
      message,
    ),
  );

  it.each([
    [{ methd: 'causal' }, /did you mean 'method'/],
    [{ method: 'causal', regularization: 1 }, /regularization does not apply/],
    [{ steps: 'balancing' }, /does not apply/],
    [{ steps: 1e12 }, /options.steps/],
    [{ substeps: 1e9 }, /steps times substeps/],
    [{ regularization: 'discrepancy' }, /has no noise/],
    [{ snapshots: [2] }, /snapshots\[0\] is 2/],
  ])('refuses the options %j', (options, message) =>
    expectError(() => recoverReactionRate(usual, options), 'INVALID_INPUT', message),
  );

  it('refuses what is too large, and what runs away', () => {
    expectError(() => recoverReactionRate(usual, { maxMemory: 1e6 }), 'TOO_LARGE', /maxMemory/);
    const simulation = { ...rod, mesh: usual.mesh, rate: 0, sensors: { value: { points: [0], times: [1] } } };
    for (const nonlinearSource of [[0, 0, 0, 9], (u) => 9 * u ** 3])
      expectError(
        () => simulateReactionRate({ ...simulation, nonlinearSource }),
        'NO_CONVERGENCE',
        /grows without bound/,
      );
    expectError(() => simulateReactionRate({ ...simulation, rate: -1e4 }), 'INVALID_INPUT', /least rate/);
    expectError(() => simulateReactionRate({ ...simulation, diffusivity: 1e30 }), 'SINGULAR', /diffusivity/);
    expectError(
      () => fractionalDerivative([1, NaN], { fractionalOrder: 0.5 }),
      'INVALID_INPUT',
      /values\[1\]/,
    );
  });

  it('never answers NaN, whatever the readings', () => {
    for (const readings of [
      trace.map(() => 0),
      trace.map(() => -5),
      normalVector(160),
      trace.map((own) => 1e90 * own),
      trace.map((own) => 1e-200 * own),
    ]) {
      for (const method of ['smoothed', 'corrected', 'fixed-point']) {
        const result = recoverReactionRate(withValue(usual, { readings }), { method, maxIterations: 30 });
        expect(
          [largest(result.rate), largest(result.fitted.value.data), result.residual].every(Number.isFinite),
        ).toBe(true);
        expect(result.std.some(Number.isNaN)).toBe(false);
        expect(result.warnings).not.toEqual([]);
      }
    }
  });
});
