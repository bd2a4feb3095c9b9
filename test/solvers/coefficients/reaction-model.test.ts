import { describe, expect, it } from 'vitest';
import {
  boxMesh,
  evaluate,
  fractionalDerivative,
  intervalMesh,
  rectangleMesh,
  simulateReactionRate,
} from 'wellposed';
import { erfcx, gamma } from 'wellposed/special';
import { withScope } from '../../../bindings/scope.js';
import { finish } from '../../../src/common/driver.js';
import { CoreMatrix } from '../../../src/numerics/linalg/core/matrix.js';
import { downloaded } from '../../../src/numerics/linalg/core/transfer.js';
import { readBody } from '../../../src/solvers/coefficients/reaction/body.js';
import { equationsOf } from '../../../src/solvers/coefficients/reaction/equations.js';
import { Model } from '../../../src/solvers/coefficients/reaction/model.js';
import { writeResponses } from '../../../src/solvers/coefficients/reaction/responses.js';
import { sampled } from '../../../src/solvers/coefficients/reaction/series.js';
import { HOLE, readBracket } from '../../support/meshes.js';
import { dot, randomVector, range, relativeDistance } from '../../support/numbers.js';
import { evenTimes, modalTrace, weightsOf } from '../../support/reaction-examples.js';

const { PI, cos, sin } = Math;
const rate = (time) => 1.5 + sin(6 * time);
const traceOf = (body, probes, options) =>
  simulateReactionRate({ rate, ...body, sensors: { value: { times: evenTimes(32), ...probes } } }, options)
    .readings.value.readings.data;

describe('fractionalDerivative', () => {
  it.each([1e-6, 0.05, 0.5, 0.9, 0.9999, 1])('is the direct sum at order %f', (order) => {
    const values = randomVector(1500).map((draw, index) => draw + index / 100);
    const weights = weightsOf(order, values.length);
    const direct = values.map(
      (_, n) =>
        0.01 ** -order *
        values.subarray(0, n + 1).reduce((sum, own, j) => sum + weights[n - j] * (own - values[0]), 0),
    );
    expect(
      relativeDistance(fractionalDerivative(values, { fractionalOrder: order, timeStep: 0.01 }), direct),
    ).toBeLessThan(1e-9);
  });

  it('keeps each weight to 1e-9 over 200,000 steps', () => {
    const found = fractionalDerivative(new Float64Array(200000).fill(1, 1), { fractionalOrder: 0.7 });
    const weights = weightsOf(0.7 - 1, found.length);
    // The derivative of a unit step is the weights' running sum, which rounds against the step itself.
    expect(found.subarray(1).every((own, j) => Math.abs(own - weights[j]) < 1e-9 * weights[j] + 1e-15)).toBe(
      true,
    );
  });

  it('is of first order', () => {
    const errorAt = (steps) =>
      fractionalDerivative(
        range(steps + 1, 1 / steps).map((time) => 3 + time * time),
        { fractionalOrder: 0.3, timeStep: 1 / steps },
      ).at(-1) -
      2 / gamma(2.7);
    expect(Math.log2(errorAt(200) / errorAt(400))).toBeCloseTo(1, 2);
  });
});

