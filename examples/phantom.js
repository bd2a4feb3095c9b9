// node examples/phantom.js [FOLDER]: a head phantom from 45 noisy fan-beam views, with no tuning.
import { phantomImage, phantomSinogram, reconstruct, relativeError, sheppLogan } from 'wellposed';
import { plotImage } from 'wellposed/plot';
import { save } from './save.js';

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
 * @param {import('wellposed').Matrix} image
 * @param {string} title
 */
const panel = (image, title) =>
  plotImage(image, {
    title,
    extent: [-1, 1, -1, 1],
    colorMap: 'gray',
    range: [0, 0.5],
    xLabel: '',
    yLabel: '',
  });

/**
 * @param {string} label
 * @param {import('wellposed').TomographyOptions} [options]
 */
function solved(label, options) {
  const { image } = reconstruct({ sinogram, geometry, grid }, options);
  return panel(image, `${label}: error ${(100 * relativeError(image, truth)).toFixed(0)} %`);
}

save(
  'phantom.png',
  panel(truth, 'Truth'),
  solved('Filtered back-projection', { method: 'fbp' }),
  solved('Default method'),
);
