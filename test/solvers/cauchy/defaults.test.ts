// The defaults, on problems that are in no card.
import { describe, expect, it } from 'vitest';
import {
  circle,
  evaluate,
  polygon,
  simulateHelmholtzCauchy,
  simulateLaplaceCauchy,
  simulateVoids,
  solveHelmholtzCauchy,
  solveLaplaceCauchy,
} from 'wellposed';
import { besselI, besselJ } from 'wellposed/special';
import { modeSum } from '../../support/corner-examples.js';
import { largest, relativeDistance, rowsOf } from '../../support/numbers.js';
import { onCurve, onEdge, pointsOf, polar } from '../../support/walls.js';
import { codesOf } from '../../support/warnings.js';
import { errorsOn, hotBore, outside, pipeProblem, readingsOf } from './support.js';

describe('the bore of a pipe', () => {
  it.each(['direct', 'alternating', 'alternating-value'])(
    'is found by %s, with or without its noise',
    (method) => {
      const problem = pipeProblem();
      const blind = {
        ...problem,
        value: { ...problem.value, noise: undefined },
        normalDerivative: { ...problem.normalDerivative, noise: undefined },
      };
      for (const result of [problem, blind].map((given) => solveLaplaceCauchy(given, { method }))) {
        expect(codesOf(result)).toEqual([]);
        expect(
          largest(rowsOf(result.wall.points).map(([x, y]) => Math.hypot(x - 0.3, y - 0.1) - 0.5)),
        ).toBeLessThan(1e-12);
        expect(errorsOn(result, hotBore)[0]).toBeLessThan(0.03);
      }
    },
  );

  it('is found in a domain of shuffled points with normals', () => {
    const stations = [...outside(48), ...onCurve(polar(0.5, [0.3, 0.1]), 0, 2 * Math.PI, 31, -1)].map(
      (_, index, all) => all[(17 * index) % all.length],
    );
    const domain = { points: pointsOf(stations), normals: stations.map(({ normal }) => normal) };
    expect(errorsOn(solveLaplaceCauchy({ ...pipeProblem(1e-5), domain }), hotBore)[0]).toBeLessThan(2e-3);
  });

  it('takes a flux in either direction, and a scale with any zero', () => {
    const { normalDerivative, value, domain } = pipeProblem();
    const plain = solveLaplaceCauchy({ domain, value, normalDerivative }).wall;
    const { wall } = solveLaplaceCauchy({
      domain,
      conductivity: 45,
      fluxDirection: 'outward',
      value: { ...value, readings: value.readings.map((reading) => reading + 900) },
      flux: {
        ...normalDerivative,
        readings: normalDerivative.readings.map((slope) => -45 * slope),
        noise: 45 * normalDerivative.noise[0],
      },
    });
    expect(
      relativeDistance(
        wall.value.map((own) => own - 900),
        plain.value,
      ),
    ).toBeLessThan(1e-8);
    expect(
      relativeDistance(
        wall.flux.map((own) => own / -45),
        plain.normalDerivative,
      ),
    ).toBeLessThan(1e-8);
    expect(
      relativeDistance(
        wall.std.flux.map((own) => own / 45),
        plain.std.normalDerivative,
      ),
    ).toBeLessThan(1e-6);
  });
});

describe('a lining with insulated ends', () => {
  const k = Math.PI / 5;
  const field = (x, y) => [
    Math.cos(k * x) * Math.cosh(k * y) + y,
    -k * Math.sin(k * x) * Math.cosh(k * y),
    k * Math.cos(k * x) * Math.sinh(k * y) + 1,
  ];
  const domain = polygon({
    points: [
      [0, 0],
      [10, 0],
      [10, 1],
      [0, 1],
    ],
    tags: ['cold', 'end', 'hot', 'end'],
  });
  const [end, shell] = [{ condition: 'neumann' }, onEdge([0, 0], [10, 0], 40)];
  const { value } = readingsOf(field, shell);
  const cooled = { condition: { value: 2, normalDerivative: 1 }, data: ([x]) => 2 * Math.cos(k * x) - 1 };

  it.each([
    ['both kinds of reading', { parts: { end }, ...readingsOf(field, shell) }, 'alternating'],
    ['an imposed flux', { parts: { end, cold: { normalDerivative: -1 } }, value }, 'alternating'],
    ['a Robin wall', { parts: { end, cold: cooled }, value }, 'direct'],
    [
      'sensors within',
      { parts: { end }, value: readingsOf(field, [...shell, ...onEdge([0, 0.4], [10, 0.4], 30)]).value },
      'direct',
    ],
  ])('is found from %s', (_, data, method) => {
    const result = solveLaplaceCauchy({ domain, ...data }, { method });
    expect(codesOf(result)).toEqual([]);
    expect(rowsOf(result.wall.points).every(([, y]) => y === 1)).toBe(true);
    expect(errorsOn(result, field)[0]).toBeLessThan(0.03);
  });
});

