import { describe, expect, it } from 'vitest';
import { expectationPropagation, simulateCounts } from 'wellposed';
import { expectError } from '../../../support/expect-error.js';
import { dot, range, relativeDistance } from '../../../support/numbers.js';
import { codesOf } from '../../../support/warnings.js';

const METHODS = [
  'serial',
  'serial-cholesky',
  'parallel',
  'diagonal',
  'hamiltonian',
  'laplace',
  'map',
  'mlem',
];
const operator = range(10).map((bin) => range(8).map((cell) => Math.max(0, 2 - Math.abs(bin - 1 - cell))));
const counts = [4, 11, 17, 15, 33, 61, 70, 66, 49, 18];
const problem = { operator, counts };
const solve = (changes, options) => expectationPropagation({ ...problem, ...changes }, options);
const replaced = (values, place, value) => values.map((own, index) => (index === place ? value : own));

function expectSame(actual, expected) {
  for (const name of ['mean', 'std'])
    expect(relativeDistance(actual[name], expected[name])).toBeLessThan(1e-9);
}

describe('a problem', () => {
  it('may give its operator as callbacks', () => {
    const callbacks = {
      rows: 10,
      columns: 8,
      apply: (x) => operator.map((row) => dot(row, x)),
      adjoint: (y) =>
        range(8).map((cell) =>
          dot(
            operator.map((row) => row[cell]),
            y,
          ),
        ),
    };
    expectSame(solve({ operator: callbacks }), solve());
  });

  it('has its rows scaled by the attenuation', () => {
    const attenuation = range(10, 0.1, 0.5);
    const scaled = operator.map((row, bin) => row.map((entry) => entry * attenuation[bin]));
    const result = solve({ attenuation, background: 2 });
    expectSame(result, solve({ operator: scaled, background: range(10, 0, 2) }));
    expect(
      relativeDistance(
        result.fitted,
        scaled.map((row) => dot(row, result.mean) + 2),
      ),
    ).toBeLessThan(1e-14);
  });

  it('leaves out a bin that is masked, missing or unreached', () => {
    const [rows, rest] = [operator, counts].map((all) => all.toSpliced(4, 1));
    const without = solve({ operator: rows, counts: rest });
    for (const [changes, codes] of [
      [{ counts: replaced(counts, 4, -1), mask: replaced(range(10, 0, 1), 4, 0) }, []],
      [{ mask: range(10).map((bin) => bin !== 4) }, []],
      [{ counts: replaced(counts, 4, NaN) }, ['MISSING_READINGS']],
      [{ operator: replaced(operator, 4, range(8, 0)) }, ['ZERO_ROWS']],
      [{ operator: replaced(operator, 4, range(8, 0)), counts: replaced(counts, 4, 0) }, []],
    ]) {
      const result = solve(changes);
      expectSame(result, without);
      expect(codesOf(result)).toEqual(codes);
    }
  });

  it('holds the unknowns outside its support at 0', () => {
    const prior = { penalty: 'identity', support: replaced(range(8, 0, 1), 2, 0), functionals: range(8) };
    const result = solve(prior, { covariance: true, samples: 2 });
    const narrow = solve({
      operator: operator.map((row) => row.toSpliced(2, 1)),
      penalty: 'identity',
      functionals: range(8).toSpliced(2, 1),
    });
    const spread = (values) => Array.from(values).toSpliced(2, 0, 0);
    expectSame(result, { mean: spread(narrow.mean), std: spread(narrow.std) });
    expectSame(solve({ ...prior, support: prior.support.map(Boolean) }), result);
    expectSame(result.functionals, narrow.functionals);
    expect(
      relativeDistance(
        range(8).map((cell) => Math.sqrt(result.covariance.data[9 * cell])),
        result.std,
      ),
    ).toBeLessThan(1e-12);
    expect([result.samples.data[2], result.samples.data[10]]).toEqual([0, 0]);
  });

  it('may have counts that are not whole, with a warning', () => {
    const result = solve({ counts: counts.map((count) => count + 1e-9) });
    expect(codesOf(result)).toEqual(['NON_INTEGER_COUNTS']);
    expect(relativeDistance(result.mean, solve().mean)).toBeLessThan(1e-8);
  });

  it('of no counts at all gives an upper limit, given a weight', () => {
    const result = solve({ counts: range(10, 0) }, { regularization: 1 });
    expect(codesOf(result)).toEqual(['NO_SIGNAL']);
    expect(result.upper.every((limit) => limit > 0 && limit < 3)).toBe(true);
  });

  it('that the model cannot explain is told so', () => {
    expect(codesOf(solve({ background: 200 }))).toContain('LARGE_MISFIT');
  });
});

