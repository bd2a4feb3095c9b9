import { toMatrix } from '../../common/arrays.js';
import {
  boundaryPoints,
  circle,
  ellipse,
  evaluate,
  formula,
  polygon,
  relativeError,
  simulateBiharmonicBoundary,
  simulateHelmholtzCauchy,
  simulateLaplaceCauchy,
  simulateVoids,
} from '../../index.js';
import { columnsOf } from '../columns.js';
import { channelOf, type Examples, pointsOf, range, READINGS, readingsAt, valuesOf } from './example.js';

export const hiddenExamples: Examples<
  'solveLaplaceCauchy' | 'solveHelmholtzCauchy' | 'findBiharmonicBoundary' | 'findVoids'
> = {
  solveLaplaceCauchy() {
    const outer = ellipse({ semiAxes: [1.5, 1] });
    const domain = { outer, holes: [circle({ center: [0.3, 0.1], radius: 0.5, tag: 'bore' })] };
    const sensors = { points: boundaryPoints(outer, { nodes: 48 }).points, noise: 0.3 };
    const truth = formula('80 + 40 * x * y + 60 * y^2');
    const { readings } = simulateLaplaceCauchy({
      domain,
      condition: { value: 2, normalDerivative: 1 },
      parts: { bore: { value: truth } },
      sensors: { value: sensors, normalDerivative: sensors },
    });
    return {
      story: 'Temperature and its gradient on the outside of a pipe give the temperature of its bore.',
      problem: {
        domain,
        value: channelOf('temperature', sensors.noise),
        normalDerivative: channelOf('gradient', sensors.noise),
      },
      files: readingsAt(sensors.points, {
        temperature: valuesOf(readings.value),
        gradient: valuesOf(readings.normalDerivative),
      }),
      errorOf: ({ wall }) =>
        relativeError(
          wall.value,
          pointsOf(wall.points).map((point) => truth(point)),
        ),
      measure: 'of the hidden values',
    };
  },

  solveHelmholtzCauchy() {
    const domain = polygon({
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
    const fin = {
      domain,
      equation: 'modified',
      wavenumber: 1,
      parts: { face: { condition: 'neumann' } },
    } as const;
    const sensors = {
      points: toMatrix(
        'points',
        range(20, 0.1, -0.95).flatMap((along) => [
          [1, along],
          [-1, along],
          [along, -1],
        ]),
      ),
      noise: 0.01,
    };
    const { readings, field } = simulateHelmholtzCauchy({
      ...fin,
      data: formula('2 + y^3 + x * y^2'),
      sensors: { value: sensors, normalDerivative: sensors },
    });
    return {
      story:
        'A cooling fin has a crack, and its top is out of reach. Three sides give the top, and the intensity at the tip.',
      problem: {
        ...fin,
        value: channelOf('temperature', sensors.noise),
        normalDerivative: channelOf('gradient', sensors.noise),
      },
      files: readingsAt(sensors.points, {
        temperature: valuesOf(readings.value),
        gradient: valuesOf(readings.normalDerivative),
      }),
      errorOf: ({ wall }) =>
        relativeError(wall.value as Float64Array, evaluate(field, wall.points).value as Float64Array),
      measure: 'of the hidden values',
    };
  },

  findBiharmonicBoundary() {
    const [height, across] = [0.7, range(15, 0.1, -0.7).map((x) => Number(x.toFixed(1)))];
    const domain = ellipse({ semiAxes: [1, height] });
    const edge = boundaryPoints(domain, { nodes: 72 });
    const [points, normals] = [edge.points, edge.normals].map(({ data }) => ({
      rows: 37,
      columns: 2,
      data: data.slice(0, 74),
    }));
    const upper = { points, noise: 0.02 };
    const names = ['value', 'normalDerivative', 'laplacian', 'laplacianDerivative'] as const;
    const each = <Value>(make: (name: (typeof names)[number]) => Value): Record<string, Value> =>
      Object.fromEntries(names.map((name) => [name, make(name)]));
    const { readings } = simulateBiharmonicBoundary({
      domain,
      normalDerivative: -1,
      sensors: each(() => upper),
    });
    return {
      story:
        'Readings on the upper edge of an elliptic plate give its lower edge, where the deflection is 0.',
      problem: {
        ...each((name) => ({
          ...channelOf(name, upper.noise),
          normals: { file: READINGS, columns: ['nx', 'ny'] },
        })),
        lines: { origins: across.map((x) => [x, 0]), directions: [0, -1], range: [0, 1.2] },
        hidden: { value: 0 },
      },
      files: readingsAt(points, {
        ...columnsOf(normals, ['nx', 'ny']),
        ...each((name) => valuesOf(readings[name])),
      }),
      errorOf: ({ positions }) =>
        relativeError(
          positions,
          across.map((x) => height * Math.sqrt(1 - x * x)),
        ),
      measure: 'of the depths',
    };
  },

  findVoids() {
    const domain = circle({ radius: 1 });
    const { points } = boundaryPoints(domain, { nodes: 64 });
    const [exact, noisy] = [0, 0.01].map((noise) => ({ points, noise }));
    const { readings } = simulateVoids({
      domain,
      voids: [
        { type: 'cavity', curve: ellipse({ center: [0.4, 0.25], semiAxes: [0.35, 0.2], degrees: -40 }) },
        { type: 'floating', curve: circle({ center: [-0.35, -0.3], radius: 0.25 }) },
      ],
      data: [formula('x'), formula('y')],
      sensors: { value: exact, normalDerivative: noisy },
    });
    const patterns = (name: string, all: Float64Array): Record<string, Float64Array> => ({
      [`${name} 1`]: all.subarray(0, points.rows),
      [`${name} 2`]: all.subarray(points.rows),
    });
    const [voltages, currents] = [
      patterns('voltage', valuesOf(readings.value)),
      patterns('current', valuesOf(readings.normalDerivative)),
    ];
    return {
      story:
        'Two patterns of voltage on a disk, and the currents that they drive, show a cavity and a metal inclusion.',
      problem: {
        domain,
        value: channelOf(Object.keys(voltages), exact.noise),
        normalDerivative: channelOf(Object.keys(currents), noisy.noise),
      },
      files: readingsAt(points, { ...voltages, ...currents }),
      errorOf: ({ voids }) =>
        Math.abs(
          voids.reduce((total, { area }) => total + area, 0) / (Math.PI * (0.35 * 0.2 + 0.25 * 0.25)) - 1,
        ),
      measure: 'of the area',
    };
  },
};
