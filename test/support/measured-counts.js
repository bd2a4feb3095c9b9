// The measured PET counts, as a problem, and the estimates that expectation propagation is compared with.
import { createProjector, reconstruct } from 'wellposed';
import { readArrays } from 'wellposed/io';
import { dataBytes } from './data.js';
import { range, uniformStream } from './numbers.js';

const [VIEWS, BINS, RADIUS] = [252, 344, 328];
const distances = range(BINS).map((bin) => RADIUS * Math.sin((Math.PI * (bin - 172)) / 504));
const degrees = range(VIEWS, 180 / VIEWS);
/** In millimetres. It holds the head, and the rays that miss it have only background. */
const grid = { rows: 128, columns: 128, pixelSize: 2.5 };

/** The mean over the live bins within some views and bins. */
function smoothed(counts, live, reach = 12) {
  const along = (values, step, extent) =>
    values.map((_, index) => {
      const place = Math.floor(index / step) % extent;
      let total = 0;
      for (let other = Math.max(0, place - reach); other <= Math.min(extent - 1, place + reach); other++)
        total += values[index + (other - place) * step];
      return total;
    });
  const [sums, shares] = [counts, live].map((values) => along(along(values, 1, BINS), BINS, VIEWS));
  return sums.map((sum, bin) => sum / shares[bin]);
}

/** Each count goes to one half or the other by a fair coin. */
export function halvesOf(counts, seed = 0) {
  const next = uniformStream(seed);
  const first = counts.map((count) => range(count).filter(() => next() < 0.5).length);
  return [first, counts.map((count, bin) => count - first[bin])];
}

export async function measuredCounts() {
  const { prompts, delayeds, live } = await readArrays(dataBytes('emission/pet_mmr_counts.npz'));
  const [counts, randoms, mask] = [prompts, delayeds, live].map(({ data }) => Float64Array.from(data));
  const geometry = {
    kind: 'rays',
    degrees: degrees.flatMap((angle) => distances.map(() => angle)),
    distances: degrees.flatMap(() => distances),
  };
  return { operator: createProjector(geometry, grid), counts, mask, background: smoothed(randoms, mask) };
}

/** Over the live bins, without the term in the counts alone. Every method's signal is clipped at 0. */
export function logLikelihood({ mask, background }, fitted, counts) {
  return counts.reduce((total, count, bin) => {
    const mean = Math.max(fitted[bin], background[bin]);
    return mask[bin] ? total + count * Math.log(mean) - mean : total;
  }, 0);
}

/** The counts that filtered back-projection predicts once its negative pixels are 0. Live bins are interpolated to even ones. */
export function clippedBackProjection({ operator, counts, mask, background }, window) {
  const [cells, cellWidth] = [241, 2];
  const sinogram = degrees.map((_, view) => {
    const known = range(BINS).filter((bin) => mask[view * BINS + bin]);
    const signal = known.map((bin) => counts[view * BINS + bin] - background[view * BINS + bin]);
    return range(cells, cellWidth, (-cellWidth * (cells - 1)) / 2).map((place) => {
      const next = known.findIndex((bin) => distances[bin] > place);
      const [left, right] = [distances[known[next - 1]], distances[known[next]]];
      return signal[next - 1] + ((signal[next] - signal[next - 1]) * (place - left)) / (right - left);
    });
  });
  const { image } = reconstruct(
    { sinogram, geometry: { kind: 'parallel', degrees, cellWidth }, grid },
    { method: 'fbp', window },
  );
  return operator
    .apply(image.data.map((value) => Math.max(value, 0)))
    .map((signal, bin) => signal + background[bin]);
}
