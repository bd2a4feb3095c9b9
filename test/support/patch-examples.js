// The examples of Burman, Cen, Jin and Zhou: the square (−1, 1)², hidden on the right. A position along that wall is y + 1.
import { evaluate, rectangleMesh, refineMesh, simulateRobinPatches } from 'wellposed';
import { solvePoisson } from 'wellposed/fem';
import { HOLE, readBracket } from './meshes.js';
import { largest, normalVector, range } from './numbers.js';

export const square = (divisions) => rectangleMesh({ from: [-1, -1], to: [1, 1], divisions });
export const DRIVE = { hidden: 'right', elsewhere: { flux: ([x]) => 1 - x * x } };

/** Coefficients, with the values of y between them. */
export const patches = (...list) => ({
  coefficient: list.filter((_, index) => index % 2 === 0),
  breakpoints: list.filter((_, index) => index % 2 === 1).map((y) => y + 1),
});

const valueAt = ({ coefficient, breakpoints }, position) =>
  coefficient[breakpoints.filter((own) => own < position).length];

/** The relative L² error, integrated exactly. */
export function patchError(result, truth) {
  const found = { coefficient: result.coefficient, breakpoints: [...result.breakpoints.positions] };
  const ends = [0, ...found.breakpoints, ...truth.breakpoints, result.length].sort((a, b) => a - b);
  const integral = (height) =>
    ends.slice(1).reduce((sum, end, at) => sum + (end - ends[at]) * height((end + ends[at]) / 2) ** 2, 0);
  return Math.sqrt(
    integral((s) => valueAt(found, s) - valueAt(truth, s)) / integral((s) => valueAt(truth, s)),
  );
}

const OPPOSITE = range(201, 0.01, -1).map((y) => [-1, y]);
const THREE_EDGES = [...OPPOSITE, ...[-1, 1].flatMap((y) => range(200, 0.01, -0.99).map((x) => [x, y]))];

/** Its readings come from linear elements of size 0.01, and are 0.01 apart. */
export function patchExample(truth, { isOpposite = false, isTransient = false } = {}) {
  const [mesh, points] = [square(200), isOpposite ? OPPOSITE : THREE_EDGES];
  const body = { ...DRIVE };
  if (isTransient) {
    const { field } = solvePoisson({
      mesh,
      parts: { right: { coefficient: ([, y]) => valueAt(truth, y + 1) } },
      elsewhere: DRIVE.elsewhere,
      source: ([x, y]) => (Math.cos(Math.PI * x) * Math.cos(Math.PI * y)) / 4,
    });
    body.transient = { times: 10, initial: field };
  }
  const exact = simulateRobinPatches(
    { ...body, ...truth, mesh, sensors: { value: { points } } },
    { order: 1, ...(isTransient && { timeStep: 0.01 }) },
  ).readings.value.readings;
  return {
    truth,
    problemOf(share, seed = 0) {
      const [noise, draws] = [share * largest(exact), normalVector(exact.length, seed)];
      const readings = exact.map((value, index) => value + noise * draws[index]);
      return { ...body, breakpoints: truth.breakpoints, value: { points, readings, noise } };
    },
  };
}

/**
 * Not the paper's: an L with a rounded back and a hole, hidden along its inner corner from (2, 1) by (1, 1) to (1, 2). The readings
 * come from the general Poisson solver on a finer mesh, whose nodes include the breakpoints.
 */
export async function bracketExample() {
  const [mesh, truth] = [await readBracket(), { coefficient: [2, 6, 3], breakpoints: [0.5, 1.3] }];
  const parts = {
    back: { flux: [10, ([x]) => 10 * x, ([, y]) => 10 * y] },
    [HOLE]: { coefficient: 1, ambient: 5 },
  };
  const points = [...range(16, 1 / 16, 1 + 1 / 32), ...range(16, 1 / 16, 1 / 32)].flatMap((s) => {
    const point = s > 1 ? [s, 0] : [2, s];
    return [point, point.toReversed()];
  });
  const coefficient = ([x, y]) => valueAt(truth, 1 - x + y);
  const exact = range(3).flatMap((pattern) => {
    const own = { ...parts, back: { flux: parts.back.flux[pattern] }, inner: { coefficient, ambient: 2 } };
    const { field } = solvePoisson({ mesh: refineMesh(refineMesh(mesh)), parts: own }, { order: 2 });
    return [...evaluate(field, points).value];
  });
  const noise = 2e-3 * largest(exact);
  return {
    truth,
    guess: { breakpoints: [0.7, 1.5], free: { breakpoints: true } },
    problemOf(seed = 0) {
      const data = normalVector(exact.length, seed).map((draw, index) => exact[index] + noise * draw);
      return {
        mesh,
        hidden: 'inner',
        breakpoints: truth.breakpoints,
        parts: { ...parts, inner: { ambient: 2 } },
        value: { points, readings: { rows: 3, columns: points.length, data }, noise },
      };
    },
  };
}
