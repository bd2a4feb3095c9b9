// Seeded numbers and error measures that owe nothing to the library. Integer arithmetic: the same in every engine.

/** A function that returns the next uniform variate on (0, 1). */
export function uniformStream(seed) {
  let counter = Math.imul(seed + 1, 0x2c1b3c6d);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 0x100000000;
  };
}

/** Uniform on (−1, 1). */
export function randomVector(length, seed = 0) {
  const next = uniformStream(seed);
  return new Float64Array(length).map(() => 2 * next() - 1);
}

/** Standard normal. Uses the engine's logarithm, so it is not for comparing runtimes. */
export function normalVector(length, seed = 0) {
  const next = uniformStream(seed);
  return new Float64Array(length).map(
    () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()),
  );
}

export const dot = (x, y) => x.reduce((total, value, index) => total + value * y[index], 0);
export const norm = (x) => Math.sqrt(dot(x, x));
export const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** ‖actual − expected‖₂ / ‖expected‖₂ */
export function relativeDistance(actual, expected) {
  if (actual.length !== expected.length)
    throw new Error(`lengths ${actual.length} and ${expected.length} differ`);
  return norm(Float64Array.from(actual, (value, index) => value - expected[index])) / norm(expected);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Pearson's coefficient; for two binary images it is Matthews's. */
export function correlation(first, second) {
  const [x, y] = [first, second].map((values) => {
    const mean = values.reduce((total, value) => total + value, 0) / values.length;
    return Float64Array.from(values, (value) => value - mean);
  });
  return dot(x, y) / (norm(x) * norm(y));
}

export const range = (count, step = 1, first = 0) =>
  Array.from({ length: count }, (_, index) => first + index * step);

/** The rows of a matrix, as lists. */
export const rowsOf = ({ rows, columns, data }) =>
  range(rows).map((row) => [...data.subarray(row * columns, (row + 1) * columns)]);

/** The median of each figure over seeds. */
export function medians(figuresOf, seeds = 10) {
  const runs = range(seeds).map(figuresOf);
  return runs[0].map((_, figure) => median(runs.map((run) => run[figure])));
}
