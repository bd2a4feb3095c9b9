// Lin, Chen, Chen and Jiang, "Fast boundary knot method for solving axisymmetric Helmholtz problems with high wave
// number". Errors are relative, in the 2-norm, against closed forms. The paper does not give its hall; ours has its size.
import {
  arc,
  circle,
  ellipse,
  path,
  polyline,
  revolve,
  solveInteriorHelmholtz,
  sphere,
  torus,
} from 'wellposed';
import {
  complex,
  dataOf,
  fieldErrors,
  planeWave,
  pointWave,
  randomPoints,
  shellPoints,
  standingWave,
  withNoise,
} from '../../support/fields.js';
import { dot, median, norm, range } from '../../support/numbers.js';
import { atMost, warned } from '../rows.js';

const oval = ellipse({ semiAxes: [1.5, 1] });

function solved(domain, wavenumber, solution, points, options, more = { data: dataOf(solution) }) {
  const result = solveInteriorHelmholtz({ domain, wavenumber, ...more }, options);
  return [fieldErrors(result, solution, points).relative, result];
}

function annulus(k, nodes, solution, options, count = 50) {
  const domain = { outer: circle({ radius: 100 }), holes: [circle({ radius: 90, tag: 'inner' })] };
  const points = range(count).map((index) =>
    Array(2).fill((90 + (10 * (index + 0.5)) / count) * Math.SQRT1_2),
  );
  const data = {
    data: dataOf(solution),
    parts: { inner: { condition: 'neumann', data: dataOf(solution, 0, 1) } },
  };
  return solved(domain, k, solution, points, { method: 'knots', nodes, ...options }, data);
}

function ball(k, rings, angles, method = 'knots') {
  const solution = (point) => ({
    value: complex(
      0,
      (9 * k * Math.sin(k * norm(point))) / norm(point) / (3 * k * Math.cos(3 * k) - Math.sin(3 * k)),
    ),
  });
  return solved(
    sphere({ radius: 3 }),
    k,
    solution,
    shellPoints(50, 3, 0, 3),
    { method, rings, angles },
    { condition: 'neumann', data: complex(0, k) },
  );
}

function hall(vertical, rings, angles) {
  const domain = revolve(
    path([
      polyline([
        [0, 0],
        [20, 0],
        [20, 45],
      ]),
      arc({ center: [0, 45], radius: 20, degrees: [0, 90] }),
    ]),
  );
  const points = randomPoints(
    50,
    [-20, -20, 0],
    [20, 20, 65],
    ([x, y, z]) => Math.hypot(x, y, Math.max(z - 45, 0)) < 20,
  );
  const vector = [0.25, 0.25, vertical];
  return solved(domain, norm(vector), planeWave(vector, 10), points, { method: 'knots', rings, angles })[0];
}

function tyre(k, options, solution = standingWave(k)) {
  const points = randomPoints(
    50,
    [-0.5, -0.5, -0.1],
    [0.5, 0.5, 0.1],
    ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 0.4, z) < 0.1,
  );
  return solved(torus({ radius: 0.4, tubeRadius: 0.1 }), k, solution, points, options);
}

function cauchy(share, options) {
  const waves = [
    [0.3, 0],
    [2, 1],
  ].map(([angle, lead]) => [[3 * Math.cos(angle), 3 * Math.sin(angle)], lead]);
  const solution = (point) => ({
    value: waves.reduce((total, [vector, lead]) => total + Math.sin(dot(vector, point) + lead), 0),
    gradient: [0, 1].map((axis) =>
      waves.reduce((total, [vector, lead]) => total + vector[axis] * Math.cos(dot(vector, point) + lead), 0),
    ),
  });
  const points = range(100)
    .map((index) => (Math.PI * (index + 0.5)) / 100)
    .map((t) => [1.5 * Math.cos(t), Math.sin(t)]);
  const normalAt = ([x, y]) => [x / 2.25, y].map((entry) => entry / Math.hypot(x / 2.25, y));
  const clean = [dataOf(solution), dataOf(solution, 0, 1)].map((data) =>
    points.map((point) => data(point, normalAt(point))),
  );
  const errors = range(10).map((seed) => {
    const [value, normalDerivative] = clean.map((values, set) => ({
      points,
      readings: withNoise(values, share, 2 * seed + set),
    }));
    return solved(
      oval,
      3,
      solution,
      points.map(([x, y]) => [x, -y]),
      options,
      { value, normalDerivative },
    )[0];
  });
  return median(errors);
}