describe('a run', () => {
  it.each(METHODS)('of %s stops when asked, and survives a callback that throws', (method) => {
    const options = { method, ...(method === 'hamiltonian' && { draws: 600 }) };
    const usual = solve({}, options);
    const onProgress = () => {
      throw new Error('from the callback');
    };
    expect(() => solve({}, { ...options, onProgress })).toThrow('from the callback');
    const stopped = solve({}, { ...options, onProgress: () => 'stop' });
    expect(stopped).toMatchObject({ iterations: 1, converged: false });
    expect((stopped.mean ?? stopped.solution).every(Number.isFinite)).toBe(true);
    expect(solve({}, options)).toEqual(usual);
  });
});

describe('refusals', () => {
  it.each([
    [{ counts: replaced(counts, 3, -2) }, {}, /counts\[3\] is -2.*instead of subtracting/],
    [{ counts: replaced(counts, 3, Infinity) }, {}, /counts\[3\] is Infinity/],
    [{ counts: counts.slice(1) }, {}, /counts has 9 numbers, but operator has 10 rows/],
    [{ counts: range(10, 0, NaN) }, {}, /counts has no usable reading/],
    [{ counts: range(10, 0) }, {}, /counts are all 0.*options\.regularization/],
    [{ counts: range(10, 0) }, { method: 'laplace', regularization: 1 }, /counts are all 0.*curvature/],
    [{ operator: replaced(operator, 2, range(8, -1)) }, {}, /operator\[2\]\[7\] is -7/],
    [{ operator: operator.map(() => range(8, 0)) }, {}, /operator is 0 everywhere/],
    [{ background: -1 }, {}, /background is -1/],
    [{ attenuation: 0 }, {}, /operator sees no unknown/],
    [{ mask: [1, 0] }, {}, /mask has 2 numbers/],
    [{ support: range(8, 0) }, {}, /support is 0 everywhere/],
    [{ shape: [3, 3] }, {}, /shape/],
    [{ data: counts }, {}, /data/],
    [{}, { regularization: 0 }, /options\.regularization is 0/],
    [{}, { regularization: 1e300 }, /options\.regularization is 1e\+300/],
    [{}, { damping: 2 }, /options\.damping is 2/],
    [{}, { draws: 10 }, /options\.draws does not apply.*'hamiltonian'/],
    [{}, { method: 'diagonal', covariance: true }, /options\.covariance does not apply/],
    [{}, { method: 'map', nonNegative: false }, /options\.nonNegative is false/],
  ])('name the cause (case %#)', (changes, options, message) => {
    expectError(() => solve(changes, options), 'INVALID_INPUT', message);
  });

  it.each(METHODS.slice(0, -1))('of %s name a penalty that leaves a direction free', (method) => {
    const blind = { operator: [[1, 1, 1, 1]], counts: [5], penalty: 'second-difference' };
    expectError(() => expectationPropagation(blind, { method }), 'SINGULAR', /neither operator nor penalty/);
  });

  it('name an unknown that nothing touches', () => {
    const unseen = { operator: [[1, 0]], counts: [5], penalty: [[1, 0]] };
    expectError(() => expectationPropagation(unseen), 'SINGULAR', /unknown 1/);
  });

  it('name the memory that a covariance would take', () => {
    const wide = { operator: [range(2000, 0, 1)], counts: [5] };
    const options = { method: 'parallel', maxMemory: 1e7 };
    expectError(() => expectationPropagation(wide, options), 'TOO_LARGE', /covariance of 2000.*'diagonal'/);
  });
});

describe('simulateCounts', () => {
  it('draws seeded Poisson counts about the attenuated signal and the background', () => {
    const setUp = {
      operator: range(4000).map(() => [1, 2]),
      activity: [1, 3],
      attenuation: 0.5,
      background: 1,
    };
    const {
      readings: { counts: drawn },
      expected,
    } = simulateCounts(setUp);
    expect(Array.from(expected)).toEqual(range(4000, 0, 4.5));
    const misfits = drawn.map((count) => count - 4.5);
    expect(Math.abs(dot(misfits, range(4000, 0, 1 / 4000)))).toBeLessThan(0.12);
    expect(dot(misfits, misfits) / 4000 / 4.5).toBeCloseTo(1, 0.8);
    expect(simulateCounts(setUp).readings.counts).toEqual(drawn);
    expect(simulateCounts(setUp, { seed: 1 }).readings.counts).not.toEqual(drawn);
  });

  it('refuses a negative mean', () => {
    expectError(() => simulateCounts({ operator, activity: range(8, -1) }), 'INVALID_INPUT', /activity/);
  });
});
