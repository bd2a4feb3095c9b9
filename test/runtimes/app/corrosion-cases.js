// The rows of the boundary-element solvers. Each inverts what its own forward model simulates.
import { range } from './numbers.js';

const sensors = { value: { points: range(24, 0.125, 0.0625).map((x) => [x, 0]), noise: 1e-3 } };
const hump = ([x]) => (x * x * (3 - x)) / 4;

const plateOf = ({ polygon }, back) => ({
  domain: polygon({
    points: [
      [0, 0],
      [3, 0],
      [3, 1],
      [0, 1],
    ],
    tags: ['face', null, 'back', null],
  }),
  hidden: 'back',
  parts: { face: { flux: 1 }, back },
});

/** `methods` are those of the solver. */
function inverted(simulate, solve, body, damage, methods, more = {}) {
  const problem = { ...body, ...simulate({ ...body, ...damage, sensors }).readings, ...more };
  return methods.map((method) => solve(problem, { method, maxIterations: 20 }));
}

export const corrosionCases = {
  recoverRobinProfile({ wellposed }) {
    const outer = wellposed.ellipse({ semiAxes: [1.5, 1] });
    const body = {
      domain: { outer, holes: [wellposed.circle({ radius: 0.6, tag: 'bore' })] },
      hidden: 'bore',
      elsewhere: { flux: 1 },
    };
    const value = { points: wellposed.boundaryPoints(outer, { nodes: 32 }).points, noise: 1e-3 };
    const { readings } = wellposed.simulateRobinProfile({
      ...body,
      coefficient: ([x]) => 1 + x,
      sensors: { value },
    });
    return ['gauss-newton', 'exact-conjugate-gradient', 'quadratic-program'].map((method) =>
      wellposed.recoverRobinProfile(
        { ...body, ...readings, upper: 2 },
        { method, nodes: 128, maxIterations: 20 },
      ),
    );
  },
  recoverRobinGraded: ({ wellposed }) =>
    inverted(
      wellposed.simulateRobinGraded,
      wellposed.recoverRobinGraded,
      { ...plateOf(wellposed, { ambient: 0.5 }), conductivity: ([, y]) => 1 + y * y },
      { coefficient: (point) => 1 + hump(point) },
      ['gauss-newton', 'levenberg-marquardt', 'bfgs'],
    ),
  findWallLoss: ({ wellposed }) =>
    inverted(
      wellposed.simulateWallLoss,
      wellposed.findWallLoss,
      plateOf(wellposed, { coefficient: 3 }),
      { displacement: (point) => -0.2 * hump(point) },
      ['relinearized', 'linearized'],
      { lossOnly: true },
    ),
  findPolygonalBoundary: ({ wellposed }) =>
    inverted(
      wellposed.simulatePolygonalBoundary,
      wellposed.findPolygonalBoundary,
      plateOf(wellposed, 'grounded'),
      {
        vertices: [
          [1, 1],
          [1.6, 0.6],
          [2, 1],
        ],
      },
      ['levenberg-marquardt', 'gauss-newton', 'brakhage'],
    ),
};
