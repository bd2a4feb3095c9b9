import { circle, findVoids, imageFromElectrodes, prepareElectrodeImage, simulateElectrodes } from 'wellposed';
import { refineMesh } from 'wellposed/fem';
import { readMesh } from 'wellposed/io';
import { dataBytes } from '../../support/data.js';
import {
  concentricVoltages,
  jacobianError,
  noisy,
  onCircle,
  pairsOf,
  ringOf,
  spots,
} from '../../support/electrode-examples.js';
import { readBracket } from '../../support/meshes.js';
import { range } from '../../support/numbers.js';
import {
  blobsOf,
  distance,
  imageCorrelation,
  kit4,
  ktc,
  KTC_GRID,
  meanOf,
  overlap,
  pixelsOf,
} from '../../support/tanks.js';
import { atLeast, atMost, reported, within } from '../rows.js';

const [PLASTIC, METAL] = [
  { name: 'plastic', type: 'cavity', label: 1, sign: -1 },
  { name: 'metal', type: 'floating', label: 2, sign: 1 },
];

/** The bar of the image's correlation, and for each inclusion those of its centroid in cm and of its overlap. */
const KTC_FILES = {
  train1: [0.78, [PLASTIC, 0.7, 0.78], [METAL, 1, 0.6]],
  train2: [0.8, [PLASTIC, 0.7, 0.77], [METAL, 0.7, 0.72]],
  train3: [0.8, [METAL, 0.7, 0.66]],
  train4: [0.58, [PLASTIC, 0.5, 0.47]],
  level4_2: [0.6, [PLASTIC, 0.7, 0.48], [METAL, 2.3, 0.18]],
};
/** The places are estimates, in cm. */
const KIT4_FILES = {
  '1_1': [[PLASTIC, -0.5, 7.2]],
  '1_2': [[METAL, -0.7, 4.2]],
  '2_1': [
    [PLASTIC, -6.3, -2.7],
    [PLASTIC, 6, 3],
  ],
  '2_3': [
    [METAL, 3.2, -6.2],
    [METAL, 6, 6],
  ],
  '4_1': [
    [PLASTIC, 4.1, -4.1],
    [METAL, -0.9, 8.8],
  ],
  '4_4': [
    [PLASTIC, 2.2, -6.9],
    [METAL, 6.7, -1.1],
  ],
};

const nearest = (found, place) => Math.min(...found.map(({ centroid }) => distance(centroid, place)));
const ofType = (voids, wanted) => voids.filter(({ type }) => type === wanted.type);
const countRows = (voids, inclusions) =>
  [PLASTIC, METAL].map((kind) =>
    within(
      `pieces of ${kind.name}`,
      ofType(voids, kind).length,
      inclusions.filter(([own]) => own === kind).length,
      0,
    ),
  );

const ktcFile = ([file, [least, ...inclusions]]) => ({
  name: `KTC2023 ${file}`,
  needsData: true,
  async run() {
    const { patterns, disk, meshed, voltagesOf, truthOf } = await ktc();
    const [problem, truth] = [{ ...patterns, voltages: await voltagesOf(file) }, await truthOf(file)];
    const [{ voids }, pixels] = [findVoids({ ...problem, ...disk }), pixelsOf(KTC_GRID)];
    const image = imageFromElectrodes({ ...problem, ...meshed, grid: KTC_GRID });
    return [
      ...countRows(voids, inclusions),
      ...inclusions.flatMap(([kind, farthest, leastOverlap]) => {
        const [found, isTrue] = [ofType(voids, kind), (_, pixel) => truth[pixel] === kind.label];
        return [
          atMost(`${kind.name}, centroid in cm`, nearest(found, meanOf(pixels.filter(isTrue))), farthest),
          atLeast(`${kind.name}, IoU`, found[0] ? overlap(found[0], pixels, isTrue) : 0, leastOverlap),
        ];
      }),
      atLeast(
        'image correlation',
        imageCorrelation(image, (_, pixel) => [0, -1, 1][truth[pixel]]),
        least,
      ),
      within('independent readings', image.independentReadings, file === 'level4_2' ? 234 : 360, 0),
    ];
  },
});

const kit4File = ([file, inclusions]) => ({
  name: `KIT4 ${file}`,
  needsData: true,
  quick: file === '4_4',
  async run() {
    const { patterns, disk, meshed, voltagesOf } = await kit4();
    const problem = { ...patterns, voltages: await voltagesOf(file) };
    const [{ voids }, image] = [
      findVoids({ ...problem, ...disk }),
      imageFromElectrodes({ ...problem, ...meshed }),
    ];
    const blobs = blobsOf(image);
    return [
      ...countRows(voids, inclusions),
      within('blobs', blobs.length, inclusions.length, 0),
      ...inclusions.flatMap(([kind, ...place]) => [
        atMost(`${kind.name} at ${place.join(', ')}, void in cm`, nearest(ofType(voids, kind), place), 1.5),
        atMost(
          `${kind.name} at ${place.join(', ')}, blob in cm`,
          nearest(
            blobs.filter(({ sign }) => sign === kind.sign),
            place,
          ),
          1.5,
        ),
      ]),
      within('independent readings', image.independentReadings, 120, 0),
    ];
  },
});

