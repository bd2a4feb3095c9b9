import { nextBits, randomSeed } from '../random/generator';
import { nextGamma, nextPoisson } from '../random/laws';
import { randomNormal, randomUniform } from '../random/variates';
import { dot, sum } from '../vector';
import { zeros } from './support';

describe('random numbers', () => {
  it('follow the xoshiro256++ sequence from the state 1, 2, 3, 4', () => {
    const state = zeros(4);
    for (let word = 0; word < 4; word++) store<u64>(state + 8 * word, word + 1);
    expect(nextBits(state)).toBe(41943041);
    expect(nextBits(state)).toBe(58720359);
    expect(nextBits(state)).toBe(3588806011781223);
    expect(nextBits(state)).toBe(3591011842654386);
  });

  it('have the first two moments of their laws', () => {
    const state = zeros(4);
    const draws = zeros(100001);
    randomSeed(state, 0);
    randomUniform(state, draws, 100001);
    expect(abs(sum(draws, 100001) / 100001 - 0.5)).toBeLessThan(0.004);
    expect(abs(dot(draws, draws, 100001) / 100001 - 1.0 / 3)).toBeLessThan(0.004);
    randomNormal(state, draws, 100001);
    expect(abs(sum(draws, 100001) / 100001)).toBeLessThan(0.013);
    expect(abs(dot(draws, draws, 100001) / 100001 - 1)).toBeLessThan(0.018);
  });

  it('are NaN for a parameter on which rejection would never end', () => {
    const state = zeros(4);
    randomSeed(state, 0);
    const parameters = [NaN, -1.0, Infinity];
    for (let i = 0; i < parameters.length; i++) {
      expect(nextGamma(state, parameters[i])).toBeNaN();
      expect(nextPoisson(state, parameters[i])).toBeNaN();
    }
  });
});
