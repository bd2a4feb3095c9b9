import { type Matrix, phantomImage, reconstruct, relativeError, sheppLogan } from 'wellposed';
import { type Figure, plotImage } from 'wellposed/plot';
import * as experiment from '../experiments/tomography.js';
import { percent } from '../format.js';
import { convergence, remembered, square } from './drawing.js';
import type { Panel } from './panel.js';

type Problem = ReturnType<typeof experiment.measure>;

const truthOf = (rows: number): Matrix =>
  phantomImage(sheppLogan(), { rows, columns: rows, pixelSize: 2 / rows });

const slice = (image: Matrix, title: string, width: number): Figure =>
  plotImage(image, { title, extent: [-1, 1, -1, 1], colorMap: 'gray', range: [0, 0.6], ...square(width) });

const truth = remembered(({ geometry }: Problem, width) =>
  slice(truthOf(geometry.cells), 'The truth', width),
);

const backProjection = remembered((problem: Problem, width) =>
  slice(reconstruct(problem, { method: 'fbp' }).image, 'Filtered back-projection, for contrast', width),
);

const readings = remembered(({ sinogram }: Problem, width) =>
  plotImage(sinogram, {
    title: 'The readings',
    extent: [-1, 1, 180, 0],
    aspect: 'free',
    colorMap: 'magma',
    xLabel: 'along the detector',
    yLabel: 'degrees',
    ...square(width),
  }),
);

export const tomography: Panel<typeof experiment.settings, 'reconstruct', Matrix, Problem> = {
  id: 'tomography',
  tab: 'Tomography',
  family: 'Tomography',
  title: 'What is inside?',
  story:
    'A few noisy X-ray views of a head. The solver gets the readings and the geometry, and chooses its own regularisation. Take views away and see what survives.',
  solver: 'reconstruct',
  experiment,
  controls: [
    { name: 'views', label: 'Views', stops: [6, 8, 10, 12, 15, 20, 25, 30, 45, 60, 90, 120, 180] },
    { name: 'noise', label: 'Noise', stops: [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05] },
    { name: 'pixels', label: 'Pixels across', stops: [64, 96, 128, 192, 256, 384] },
  ],
  methods: {
    default: { name: 'total variation', options: {} },
    paper: {
      name: 'wavelet sparsity, held at 20 %',
      options: { method: 'controlled-sparsity', sparsity: 0.2 },
    },
  },
  draw({ problem, tracks, half, full }) {
    const estimates = tracks.map(({ label, result, estimate }) => {
      const image = result?.image ?? estimate?.();
      return image && slice(image, `Reconstruction: ${label}`, half);
    });
    return [
      ...estimates,
      backProjection(problem, half),
      truth(problem, half),
      readings(problem, half),
      tracks.length > 1 ? convergence(tracks, half, square(half).height) : convergence(tracks, full, 260),
    ];
  },
  facts: ({ image }) => [['Error of the image', percent(relativeError(image, truthOf(image.rows)))]],
};
