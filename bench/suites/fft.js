import FFT from 'fft.js';
import { fft } from 'wellposed/fft';
import { median, randomVector } from '../../test/support/numbers.js';
import { compare, race } from '../harness.js';
import { np } from '../peers/index.js';

/**
 * A transform into arrays that the caller keeps, as fft.js requires; the copies in and out of the core are timed.
 * @param {number} length
 */
function ourTransform(length) {
  const input = { re: randomVector(length, 1), im: randomVector(length, 2) };
  const out = { re: new Float64Array(length), im: new Float64Array(length) };
  return () => fft(input, { out });
}

/** @param {number} exponent */
function againstPeers(exponent) {
  const length = 2 ** exponent;
  const interleaved = randomVector(2 * length);
  const out = new Float64Array(2 * length);
  const plan = new FFT(length);
  const entries = Array.from(
    { length },
    (_, i) => new np.Complex(interleaved[2 * i], interleaved[2 * i + 1]),
  );
  const array = np.array(entries, 'complex128');
  return compare({
    case: `complex, 2^${exponent}`,
    ours: ourTransform(length),
    peers: {
      'fft.js': () => plan.transform(out, interleaved),
      'numpy-ts': () => np.fft.fft(array).dispose(),
    },
    bar: 2,
  });
}

/**
 * The cost per n·log n, relative to the nearest power of two.
 * @param {number} length
 * @param {number} [bar]
 */
function againstPowerOfTwo(length, bar) {
  const power = 2 ** Math.round(Math.log2(length));
  const { ours, base } = race({ ours: ourTransform(length), base: ourTransform(power) });
  const work = (power * Math.log2(power)) / (length * Math.log2(length));
  const cost = work * median(ours.samples.map((sample, round) => sample / base.samples[round]));
  return {
    case: `complex, ${length}, against ${power}`,
    firstMs: ours.firstMs,
    warmMs: ours.warmMs,
    cost,
    ...(bar && { bar: `≤ ${bar}`, pass: cost <= bar }),
  };
}

export const cases = [
  ...[10, 16, 20].map((exponent) => () => againstPeers(exponent)),
  ...[1000, 3e6].map((length) => () => againstPowerOfTwo(length, 1.5)),
  () => againstPowerOfTwo(10007),
];
