// A small problem for each kind of standard figure: its solver, the problem, and any options.
import { range } from '../support/numbers.js';

const jitter = (index) => Math.sin(12.9898 * index * index);
const sensorsAt = (points, noise, names = ['value', 'normalDerivative']) =>
  Object.fromEntries(names.map((name) => [name, { points, noise }]));

export function problemsOf(wellposed) {
  const { circle, ellipse, polygon } = wellposed;
  const pointsOn = (shape, nodes, kept = nodes) => {
    const { data } = wellposed.boundaryPoints(shape, { nodes }).points;
    return range(kept).map((row) => [data[2 * row], data[2 * row + 1]]);
  };
  const measured = (simulate, body, unknown) => ({
    ...body,
    ...wellposed[simulate]({ ...body, ...unknown }).readings,
  });

  const geometry = { kind: 'parallel', degrees: range(24, 7.5), cells: 48, cellWidth: 2 / 48 };
  const sinogram = (seed) =>
    wellposed.phantomSinogram(wellposed.sheppLogan(), geometry, { noise: 0.005, seed });
  const [disk, oval] = [circle({ radius: 1 }), ellipse({ semiAxes: [1.5, 1] })];
  const pipe = { outer: oval, holes: [circle({ center: [0.2, 0], radius: 0.6, tag: 'bore' })] };
  const corners = [
    [0, 0],
    [3, 0],
    [3, 1],
    [0, 1],
  ];
  const plate = (back) => ({
    domain: polygon({ points: corners, tags: ['face', null, 'back', null] }),
    hidden: 'back',
    parts: { face: { flux: 1 }, back },
  });
  const sensors = { value: { points: range(24, 0.125, 0.0625).map((x) => [x, 0]), noise: 1e-3 } };
  const hump = ([x]) => (x * x * (3 - x)) / 4;
  const steps = range(60).map((index) => (index > 20 && index < 40 ? 2 : index / 60));
  const blur = range(60).map((row) => range(60).map((column) => Math.exp(-((row - column) ** 2) / 8) / 5));
  const blurred = blur.map((row) => row.reduce((sum, weight, index) => sum + weight * steps[index], 0));
  const adjacent = range(12).map((row) =>
    range(12).map((column) => Number(row === column) - Number(row === (column + 1) % 12)),
  );
  const tank = {
    domain: disk,
    electrodes: { degrees: range(12, 30), width: 0.15 },
    currents: adjacent,
    measurements: adjacent,
  };
  const electrodeReadings = () =>
    measured('simulateElectrodes', tank, {
      conductivity: ([x, y]) => (Math.hypot(x - 0.4, y - 0.2) < 0.25 ? 0.1 : 1),
      baselineConductivity: 1,
      contactImpedance: 0.01,
      noise: 1e-4,
    });

  return {
    'a slice': () => ['reconstruct', { sinogram: sinogram(0), geometry, noise: 0.005 }],
    'a stack': () => ['reconstructStack', { sinogram: range(2).map(sinogram), geometry }, { method: 'fbp' }],
    'a Robin profile round a bore': () => [
      'recoverRobinProfile',
      measured(
        'simulateRobinProfile',
        { domain: pipe, hidden: 'bore', elsewhere: { flux: 1 } },
        { coefficient: ([x]) => 1 + x * x, sensors: sensorsAt(pointsOn(oval, 32), 3e-3, ['value']) },
      ),
    ],
    'a graded plate': () => [
      'recoverRobinGraded',
      measured(
        'simulateRobinGraded',
        { ...plate({ ambient: 0.5 }), conductivity: ([, y]) => 1 + y * y },
        { coefficient: (point) => 1 + hump(point), sensors },
      ),
    ],
    'patches on a plate': () => {
      const problem = measured(
        'simulateRobinPatches',
        { ...plate({ ambient: 0 }), breakpoints: [1, 1.8] },
        { coefficient: [1, 3, 1], sensors },
      );
      return [
        'recoverRobinPatches',
        {
          ...problem,
          breakpoints: [0.8, 2],
          start: [1, 3, 1],
          free: { coefficient: false, breakpoints: true },
        },
      ];
    },
    'patches round a bore': () => [
      'recoverRobinPatches',
      measured(
        'simulateRobinPatches',
        { domain: pipe, hidden: 'bore', breakpoints: [0.5, 1.5, 3], elsewhere: { flux: 1 } },
        { coefficient: [3, 1, 2], sensors: sensorsAt(pointsOn(oval, 24), 0.01, ['value']) },
      ),
    ],
    'a tensor': () => {
      const body = { elsewhere: { value: [([x]) => x, ([, y]) => y, ([x, y]) => x * y] } };
      const grid = { rows: 16, columns: 16, pixelSize: 1 / 16, center: [0.5, 0.5] };
      const conductivity = { xx: ([x]) => 2 + x * x, xy: ([x, y]) => (x - y) / 3, yy: ([x, y]) => 1 + x * y };
      const problem = measured(
        'simulateConductivity',
        { ...body, mesh: wellposed.rectangleMesh({ divisions: 7 }) },
        { conductivity, sensors: { flux: { grid, noise: 0.01 } } },
      );
      return ['recoverConductivity', { ...problem, mesh: wellposed.rectangleMesh({ divisions: 4 }) }];
    },
    'a reaction rate': () => {
      const body = {
        mesh: wellposed.intervalMesh({ divisions: 20 }),
        fractionalOrder: 0.6,
        initial: 1,
        source: ([x]) => 1 + x,
      };
      const value = { points: [[0.2], [0.8]], times: range(40, 0.025, 0.025), noise: [1e-3, 2e-3] };
      return [
        'recoverReactionRate',
        measured('simulateReactionRate', body, {
          rate: (time) => 1 + Math.sin(5 * time) / 2,
          sensors: { value },
        }),
      ];
    },
    'an image from electrodes': () => ['imageFromElectrodes', electrodeReadings()],
    'a void from electrodes': () => ['findVoids', { ...electrodeReadings(), voids: 1 }],
    'wall loss': () => [
      'findWallLoss',
      measured('simulateWallLoss', plate({ coefficient: 3 }), {
        displacement: (point) => -0.2 * hump(point),
        sensors,
      }),
    ],
    'a notch': () => [
      'findPolygonalBoundary',
      measured('simulatePolygonalBoundary', plate('grounded'), {
        vertices: [
          [1, 1],
          [1.6, 0.6],
          [2, 1],
        ],
        sensors,
      }),
    ],
    "a plate's edge": () => {
      const { readings } = wellposed.simulateBiharmonicBoundary({
        domain: oval,
        normalDerivative: -1,
        sensors: sensorsAt(pointsOn(oval, 48, 25), 0.01, [
          'value',
          'normalDerivative',
          'laplacian',
          'laplacianDerivative',
        ]),
      });
      const lines = { origins: range(9, 0.25, -1).map((x) => [x, 0]), directions: [0, -2], range: [0, 1.4] };
      return ['findBiharmonicBoundary', { ...readings, lines }];
    },
    'a void': () => {
      const voids = [{ type: 'cavity', curve: ellipse({ center: [0.3, 0.2], semiAxes: [0.3, 0.2] }) }];
      const problem = measured(
        'simulateVoids',
        { domain: disk },
        { voids, data: [([x]) => x, ([, y]) => y], sensors: sensorsAt(pointsOn(disk, 48), 0.003) },
      );
      return ['findVoids', { ...problem, voids: [{ center: [0, 0], radius: 0.3 }] }];
    },
    "a pipe's bore": () => [
      'solveLaplaceCauchy',
      measured(
        'simulateLaplaceCauchy',
        { domain: pipe },
        { parts: { bore: { value: ([x]) => 1 + x } }, sensors: sensorsAt(pointsOn(oval, 40), 0.01) },
      ),
    ],
    'a complex wall': () => [
      'solveHelmholtzCauchy',
      measured(
        'simulateHelmholtzCauchy',
        { domain: oval, wavenumber: 1.2 },
        { data: ([x, y]) => ({ re: x, im: 1 + y }), sensors: sensorsAt(pointsOn(oval, 48, 34), 0.01) },
      ),
    ],
    'a hollow cylinder': () => [
      'solveAxisymmetricPotential',
      { body: wellposed.cylinder({ radius: 1, innerRadius: 0.3, height: 1 }), data: ([x, , z]) => x + z },
      { rings: 24, angles: 8 },
    ],
    'a shell from readings': () => {
      const value = {
        readings: {
          rows: 8,
          columns: 8,
          data: range(64).map((index) => 1 + (index >> 3) / 8 + jitter(index) / 100),
        },
      };
      return ['solveAxisymmetricPotential', { body: wellposed.sphere({ radius: 1 }), value }];
    },
    'an elastic torus': () => [
      'solveAxisymmetricElasticity',
      {
        body: wellposed.torus({ radius: 1, tubeRadius: 0.4 }),
        material: { youngsModulus: 2e11, poissonRatio: 0.3 },
        data: ([x, y, z]) => [1e-4 * x * z, 0, 1e-4 * y],
      },
      { rings: 16, angles: 24 },
    ],
    'an echo': () => [
      'solveExteriorHelmholtz',
      { body: oval, wavenumber: 6, condition: 'hard', incident: { kind: 'plane', direction: [1, 0.5] } },
    ],
    'a room': () => [
      'solveInteriorHelmholtz',
      { domain: oval, wavenumber: 9, condition: { impedance: 2 }, pointSources: [{ position: [0.6, 0.2] }] },
    ],
    'a loaded plate': () => ['solveBiharmonic', { domain: polygon(corners), load: 1 }],
    'a posterior curve': () => [
      'variationalBayes',
      {
        operator: blur,
        data: blurred.map((value, index) => value + jitter(index) / 20),
        penalty: 'first-difference',
      },
    ],
    'a posterior from counts': () => [
      'expectationPropagation',
      {
        operator: blur,
        counts: blurred.map((value, index) => Math.round(50 * value + 3 + 2 * jitter(index))),
        background: 3,
        penalty: 'first-difference',
      },
      { regularization: 0.2 },
    ],
    'a posterior from scattered readings': () => {
      const points = range(50).map((index) => 15 + 5 * jitter(index + 1));
      return [
        'layeredGaussian',
        { shape: [80], points, data: points.map((x, index) => Math.sign(x - 14) + jitter(index + 99) / 10) },
      ];
    },
    'a posterior image': () => {
      const grid = { rows: 16, columns: 16, pixelSize: 1 / 8 };
      return [
        'variationalBayes',
        {
          operator: wellposed.createProjector(geometry, grid),
          data: sinogram(0).data,
          penalty: 'first-difference',
          shape: [16, 16],
        },
      ];
    },
  };
}
