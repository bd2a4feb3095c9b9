import { describe, expect, it } from 'vitest';
import { withScope, withScopeSteps } from '../../../bindings/scope.js';
import { drive, finish } from '../../../src/common/driver.js';
import { runChains } from '../../../src/solvers/bayes/posterior/chain.js';
import { gaussianPosterior } from '../../../src/solvers/bayes/posterior/gaussian.js';
import { readRequest } from '../../../src/solvers/bayes/posterior/request.js';
import { expectError } from '../../support/expect-error.js';

/** x ← ρx + √(1 − ρ²)ξ is standard normal, with an effective size of (1 − ρ)/(1 + ρ) a draw. It records 10⁶ + x and 2x. */
function autoregression(scope, rho, { stepsAtOnce = 500, offsets = [0] } = {}) {
  const [noise, draw] = [scope.uninitialized(1), scope.uninitialized(2)];
  let started = 0;
  return {
    name: 'autoregression',
    signature: [rho],
    stateLength: 2,
    size: 2,
    columns: 2,
    usualDraws: 1000,
    stepsAtOnce,
    start: (state) => state.set([0, offsets[started++ % offsets.length]]),
    advance({ state, random, record, steps }) {
      for (let step = 0; step < steps; step++) {
        const x = rho * state.view()[0] + Math.sqrt(1 - rho * rho) * random.normal(noise).view()[0];
        state.view()[0] = x;
        scope.kernels.recordDraw(record, draw.set([1e6 + x, 2 * x + state.view()[1]]).pointer);
      }
      return steps;
    },
    estimateAt: (state) => state.copy(),
    residualAt: () => 0,
  };
}

function sampled(rho, options = {}, more = {}) {
  const request = readRequest({ functionals: [1, -1.5] }, options, 2);
  const settings = { seed: 0, maxMemory: 1e9, ...options };
  const steps = withScopeSteps((scope) =>
    runChains(scope, autoregression(scope, rho, more), request, settings),
  );
  const { posterior, stopReason, warnings } = finish(drive(steps, { maxIterations: Infinity, ...options }));
  return { ...posterior, stopReason, warnings };
}

describe('chains', () => {
  it('give the moments, bands and effective size of a known process', () => {
    const result = sampled(0.8, { draws: 40_000, chains: 2, samples: 7, covariance: true });
    expect(result.stopReason).toBe('tolerance');
    expect(result.mean[0] - 1e6).toBeCloseTo(0, 1);
    expect(result.std[0]).toBeCloseTo(1, 1);
    expect(result.lower[1] / 2).toBeCloseTo(-1.96, 0.7);
    expect(result.upper[1] / 2).toBeCloseTo(1.96, 0.7);
    expect(result.covariance.data[1] / 2).toBeCloseTo(1, 1);
    expect(result.functionals.std[0] / 2).toBeCloseTo(1, 1);
    expect(result.samples.rows).toBe(7);
    expect(result.chain.effectiveSize / (80_000 / 9)).toBeCloseTo(1, 0.5);
    expect(result.chain.splitRHat).toBeLessThan(1.01);
  });

  it('notice chains that stay apart', () => {
    const { chain, stopReason, warnings } = sampled(0.5, { chains: 2 }, { offsets: [0, 6] });
    expect(chain.splitRHat).toBeGreaterThan(1.5);
    expect([stopReason, warnings[0].code]).toEqual(['stalled', 'POOR_MIXING']);
  });

  it('resume with the same bits, wherever they were stopped and however steps are grouped', () => {
    const options = { draws: 9000, burnIn: 1200, chains: 2 };
    const whole = sampled(0.8, options);
    for (const maxIterations of [1, 3, 4, 15]) {
      const { chain, stopReason } = sampled(0.8, { ...options, maxIterations });
      expect(stopReason).toBe('max-iterations');
      const resume = JSON.parse(
        JSON.stringify(chain.saved, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value)),
      );
      expect(sampled(0.8, { draws: 9000, resume }, { stepsAtOnce: 77 })).toEqual(whole);
    }
    expect(
      sampled(0.8, { draws: 9000, resume: sampled(0.8, { ...options, draws: 50 }).chain.saved }),
    ).toEqual(whole);
  });

  it('refuse what another problem or release saved, and damage', () => {
    const { saved } = sampled(0.8).chain;
    const damaged = {
      ...saved,
      chains: [{ ...saved.chains[0], record: saved.chains[0].record.slice(0, -2) }],
    };
    expectError(() => sampled(0.7, { resume: saved }), 'INVALID_INPUT', /another problem/);
    expectError(() => sampled(0.8, { resume: { ...saved, version: 2 } }), 'UNSUPPORTED_FORMAT', /version 1/);
    expectError(() => sampled(0.8, { resume: damaged }), 'INVALID_INPUT', /damaged/);
    expectError(() => sampled(0.8, { resume: saved, chains: 3 }), 'INVALID_INPUT', /leave out/);
  });
});

describe('a Gaussian posterior', () => {
  it('has the bands, functionals and samples of its covariance', () => {
    const request = readRequest(
      {
        functionals: [
          [1, 1],
          [1, -2],
        ],
      },
      { samples: 4000, covariance: true },
      2,
    );
    const posterior = withScope((scope) => {
      const times = (rows, factors) => {
        const entries = scope.over(rows.pointer, 2 * rows.rows);
        entries.set(entries.copy().map((value, index) => value * factors[index % 2]));
      };
      const draw = (random, rows) => {
        random.normal(scope.over(rows.pointer, 2 * rows.rows));
        times(rows, [3, 4]);
      };
      return gaussianPosterior(
        {
          mean: scope.copyOf([1, 2]),
          variances: scope.copyOf([9, 16]),
          multiply: (rows) => times(rows, [9, 16]),
          draw,
        },
        request,
        0,
      );
    });
    expect(posterior.upper[0]).toBeCloseTo(1 + 3 * 1.959964, 5);
    expect([...posterior.functionals.mean, ...posterior.functionals.std]).toEqual([3, -3, 5, Math.sqrt(73)]);
    expect([...posterior.covariance.data]).toEqual([9, 0, 0, 16]);
    const outside = posterior.samples.data.filter((value, index) => value > posterior.upper[index % 2]);
    expect(outside.length / 8000).toBeCloseTo(0.025, 2);
  });
});
