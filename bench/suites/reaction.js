// The reaction-rate solver: its methods, its growth with the record and the mesh, and its stream.
import {
  boxMesh,
  fractionalDerivative,
  recoverReactionRate,
  rectangleMesh,
  simulateReactionRate,
  streamReactionRate,
} from 'wellposed';
import { randomVector, relativeDistance } from '../../test/support/numbers.js';
import { evenTimes, reactionExample, weightsOf } from '../../test/support/reaction-examples.js';
import { compare, race } from '../harness.js';
import { timedSolve } from '../solves.js';

const example = (setting, options) => () => {
  const problem = reactionExample(0, { share: 1e-3, dataSteps: 4096, ...setting });
  return () => recoverReactionRate(problem, options);
};

const meshed = (mesh, point, extra, options) => () => {
  const body = { mesh: mesh(), fractionalOrder: 0.6, initial: ([x, y]) => 1 + x * y, source: 1, ...extra };
  const sensors = { value: { points: [point], times: evenTimes(256), noise: 1e-3 } };
  const { readings } = simulateReactionRate(
    { ...body, rate: (time) => 2 + Math.sin(6 * time), sensors },
    { ...options, substeps: 4 },
  );
  return () => recoverReactionRate({ ...body, ...readings }, options);
};

function derivative() {
  const [values, weights] = [randomVector(2 ** 14), weightsOf(0.5, 2 ** 14)];
  function direct() {
    const out = new Float64Array(values.length);
    for (let n = 0; n < out.length; n++) {
      let total = 0;
      for (let j = 0; j < n; j++) total += weights[j] * (values[n - j] - values[0]);
      out[n] = total;
    }
    return out;
  }
  const ours = () => fractionalDerivative(values, { fractionalOrder: 0.5 });
  if (!(relativeDistance(ours(), direct()) < 1e-9)) throw new Error('the derivatives disagree');
  return compare({
    case: 'fractional derivative of 16,384 samples',
    ours,
    peers: { 'the direct sum': direct },
    rounds: 5,
  });
}

function growth() {
  const { value, ...body } = reactionExample(0, { dataSteps: 256 });
  const passOf = (steps) => {
    const times = Float64Array.from(evenTimes(steps, 0.5));
    const problem = {
      ...body,
      value: { ...value, times, readings: times.map((time) => 2 + Math.exp(-9 * Math.sqrt(time))) },
    };
    return () => recoverReactionRate(problem, { method: 'causal' });
  };
  const times = race(Object.fromEntries([1e3, 1e4, 1e5, 1e6].map((steps) => [steps, passOf(steps)])), {
    rounds: 3,
  });
  return Object.entries(times).map(([steps, { warmMs }]) => ({
    case: `causal pass, ${steps} samples`,
    warmMs,
    nsPerSample: (1e6 * warmMs) / steps,
  }));
}

function stream() {
  const body = {
    mesh: rectangleMesh({ divisions: 50 }),
    fractionalOrder: 0.6,
    initial: ([x, y]) => 1 + x * y,
    source: 1,
  };
  const { push } = streamReactionRate({ ...body, timeStep: 1e-3, value: { points: [[0.3, 0.6]] } });
  const { firstMs, warmMs } = race({ push: () => push(1.1) }).push;
  return { case: 'one sample of a stream, 10,201 unknowns', firstMs, warmMs };
}

const NONLINEAR = { isNonlinear: true, duration: 5, steps: 1024, divisions: 50 };

export const cases = [
  timedSolve('reaction rate, 256 samples', example({})),
  timedSolve('reaction rate, 2048 samples', example({ steps: 2048 })),
  timedSolve('reaction rate, 20,480 samples', example({ steps: 20480, dataSteps: 20480 })),
  timedSolve('reaction rate, 2048 samples, fixed point', example({ steps: 2048 }, { method: 'fixed-point' })),
  timedSolve(
    'reaction rate, nonlinear source, 1024 samples, causal',
    example(NONLINEAR, { method: 'causal' }),
  ),
  timedSolve(
    'reaction rate, 4225 unknowns in the plane',
    meshed(() => rectangleMesh({ divisions: 32 }), [0.3, 0.6]),
  ),
  timedSolve(
    'reaction rate, 40,401 unknowns in the plane',
    meshed(() => rectangleMesh({ divisions: 100 }), [0.3, 0.6]),
  ),
  timedSolve(
    'reaction rate, 9261 unknowns in space',
    meshed(() => boxMesh({ divisions: 20 }), [0.3, 0.6, 0.5]),
  ),
  timedSolve(
    'reaction rate, nonlinear source, 1089 unknowns in the plane',
    meshed(() => rectangleMesh({ divisions: 16 }), [0.3, 0.6], { nonlinearSource: [0, 2, -1] }),
  ),
  derivative,
  growth,
  stream,
];
