// node examples/inverse.js: a picture of each meshless inverse solver's answer, in output/.
import { mkdirSync, writeFileSync } from 'node:fs';
import * as wellposed from 'wellposed';

const { boundaryPoints, circle, ellipse, evaluate, polygon } = wellposed;
const [WIDTH, HEIGHT, MARGIN] = [420, 300, 28];

/** @param {import('wellposed').Matrix} matrix */
const rowsOf = ({ rows, data }) =>
  Array.from({ length: rows }, (_, row) => [data[2 * row], data[2 * row + 1]]);
/** @param {import('wellposed').Curve} curve */
const traced = (curve, nodes = 120) => rowsOf(boundaryPoints(curve, { nodes }).points);
/** @param {number[][]} points */
const closed = (points) => [...points, points[0]];
/** @param {number[][]} points */
const sensorsAt = (points, noise = 0.01, names = ['value', 'normalDerivative']) =>
  Object.fromEntries(names.map((name) => [name, { points, noise }]));

/**
 * Truth in black, the estimate in red, and its 95 % band in pink.
 * @param {string} name
 * @param {string} caption
 * @param {Record<string, number[][][]>} lines The `band`, the `truth` and the `estimate`.
 */
function draw(name, caption, lines, isToScale = true) {
  const all = Object.values(lines).flat(2);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...all.map((point) => point[axis]))),
  );
  const scales = [(WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom)];
  const [across, up] = isToScale ? scales.map(() => Math.min(...scales)) : scales;
  const styles = {
    band: 'fill="#f9cfcf" fill-rule="evenodd"',
    truth: 'fill="none" stroke="black"',
    estimate: 'fill="none" stroke="#d11" stroke-width="1.5"',
  };
  /** @param {number[]} point */
  const place = ([x, y]) =>
    `${(WIDTH / 2 + across * (x - (left + right) / 2)).toFixed(1)} ${(HEIGHT - MARGIN - up * (y - bottom)).toFixed(1)}`;
  const paths = Object.entries(styles).map(
    ([kind, style]) =>
      `<path ${style} d="${lines[kind].map((line) => `M${line.map(place).join(' ')}`).join('')}"/>`,
  );
  const text = `<text x="${WIDTH / 2}" y="18" text-anchor="middle" font-family="sans-serif" font-size="12">${caption}</text>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}"><rect width="100%" height="100%" fill="white"/>${paths.join('')}${text}</svg>\n`;
  writeFileSync(`output/${name}.svg`, svg);
  console.log(`output/${name}.svg`);
}

/**
 * A wall's values along it, against those of the field that was simulated.
 * @param {string} name
 * @param {string} label
 * @param {import('wellposed').RecoveredWall<Float64Array>} wall
 * @param {import('wellposed').Field<'laplace' | 'real-helmholtz'>} field
 */
function drawWall(name, label, { points, value, std }, field) {
  /** @param {Float64Array} values */
  const along = (values) => Array.from(values, (own, index) => [index, own]);
  const [lower, upper] = [-2, 2].map((times) =>
    along(value.map((own, index) => own + times * std.value[index])),
  );
  const truth = evaluate(field, points).value;
  const caption = `${label}, from ${Math.min(...truth).toPrecision(3)} to ${Math.max(...truth).toPrecision(3)}`;
  draw(
    name,
    caption,
    { band: [[...lower, ...upper.toReversed()]], truth: [along(truth)], estimate: [along(value)] },
    false,
  );
}

mkdirSync('output', { recursive: true });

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
