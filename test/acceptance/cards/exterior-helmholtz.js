// Chen, Lin and Chen, "The method of fundamental solutions for solving exterior axisymmetric Helmholtz problems with
// high wave-number" (2013). Errors are relative, in the 2-norm, against closed forms and series.
import { boundaryPoints, circle, farField, solveExteriorHelmholtz, sphere, spheroid } from 'wellposed';
import {
  complex,
  dataOf,
  errorsOf,
  fieldErrors,
  over,
  phase,
  plus,
  pointWave,
  shellPoints,
  spherePoints,
  times,
  withNoise,
} from '../../support/fields.js';
import { median, range, rowsOf } from '../../support/numbers.js';
import { hankels, scatteringSeries } from '../../support/scattering.js';
import { atMost, warned } from '../rows.js';

const ball = sphere({ radius: 1 });
const around = shellPoints(20, 3, 1, 2);
const CONDITIONS = { soft: [complex(1), 0], hard: [complex(0), 1] };

function vibratingCylinder(radius, k, nodes, sourceScale, method = 'monopole') {
  const [, , , h3, h4] = hankels(2, 4, k * radius);
  const amplitude = over(complex(-k * radius), plus(times(h3, k * radius), times(h4, -4)));
  const solution = ([x, y]) => ({
    value: times(times(amplitude, hankels(2, 4, k * Math.hypot(x, y))[4]), Math.cos(4 * Math.atan2(y, x))),
  });
  const data = ([x, y]) => -k * Math.cos(4 * Math.atan2(y, x));
  const result = solveExteriorHelmholtz(
    { body: circle({ radius }), wavenumber: k, condition: 'hard', data },
    { method, nodes, sourceScale },
  );
  return [fieldErrors(result, solution, shellPoints(20, 2, radius, 2 * radius)).relative, result];
}

const asPublished = (problem, rings, sourceScale, method = 'monopole') =>
  solveExteriorHelmholtz(problem, {
    method,
    rings,
    angles: 2 * rings,
    sourceScale,
    spacing: 'division-points',
  });

function radiatingSpheroid(k, rings, sourceScale) {
  const solution = pointWave(k, [0, 0, 0]);
  const problem = {
    body: spheroid({ semiAxes: [0.8, 1] }),
    wavenumber: k,
    condition: 'soft',
    data: dataOf(solution),
  };
  return fieldErrors(asPublished(problem, rings, sourceScale), solution, around).relative;
}

function pulsatingSphere(k, rings, method) {
  const amplitude = times(over(complex(0, k), complex(-1, k)), phase(-k));
  const solution = (point) => ({ value: times(amplitude, pointWave(k, [0, 0, 0])(point).value) });
  const result = asPublished(
    { body: ball, wavenumber: k, condition: 'hard', data: complex(0, k) },
    rings,
    0.3,
    method,
  );
  return [fieldErrors(result, solution, around).relative, result];
}

function scattering(body, k, direction) {
  const errors = Object.entries(CONDITIONS).flatMap(([condition, weights]) => {
    const series = scatteringSeries(k, direction, ...weights);
    const result = solveExteriorHelmholtz({
      body,
      wavenumber: k,
      condition,
      incident: { kind: 'plane', direction },
    });
    const directions =
      direction.length === 3
        ? spherePoints(50)
        : range(50).map((angle) => [Math.cos(angle), Math.sin(angle)]);
    return [
      fieldErrors(result, series.near, shellPoints(50, direction.length, 1, 2)),
      errorsOf(farField(result.field, directions).pattern, directions.map(series.far)),
    ];
  });
  return Math.max(...errors.map(({ relative }) => relative));
}

