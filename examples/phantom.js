// npm start: a head phantom from 45 noisy fan-beam views, with no tuning.
import { mkdirSync, writeFileSync } from 'node:fs';
import { phantomImage, phantomSinogram, reconstruct, relativeError, sheppLogan } from 'wellposed';
import { writePng } from 'wellposed/io';

const size = 256;
const grid = { rows: size, columns: size, pixelSize: 2 / size };
/** @type {import('wellposed').FanGeometry} */
const geometry = {
  kind: 'fan',
  degrees: Array.from({ length: 45 }, (_, view) => 8 * view),
  cells: size,
  cellWidth: 5.6 / size,
  sourceDistance: 5,
  detectorDistance: 8.5,
};
const sinogram = phantomSinogram(sheppLogan(), geometry, { samples: 4, noise: 0.005 });
const truth = phantomImage(sheppLogan(), grid);

/**
 * @param {string} label
 * @param {import('wellposed').TomographyOptions} [options]
 */
function solve(label, options) {
  const start = performance.now();
  const { image } = reconstruct({ sinogram, geometry, grid }, options);
  const seconds = (performance.now() - start) / 1000;
  console.log(
    `${label}: error ${(100 * relativeError(image, truth)).toFixed(1)} %, time ${seconds.toFixed(2)} s`,
  );
  return image;
}

const panels = [
  truth,
  solve('Filtered back-projection', { method: 'fbp' }),
  solve('Total variation (default)'),
];
const picture = Array.from({ length: size }, (_, row) =>
  panels.flatMap(({ data }) => [...data.subarray(row * size, (row + 1) * size)]),
);
mkdirSync('output', { recursive: true });
writeFileSync('output/example.png', writePng(picture, { range: [0, 0.6] }));
console.log('Wrote output/example.png: the truth, filtered back-projection, total variation.');
