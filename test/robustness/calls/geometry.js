import * as wellposed from 'wellposed';
import { createSpace } from 'wellposed/fem';
import { range } from '../../support/numbers.js';
import { each, method } from './rows.js';

const { arc, circle, createProjector, polyline, rectangleMesh, sheppLogan, sphere } = wellposed;
const corners = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const square = { nodes: corners, cells: [0, 1, 2, 0, 2, 3], boundaries: { bottom: [0, 1] } };
const disk = circle({ radius: 1 });
const geometry = {
  kind: 'fan',
  degrees: [0, 60, 120],
  cells: 4,
  cellWidth: 1,
  sourceDistance: 5,
  detectorDistance: 3,
};
const grid = { rows: 3, columns: 3, pixelSize: 0.5 };
const image = range(12).map((row) => range(12).map((column) => (row * column) % 5));
const options = {};
const space = () => createSpace(rectangleMesh({ divisions: 2 }));
const wave = () =>
  wellposed.solveExteriorHelmholtz({ body: disk, wavenumber: 1, condition: 'soft', data: 1 }, { nodes: 8 })
    .field;
const onSpace = (name, given) => ({
  [`createSpace().${name}`]: () => ({ ...method(space(), name), ...given }),
});

export const geometryCalls = {
  circle: () => ({ fields: { radius: 1, center: [0, 1] } }),
  ellipse: () => ({ fields: { semiAxes: [2, 1] } }),
  arc: () => ({ fields: { radius: 1, degrees: [0, 90] } }),
  ...each('polygon polyline spline', () => ({ fields: { points: corners } })),
  path: () => ({
    fields: {
      pieces: [
        arc({ radius: 1, degrees: [0, 180] }),
        polyline([
          [-1, 0],
          [1, 0],
        ]),
      ],
    },
  }),
  parametricCurve: () => ({ trace: (t) => [2 * Math.cos(t), Math.sin(t)], options }),
  sphere: () => ({ fields: { radius: 1 } }),
  spheroid: () => ({ fields: { semiAxes: [2, 1] } }),
  cylinder: () => ({ fields: { radius: 1, height: 2 } }),
  torus: () => ({ fields: { radius: 2, tubeRadius: 1 } }),
  revolve: () => ({ fields: { profile: circle({ center: [2, 0], radius: 1 }) } }),
  boundaryPoints: () => ({ shape: disk, counts: { nodes: 6 } }),
  'boundaryPoints of a body': () => ({ shape: sphere({ radius: 1 }), counts: { rings: 3, angles: 4 } }),
  formula: () => ({ text: 'x + 1' }),
  evaluate: () => ({
    field: wave(),
    points: [
      [2, 0],
      [0, 3],
    ],
    options,
  }),
  'evaluate on a mesh': () => ({
    field: space().field(range(9)),
    points: [
      [0.5, 0.2],
      [0, 1],
    ],
    options,
  }),
  farField: () => ({
    field: wave(),
    directions: [
      [1, 0],
      [0, 1],
    ],
  }),

  intervalMesh: () => ({ options: { from: 0, to: 2, divisions: 3 } }),
  rectangleMesh: () => ({ options: { to: [2, 1], divisions: [2, 3] } }),
  boxMesh: () => ({ options: { divisions: 2 } }),
  diskMesh: () => ({ options: { radius: 1, size: 0.6 } }),
  maskMesh: () => ({
    mask: [
      [1, 1],
      [1, 0],
    ],
    options,
  }),
  triangulate: () => ({ domain: wellposed.polygon(corners), options: { size: () => 0.5 } }),
  ...each('createMesh refineMesh', () => ({ mesh: square })),
  createSpace: () => ({ mesh: square, options }),
  ...onSpace('stiffness', { conductivity: { xx: 1, yy: ([x]) => 1 + x }, options }),
  ...onSpace('mass', { coefficient: { nodal: range(9) }, options }),
  ...onSpace('robin', { boundary: 'top', coefficient: 2, options }),
  ...onSpace('electrodes', { boundaries: ['top', 'bottom'], impedances: [1, 2] }),
  ...onSpace('load', { source: { cellwise: range(8) } }),
  ...onSpace('boundaryLoad', { boundary: 'top', flux: ([x]) => x }),
  ...onSpace('unknownsOn', { boundary: 'top' }),
  ...onSpace('locate', { points: corners }),
  ...onSpace('interpolation', { points: corners }),
  ...onSpace('field', { values: range(9) }),
  condense: () => ({ a: space().mass(), kept: [0, 1], options }),
  solvePoisson: () => ({ problem: { mesh: square, source: 1, parts: { bottom: 'grounded' } }, options }),

  createProjector: () => ({ geometry, grid, options }),
  'createProjector().apply': () => ({ ...method(createProjector(geometry, grid), 'apply'), x: range(9) }),
  'createProjector().adjoint': () => ({
    ...method(createProjector(geometry, grid), 'adjoint'),
    y: range(12),
  }),
  sheppLogan: () => ({ halfWidth: 2 }),
  phantomImage: () => ({ ellipses: sheppLogan(), grid, options }),
  phantomSinogram: () => ({ ellipses: sheppLogan(), geometry, options }),
  relativeError: () => ({ image: [1, 2], reference: [1, 3] }),
  ...each('psnr ssim', () => ({ image, reference: image.toReversed(), options })),
  fractionalDerivative: () => ({ values: [0, 1, 4], options: { fractionalOrder: 0.5 } }),
};
