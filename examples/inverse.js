// node examples/inverse.js [FOLDER]: a picture of each meshless inverse solver's answer.
import * as wellposed from 'wellposed';
import { plotCurves, plotField, plotShapes } from 'wellposed/plot';
import { rowsOf, save } from './save.js';

const { boundaryPoints, circle, ellipse, evaluate, polygon } = wellposed;

/**
 * @param {import('wellposed').Curve} curve
 * @param {number} nodes
 */
const traced = (curve, nodes) => rowsOf(boundaryPoints(curve, { nodes }).points);

/** @param {number[][]} points */
const sensorsAt = (points, noise = 0.01, names = ['value', 'normalDerivative']) =>
  Object.fromEntries(names.map((name) => [name, { points, noise }]));

/**
 * The recovered field, and its values along the hidden wall against those of the field that was simulated.
 * @param {string} name
 * @param {{ wall: import('wellposed').RecoveredWall<Float64Array>, field: import('wellposed').Field }} result
 * @param {import('wellposed').Field<'laplace' | 'real-helmholtz'>} truth
 * @param {number[][]} sensors
 * @param {string} xLabel
 * @param {(point: number[]) => number} placeOf
 */
function saveWall(name, { wall, field }, truth, sensors, xLabel, placeOf) {
  const places = rowsOf(wall.points).map(placeOf);
  const order = [...places.keys()].sort((first, second) => places[first] - places[second]);
  const [x, y, std, exact] = [places, wall.value, wall.std.value, evaluate(truth, wall.points).value].map(
    (values) => order.map((at) => values[at]),
  );
  save(
    name,
    plotCurves(
      [
        { x, y, std, role: 'estimate' },
        { x, y: exact, role: 'truth' },
      ],
      { title: 'On the hidden wall', xLabel, yLabel: 'temperature' },
    ),
    plotField(field, {
      title: 'Recovered field',
      colorLabel: 'temperature',
      contours: 10,
      samples: 110,
      shapes: [{ points: sensors, role: 'readings', label: 'sensors' }],
    }),
  );
}

const outer = ellipse({ semiAxes: [1.5, 1] });
const pipe = { outer, holes: [circle({ center: [0.3, 0.1], radius: 0.5, tag: 'bore' })] };
const heated = wellposed.simulateLaplaceCauchy({
  domain: pipe,
  condition: { value: 2, normalDerivative: 1 },
  parts: { bore: { value: ([x, y]) => 80 + 40 * x * y + 60 * y * y } },
  sensors: sensorsAt(traced(outer, 48), 0.3),
});
const bore = wellposed.solveLaplaceCauchy({ domain: pipe, ...heated.readings });
saveWall(
  'laplace-cauchy.svg',
  bore,
  heated.field,
  traced(outer, 48),
  'degrees round the bore',
  ([x, y]) => (Math.atan2(y - 0.1, x - 0.3) * 180) / Math.PI,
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
const { wall, field } = wellposed.solveHelmholtzCauchy({ ...fin, ...cooled.readings });
const top = /** @type {import('wellposed').RecoveredWall<Float64Array>} */ (wall);
const exact = /** @type {import('wellposed').Field<'real-helmholtz'>} */ (cooled.field);
saveWall('helmholtz-cauchy.svg', { wall: top, field }, exact, within, 'x along the top', ([x]) => x);

const plate = ellipse({ semiAxes: [1, 0.7] });
const quantities = ['value', 'normalDerivative', 'laplacian', 'laplacianDerivative'];
const upper = traced(plate, 72).slice(0, 37);
const bent = wellposed.simulateBiharmonicBoundary({
  domain: plate,
  normalDerivative: -1,
  sensors: sensorsAt(upper, 0.02, quantities),
});
const across = Array.from({ length: 19 }, (_, line) => 0.1 * line - 0.9);
const edge = wellposed.findBiharmonicBoundary({
  ...bent.readings,
  lines: { origins: across.map((x) => [x, 0]), directions: [0, -1], range: [0, 1.2] },
});
const [near, far] = [edge.lower, edge.upper].map((depths) => across.map((x, line) => [x, -depths[line]]));
save(
  'biharmonic-boundary.svg',
  plotShapes(
    [
      {
        points: edge.points,
        lower: near,
        upper: far,
        role: 'estimate',
        style: 'line-points',
        bandLabel: '95 % band',
      },
      { shape: plate, role: 'truth' },
      { points: upper, role: 'readings', label: 'sensors' },
    ],
    { title: 'The lower edge, from readings on the upper' },
  ),
);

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
const found = wellposed.findVoids({ domain: disk, ...driven.readings });
/** @type {import('wellposed/plot').ShapeSeries[]} */
const outlines = found.voids.map(({ points, std }) => ({
  points,
  closed: true,
  std: std.points,
  role: 'estimate',
}));
save(
  'voids.svg',
  plotShapes(
    [
      { shape: disk, role: 'boundary' },
      ...outlines,
      { shape: voids.map(({ curve }) => curve), role: 'truth' },
    ],
    { title: 'A cavity and a conductor, from two patterns' },
  ),
);
