// The real ring solve of the axisymmetric card on fft.js and ml-matrix, with the savings that ours has: half of each
// even kernel row, two rows in one FFT, real blocks for half the modes, and the check half a step between the nodes.
import FFT from 'fft.js';
import { LuDecomposition, Matrix } from 'ml-matrix';

/**
 * The blocks E[m][j][n] between the unit sphere's rings and source rings on `radius`, which lead by `shift` steps.
 * @param {number} size
 * @param {number} radius
 * @param {0 | 0.5} shift
 */
function blocksOf(size, radius, shift) {
  const fft = new FFT(size);
  const [input, output] = [0, 1].map(() => new Float64Array(2 * size));
  const blocks = Array.from({ length: size / 2 + 1 }, () => new Matrix(size, size));
  const polar = Float64Array.from({ length: size }, (_, ring) => (Math.PI * (ring + 0.5)) / size);
  const [r, z] = [polar.map(Math.sin), polar.map(Math.cos)];
  const versines = Float64Array.from(
    { length: size },
    (_, q) => 2 - 2 * Math.cos((2 * Math.PI * (q + shift)) / size),
  );
  const turns = blocks.map((_, mode) => (2 * Math.PI * mode * shift) / size);
  const [cosines, sines] = [turns.map(Math.cos), turns.map(Math.sin)];
  for (let j = 0; j < size; j++) {
    for (let n = 0; n < size; n += 2) {
      for (let part = 0; part < 2; part++) {
        const [across, along] = [r[j] - radius * r[n + part], z[j] - radius * z[n + part]];
        const [least, product] = [across * across + along * along, r[j] * radius * r[n + part]];
        for (let q = 0; q <= size / 2 - shift; q++) {
          const value = 1 / (4 * Math.PI * Math.sqrt(least + product * versines[q]));
          input[2 * q + part] = input[2 * ((size - 2 * shift - q) % size) + part] = value;
        }
      }
      fft.transform(output, input);
      for (let mode = 0; mode <= size / 2; mode++) {
        blocks[mode].set(j, n, cosines[mode] * output[2 * mode] + sines[mode] * output[2 * mode + 1]);
        blocks[mode].set(j, n + 1, cosines[mode] * output[2 * mode + 1] - sines[mode] * output[2 * mode]);
      }
    }
  }
  return blocks;
}

/**
 * Dirichlet data of size × size, a power of two, to the sources' strengths and the misfit between the nodes.
 * @param {Float64Array} data
 * @param {number} size
 * @param {number} radius
 */
export function solveRings(data, size, radius) {
  const fft = new FFT(size);
  const spectra = Array.from({ length: size }, (_, ring) => {
    const spectrum = fft.createComplexArray();
    fft.realTransform(spectrum, data.subarray(ring * size, (ring + 1) * size));
    return spectrum;
  });
  const sides = Array.from(
    { length: size / 2 + 1 },
    (_, mode) => new Matrix(spectra.map((spectrum) => spectrum.slice(2 * mode, 2 * mode + 2))),
  );
  const solutions = blocksOf(size, radius, 0).map((block, mode) =>
    new LuDecomposition(block).solve(sides[mode]),
  );
  const gaps = blocksOf(size, radius, 0.5).map((block, mode) => block.mmul(solutions[mode]).sub(sides[mode]));
  const toAngles = (modes, shift) =>
    spectra.map((_, ring) => {
      const [spectrum, values] = [fft.createComplexArray(), fft.createComplexArray()];
      modes.forEach((matrix, mode) => {
        const [re, im, angle] = [
          matrix.get(ring, 0),
          matrix.get(ring, 1),
          (2 * Math.PI * mode * shift) / size,
        ];
        spectrum[2 * mode] = shift ? re * Math.cos(angle) - im * Math.sin(angle) : re;
        spectrum[2 * mode + 1] = shift ? re * Math.sin(angle) + im * Math.cos(angle) : im;
      });
      fft.completeSpectrum(spectrum);
      fft.inverseTransform(values, spectrum);
      return fft.fromComplexArray(values);
    });
  const misfit = Math.max(...toAngles(gaps, -0.5).map((ring) => Math.max(...ring.map(Math.abs))));
  return { strengths: toAngles(solutions, 0), misfit };
}