describe('simulateReactionRate', () => {
  it('follows the Mittag-Leffler function, at uneven times too', () => {
    const times = [0, 0.01, 0.033, 0.2, 0.21, 0.7, 1];
    const found = traceOf(
      { mesh: intervalMesh({ divisions: 2 }), fractionalOrder: 0.5, initial: 2, rate: 3 },
      { points: [0.3], times },
    );
    expect(
      relativeDistance(
        found,
        times.map((time) => 2 * erfcx(3 * Math.sqrt(time))),
      ),
    ).toBeLessThan(1e-4);
  });

  it.each([
    ['intervals', (divisions) => intervalMesh({ divisions }), [0.25], 1, 1.9],
    ['triangles', (divisions) => rectangleMesh({ divisions }), [0.25, 0.75], 2, 2.9],
    ['tetrahedra', (divisions) => boxMesh({ divisions }), [0.25, 0.25, 0.25], 1, 1.7],
  ])('converges on %s', (_, meshOf, point, order, expected) => {
    const initial = (at) => at.reduce((all, x) => all * cos(PI * x), 1);
    const mode = {
      values: [0.3 * point.length * PI * PI],
      starts: [1],
      loadsOf: () => [0],
      readout: [initial(point)],
    };
    const exact = modalTrace({ order: 0.7, duration: 1, steps: 32, rate, ...mode }).slice(1);
    const [coarse, fine] = [8, 16].map((divisions) =>
      relativeDistance(
        traceOf(
          { mesh: meshOf(divisions), fractionalOrder: 0.7, diffusivity: 0.3, initial },
          { points: point },
          { substeps: 1, order },
        ),
        exact,
      ),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(expected);
  });

  it.each([0.1, 0.6, 1])('gives in a few modes what the nodes give, at order %f', async (fractionalOrder) => {
    const body = {
      mesh: await readBracket(),
      fractionalOrder,
      diffusivity: { xx: 0.2, xy: 0.05, yy: ([x]) => 0.1 + x / 10 },
      initial: ([x, y]) => Number(x > y),
      transientSource: { profile: ([x]) => x, amplitude: (time) => cos(30 * time) },
      parts: { [HOLE]: { value: 2 }, back: { coefficient: 3, ambient: 1 } },
      rate: (time) => 40 * time,
    };
    const [probes, options] = [
      {
        points: [
          [0.2, 1.7],
          [1.8, 0.3],
        ],
        averages: [([x]) => x],
      },
      { substeps: 8, order: 1 },
    ];
    expect(
      relativeDistance(
        traceOf(body, probes, options),
        traceOf({ ...body, nonlinearSource: [0] }, probes, options),
      ),
    ).toBeLessThan(1e-6);
  });

  it('holds a manufactured solution, with each form of the sources', () => {
    // u = (1 + t²)·cos πx, with the nonlinear source 2u.
    const amplitude = (time) =>
      (2 * time ** 1.6) / gamma(2.6) + (PI * PI + rate(time) - 2) * (1 + time * time);
    const profile = ([x]) => cos(PI * x);
    const body = { mesh: intervalMesh({ divisions: 64 }), fractionalOrder: 0.4, initial: profile };
    const exact = evenTimes(32).map((time) => (1 + time * time) * cos(0.2 * PI));
    const samples = { times: range(501, 0.002), values: range(501, 0.002).map(amplitude) };
    for (const sources of [
      { transientSource: { profile, amplitude }, nonlinearSource: [0, 2] },
      { transientSource: (point, time) => profile(point) * amplitude(time), nonlinearSource: (u) => 2 * u },
      { transientSource: [{ profile, amplitude: samples }], rate: (time) => rate(time) - 2 },
    ])
      expect(
        relativeDistance(traceOf({ ...body, ...sources }, { points: [0.2] }, { substeps: 16 }), exact),
      ).toBeLessThan(5e-4);
  });

  it('stays stable with a source too steep to lag', () => {
    const body = { mesh: intervalMesh({ divisions: 4 }), fractionalOrder: 0.3, initial: 0.5, rate: 0 };
    for (const nonlinearSource of [[0, 200, -200], (u) => 200 * u * (1 - u)])
      expect(traceOf({ ...body, nonlinearSource }, { points: [0] }, { substeps: 4 }).at(-1)).toBeCloseTo(
        1 - 0.5 / 200 / gamma(0.7),
        3,
      );
  });

  it('keeps the mass of an initial state given by cells, and gives fields that agree with the probes', () => {
    const mesh = intervalMesh({ divisions: 20 });
    const body = {
      mesh,
      fractionalOrder: 0.5,
      initial: { cellwise: range(20).map((cell) => Number(cell < 5)) },
      rate: 0,
    };
    for (const extra of [{}, { nonlinearSource: [0] }]) {
      const sensors = { value: { points: [0.4], averages: [1], times: [0.25, 0.5] } };
      const { readings, fields } = simulateReactionRate(
        { ...body, ...extra, sensors },
        { snapshots: [0.5, 0.25] },
      );
      const [early, late, ...means] = readings.value.readings.data;
      expect(relativeDistance(means, [0.25, 0.25])).toBeLessThan(1e-9);
      expect(
        relativeDistance(
          fields.map((field) => evaluate(field, [[0.4]]).value[0]),
          [late, early],
        ),
      ).toBeLessThan(1e-9);
    }
  });
});

describe('the responses to the rate', () => {
  it.each([
    ['modes', {}, 1e-6],
    ['nodes', { transientSource: ([x], time) => x * time }, 1e-5],
    ['a nonlinear source, roughly', { nonlinearSource: [0, 2, -1] }, 0.1],
  ])('are the central differences, with %s', (_, extra, tolerance) => {
    const problem = {
      mesh: intervalMesh({ divisions: 50 }),
      fractionalOrder: 0.8,
      diffusivity: 0.2,
      initial: { nodal: range(51, 0.02) },
      ...extra,
    };
    const body = readBody(problem, ['value', { points: [0.1, 0.7] }], {}, 0, 1e9);
    const model = new Model(
      finish(equationsOf(body, { duration: 1, steps: 64, maxMemory: 1e9, hasResponses: true })),
      1,
    );
    const track = { places: Float64Array.from(evenTimes(20)), weights: new Float64Array(20).fill(1) };
    const [knots, direction] = [Float64Array.from(range(11, 0.1), rate), randomVector(11)];
    const ratesAt = (step) =>
      sampled(
        knots.map((own, knot) => own + step * direction[knot]),
        64,
      );
    const { data } = withScope((scope) => {
      const matrix = CoreMatrix.uninitialized(scope, 40, 11);
      finish(writeResponses(matrix, model, [track, track], ratesAt(0)));
      return downloaded(scope, matrix);
    });
    const [below, above] = [-1e-3, 1e-3].map((step) => {
      const { trace } = finish(model.march(ratesAt(step)));
      return range(2).flatMap((probe) => [...model.read(trace, probe, track.places)]);
    });
    const predicted = range(40).map((row) => dot(data.subarray(11 * row, 11 * row + 11), direction));
    expect(
      relativeDistance(
        predicted,
        below.map((own, row) => (own - above[row]) / 2e-3),
      ),
    ).toBeLessThan(tolerance);
  });
});
