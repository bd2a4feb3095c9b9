import { phantomImage, phantomSinogram, relativeError, sheppLogan } from '../../index.js';
import { writeCsv, writeNpy } from '../../io/index.js';
import { csvOf, type Examples, range } from './example.js';

export const tomographyExamples: Examples<'reconstruct' | 'reconstructStack'> = {
  reconstruct() {
    const geometry = { kind: 'parallel', degrees: range(45, 4), cells: 128, cellWidth: 2 / 128 } as const;
    const noise = 0.005;
    const sinogram = phantomSinogram(sheppLogan(), geometry, { noise });
    const data = sinogram.data.map((value) => Number(value.toFixed(5)));
    return {
      story: 'A head phantom, from 45 noisy views.',
      problem: {
        sinogram: { file: 'sinogram.csv' },
        geometry: { ...geometry, degrees: { file: 'angles.csv', column: 'degrees' } },
        noise,
      },
      files: {
        'sinogram.csv': writeCsv({ ...sinogram, data }),
        'angles.csv': csvOf({ degrees: geometry.degrees }),
      },
      errorOf: ({ image, grid }) => relativeError(image, phantomImage(sheppLogan(), grid)),
      measure: 'of the image',
    };
  },

  reconstructStack() {
    const geometry = { kind: 'parallel', degrees: range(30, 6), cells: 64, cellWidth: 2 / 64 } as const;
    const noise = 0.015;
    const phantoms = [1, 0.9, 0.8, 0.7].map((scale) =>
      sheppLogan().map(({ center, semiAxes, ...rest }) => ({
        ...rest,
        center: [scale * (center?.[0] ?? 0), scale * (center?.[1] ?? 0)] as const,
        semiAxes: [scale * semiAxes[0], scale * semiAxes[1]] as const,
      })),
    );
    return {
      story: 'Four slices of a head that narrows, from 30 noisy views each.',
      problem: { sinogram: { file: 'sinograms.npy' }, geometry, noise },
      files: {
        'sinograms.npy': writeNpy(
          phantoms.map((phantom, seed) => phantomSinogram(phantom, geometry, { noise, seed })),
        ),
      },
      errorOf: ({ slices }) =>
        Math.max(
          ...slices.map(({ image, grid }, slice) =>
            relativeError(image, phantomImage(phantoms[slice], grid)),
          ),
        ),
      measure: 'of the worst slice',
    };
  },
};