export const experiments = [
  {
    name: '1, annulus',
    quick: true,
    run: () =>
      [
        [100, 21_000],
        [1000, 210_000],
      ].map(([k, nodes]) =>
        atMost(`k = ${k}, n = ${nodes}`, annulus(k, nodes, standingWave(k))[0], 2e-6, 'plot'),
      ),
  },
  {
    name: '2, annulus',
    run: () => [
      atMost(
        'k = 1000, n = 1000000',
        annulus(1000, 1e6, standingWave(1000), {}, 10)[0],
        2e-6,
        'high accuracy',
      ),
    ],
  },
  {
    name: '3, ball',
    quick: true,
    run: () => [
      atMost('k = 10, 50 × 60', ball(10, 50, 60)[0], 1e-11, 'plot'),
      atMost('k = 100, 330 × 360', ball(100, 330, 360)[0], 1e-9, 'plot'),
    ],
  },
  {
    name: '4, hall',
    quick: true,
    run: () => [
      atMost('k₃ = 0.1, 60 × 64', hall(0.1, 60, 64), 1e-6, 'converges'),
      atMost('k₃ = 4, 200 × 128', hall(4, 200, 128), 5e-4, 'converges'),
    ],
  },
  {
    name: '5, hall',
    run: () => [
      atMost('k₃ = 7.9, 360 × 200', hall(7.9, 360, 200), 5e-4, 'fails with 1e5 knots'),
      atMost('k₃ = 5π, 640 × 360', hall(5 * Math.PI, 640, 360), 5e-4),
    ],
  },
  {
    name: '6, tyre',
    run: () =>
      [
        [10, 40, 48],
        [100, 120, 144],
        [300, 300, 360],
      ].map(([k, rings, angles]) =>
        atMost(
          `k = ${k}, ${rings} × ${angles}`,
          tyre(k, { method: 'knots', rings, angles })[0],
          2e-6,
          'plot',
        ),
      ),
  },
  {
    name: '7, tyre, default sizes',
    run: () =>
      [10, 100, 300].flatMap((k) => [
        atMost(`k = ${k}, knots`, tyre(k, { method: 'knots' })[0], 2e-6),
        atMost(`k = ${k}, default method`, tyre(k)[0], 2e-6),
      ]),
  },
  {
    name: '8, annulus, a source in the hole',
    quick: true,
    run: () => [
      warned('knots only', ...annulus(10, 2400, pointWave(10, [30, 0]))),
      atMost(
        'singular ring at r = 88',
        annulus(10, 2400, pointWave(10, [30, 0]), { holeSources: true, offset: 2 })[0],
        1e-9,
      ),
    ],
  },
  {
    name: '9, tyre, a source in the hole',
    quick: true,
    run() {
      const [options, solution] = [
        { method: 'knots', rings: 60, angles: 96 },
        pointWave(10, [0.05, 0, 0.02]),
      ];
      return [
        warned('knots only', ...tyre(10, options, solution)),
        atMost(
          '30 singular rings',
          tyre(10, { ...options, holeSources: 30, offset: 0.15 }, solution)[0],
          1e-7,
        ),
      ];
    },
  },
  {
    name: '10, tyre',
    run: () => [
      atMost(
        'k = 100, cone waves',
        tyre(100, { method: 'waves', holeSources: false, rings: 120, angles: 144 })[0],
        1e-10,
      ),
    ],
  },
  {
    name: '11, ball at a Dirichlet eigenvalue',
    quick: true,
    run: () => [
      warned('knots', ...ball(Math.PI, 30, 40)),
      atMost('cone waves', ball(Math.PI, 30, 40, 'waves')[0], 1e-11),
    ],
  },
  {
    name: '12, ellipse',
    quick: true,
    run() {
      const points = randomPoints(50, [-1.5, -1], [1.5, 1], ([x, y]) => Math.hypot(x / 1.5, y) < 1);
      return [
        atMost(
          'dense, 120 knots',
          solved(oval, 20, standingWave(20), points, { method: 'knots', nodes: 240 })[0],
          1e-6,
        ),
      ];
    },
  },
  {
    name: '13, Cauchy problem on the ellipse',
    quick: true,
    run: () =>
      [
        [0.001, 2e-2],
        [0.01, 6e-2],
      ].flatMap(([share, bar]) => [
        atMost(`${100 * share}% noise, 60 knots`, cauchy(share, { method: 'knots', sourceCount: 60 }), bar),
        atMost(`${100 * share}% noise, defaults`, cauchy(share), bar),
      ]),
  },
];
