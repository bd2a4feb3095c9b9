import * as special from 'wellposed/special';
import { randomVector } from '../../test/support/numbers.js';
import { compare } from '../harness.js';
import { bessel } from '../peers/index.js';

const LENGTH = 10_000;

/**
 * Arguments in random order, which is the hard case for code that branches on their size.
 * @param {number} low
 * @param {number} high
 */
const scattered = (low, high, seed = 0) =>
  randomVector(LENGTH, seed).map((value) => low + ((high - low) * (value + 1)) / 2);

/**
 * Both sides return four new arrays, or both reuse theirs. The peer is good to about 8 digits.
 * @param {number} low
 * @param {number} high
 */
function hankel(low, high, reuses = false) {
  const x = scattered(low, high);
  const out = reuses ? special.hankel01(x) : undefined;
  const kept = [0, 1, 2, 3].map(() => new Float64Array(LENGTH));
  const { besselj, bessely } = bessel;
  const peer = () => {
    const [j0, y0, j1, y1] = reuses ? kept : kept.map(() => new Float64Array(LENGTH));
    for (let i = 0; i < LENGTH; i++) {
      j0[i] = besselj(x[i], 0);
      y0[i] = bessely(x[i], 0);
      j1[i] = besselj(x[i], 1);
      y1[i] = bessely(x[i], 1);
    }
    return [j0, y0, j1, y1];
  };
  const label = `H0 and H1, x from ${low} to ${high}`;
  return compare({
    case: reuses ? `${label}, into the same arrays` : label,
    ours: () => special.hankel01(x, { out }),
    peers: { bessel: peer },
    bar: 3,
  });
}

/**
 * Each case has a process of its own, so the engine sees one function in the peer's loop and inlines it.
 * @param {'exp' | 'log' | 'sin' | 'cos' | 'atan2'} name
 * @param {number} low
 * @param {number} high
 */
function elementary(name, low, high) {
  const [first, second] = [0, 1].map((seed) => scattered(low, high, seed));
  const [ours, theirs] = [special[name], Math[name]];
  const peer = () => {
    const out = new Float64Array(LENGTH);
    if (name === 'atan2') for (let i = 0; i < LENGTH; i++) out[i] = theirs(first[i], second[i]);
    else for (let i = 0; i < LENGTH; i++) out[i] = theirs(first[i]);
    return out;
  };
  return compare({
    case: `${name}, from ${low} to ${high}`,
    ours: () => ours(first, second),
    peers: { Math: peer },
  });
}

export const cases = [
  () => hankel(0, 4),
  () => hankel(4, 16),
  () => hankel(0, 30),
  () => hankel(0, 30, true),
  () => hankel(0, 1000),
  () => hankel(1e3, 1e7),
  () => elementary('exp', -20, 20),
  () => elementary('log', 0, 100),
  () => elementary('sin', -10, 10),
  () => elementary('cos', 0, 1e7),
  () => elementary('atan2', -1, 1),
];
