import { describe, expect, it } from 'vitest';
import {
  boxMesh,
  circle,
  evaluate,
  prepareVariationalBayes,
  rectangleMesh,
  simulateHiddenWall,
  variationalBayes,
} from 'wellposed';
import { withScope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../../src/numerics/linalg/core/matrix.js';
import { downloaded } from '../../../src/numerics/linalg/core/transfer.js';
import { wallStatement } from '../../../src/solvers/bayes/variational/wall/statement.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import { atKnots, ring } from '../../support/variational-examples.js';

const pipeOf = (unit) => ({
  domain: { outer: circle({ radius: unit }), holes: [circle({ radius: 0.6 * unit, tag: 'bore' })] },
  hidden: 'bore',
  elsewhere: { coefficient: 2 / unit, ambient: 20 },
});
const bottom = range(25, 0.04, 0.02).map((x) => [x, 0]);
const slab = (divisions) => rectangleMesh({ to: [1, 0.3], divisions: [3 * divisions, divisions] });

function recovered(body, profile, sensors, more = {}, options = {}) {
  const { value } = simulateHiddenWall({ ...body, profile, sensors: { value: sensors } }).readings;
  const result = variationalBayes({ ...body, value: { ...value, noise: undefined }, ...more }, options);
  return { ...result, error: relativeDistance(result.mean, atKnots(result, profile)) };
}

describe('the forward models', () => {
  // u = eˣ·cos y + 1 is harmonic. Its value is given on the left, and its flux on the bottom and the right.
  const u = ([x, y]) => Math.exp(x) * Math.cos(y) + 1;
  const body = { hidden: 'top', parts: { left: { value: u }, right: { flux: (point) => u(point) - 1 } } };
  const coefficient = ([x, y]) => (Math.exp(x) * Math.sin(y)) / u([x, y]);

  it.each([
    ['value', u],
    ['coefficient', coefficient],
  ])('converge at the second order for a hidden %s', (unknown, profile) => {
    const points = range(6, 1 / 6, 1 / 6).map((x) => [x, 0]);
    const errors = [4, 8].map((divisions) => {
      const problem = { ...body, unknown, mesh: slab(divisions) };
      const value = { points, readings: points.map(u), noise: 1 };
      const prior = range(3 * divisions + 1, -1 / (3 * divisions), 1).map((x) => profile([x, 0.3]));
      const held = variationalBayes(
        { ...problem, value, prior, penalty: 'identity' },
        { regularization: 1e14, order: 1 },
      );
      const { readings } = simulateHiddenWall(
        { ...problem, profile, sensors: { value: { points } } },
        { order: 1 },
      );
      return [held.fitted, evaluate(held.field, points).value, readings.value.readings].map((own) =>
        relativeDistance(own, value.readings),
      );
    });
    errors[0].forEach((coarse, kind) => expect(Math.log2(coarse / errors[1][kind])).toBeGreaterThan(1.7));
  });

  it('differentiate the Robin readings exactly', () => {
    const parts = {
      left: { value: 1 },
      top: { ambient: [3, ([x]) => x], flux: 0.5 },
      bottom: { flux: [1, -2] },
    };
    const problem = {
      mesh: slab(2),
      hidden: ['top', 'right'],
      unknown: 'coefficient',
      parts,
      value: { points: bottom, weights: range(25, 0.1, 1) },
      knots: 5,
      start: [1, 2, 0.5, 3, 1],
    };
    withScope((scope) => {
      const { model, first } = wallStatement(problem, {}, 1e9, []).statement.open(
        scope,
        new Float64Array(50),
        [],
      );
      const { data } = downloaded(scope, model.differentiate(first, CoreMatrix.uninitialized(scope, 50, 5)));
      problem.start.forEach((own, knot) => {
        const [below, above] = [-1e-5, 1e-5].map(
          (step) => (
            first.x.set(problem.start.with(knot, own + step)),
            model.evaluate(first).residual.copy()
          ),
        );
        expect(
          relativeDistance(
            data.filter((_, at) => at % 5 === knot),
            below.map((residual, row) => (residual - above[row]) / 2e-5),
          ),
        ).toBeLessThan(1e-6);
      });
    });
  });
});

describe('a hidden wall', () => {
  it("gives the temperature in a pipe's bore, alike in any unit of length", () => {
    const [metres, millimetres] = [1, 1024].map((unit) =>
      recovered(
        { ...pipeOf(unit), unknown: 'value' },
        ([x, y]) => 100 + (30 * x * y) / unit / unit + 4 * Math.exp((3 * x) / unit),
        { points: ring(48).map(([x, y]) => [unit * x, unit * y]), noise: 0.1 },
        { knots: 24, penalty: 'second-difference' },
      ),
    );
    expect(metres.error).toBeLessThan(0.006);
    expect(metres.positions[1]).toBeCloseTo((2 * Math.PI * 0.6) / 24, 3);
    expect(relativeDistance(millimetres.std, metres.std)).toBeLessThan(1e-3);
  });

  it('gives a coefficient that varies fortyfold, without a start', () => {
    const profile = ([x, y]) => 0.2 + 8 * Math.exp(-8 * ((x - 0.6) ** 2 + y * y));
    const result = recovered(
      { ...pipeOf(1), unknown: 'coefficient', parts: { bore: { ambient: 100 } } },
      profile,
      { points: ring(48), noise: 0.03 },
    );
    expect([result.converged, result.error < 0.1]).toEqual([true, true]);
    expect(result.noise / 0.03).toBeCloseTo(1, 0.3);
  });

  it('may be a surface, under several patterns', () => {
    const body = {
      mesh: boxMesh({ to: [1, 1, 0.2], divisions: [8, 8, 2] }),
      hidden: 'top',
      unknown: 'coefficient',
      parts: { bottom: { flux: [1, ([x]) => 2 * x] } },
    };
    const points = range(64).map((at) => [((at % 8) + 0.5) / 8, ((at >> 3) + 0.5) / 8, 0]);
    const result = recovered(
      body,
      ([x, y]) => 1 + y * Math.sin(3 * x),
      { points, noise: 0.003 },
      { mesh: boxMesh({ to: [1, 1, 0.2], divisions: [10, 10, 3] }) },
    );
    expect([result.fields.length, result.mean.length, result.error < 0.08]).toEqual([2, 121, true]);
  });

  const problem = {
    mesh: slab(3),
    hidden: 'top',
    unknown: 'coefficient',
    parts: { bottom: { flux: 1 } },
    value: { points: bottom, readings: bottom.map(([x]) => 1 + 0.1 * x + 0.002 * Math.sin(900 * x * x)) },
  };

  it.each(['value', 'coefficient'])('is prepared once for many readings of its %s', (unknown) => {
    const { solve } = prepareVariationalBayes(
      { ...problem, unknown, value: { points: bottom } },
      { order: 1 },
    );
    solve({ value: problem.value.readings.toReversed() });
    expect(solve({ value: problem.value.readings })).toEqual(
      variationalBayes({ ...problem, unknown }, { order: 1 }),
    );
  });

  it.each([
    [{ hidden: 'tpo' }, /hidden has 'tpo'/],
    [{ unknown: undefined }, /unknown is missing/],
    [{ parts: { top: 'grounded' } }, /parts.top reaches the hidden wall/],
    [{ unknown: 'value', start: 1 }, /start is for an unknown coefficient/],
    [{ unknown: 'value', source: [1, 2] }, /2 patterns/],
    [{ source: [1, 2] }, /value.readings has 1 rows/],
    [{ knots: 1e9 }, /knots/],
    [{ knots: 2, penalty: 'second-difference' }, /too few knots/],
    [{ lower: -1 }, /lower/],
    [{ lower: 2, upper: 1 }, /upper/],
    [{ value: { ...problem.value, noise: 0 } }, /value.noise/],
    [{ value: { points: [[5, 5]], readings: [1] } }, /value.points\[0\].*outside/],
  ])('refuses bad input by name: %#', (change, message) => {
    expectError(() => variationalBayes({ ...problem, ...change }), 'INVALID_INPUT', message);
  });
});
