// The rows of the meshless inverse solvers. Each inverts what its own forward model simulates.
import { range } from './numbers.js';

const pointsOn = ({ boundaryPoints }, shape, nodes, kept = nodes) => {
  const { data } = boundaryPoints(shape, { nodes }).points;
  return range(kept).map((row) => [data[2 * row], data[2 * row + 1]]);
};

const sensorsAt = (points, noise, names = ['value', 'normalDerivative']) =>
  Object.fromEntries(names.map((name) => [name, { points, noise }]));

export const meshlessCases = {
  solveLaplaceCauchy({ wellposed }) {
    const outer = wellposed.ellipse({ semiAxes: [1.5, 1] });
    const domain = { outer, holes: [wellposed.circle({ center: [0.3, 0.1], radius: 0.5, tag: 'bore' })] };
    const sensors = sensorsAt(pointsOn(wellposed, outer, 40), 0.01);
    const { readings } = wellposed.simulateLaplaceCauchy({
      domain,
      parts: { bore: { value: ([x]) => 1 + x } },
      sensors,
    });
    return ['direct', 'alternating'].map((method) =>
      wellposed.solveLaplaceCauchy({ domain, ...readings }, { method }),
    );
  },
  solveHelmholtzCauchy({ wellposed }) {
    const points = [
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, -1],
      [0, -1],
      [0, 0],
    ];
    const domain = wellposed.polygon({ points, tags: [null, null, null, null, 'notch', 'notch'] });
    const sensors = sensorsAt(pointsOn(wellposed, domain, 64, 40), 0.01);
    return ['helmholtz', 'modified'].map((equation) => {
      const space = { domain, equation, wavenumber: 1, parts: { notch: { condition: 'neumann' } } };
      const data = equation === 'modified' ? 1 : { re: 1, im: 1 };
      return wellposed.solveHelmholtzCauchy({
        ...space,
        ...wellposed.simulateHelmholtzCauchy({ ...space, data, sensors }).readings,
      });
    });
  },
  findBiharmonicBoundary({ wellposed }) {
    const domain = wellposed.ellipse({ semiAxes: [1, 0.8] });
    const sensors = sensorsAt(pointsOn(wellposed, domain, 48, 25), 0.01, [
      'value',
      'normalDerivative',
      'laplacian',
      'laplacianDerivative',
    ]);
    const { readings } = wellposed.simulateBiharmonicBoundary({ domain, normalDerivative: -1, sensors });
    const lines = { origins: range(5, 0.25, -0.5).map((x) => [x, 0]), directions: [0, -1], range: [0, 1.2] };
    return ['two-stage', 'joint'].map((method) =>
      wellposed.findBiharmonicBoundary({ ...readings, lines }, { method }),
    );
  },
  findVoids({ wellposed }) {
    const domain = wellposed.circle({ radius: 1 });
    const voids = [
      { type: 'floating', curve: wellposed.ellipse({ center: [0.3, 0.2], semiAxes: [0.3, 0.2] }) },
    ];
    const sensors = sensorsAt(pointsOn(wellposed, domain, 48), 0.003);
    return wellposed.findVoids({
      domain,
      ...wellposed.simulateVoids({ domain, voids, data: [([x]) => x, ([, y]) => y], sensors }).readings,
    });
  },
};