function holography(options) {
  const [first, second] = [
    [0.3, 0.1, 0.2],
    [-0.2, 0, -0.4],
  ].map((place) => pointWave(10, place));
  const solution = (point) => ({
    value: plus(first(point).value, times(second(point).value, complex(0, 1))),
  });
  const microphones = rowsOf(boundaryPoints(sphere({ radius: 1.5 }), { rings: 24, angles: 48 }).points);
  const rings = microphones.filter((_, index) => index % 48 === 0).map(([r, , z]) => [r, z]);
  const clean = microphones.map((point) => solution(point).value);
  const errors = range(10).map((seed) => {
    const result = solveExteriorHelmholtz(
      { body: ball, wavenumber: 10, value: { rings, readings: withNoise(clean, 0.01, seed) } },
      options,
    );
    return fieldErrors(result, solution, spherePoints(100)).relative;
  });
  return median(errors);
}

export const experiments = [
  {
    name: '1, cylinder, ka = 10,000',
    quick: true,
    run: () => [
      warned('N = 1000', ...vibratingCylinder(100, 100, 1000, 0.8), 'plot'),
      ...[10_000, 20_000].map((nodes) =>
        atMost(`N = ${nodes}`, vibratingCylinder(100, 100, nodes, 0.8)[0], 1e-10, 'plot'),
      ),
    ],
  },
  {
    name: '2, cylinder, ka = 30,000',
    quick: true,
    run: () => [atMost('N = 30000', vibratingCylinder(100, 300, 30_000, 0.8)[0], 2e-10, 'plot')],
  },
  {
    name: '3, cylinder, ka = 1,000,000',
    run: () =>
      [1e6, 3e6].map((nodes) =>
        atMost(
          `N = ${nodes}`,
          vibratingCylinder(100, 10_000, nodes, 0.8)[0],
          2e-9,
          nodes > 1e6 ? 1e-10 : null,
        ),
      ),
  },
  {
    name: '4, spheroid, k = 100',
    quick: true,
    run: () => [
      atMost('s = 0.1, 35 × 70', radiatingSpheroid(100, 35, 0.1), 1e-10, 'plot'),
      atMost('s = 0.3, 50 × 100', radiatingSpheroid(100, 50, 0.3), 1e-8, 'plot'),
    ],
  },
  {
    name: '5, spheroid, k = 600',
    run: () => [atMost('300 × 600', radiatingSpheroid(600, 300, 0.3), 1e-9, 'plot')],
  },
  {
    name: '6, pulsating sphere',
    run: () => [
      atMost('k = 100, 50 × 100', pulsatingSphere(100, 50)[0], 2e-8, 'plot'),
      atMost('k = 1000, 500 × 1000', pulsatingSphere(1000, 500)[0], 1e-9, 'plot'),
    ],
  },
  {
    name: '7, sphere at a spurious resonance',
    quick: true,
    run: () => [
      warned('monopoles', ...pulsatingSphere((10 * Math.PI) / 3, 25)),
      atMost('combined', pulsatingSphere((10 * Math.PI) / 3, 25, 'combined')[0], 1e-11),
    ],
  },
  {
    name: '8, plane wave on the circle, defaults',
    quick: true,
    run: () =>
      [100, 1000, 10_000].map((k) => atMost(`ka = ${k}`, scattering(circle({ radius: 1 }), k, [1, 0]), 2e-9)),
  },
  {
    name: '9, plane wave on the sphere, defaults',
    quick: true,
    run: () =>
      [20, 50, 100].map((k) => atMost(`k = ${k}`, scattering(ball, k, [Math.sin(1), 0, Math.cos(1)]), 1e-7)),
  },
  {
    name: '10, cylinder at a spurious resonance',
    quick: true,
    run: () => [
      warned('monopoles', ...vibratingCylinder(1, 20, 128, 0.71862683358088)),
      atMost('combined', vibratingCylinder(1, 20, 128, 0.71862683358088, 'combined')[0], 1e-11),
    ],
  },
  {
    name: '11, holography',
    run: () => [
      atMost('sources on radius 0.5', holography({ sourceScale: 0.5 }), 7e-3),
      atMost('defaults', holography(), 7e-3),
    ],
  },
];
