// Small SVG pictures in output/.
import { mkdirSync, writeFileSync } from 'node:fs';
import { boundaryPoints } from 'wellposed';

const [WIDTH, HEIGHT, MARGIN] = [420, 300, 28];

/** @param {import('wellposed').Matrix} matrix */
export const rowsOf = ({ rows, data }) =>
  Array.from({ length: rows }, (_, row) => [data[2 * row], data[2 * row + 1]]);
/** @param {import('wellposed').Curve} curve */
export const traced = (curve, nodes = 120) => rowsOf(boundaryPoints(curve, { nodes }).points);
/** @param {number[][]} points */
export const closed = (points) => [...points, points[0]];

/**
 * Truth in black, the estimate in red, and its 95 % band in pink.
 * @param {string} name
 * @param {string} caption
 * @param {Record<string, number[][][]>} lines The `band`, the `truth` and the `estimate`.
 */
export function draw(name, caption, lines, isToScale = true) {
  const all = Object.values(lines).flat(2);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...all.map((point) => point[axis]))),
  );
  const scales = [(WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom)];
  const [across, up] = isToScale ? scales.map(() => Math.min(...scales)) : scales;
  const styles = {
    band: 'fill="#f9cfcf" fill-rule="evenodd"',
    truth: 'fill="none" stroke="black"',
    estimate: 'fill="none" stroke="#d11" stroke-width="1.5"',
  };
  /** @param {number[]} point */
  const place = ([x, y]) =>
    `${(WIDTH / 2 + across * (x - (left + right) / 2)).toFixed(1)} ${(HEIGHT - MARGIN - up * (y - bottom)).toFixed(1)}`;
  const paths = Object.entries(styles).map(
    ([kind, style]) =>
      `<path ${style} d="${lines[kind].map((line) => `M${line.map(place).join(' ')}`).join('')}"/>`,
  );
  const text = `<text x="${WIDTH / 2}" y="18" text-anchor="middle" font-family="sans-serif" font-size="12">${caption}</text>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}"><rect width="100%" height="100%" fill="white"/>${paths.join('')}${text}</svg>\n`;
  mkdirSync('output', { recursive: true });
  writeFileSync(`output/${name}.svg`, svg);
  console.log(`output/${name}.svg`);
}

/**
 * A profile with its band, against the truth.
 * @param {string} name
 * @param {string} label
 * @param {{ places: ArrayLike<number>, truth: ArrayLike<number>, value: Float64Array, std: Float64Array }} profile
 */
export function drawProfile(name, label, { places, truth, value, std }) {
  /** @param {ArrayLike<number>} values */
  const along = (values) => Array.from(values, (own, index) => [places[index], own]);
  const [lower, upper] = [-2, 2].map((times) => along(value.map((own, index) => own + times * std[index])));
  const [least, most] = [Math.min, Math.max].map((pick) => Number(pick(...Array.from(truth)).toFixed(3)));
  const lines = {
    band: [[...lower, ...upper.toReversed()]],
    truth: [along(truth)],
    estimate: [along(value)],
  };
  draw(name, `${label}, from ${least} to ${most}`, lines, false);
}
