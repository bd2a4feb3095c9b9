import * as wellposed from 'wellposed';
import { range } from '../../support/numbers.js';
import { method } from './rows.js';

const { boundaryPoints, circle, ellipse, formula, polygon, rectangleMesh, sphere } = wellposed;
const few = { maxIterations: 2 };
const disk = circle({ radius: 1 });
const rim = (noise = 0.01) => ({
  points: range(12, Math.PI / 6).map((angle) => [Math.cos(angle), Math.sin(angle)]),
  noise,
});
const face = { points: range(8, 0.25, 0.125).map((x) => [x, 0]), noise: 0.01 };
const slab = polygon({
  points: [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ],
  tags: ['bottom', 'right', 'top', 'left'],
});
const heated = { hidden: 'top', parts: { bottom: { flux: 1 } } };
const cooled = { domain: slab, hidden: 'top', parts: { bottom: { flux: 1 }, top: { coefficient: 2 } } };
const pipe = { outer: disk, holes: [circle({ radius: 0.5, tag: 'bore' })] };
const block = rectangleMesh({ to: [2, 1], divisions: [4, 2] });

/** The rows of a solver, of its forward model and, if there is one, of its prepared form. */
function inverse(solver, name, { body, truth, sensors, options = {}, simulation = {}, extra = {} }) {
  const [simulate, prepare] = [`simulate${name}`, `prepare${name}`];
  const setUp = { ...body, ...truth, sensors };
  const readings = () => wellposed[simulate](setUp, simulation).readings;
  const rows = {
    [simulate]: () => ({ problem: setUp, options: simulation }),
    [solver]: () => ({ problem: { ...body, ...extra, ...readings() }, options: { ...few, ...options } }),
  };
  if (!(prepare in wellposed)) return rows;
  const prepared = { problem: { ...body, ...extra, ...sensors }, options: { ...few, ...options } };
  return {
    ...rows,
    [prepare]: () => prepared,
    [`${prepare}().solve`]: () => ({
      ...method(wellposed[prepare](...Object.values(prepared)), 'solve'),
      readings: Object.fromEntries(Object.entries(readings()).map(([kind, own]) => [kind, own.readings])),
    }),
  };
}

/** The rows of a forward solver and of its prepared form. */
const forward = (name, space, load, options) => ({
  [`solve${name}`]: () => ({ problem: { ...space, ...load }, options }),
  [`prepare${name}`]: () => ({ problem: space, options }),
  [`prepare${name}().solve`]: () => ({
    call: (given) => wellposed[`prepare${name}`](space, options).solve(given),
    load,
  }),
});

const geometry = { kind: 'parallel', degrees: range(6, 30), cells: 8, cellWidth: 0.25 };
const sinogram = () => wellposed.phantomSinogram(wellposed.sheppLogan(), geometry, { noise: 0.01 });
const operator = range(10).map((row) => range(6).map((column) => 1 / (1 + (row / 2 - column) ** 2)));
const data = operator.map((row, index) => Math.round(10 * row[2] + 20 * row[3] + (index % 3)));
const ball = sphere({ radius: 1 });
const rings = { rings: 4, angles: 4 };

const pairs = range(8).map((electrode) =>
  range(8).map((pair) => +(electrode === pair) - +(electrode === (pair + 1) % 8)),
);
const tank = {
  domain: disk,
  electrodes: { degrees: range(8, 45), width: 0.3 },
  currents: pairs,
  measurements: pairs,
};
const filled = {
  ...tank,
  conductivity: ([x]) => 1 + 0.2 * x,
  baselineConductivity: 1,
  contactImpedance: 0.1,
  noise: 1e-4,
};
const coarse = { size: 0.5 };
const frames = () => wellposed.simulateElectrodes(filled, coarse).readings;
const preparedTank = () => ({ problem: { ...tank, baseline: frames().baseline }, options: coarse });

const gel = { mesh: wellposed.intervalMesh({ divisions: 4 }), fractionalOrder: 0.5, initial: 1, source: 1 };
const probe = { points: [[0.5]], noise: 1e-3 };
const stream = { problem: { ...gel, value: probe, timeStep: 0.1 }, options: {} };

const plate = ellipse({ semiAxes: [1, 0.8] });
const [points, normals] = ['points', 'normals'].map((name) => ({
  rows: 8,
  columns: 2,
  data: boundaryPoints(plate, { nodes: 16 })[name].data.slice(0, 16),
}));
const edge = { points, normals, noise: 0.01 };
const plateSensors = { value: edge, normalDerivative: edge, laplacian: edge, laplacianDerivative: edge };
const lines = {
  lines: {
    origins: [
      [0, 0],
      [0.2, 0],
    ],
    directions: [0, -1],
    range: [0, 1.2],
  },
  hidden: { value: 0 },
};

