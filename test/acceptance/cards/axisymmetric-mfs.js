// Karageorghis and Smyrlis, "Matrix decomposition algorithms related to the MFS for axisymmetric problems".
// The paper's results are plots. All data are analytic.
import {
  boundaryPoints,
  evaluate,
  solveAxisymmetricElasticity,
  solveAxisymmetricPotential,
  sphere,
  torus,
} from 'wellposed';
import {
  charges,
  dataOf,
  errorsOf,
  fieldErrors,
  pointForce,
  spherePoints,
  tractionOf,
  withNoise,
} from '../../support/fields.js';
import { median, range, rowsOf } from '../../support/numbers.js';
import { atLeast, atMost, reported, warned } from '../rows.js';

const ball = sphere({ radius: 1 });
const shell = sphere({ radius: 1, innerRadius: 0.5 });
const surface = spherePoints(600);
const harmonic =
  (a, b, c) =>
  ([x, y, z]) => ({ value: Math.exp(a * x) * Math.cos(b * y) * Math.sin(c * z) });
const [steep, gentle] = [harmonic(5, 4, 3), harmonic(0.5, 0.4, 0.3)];
const twoCharges = charges([0.1, 0, 0.1], [2, 1, 1.5]);

const asPublished = (solution, size, sourceScale, options) =>
  solveAxisymmetricPotential(
    { body: ball, data: dataOf(solution) },
    { method: 'collocation', rings: size, angles: size, spacing: 'division-points', sourceScale, ...options },
  );

function sampled(body, rings, angles, data) {
  const { points, normals } = boundaryPoints(body, { rings, angles });
  const directions = rowsOf(normals);
  return rowsOf(points).map((point, index) => data(point, directions[index]));
}

function automaticOffset(body, rings, angles, solution, points) {
  const errorWith = (data) =>
    fieldErrors(solveAxisymmetricPotential({ body, data }, { rings, angles }), solution, points).largest;
  return [errorWith(dataOf(solution)), errorWith(sampled(body, rings, angles, dataOf(solution)))];
}

function elastic(size, isLoaded) {
  const solution = pointForce(1, 1, [2, 1, 1.5], [1, -2, 0.5]);
  const hasTraction = (point) => isLoaded && point[2] > 0;
  const problem = {
    body: ball,
    material: { lameModulus: 1, shearModulus: 1 },
    condition: (point) => (hasTraction(point) ? 'traction' : 'displacement'),
    data: (point, normal) =>
      hasTraction(point) ? tractionOf(solution)(point, normal) : solution(point).value,
  };
  return fieldErrors(
    solveAxisymmetricElasticity(problem, { rings: size, angles: size, offset: 1 }),
    solution,
    surface,
  ).share;
}

function cauchy(share, options) {
  const [values, slopes] = [dataOf(twoCharges), dataOf(twoCharges, 0, 1)].map((data) =>
    sampled(ball, 32, 32, data),
  );
  const errors = range(10).map((seed) => {
    const [value, normalDerivative] = [values, slopes].map((clean, set) => ({
      readings: { rows: 32, columns: 32, data: withNoise(clean, share, 2 * seed + set) },
    }));
    return fieldErrors(
      solveAxisymmetricPotential({ body: shell, value, normalDerivative }, options),
      twoCharges,
      spherePoints(600, 0.5),
    ).relative;
  });
  return median(errors);
}

export const experiments = [
  {
    name: '1, sources on radius 2',
    quick: true,
    run: () =>
      [
        [32, 5e-3],
        [48, 2e-7],
        [64, 1e-10],
      ].map(([size, bar]) =>
        atMost(
          `N = ${size}`,
          fieldErrors(asPublished(steep, size, 2), steep, surface).largest,
          bar,
          'improves with N',
        ),
      ),
  },
  {
    name: '2, sources on radius 1.5',
    run: () => [atMost('N = 128', fieldErrors(asPublished(steep, 128, 1.5), steep, surface).largest, 1e-10)],
  },
  {
    name: '3, N = 64',
    quick: true,
    run: () =>
      [1.1, 1.5, 3, 10].map((radius) => {
        const result = asPublished(steep, 64, radius);
        const [label, { largest }] = [`R = ${radius}`, fieldErrors(result, steep, surface)];
        return radius === 1.5 || radius === 3
          ? atMost(label, largest, 1e-7)
          : warned(label, largest, result, radius > 3 ? 'worse at large R' : null);
      }),
  },
  {
    name: '4, R = 1.01',
    quick: true,
    run() {
      const [plain, turned] = [0, 0.25].map(
        (rotation) =>
          fieldErrors(asPublished(gentle, 32, 1.01, { rotation }), gentle, spherePoints(600, 0.5)).largest,
      );
      return [
        reported('no rotation', plain),
        reported('rotation 0.25', turned),
        atLeast('gain', plain / turned, 5, 'minimum near 0.25'),
      ];
    },
  },
  {
    name: '5, automatic offset',
    quick: true,
    run: () =>
      automaticOffset(ball, 48, 48, steep, surface).map((error, index) =>
        atMost(index ? 'array' : 'function', error, 1e-7),
      ),
  },
  {
    name: '6, torus, automatic offset',
    run() {
      const body = torus({ radius: 1, tubeRadius: 0.4 });
      const points = range(600).map((index) => {
        const [around, angle] = [(2 * Math.PI * (index + 0.3)) / 600, 2.399963229728653 * index];
        return [
          (1 + 0.4 * Math.cos(around)) * Math.cos(angle),
          (1 + 0.4 * Math.cos(around)) * Math.sin(angle),
          0.4 * Math.sin(around),
        ];
      });
      const [byFunction, byArray] = automaticOffset(body, 48, 96, charges([0.1, 0, 0.1]), points);
      return [atMost('function', byFunction, 1e-7), atMost('array', byArray, 1e-5)];
    },
  },
  {
    name: '7, shell',
    quick: true,
    run() {
      const parts = {
        outer: { condition: { value: 2, normalDerivative: 1 }, data: dataOf(twoCharges, 2, 1) },
        inner: { condition: 'neumann', data: dataOf(twoCharges, 0, 1) },
      };
      const result = solveAxisymmetricPotential(
        { body: shell, parts },
        { rings: 48, angles: 48, sourceScale: 2 },
      );
      return [
        atMost(
          'Robin outside, Neumann inside',
          fieldErrors(result, twoCharges, [...spherePoints(300), ...spherePoints(300, 0.5)]).share,
          1e-10,
        ),
      ];
    },
  },
  {
    name: '8, elastic ball',
    quick: true,
    run: () => [atMost('N = 32', elastic(32, false), 1e-6), atMost('N = 48', elastic(48, false), 1e-9)],
  },
  { name: '9, elastic ball', quick: true, run: () => [atMost('traction on z > 0', elastic(48, true), 1e-9)] },
  {
    name: '10, Cauchy problem on the shell',
    run: () =>
      [
        [0.001, 2.5e-3],
        [0.01, 1e-2],
      ].flatMap(([share, bar]) => [
        atMost(`${100 * share}% noise`, cauchy(share, { sourceCount: 16, sourceScale: 2 }), bar),
        atMost(`${100 * share}% noise, defaults`, cauchy(share), bar),
      ]),
  },
  {
    name: '11, rings against the dense solve',
    quick: true,
    run() {
      const [rings, dense] = [false, true].map(
        (isDense) =>
          evaluate(asPublished(gentle, 12, 1.5, { rotation: 0.25, dense: isDense }).field, surface).value,
      );
      return [atMost('difference', errorsOf(rings, [...dense]).largest, 1e-12)];
    },
  },
];