const emptyTank = ([name, read, [bySeries, byElements], misfit]) => ({
  name: `${name}, empty`,
  needsData: true,
  async run() {
    const { patterns, disk, meshed } = await read();
    const frames = range(10).map((seed) => ({ voltages: noisy(patterns.baseline, 1e-3, seed) }));
    const [searches, imager] = [
      frames.map((frame) => findVoids({ ...patterns, ...disk, ...frame })),
      prepareElectrodeImage({ ...patterns, ...meshed }),
    ];
    const images = frames.map((frame) => imager.solve(frame));
    const percentOff = ({ background }, expected) => 100 * Math.abs(background.conductivity / expected - 1);
    return [
      atMost(`conductivity by series, % off ${bySeries}`, percentOff(searches[0], bySeries), 2),
      atMost(`conductivity by elements, % off ${byElements}`, percentOff(images[0], byElements), 2),
      within('its misfit in %', 100 * images[0].background.residual, misfit, 0.1),
      within('voids in 10 draws of 0.1 % noise', searches.flatMap(({ voids }) => voids).length, 0, 0),
      reported(
        'largest change in their images',
        Math.max(...images.flatMap(({ change }) => [...change].map(Math.abs))),
      ),
    ];
  },
});

/** The readings come from quadratic elements on triangles half the size. A blob must lie within 0.3 of its spot's radius. */
function spotRows(mesh, points, width, all) {
  const body = {
    electrodes: { points, width },
    currents: pairsOf(points.length, 3),
    measurements: pairsOf(points.length),
  };
  const { readings } = simulateElectrodes({
    ...body,
    mesh: refineMesh(mesh),
    conductivity: spots(...all),
    baselineConductivity: 1,
    contactImpedance: width,
    noise: 1e-4,
  });
  const image = imageFromElectrodes({ ...body, mesh, ...readings });
  const blobs = blobsOf(image);
  return [
    within('blobs', blobs.length, all.length, 0),
    ...all.map(([center, radius, conductivity]) => {
      const own = blobs.filter(({ sign }) => sign === Math.sign(conductivity - 1));
      return atMost(
        `spot of conductivity ${conductivity}, centroid in radii`,
        nearest(own, center) / radius,
        0.3,
      );
    }),
    reported('conductivity of the background, truly 1', image.background.conductivity),
  ];
}

const gmshBodies = [
  {
    name: 'an L-shaped bracket with a hole, from Gmsh',
    quick: true,
    async run() {
      const half = [
        [1.2, 0],
        [1.55, 0],
        [1.9, 0],
        [2, 0.3],
        [2, 0.7],
        [1.8, 1],
        [1.5, 1],
        [1.2, 1],
      ];
      const points = [...half, ...half.map(([x, y]) => [y, x]).toReversed()];
      return spotRows(refineMesh(await readBracket()), points, 0.1, [
        [[1.5, 0.5], 0.2, 0.4],
        [[0.5, 1.5], 0.2, 2.5],
      ]);
    },
  },
  {
    name: 'an annulus, from Gmsh',
    needsData: true,
    async run() {
      const mesh = refineMesh(refineMesh(await readMesh(dataBytes('mesh/annulus.msh'))));
      return spotRows(mesh, onCircle(16, 0.495), 0.08, [
        [[0.25, 0.15], 0.09, 0.4],
        [[-0.1, -0.3], 0.09, 2.5],
      ]);
    },
  },
];

export const experiments = [
  ...gmshBodies,
  ...Object.entries(KTC_FILES).map(ktcFile),
  ...Object.entries(KIT4_FILES).map(kit4File),
  ...[
    ['KTC2023', ktc, [0.77, 0.727], 7.5],
    ['KIT4', kit4, [1.385, 1.317], 1.4],
  ].map(emptyTank),
  {
    name: 'KTC2023 train1, change of the map',
    needsData: true,
    async run() {
      const { patterns, disk, voltagesOf } = await ktc();
      const { data, columns } = findVoids({
        ...patterns,
        ...disk,
        voltages: await voltagesOf('train1'),
        voids: 0,
      }).mapChange;
      return [
        within('cos–cos', data[0], 0.072, 0.005),
        within('cos–sin', data[1], -0.031, 0.005),
        within('sin–sin', data[columns + 1], 0.05, 0.005),
      ];
    },
  },
  {
    name: 'KIT4 4_1, Jacobian',
    needsData: true,
    async run() {
      const { patterns, meshed, voltagesOf } = await kit4();
      const problem = { ...patterns, ...meshed, voltages: await voltagesOf('4_1') };
      return [atMost('against central differences', jacobianError(problem), 1e-5)];
    },
  },
  ...[PLASTIC, METAL].map((kind) => ({
    name: `centred ${kind.name} of radius 0.4, from its series`,
    quick: true,
    run() {
      const setUp = { electrodes: ringOf(32), currents: pairsOf(32, 5), measurements: pairsOf(32) };
      const { voids } = findVoids({
        ...setUp,
        domain: circle({ radius: 1 }),
        voltages: concentricVoltages(setUp, 0.4, -kind.sign),
        baseline: concentricVoltages(setUp, 0.4, 0),
      });
      const errors = voids.flatMap(({ curve }) =>
        curve.points.map((point) => Math.abs(Math.hypot(...point) - 0.4)),
      );
      return [
        ...countRows(voids, [[kind]]),
        atMost('largest error of the radius', Math.max(...errors), 1e-4),
      ];
    },
  })),
];
