// Liu, Jin and Lu's examples on the square (−1, 1)².
import { evaluate, rectangleMesh, simulateConductivity } from 'wellposed';
import { centroidOf, trianglesOf } from './meshes.js';
import { norm, randomVector, range } from './numbers.js';

const { PI, sin, cos, abs } = Math;

export const DRIVES = [
  ([x, y]) => x + y,
  ([x, y]) => y + (x * x) / 2,
  ([x, y]) => x - 0.1 * y * y,
  ([x, y]) => 0.1 * (cos(10 * y) - cos(10 * x)),
  ([x, y]) => x * y,
];

const wave = (x, y) => sin(PI * x) * sin(PI * y);
const ripple = (x) => 0.5 * sin(2 * PI * x);
const bowl = (x, y) => 1 + x * x + y * y;
const BOXES = [
  [-0.4, 0.6, -0.4, 0.6, 1.5],
  [-1, -0.7, -0.4, 0.1, 0.5],
  [0.7, 1, -0.8, -0.3, 2],
];
const blocks = (x, y) =>
  BOXES.find(([left, right, bottom, top]) => x >= left && x <= right && y >= bottom && y <= top)?.[4] ?? 1;

/** Each gives xx, xy and yy. */
const TENSORS = {
  1: () => [1, 0, 1],
  2: (x, y) => [bowl(x, y), 0, bowl(x, y)],
  3: (x, y) => [2 + wave(x, y), 0, 1 + ripple(x) ** 2],
  4: (x, y) => [2 + wave(x, y), ripple(x), bowl(x, y)],
  5: (x, y) => [1 + abs(x) + abs(y), 0, 2 + abs(wave(x, y))],
  6: (x, y) => [1 + abs(x) + abs(y), abs(x * y), 2 + abs(wave(x, y))],
  7: (x, y) => TENSORS[3](x, y).map((part) => blocks(x, y) * part),
};

const PARTS = ['xx', 'xy', 'yy'];
export const asTensor = (partsAt) =>
  Object.fromEntries(PARTS.map((name, part) => [name, ([x, y]) => partsAt(x, y)[part]]));
export const square = (divisions) => rectangleMesh({ from: [-1, -1], to: [1, 1], divisions });

/** In the Frobenius norm, over points that stand for equal areas. */
export function tensorError(tensor, partsAt, points) {
  const truth = points.map(([x, y]) => partsAt(x, y));
  const squares = PARTS.map((name, part) => {
    const exact = truth.map((parts) => parts[part]);
    return [evaluate(tensor[name], points).value.map((value, index) => value - exact[index]), exact].map(
      (values) => (part === 1 ? 2 : 1) * norm(values) ** 2,
    );
  });
  return Math.sqrt(
    (squares[0][0] + squares[1][0] + squares[2][0]) / (squares[0][1] + squares[1][1] + squares[2][1]),
  );
}

/** Dunavant's rule of degree 6 on each triangle of the inversion's mesh. */
function quadraturePoints() {
  const turns = (shares) => range(3).map((turn) => range(3).map((vertex) => shares[(vertex + turn) % 3]));
  const [a, b, c, d] = [0.24928674517091, 0.063089014491502, 0.053145049844817, 0.310352451033784];
  const orbits = [
    [0.116786275726379, a, a],
    [0.050844906370207, b, b],
    [0.082851075618374, c, d],
    [0.082851075618374, d, c],
  ];
  const rule = orbits.flatMap(([weight, s, t]) =>
    turns([s, t, 1 - s - t]).map((shares) => ({ weight, shares })),
  );
  const triangles = trianglesOf(square(20));
  return {
    points: triangles.flatMap((corners) =>
      rule.map(({ shares }) =>
        [0, 1].map((axis) => corners.reduce((sum, corner, vertex) => sum + shares[vertex] * corner[axis], 0)),
      ),
    ),
    weights: triangles.flatMap(() => rule.map(({ weight }) => weight)),
  };
}

/** The data are from P3 on a mesh three times as fine, at 100 × 100 pixels or at the quadrature points. */
export function conductivityExample(name, isAtQuadrature = false) {
  const body = { elsewhere: { value: DRIVES } };
  const sensors = isAtQuadrature
    ? quadraturePoints()
    : { grid: { rows: 100, columns: 100, pixelSize: 0.02 } };
  const { x, y } = simulateConductivity({
    ...body,
    mesh: square(60),
    conductivity: asTensor(TENSORS[name]),
    sensors: { flux: sensors },
  }).readings.flux;
  const size = Math.hypot(norm(x.data), norm(y.data)) / Math.sqrt(2 * x.data.length);
  /** Each component is multiplied by 1 + share·ξ, with ξ uniform on ±1. */
  const problemOf = (share, seed = 0) => {
    const [across, up] = [x, y].map((exact, axis) => ({
      ...exact,
      data: randomVector(exact.data.length, 2 * seed + axis).map(
        (draw, index) => exact.data[index] * (1 + share * draw),
      ),
    }));
    const noise = share > 0 ? (share * size) / Math.sqrt(3) : undefined;
    return {
      ...body,
      mesh: square(20),
      lower: 0.1,
      upper: 10,
      start: { xx: 2, xy: -1, yy: 2 },
      flux: { ...sensors, x: across, y: up, noise },
    };
  };
  const points = trianglesOf(square(80)).map(centroidOf);
  return { problemOf, errorOf: (tensor) => tensorError(tensor, TENSORS[name], points) };
}