describe.each([
  ['Laplace', undefined, {}],
  ['the modified equation', besselI, { equation: 'modified', wavenumber: 1 }],
  ['Helmholtz', besselJ, { wavenumber: 1 }],
])('a crack in %s', (_, radial, equation) => {
  const [solve, simulate] = radial
    ? [solveHelmholtzCauchy, simulateHelmholtzCauchy]
    : [solveLaplaceCauchy, simulateLaplaceCauchy];
  const points = [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
    [1, 0],
  ];
  const tags = ['face', null, 'top', null, null, null, 'face'];
  const parts = { face: { condition: 'neumann' } };
  const field = modeSum(
    { radial, opening: 2 * Math.PI, lag: 1, isSine: false },
    [0.5, 1, 0.4, -0.3, 0.1, 0.1],
  );

  it('gives its intensity factor from noisy readings, whichever way the outline runs', () => {
    const stations = [1, 3, 4, 5].flatMap((edge) =>
      onEdge(points[edge], points[edge + 1], edge % 4 === 1 ? 15 : 30),
    );
    for (const domain of [
      polygon({ points, tags }),
      polygon({ points: points.toReversed(), tags: [...tags.slice(0, -1).toReversed(), 'face'] }),
    ]) {
      const result = solve({ ...equation, domain, parts, ...readingsOf(field, stations) });
      const [{ tip, openingDegrees, orders, exponents, intensities, std }, ...others] = result.corners;
      expect({ tip, openingDegrees, others, order: orders[0], exponent: exponents[0] }).toEqual({
        tip: [0, 0],
        openingDegrees: 360,
        others: [],
        order: 2,
        exponent: 0.5,
      });
      expect(Math.abs(intensities[0] - 1)).toBeLessThan(Math.min(0.01, 3 * std[0]));
      expect(errorsOn(result, field)[0]).toBeLessThan(0.01);
    }
  });

  it('is simulated, with a sensor on each face', () => {
    const value = {
      points: [
        [0.5, 0],
        [0.5, 0],
      ],
      normals: [
        [0, -1],
        [0, 1],
      ],
    };
    const { readings } = simulate({
      ...equation,
      domain: polygon({ points, tags }),
      parts,
      data: (point) => field(...point)[0],
      sensors: { value },
    });
    expect(
      relativeDistance(readings.value.readings, [field(0.5, 1e-14)[0], field(0.5, -1e-14)[0]]),
    ).toBeLessThan(1e-9);
  });
});

it("gives a hole's corners their modes, and agrees with clustered sources", () => {
  const [outer, hole] = [
    circle({ radius: 2 }),
    polygon({
      points: [
        [-0.5, -0.4],
        [0.5, -0.4],
        [0.5, 0.4],
        [-0.5, 0.4],
      ],
      tag: 'hole',
    }),
  ];
  const [data, points] = [
    ([x, y]) => x + y / 2,
    [
      [0.501, 0.401],
      [1, 1],
    ],
  ];
  const { field, corners } = simulateLaplaceCauchy({
    domain: { outer, holes: [hole] },
    parts: { hole: { condition: 'neumann' } },
    data,
  });
  const [reference] = simulateVoids({ domain: outer, voids: [{ type: 'cavity', curve: hole }], data }).fields;
  expect(corners.map(({ openingDegrees }) => Math.round(openingDegrees))).toEqual([270, 270, 270, 270]);
  expect(relativeDistance(evaluate(field, points).value, evaluate(reference, points).value)).toBeLessThan(
    1e-3,
  );
});

it('takes a corner that is declared on a smooth wall', () => {
  const field = modeSum({ opening: Math.PI, lag: 0.5, isSine: false }, [1, 0.5]);
  const sides = [
    onEdge([-1, 0], [0, 0], 20),
    onEdge([0, 0], [1, 0], 20),
    onEdge([1, 0], [1, 1], 20),
    onEdge([-1, 1], [-1, 0], 20),
  ];
  const result = solveLaplaceCauchy({
    domain: polygon([
      [-1, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
    ]),
    corners: [{ tip: [0, 0] }],
    value: readingsOf(field, sides.toSpliced(1, 1).flat(), 0).value,
    normalDerivative: readingsOf(field, sides.slice(1).flat(), 0).normalDerivative,
  });
  expect(result.corners[0].conditions).toEqual(['neumann', 'dirichlet']);
  expect(relativeDistance(result.corners[0].intensities.slice(0, 2), [1, 0.5])).toBeLessThan(1e-8);
});

it.each(['helmholtz', 'modified'])('continues a complex field of the %s equation', (equation) => {
  const k = 4;
  const waves = [0.3, 2].map((angle) => (x, y) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const phase = k * (c * x + s * y);
    const [size, slope] =
      equation === 'modified' ? [Math.exp(phase), Math.exp(phase)] : [Math.cos(phase), -Math.sin(phase)];
    return [size, k * c * slope, k * s * slope];
  });
  const [re, im] = waves.map((wave) => readingsOf(wave, onCurve(polar(1), 0, 5, 50), 1e-4));
  const joined = (name) => ({
    points: re[name].points,
    readings: { re: re[name].readings, im: im[name].readings },
  });
  const result = solveHelmholtzCauchy({
    domain: circle({ radius: 1 }),
    equation,
    wavenumber: k,
    value: joined('value'),
    normalDerivative: joined('normalDerivative'),
  });
  ['re', 'im'].forEach((part, index) => {
    const truth = rowsOf(result.wall.points).map((point) => waves[index](...point)[0]);
    expect(
      largest(result.wall.value[part].map((own, row) => (own - truth[row]) / result.wall.std.value[row])),
    ).toBeLessThan(3);
  });
  expect(result.uncertainty).toBeLessThan(0.01);
  expect(
    relativeDistance(
      evaluate(result.field, result.wall.points, { std: true }).std.value,
      result.wall.std.value,
    ),
  ).toBeLessThan(1e-6);
});
