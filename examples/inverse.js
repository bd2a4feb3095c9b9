// node examples/inverse.js: a picture of each meshless inverse solver's answer, in output/.
import * as wellposed from 'wellposed';
import { closed, draw, drawProfile, rowsOf, traced } from './drawing.js';

const { boundaryPoints, circle, ellipse, evaluate, polygon } = wellposed;

/** @param {number[][]} points */
const sensorsAt = (points, noise = 0.01, names = ['value', 'normalDerivative']) =>
  Object.fromEntries(names.map((name) => [name, { points, noise }]));

/**
 * A wall's values along it, against those of the field that was simulated.
 * @param {string} name
 * @param {string} label
 * @param {import('wellposed').RecoveredWall<Float64Array>} wall
 * @param {import('wellposed').Field<'laplace' | 'real-helmholtz'>} field
 */
function drawWall(name, label, { points, value, std }, field) {
  drawProfile(name, label, {
    places: [...value.keys()],
    truth: evaluate(field, points).value,
    value,
    std: std.value,
  });
}

const outer = ellipse({ semiAxes: [1.5, 1] });
const pipe = { outer, holes: [circle({ center: [0.3, 0.1], radius: 0.5, tag: 'bore' })] };
const heated = wellposed.simulateLaplaceCauchy({
  domain: pipe,
  condition: { value: 2, normalDerivative: 1 },
  parts: { bore: { value: ([x, y]) => 80 + 40 * x * y + 60 * y * y } },
  sensors: sensorsAt(traced(outer, 48), 0.3),
});
drawWall(
  'laplace-cauchy',
  'The temperature round the bore',
  wellposed.solveLaplaceCauchy({ domain: pipe, ...heated.readings }).wall,
  heated.field,
);

const cracked = polygon({
  points: [
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
    [1, 0],
    [0, 0],
  ],
  tags: [null, 'top', null, null, null, 'face', 'face'],
});
/** @type {import('wellposed').HelmholtzCauchySpace} */
const fin = {
  domain: cracked,
  equation: 'modified',
  wavenumber: 1,
  parts: { face: { condition: 'neumann' } },
};
const within = traced(
  polygon([
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ]),
  80,
).filter(([, y]) => y < 1);
const cooled = wellposed.simulateHelmholtzCauchy({
  ...fin,
  data: ([x, y]) => 2 + y ** 3 + x * y * y,
  sensors: sensorsAt(within),
});
const { wall } = wellposed.solveHelmholtzCauchy({ ...fin, ...cooled.readings });
if (wall.value instanceof Float64Array && cooled.field.equation === 'real-helmholtz')
  drawWall(
    'helmholtz-cauchy',
    'The field along the hidden edge',
    /** @type {import('wellposed').RecoveredWall<Float64Array>} */ (wall),
    cooled.field,
  );

const plate = ellipse({ semiAxes: [1, 0.7] });
const quantities = ['value', 'normalDerivative', 'laplacian', 'laplacianDerivative'];
const bent = wellposed.simulateBiharmonicBoundary({
  domain: plate,
  normalDerivative: -1,
  sensors: sensorsAt(traced(plate, 72).slice(0, 37), 0.02, quantities),
});
const across = Array.from({ length: 19 }, (_, line) => 0.1 * line - 0.9);
const edge = wellposed.findBiharmonicBoundary({
  ...bent.readings,
  lines: { origins: across.map((x) => [x, 0]), directions: [0, -1], range: [0, 1.2] },
});
const [near, far] = [edge.lower, edge.upper].map((depths) => across.map((x, line) => [x, -depths[line]]));
draw('biharmonic-boundary', 'The lower edge, from readings on the upper', {
  band: [[...near, ...far.toReversed()]],
  truth: [closed(traced(plate))],
  estimate: [rowsOf(edge.points)],
});

const disk = circle({ radius: 1 });
/** @type {import('wellposed').VoidOutline[]} */
const voids = [
  { type: 'cavity', curve: ellipse({ center: [0.4, 0.25], semiAxes: [0.35, 0.2], degrees: -40 }) },
  { type: 'floating', curve: circle({ center: [-0.35, -0.3], radius: 0.25 }) },
];
const driven = wellposed.simulateVoids({
  domain: disk,
  voids,
  data: [([x]) => x, ([, y]) => y],
  sensors: { ...sensorsAt(traced(disk, 64)), value: { points: traced(disk, 64), noise: 0 } },
});
const found = wellposed.findVoids({ domain: disk, ...driven.readings }).voids;
const bands = found.flatMap(({ curve, points, std }) => {
  const normals = rowsOf(boundaryPoints(curve, { nodes: points.rows }).normals);
  return [-2, 2].map((times) =>
    rowsOf(points).map((point, row) =>
      point.map((part, axis) => part + times * std.points[row] * normals[row][axis]),
    ),
  );
});
draw('voids', 'A cavity and a conductor, from two patterns', {
  band: bands,
  truth: [disk, ...voids.map(({ curve }) => curve)].map((curve) => closed(traced(curve))),
  estimate: found.map(({ points }) => closed(rowsOf(points))),
});
