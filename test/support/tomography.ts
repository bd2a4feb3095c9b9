import { phantomImage, phantomSinogram, relativeError } from '../../src/index.js';
import { range } from './numbers.js';

/** Not symmetric in any way, so a mirrored or turned image fails. */
export const pebble = [
  { value: 1, semiAxes: [0.75, 0.55], center: [0.05, -0.05], degrees: 25 },
  { value: -0.7, semiAxes: [0.2, 0.12], center: [0.35, 0.15], degrees: -40 },
  { value: 0.8, semiAxes: [0.1, 0.16], center: [-0.3, -0.2] },
];

export const SIZE = 48;
export const grid = { rows: SIZE, columns: SIZE, pixelSize: 2 / SIZE };
export const truth = phantomImage(pebble, grid);
export const errorOf = ({ image }) => relativeError(image, truth);

export const parallel = (views, fields = {}) => ({
  kind: 'parallel',
  degrees: range(views, 180 / views),
  cells: SIZE,
  cellWidth: 2 / SIZE,
  ...fields,
});

export const fan = (views, fields = {}) => ({
  kind: 'fan',
  degrees: range(views, 360 / views),
  cells: SIZE,
  cellWidth: 3.6 / SIZE,
  sourceDistance: 3,
  detectorDistance: 2,
  ...fields,
});

/** Exact integrals, averaged over each cell. */
export const scanOf = (geometry, noise = 0, phantom = pebble) => ({
  sinogram: phantomSinogram(phantom, geometry, { samples: 4, noise }),
  geometry,
  grid,
});

export const mapped = (matrix, map) => ({
  ...matrix,
  data: matrix.data.map((value, index) =>
    map(value, index % matrix.columns, Math.floor(index / matrix.columns)),
  ),
});
