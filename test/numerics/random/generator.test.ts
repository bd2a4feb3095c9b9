import { describe, expect, it } from 'vitest';
import { createRandom, erfc, logGamma } from '../../../src/numerics/special/index.js';
import { expectError } from '../../support/expect-error.js';
import { correlation, range } from '../../support/numbers.js';

const COUNT = 100_000;
/** √n times the Kolmogorov–Smirnov distance passes this once in 10,000 samples. */
const CRITICAL_DISTANCE = 2.23;

/** The scaled distance from uniform of the values that a distribution function gives to a sample. */
function distanceFromUniform(probabilities) {
  const { length } = probabilities;
  const gap = probabilities
    .toSorted()
    .reduce((most, p, rank) => Math.max(most, p - rank / length, (rank + 1) / length - p), 0);
  return gap * Math.sqrt(length);
}

const normalDistribution = (sample) => erfc(sample.map((z) => -z / Math.SQRT2)).map((tail) => tail / 2);

function gammaDistribution(sample, shape) {
  // Wilson and Hilferty's cube root is normal to within 0.01/shape.
  if (shape >= 1000)
    return normalDistribution(
      sample.map((x) => (Math.cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * Math.sqrt(shape)),
    );
  const logNormaliser = logGamma(shape + 1);
  return sample.map((x) => {
    let total = 0;
    for (let k = 1, term = 1; term > 1e-9 * total; term *= x / (shape + k++)) total += term;
    return total * Math.exp(shape * Math.log(x) - x - logNormaliser);
  });
}

/** Pearson's statistic as a standard normal score, with neighbouring counts pooled until 20 are expected. */
function poissonScore(sample, mean) {
  const reach = Math.ceil(8 * Math.sqrt(mean) + 10);
  const lowest = Math.max(0, Math.floor(mean) - reach);
  const counts = range(2 * reach, 1, lowest);
  const logFactorials = logGamma(counts.map((count) => count + 1));
  const seen = new Float64Array(counts.length);
  for (const count of sample) seen[count - lowest]++;
  const bins = [{ observed: 0, expected: 0 }];
  let remaining = sample.length;
  counts.forEach((count, index) => {
    if (bins.at(-1).expected >= 20 && remaining >= 20) bins.push({ observed: 0, expected: 0 });
    const expected = sample.length * Math.exp(count * Math.log(mean) - mean - logFactorials[index]);
    bins.at(-1).observed += seen[index];
    bins.at(-1).expected += expected;
    remaining -= expected;
  });
  const statistic = bins.reduce(
    (total, { observed, expected }) => total + (observed - expected) ** 2 / expected,
    0,
  );
  const variance = 2 / (9 * (bins.length - 1));
  return (Math.cbrt(statistic / (bins.length - 1)) - 1 + variance) / Math.sqrt(variance);
}

describe('the random generator', () => {
  it('draws uniform variates', () => {
    expect(distanceFromUniform(createRandom().uniform(COUNT))).toBeLessThan(CRITICAL_DISTANCE);
  });

  it('draws uncorrelated normal variates', () => {
    const sample = createRandom().normal(COUNT);
    expect(distanceFromUniform(normalDistribution(sample))).toBeLessThan(CRITICAL_DISTANCE);
    expect(Math.abs(correlation(sample.subarray(1), sample.subarray(0, -1)))).toBeLessThan(
      4 / Math.sqrt(COUNT),
    );
  });

  it.each([0.02, 0.5, 0.999, 1, 2.5, 40, 1e4, 1e18])('draws gamma variates of shape %d', (shape) => {
    const sample = createRandom().gamma(shape, COUNT);
    expect(distanceFromUniform(gammaDistribution(sample, shape))).toBeLessThan(CRITICAL_DISTANCE);
  });

  it.each([0.01, 1, 9.99, 10, 23.5, 400, 1e6])('draws Poisson counts of mean %d', (mean) => {
    const sample = createRandom().poisson(mean, COUNT);
    expect(sample.every((count) => Number.isInteger(count) && count >= 0)).toBe(true);
    expect(poissonScore(sample, mean)).toBeLessThan(3.72);
  });

  it('draws Poisson counts that are normal at the largest mean', () => {
    const scores = createRandom()
      .poisson(1e15, COUNT)
      .map((count) => (count - 1e15) / Math.sqrt(1e15));
    expect(distanceFromUniform(normalDistribution(scores))).toBeLessThan(CRITICAL_DISTANCE);
  });

  it('is tested by statistics that notice a parameter 2 % off', () => {
    expect(distanceFromUniform(gammaDistribution(createRandom().gamma(2.55, COUNT), 2.5))).toBeGreaterThan(
      CRITICAL_DISTANCE,
    );
    expect(poissonScore(createRandom().poisson(10.2, COUNT), 10)).toBeGreaterThan(3.72);
  });

  it('keeps the sequences that seeded results depend on', () => {
    const random = createRandom(7);
    expect([...random.uniform(2), ...random.normal(3), ...random.normal(1)]).toEqual([
      0.05536043647833311, 0.17211585444811772, 1.674036445441065, -0.560049561941806, 0.5378981681989655,
      1.2079282540944534,
    ]);
  });

  it('goes on from call to call, apart from other generators and from refused calls', () => {
    const [random, other] = [createRandom(3), createRandom(4)];
    const first = random.uniform(2);
    expect(other.uniform(2)).not.toEqual(first);
    expectError(
      () => random.poisson([1, -1]),
      'INVALID_INPUT',
      'mean[1] is -1; expected a number from 0 to 1e15',
    );
    expect([...first, ...random.uniform(3)]).toEqual([...createRandom(3).uniform(5)]);
  });

  it.each(['gamma', 'poisson'])('takes a parameter for each %s variate', (law) => {
    const random = createRandom();
    const parameters = [0.5, 30, 1e4];
    expect([...createRandom()[law](parameters)]).toEqual(parameters.map((value) => random[law](value, 1)[0]));
  });

  it('counts nothing at mean 0', () => {
    expect(createRandom().poisson(0, 50)).toEqual(new Float64Array(50));
  });

  it('refuses bad parameters', () => {
    const random = createRandom();
    expectError(() => createRandom(0.5), 'INVALID_INPUT', 'seed is 0.5');
    expectError(() => random.normal(), 'INVALID_INPUT', 'count is missing');
    expectError(() => random.uniform(1e12), 'TOO_LARGE', 'MiB');
    expectError(() => random.gamma(0, 1), 'INVALID_INPUT', 'shape is 0; expected a finite number above 0');
    expectError(() => random.gamma([1, NaN]), 'INVALID_INPUT', 'shape[1] is NaN');
    expectError(() => random.poisson(1e16, 1), 'INVALID_INPUT', 'expected a number from 0 to 1e15');
    expectError(() => random.poisson([1, 2], 2), 'INVALID_INPUT', 'leave out count');
  });
});
