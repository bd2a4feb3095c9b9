// The table of cases that must give the same bits in every runtime. Each solver has a row.
// Inputs are made by exact arithmetic or by the library, never by the engine's Math functions.
import { randomVector, range } from './numbers.js';

const fan = {
  kind: 'fan',
  degrees: range(40, 9),
  cells: 50,
  cellWidth: 0.11,
  offset: 0.03,
  sourceDistance: 5,
  detectorDistance: 8.5,
};
const irregular = { kind: 'parallel', radians: range(31, 0.101), cells: 47, cellWidth: 0.047, offset: 0.12 };

function tomography({ wellposed }, geometry, options, extra) {
  const sinogram = wellposed.phantomSinogram(wellposed.sheppLogan(), geometry, { noise: 0.004, seed: 7 });
  return wellposed.reconstruct({ sinogram, geometry, ...extra }, options);
}

const signal = (length) => ({ re: randomVector(length, 1), im: randomVector(length, 2) });

export const cases = {
  'fft, mixed and prime lengths': ({ fft }) => [1000, 1009, 77_000].map((length) => fft.fft(signal(length))),
  'real, 2-D and cosine transforms': ({ fft }) => {
    const image = { rows: 21, columns: 30, data: randomVector(630) };
    return [fft.rfft(image), fft.ifft2(image), fft.dct2(image)];
  },
  createProjector: ({ wellposed }) => {
    const projector = wellposed.createProjector(irregular, { rows: 33, columns: 41 });
    return projector.adjoint(projector.apply(randomVector(33 * 41)));
  },
  'reconstruct, default': (library) => tomography(library, fan),
  'reconstruct, FBP on a curved short scan': (library) =>
    tomography(
      library,
      { ...fan, degrees: range(70, 3), detector: 'curved' },
      { method: 'fbp', window: 'hann' },
    ),
  'reconstruct, controlled sparsity': (library) =>
    tomography(library, fan, { sparsity: 0.3, maxIterations: 80 }),
  'reconstruct, wavelets by discrepancy': (library) =>
    tomography(library, irregular, { method: 'wavelet' }, { noise: 0.01 }),
  'reconstruct, other methods': (library) =>
    ['undecimated-wavelet', 'smoothed-tv', 'cgls'].map((method) =>
      tomography(library, irregular, { method, maxIterations: 60 }),
    ),
  'reconstruct, from counts': ({ wellposed }) => {
    const { data, ...shape } = wellposed.phantomSinogram(wellposed.sheppLogan(), irregular);
    const counts = { ...shape, data: data.map((value) => 1000 / (1 + value)) };
    return wellposed.reconstruct(
      { counts, geometry: { ...irregular, offset: 'auto' } },
      { method: 'fbp', rings: true },
    );
  },
  'image quality': ({ wellposed }) => {
    const [image, reference] = [1, 3].map((samples) =>
      wellposed.phantomImage(wellposed.sheppLogan(), { rows: 40 }, { samples }),
    );
    return [wellposed.relativeError, wellposed.psnr, wellposed.ssim].map((measure) =>
      measure(image, reference),
    );
  },
  'files, written and read': ({ io }) => {
    const image = { rows: 9, columns: 7, data: randomVector(63) };
    const files = [io.writeNpy, io.writePng, io.writeTiff, io.writeCsv].map((write) => write(image));
    return Promise.all([...files, ...files.map((bytes) => io.readArrays(bytes))]);
  },
  errors: ({ wellposed }) => {
    try {
      return wellposed.reconstruct({
        sinogram: [[1, Infinity]],
        geometry: { kind: 'parallel', degrees: [0] },
      });
    } catch (error) {
      return [error instanceof wellposed.WellposedError, error.code, error.message];
    }
  },
};

const hexadecimal = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

function exactly(_, value) {
  if (typeof value === 'number') return hexadecimal(new Uint8Array(Float64Array.of(value).buffer));
  return ArrayBuffer.isView(value)
    ? hexadecimal(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
    : value;
}

/** Each case's SHA-256, as JSON. `library` has a field for each entry point. */
export async function hashCases(library) {
  const hashes = {};
  for (const [name, run] of Object.entries(cases)) {
    const text = JSON.stringify(await run(library), exactly);
    hashes[name] = hexadecimal(
      new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))),
    );
  }
  return JSON.stringify(hashes);
}