export const solverCalls = {
  reconstruct: () => ({ problem: { sinogram: sinogram(), geometry }, options: few }),
  reconstructStack: () => ({ problem: { sinogram: [sinogram(), sinogram()], geometry }, options: few }),
  solveProblem: () => ({ file: { version: 1, solver: 'variationalBayes', problem: { operator, data } } }),

  variationalBayes: () => ({ problem: { operator, data }, options: few }),
  'variationalBayes by a chain': () => ({
    problem: { operator, data },
    options: { method: 'gibbs', draws: 20, maxIterations: 2 },
  }),
  prepareVariationalBayes: () => ({ problem: { operator }, options: few }),
  'prepareVariationalBayes().solve': () => ({
    ...method(wellposed.prepareVariationalBayes({ operator }), 'solve'),
    readings: { data },
    options: few,
  }),
  ...inverse('variationalBayes on a mesh', 'HiddenWall', {
    body: { mesh: block, ...heated, unknown: 'value' },
    truth: { profile: ([x]) => x },
    sensors: { value: face },
  }),
  expectationPropagation: () => ({ problem: { operator, counts: data, background: 1 }, options: few }),
  simulateCounts: () => ({ problem: { operator, activity: range(6) }, options: {} }),
  layeredGaussian: () => ({ problem: { data, noise: 1 }, options: { ...few, modes: 3 } }),
  sampleLayeredPrior: () => ({ domain: { shape: [8] }, options: {} }),

  ...inverse('recoverRobinProfile', 'RobinProfile', {
    body: { domain: pipe, hidden: 'bore', elsewhere: { flux: 1 } },
    truth: { coefficient: ([x]) => 2 + x },
    sensors: { value: rim() },
    options: { nodes: 24 },
    simulation: { nodes: 32 },
  }),
  ...inverse('recoverRobinGraded', 'RobinGraded', {
    body: { domain: slab, ...heated, conductivity: formula('1 + y') },
    truth: { coefficient: 2 },
    sensors: { value: face },
    options: { nodes: 24, interior: 4 },
    simulation: { nodes: 32, interior: 6 },
  }),
  ...inverse('recoverRobinPatches', 'RobinPatches', {
    body: { mesh: block, ...heated, breakpoints: [1] },
    truth: { coefficient: [1, 2] },
    sensors: { value: face },
    options: { order: 1 },
    simulation: { order: 2 },
  }),
  ...inverse('recoverConductivity', 'Conductivity', {
    body: { mesh: block, elsewhere: { value: [formula('x'), formula('y')] } },
    truth: { conductivity: { xx: 2, yy: 1 } },
    sensors: { flux: { points: range(12).map((at) => [0.1 + at / 7, 0.1 + (at % 3) / 3]), noise: 0.01 } },
  }),
  ...inverse('recoverReactionRate', 'ReactionRate', {
    body: gel,
    truth: { rate: (time) => 1 + time },
    sensors: { value: { ...probe, times: range(10, 0.1, 0.1) } },
  }),
  streamReactionRate: () => stream,
  'streamReactionRate().push': () => ({
    call: (sample) => wellposed.streamReactionRate(stream.problem).push(sample),
    sample: 0.9,
  }),
  simulateElectrodes: () => ({ problem: filled, options: coarse }),
  imageFromElectrodes: () => ({ problem: { ...tank, ...frames() }, options: coarse }),
  prepareElectrodeImage: preparedTank,
  'prepareElectrodeImage().solve': () => ({
    ...method(wellposed.prepareElectrodeImage(...Object.values(preparedTank())), 'solve'),
    readings: { voltages: frames().voltages },
  }),

  ...inverse('findWallLoss', 'WallLoss', {
    body: cooled,
    truth: { displacement: ([x]) => -0.1 * x * (2 - x) },
    sensors: { value: face },
    options: { nodes: 24 },
    simulation: { nodes: 32 },
  }),
  ...inverse('findPolygonalBoundary', 'PolygonalBoundary', {
    body: cooled,
    truth: {
      vertices: [
        [0.7, 0.8],
        [1.3, 0.9],
      ],
    },
    sensors: { value: face },
    extra: { vertices: 2 },
    options: { nodes: 24 },
    simulation: { nodes: 32 },
  }),
  ...inverse('findVoids', 'Voids', {
    body: { domain: disk },
    truth: {
      voids: [{ type: 'cavity', curve: circle({ center: [0.2, 0], radius: 0.3 }) }],
      data: ([x]) => x,
    },
    sensors: { value: rim(0), normalDerivative: rim() },
    extra: { voids: 1 },
    simulation: { tolerance: 1e-3 },
  }),
  'findVoids from electrodes': () => ({ problem: { ...tank, ...frames(), voids: 1 }, options: few }),
  ...inverse('findBiharmonicBoundary', 'BiharmonicBoundary', {
    truth: { domain: plate, normalDerivative: -1 },
    sensors: plateSensors,
    extra: lines,
    options: { sourceCount: 12 },
    simulation: { nodes: 24 },
  }),

  ...inverse('solveLaplaceCauchy', 'LaplaceCauchy', {
    body: { domain: pipe },
    truth: { data: ([x]) => x },
    sensors: { value: rim(), normalDerivative: rim() },
    options: { sourceCount: 16 },
  }),
  ...inverse('solveHelmholtzCauchy', 'HelmholtzCauchy', {
    body: { domain: pipe, wavenumber: 1 },
    truth: { data: ([x]) => x },
    sensors: { value: rim(), normalDerivative: rim() },
    options: { sourceCount: 16 },
  }),

  ...forward('AxisymmetricPotential', { body: ball }, { data: formula('x') }, rings),
  ...forward(
    'AxisymmetricElasticity',
    { body: ball, material: { youngsModulus: 1, poissonRatio: 0.3 } },
    { data: [1, 0, 0] },
    rings,
  ),
  ...forward(
    'ExteriorHelmholtz',
    { body: ball, wavenumber: 1, condition: 'hard' },
    { incident: { kind: 'plane', direction: [0, 0, 1] } },
    rings,
  ),
  ...forward(
    'InteriorHelmholtz',
    { domain: plate, wavenumber: 1 },
    { data: { re: 1, im: 2 } },
    { nodes: 16 },
  ),
  ...forward('Biharmonic', { domain: disk, rigidity: 1 }, { load: 1, value: formula('x') }, { nodes: 16 }),
  'solveExteriorHelmholtz from readings': () => ({
    problem: {
      body: circle({ radius: 0.5 }),
      wavenumber: 2,
      value: { ...rim(), readings: { re: range(12, 0.1), im: range(12, 0) } },
    },
    options: { sourceCount: 8 },
  }),
};
