// Forward problems whose answers are known in closed form.
import { circle, ellipse, evaluate, formula, relativeError, sphere, spheroid, torus } from '../../index.js';
import { cos, sin } from '../../numerics/elementary.js';
import { type Examples, range } from './example.js';

type Name =
  | 'solveAxisymmetricPotential'
  | 'solveAxisymmetricElasticity'
  | 'solveExteriorHelmholtz'
  | 'solveInteriorHelmholtz'
  | 'solveBiharmonic';

const round = (radius: number): number[][] =>
  range(12, 0.5).map((angle) => [radius * cos(angle), radius * sin(angle)]);

export const fieldExamples: Examples<Name> = {
  solveAxisymmetricPotential() {
    const text = '1 / sqrt((x - 0.4)^2 + y^2 + (z - 0.5)^2)';
    const points = round(2).map(([x, y]) => [x, y, 0.3]);
    return {
      story:
        'The potential within a ring, from its values on the surface. They are those of a charge in the hole.',
      problem: { body: torus({ radius: 2, tubeRadius: 0.8 }), data: { formula: text } },
      files: {},
      errorOf: ({ field }) =>
        relativeError(
          evaluate(field, points).value,
          points.map((point) => formula(text)(point)),
        ),
      measure: 'within the ring',
    };
  },

  solveAxisymmetricElasticity() {
    const [pressure, inner] = [10e6, 0.8];
    const lame = (1.5 * pressure) / (1 - inner * inner * inner);
    return {
      story: 'A spherical steel vessel under 10 MPa.',
      problem: {
        body: sphere({ radius: 1, innerRadius: inner }),
        material: { youngsModulus: 210e9, poissonRatio: 0.3 },
        condition: 'traction',
        parts: { inner: { data: { formula: ['nx', 'ny', 'nz'].map((axis) => `-${pressure} * ${axis}`) } } },
      },
      files: {},
      errorOf: ({ field }) =>
        Math.abs((evaluate(field, [[inner, 0, 0]], { stress: true }).vonMises?.[0] ?? NaN) / lame - 1),
      measure: "of the peak stress, against Lamé's",
    };
  },

  solveExteriorHelmholtz() {
    const height = 1.5;
    const wall = range(12, 0.25, 0.1).map((angle) => [
      0.6 * sin(angle),
      0.8 * sin(angle),
      height * cos(angle),
    ]);
    return {
      story: 'A plane wave meets a soft spheroid from the side.',
      problem: {
        body: spheroid({ semiAxes: [1, height] }),
        wavenumber: 10,
        condition: 'soft',
        incident: { kind: 'plane', direction: [1, 0, 0] },
      },
      files: {},
      errorOf({ field }) {
        const { re, im } = evaluate(field, wall, { total: true }).value;
        return Math.max(...[...re, ...im].map(Math.abs));
      },
      measure: 'of the pressure on the wall, which should be 0',
    };
  },

  solveInteriorHelmholtz() {
    const [text, points] = ['sin(12 * x) * cos(16 * y)', round(0.7)];
    return {
      story: 'Sound in an elliptic duct, from its pressure on the wall.',
      problem: { domain: ellipse({ semiAxes: [1.5, 1] }), wavenumber: 20, data: { formula: text } },
      files: {},
      errorOf: ({ field }) =>
        relativeError(
          evaluate(field, points).value.re,
          points.map((point) => formula(text)(point)),
        ),
      measure: 'within the duct',
    };
  },

  solveBiharmonic() {
    const [truth, points] = [formula('(1 - x^2 - y^2)^2'), [...round(0.2), ...round(0.7)]];
    return {
      story: 'A clamped round plate under an even load.',
      problem: { domain: circle({ radius: 1 }), load: 64, rigidity: 1 },
      files: {},
      errorOf: ({ field }) =>
        relativeError(
          evaluate(field, points).value,
          points.map((point) => truth(point)),
        ),
      measure: 'of the deflection',
    };
  },
};
