// The rows of the circulant solvers: each result, and its field at a point.
import { randomVector, range } from './numbers.js';

/**
 * @param {string} solver
 * @param {(wellposed: object) => [problem: object, options?: object]} pose
 * @param {number[]} point
 */
const row =
  (solver, pose, point, wanted = { gradient: true }) =>
  ({ wellposed }) => {
    const result = wellposed[solver](...pose(wellposed));
    return [result, wellposed.evaluate(result.field, [point], wanted)];
  };

const incident = { kind: 'plane', direction: [1, 0, 1] };

export const fieldCases = {
  'solveAxisymmetricPotential, with edges': row(
    'solveAxisymmetricPotential',
    ({ cylinder }) => [
      { body: cylinder({ radius: 1, height: 2 }), parts: { top: { data: ([x]) => 1 + x } } },
    ],
    [0.9, 0.1, 0.95],
  ),
  'solveAxisymmetricPotential, from readings': row(
    'solveAxisymmetricPotential',
    ({ sphere }) => {
      const [value, normalDerivative] = [0, 1].map((seed) => ({
        readings: { rows: 8, columns: 8, data: randomVector(64, seed).map((noise) => 1 + noise / 100) },
      }));
      return [{ body: sphere({ radius: 1, innerRadius: 0.5 }), value, normalDerivative }];
    },
    [0.5, 0.1, 0],
  ),
  solveAxisymmetricElasticity: row(
    'solveAxisymmetricElasticity',
    ({ torus }) => [
      {
        body: torus({ radius: 1, tubeRadius: 0.4 }),
        material: { youngsModulus: 2, poissonRatio: 0.3 },
        data: ([x, y, z]) => [x * y, z, 1],
      },
      { rings: 16, angles: 24, rotation: 0.25 },
    ],
    [1, 0.1, 0],
    { stress: true },
  ),
  'solveExteriorHelmholtz, a spheroid': row(
    'solveExteriorHelmholtz',
    ({ spheroid }) => [
      { body: spheroid({ semiAxes: [0.8, 1] }), wavenumber: 9, condition: { impedance: 2 }, incident },
    ],
    [1, 1, 1],
  ),
  'solveExteriorHelmholtz, the far field of a circle': ({
    wellposed: { circle, farField, solveExteriorHelmholtz },
  }) => {
    const problem = {
      body: circle({ radius: 1 }),
      wavenumber: 300,
      condition: 'hard',
      incident: { ...incident, direction: [1, 2] },
    };
    return farField(
      solveExteriorHelmholtz(problem).field,
      range(9).map((y) => [1, y]),
    );
  },
  solveInteriorHelmholtz: row(
    'solveInteriorHelmholtz',
    ({ spline }) => [
      {
        domain: spline([
          [1, 0],
          [0, 1],
          [-2, 0],
          [0, -1],
        ]),
        wavenumber: 5,
        data: ([x]) => x,
      },
      { tolerance: 1e-3 },
    ],
    [0.1, 0.2],
  ),
  'solveBiharmonic, a disk': row(
    'solveBiharmonic',
    ({ circle }) => [{ domain: circle({ radius: 1 }), value: randomVector(100) }],
    [0.1, 0.2],
  ),
  'solveBiharmonic, a loaded triangle': row(
    'solveBiharmonic',
    ({ polygon }) => [
      {
        domain: polygon([
          [0, 0],
          [1, 0],
          [0, 1],
        ]),
        load: 1,
      },
    ],
    [0.2, 0.2],
    { hessian: true },
  ),
};
