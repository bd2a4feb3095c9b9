// The examples of Zeb, Ingham and Lesnic (2008). A field is (x, y) → ψ and Δψ, each with its gradient.
import { circle } from 'wellposed';
import { range } from './numbers.js';
import { noisy, onCurve, polar, slopesAt, valuesAt } from './walls.js';

const cubic = (x, y) => [
  [x ** 3 + y ** 3, 3 * x * x, 3 * y * y],
  [6 * (x + y), 6, 6],
];

/** y·eˣ·cos y + y, which no finite sum of polynomials gives. */
export function wavy(x, y) {
  const [c, s] = [Math.exp(x) * Math.cos(y), Math.exp(x) * Math.sin(y)];
  return [
    [y * c + y, y * c, c - y * s + 1],
    [-2 * s, -2 * s, -2 * c],
  ];
}

export const plateExamples = {
  1: { count: 31, wall: (x) => -Math.sqrt(1 - x * x) },
  2: {
    count: 36,
    wall: (x) =>
      Math.abs(x) < 1 / 3 ? Math.sqrt(1 / 9 - x * x) : -Math.sqrt(1 / 9 - (Math.abs(x) - 2 / 3) ** 2),
  },
  slope: { count: 31, wall: (x) => -(1 - x * x) / 2, wallSlope: (x) => x },
};

export const paperSources = range(40, Math.PI / 20).map(polar(2));

/** The noise is in per cent, for each of the four quantities. `truth` has the wall's height on each line. */
export function plateProblem({ count, wall, wallSlope, field = cubic }, percents = [], seed = 0) {
  const stations = onCurve(polar(1), 0, Math.PI, count);
  const normals = stations.map(({ normal }) => normal);
  const channels = ['value', 'normalDerivative', 'laplacian', 'laplacianDerivative'].map((name, order) => {
    const exact = (order % 2 ? slopesAt : valuesAt)((x, y) => field(x, y)[order >> 1], stations);
    return [name, { ...noisy(stations, exact, (percents[order] ?? 0) / 100, 4 * seed + order), normals }];
  });
  const across = range(count, 2 / count, 1 / count - 1);
  const [truth, onWall] = [across.map(wall), across.map((x) => field(x, wall(x))[0])];
  const hidden = wallSlope
    ? {
        normalDerivative: onWall.map(
          ([, dx, dy], line) => (wallSlope(across[line]) * dx - dy) / Math.hypot(1, wallSlope(across[line])),
        ),
        ends: [
          [-1, 0],
          [1, 0],
        ],
        start: truth.map((y) => y / 2),
      }
    : { value: onWall.map(([value]) => value) };
  const lines = {
    origins: across.map((x) => [x, 0]),
    directions: [0, 1],
    range: across.map((x) => [Math.sqrt(1 - x * x), -1.3]),
  };
  return {
    problem: { ...Object.fromEntries(channels), lines, hidden, outline: circle({ radius: 1 }) },
    truth,
  };
}
