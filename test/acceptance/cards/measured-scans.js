// Measured X-ray and neutron scans, reconstructed with the default method.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { reconstruct } from 'wellposed';
import { readArrays } from 'wellposed/io';
import { inTemporaryFolder, wellposed } from '../../support/command.js';
import { dataPath } from '../../support/data.js';
import { otsuSegmentation } from '../../support/images.js';
import { correlation, median, range } from '../../support/numbers.js';
import { readScan, walnut } from '../../support/scans.js';
import { atLeast, atMost, reported, within } from '../rows.js';

function throughCommand(name, ...flags) {
  return inTemporaryFolder(async (folder) => {
    const { status, stdout, stderr } = wellposed(
      folder,
      'reconstruct',
      dataPath(`ct/${name}`),
      '--out',
      'image.npy',
      '--json',
      ...flags,
    );
    if (status !== 0) throw new Error(stderr);
    return {
      summary: JSON.parse(stdout),
      image: (await readArrays(readFileSync(join(folder, 'image.npy')))).data,
    };
  });
}

async function walnutRow(stride, bar) {
  const { problem, reference } = await walnut(stride);
  return atLeast(
    `${120 / stride} views, correlation with the reference`,
    correlation(reconstruct(problem).image.data, reference),
    bar,
  );
}

async function helsinkiRow(degrees, bar) {
  const { image } = await throughCommand(
    `htc2022_ta_${degrees}deg.mat`,
    '--size',
    '512',
    '--pixel-size',
    '0.14832',
  );
  const { truth } = await readScan('htc2022_ta_truth.npz');
  return atLeast(
    `${degrees}°, Matthews correlation after Otsu's threshold`,
    correlation(otsuSegmentation(image.data), truth.data),
    bar,
  );
}

/** How much the image bends across the circle that a detector cell draws, relative to the circles near it. */
function arcStrength({ shape: [size], data }, radius) {
  const at = (distance, angle) =>
    data[
      Math.round((size - 1) / 2 + distance * Math.sin(angle)) * size +
        Math.round((size - 1) / 2 + distance * Math.cos(angle))
    ];
  const bend = (distance) =>
    range(720, Math.PI / 360).reduce(
      (total, angle) =>
        total + Math.abs(at(distance - 2, angle) - 2 * at(distance, angle) + at(distance + 2, angle)),
      0,
    );
  return bend(radius) / median([-8, -7, -6, -5, 5, 6, 7, 8].map((shift) => bend(radius + shift)));
}

export const experiments = [
  {
    name: 'walnut',
    needsData: true,
    quick: true,
    run: async () => [await walnutRow(1, 0.98), await walnutRow(4, 0.96)],
  },
  {
    name: 'walnut, controlled sparsity 0.32',
    needsData: true,
    async run() {
      const steps = async (stride) =>
        reconstruct((await walnut(stride)).problem, { sparsity: 0.32 }).iterations;
      return [
        reported('120 views, steps', await steps(1), 180),
        reported('30 views, steps', await steps(4), 206),
      ];
    },
  },
  {
    name: 'Helsinki disc',
    needsData: true,
    run: async () => [await helsinkiRow(90, 0.86), await helsinkiRow(60, 0.66)],
  },
  {
    name: 'tooth',
    needsData: true,
    run: async () =>
      (await throughCommand('tooth.h5')).summary.slices.map(({ axis }, slice) =>
        within(`slice ${slice}, cell of the axis`, axis.cell, 296, 1),
      ),
  },
  {
    name: 'neutron scan',
    needsData: true,
    async run() {
      const flags = ['--degrees', '0:0.786:360', '--offset', 'auto'];
      const { image, summary } = await throughCommand('neutron_sinogram_360.tif', ...flags);
      const unmasked = await throughCommand(
        'neutron_sinogram_360.tif',
        ...flags,
        '--dead-cells',
        'none',
        '--method',
        'fbp',
      );
      return [
        atMost('pixels that are not finite', image.data.filter((value) => !Number.isFinite(value)).length, 0),
        ...[314, 346].flatMap((cell) => [
          atMost(
            `arc of cell ${cell}, relative to nearby circles`,
            arcStrength(image, cell - summary.axis.cell),
            1.5,
          ),
          reported(
            `the same by FBP with only the zeros masked`,
            arcStrength(unmasked.image, cell - summary.axis.cell),
          ),
        ]),
      ];
    },
  },
];
