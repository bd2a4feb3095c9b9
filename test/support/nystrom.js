// Laplace's equation in a smooth body with voids, by single layers and Kress's quadrature. It shares nothing with the library.
import { LuDecomposition, Matrix } from 'ml-matrix';
import { range } from './numbers.js';

const TURN = 2 * Math.PI;

/** Nodes of an anticlockwise curve, with normals out of it. */
function nodesOf(curve, count) {
  const h = 1e-3;
  return range(count, TURN / count).map((t) => {
    const near = [-2, -1, 0, 1, 2].map((step) => curve(t + h * step));
    const derivative = (weights, scale) =>
      [0, 1].map(
        (axis) => weights.reduce((sum, weight, index) => sum + weight * near[index][axis], 0) / scale,
      );
    const [[dx, dy], [ddx, ddy]] = [
      derivative([1, -8, 0, 8, -1], 12 * h),
      derivative([-1, 16, -30, 16, -1], 12 * h * h),
    ];
    const speed = Math.hypot(dx, dy);
    return {
      t,
      point: near[2],
      normal: [dy / speed, -dx / speed],
      speed,
      curvature: (dx * ddy - dy * ddx) / speed ** 3,
    };
  });
}

/** The weights of ∫ ln(4·sin²((t − s)/2))·f(s) ds, by the steps from t to s. */
const logWeights = (count) =>
  range(count, TURN / count).map(
    (gap) =>
      (-2 *
        TURN *
        (range(count / 2 - 1, 1, 1).reduce((sum, m) => sum + Math.cos(m * gap) / m, 0) +
          Math.cos((count * gap) / 2) / count)) /
      count,
  );

/**
 * `voids` are { type, curve, nodes }. Returns a function from the potential on the outer nodes to its normal derivative
 * there, with `valueAt` for points within. The unknowns are the densities in the parameter, a constant and a potential for each void.
 */
export function dirichletToNeumann(outer, outerCount, voids) {
  const loops = [nodesOf(outer, outerCount), ...voids.map(({ curve, nodes = 192 }) => nodesOf(curve, nodes))];
  const all = loops.flatMap((nodes, loop) =>
    nodes.map((node, index) => ({ ...node, loop, index, count: nodes.length })),
  );
  const weights = loops.map(({ length }) => logWeights(length));
  const single = (x, y) => {
    const square = (x.point[0] - y.point[0]) ** 2 + (x.point[1] - y.point[1]) ** 2;
    if (x.loop !== y.loop) return -Math.log(square) / (2 * y.count);
    const smooth = x === y ? x.speed ** 2 : square / (4 * Math.sin((x.t - y.t) / 2) ** 2);
    return -Math.log(smooth) / (2 * y.count) - weights[x.loop][Math.abs(x.index - y.index)] / (2 * TURN);
  };
  const slope = (x, y) => {
    if (x === y) return -x.curvature / (2 * y.count) + (x.loop === 0 ? 0.5 : -0.5) / x.speed;
    const [dx, dy] = [x.point[0] - y.point[0], x.point[1] - y.point[1]];
    return -(dx * x.normal[0] + dy * x.normal[1]) / (dx * dx + dy * dy) / y.count;
  };
  const typeOf = (loop) => voids[loop - 1]?.type;
  const extras = (entry) => range(loops.length).map(entry);
  const rows = all.map((x) =>
    typeOf(x.loop) === 'cavity'
      ? [...all.map((y) => slope(x, y)), ...extras(() => 0)]
      : [...all.map((y) => single(x, y)), ...extras((loop) => (loop === 0 ? 1 : -Number(loop === x.loop)))],
  );
  // The outer layer and each floating one carry no charge; other voids have no potential of their own.
  const closures = extras((loop) => {
    const isNeutral = loop === 0 || typeOf(loop) === 'floating';
    return [
      ...all.map((y) => Number(isNeutral && y.loop === loop)),
      ...extras((other) => Number(!isNeutral && other === loop)),
    ];
  });
  const factors = new LuDecomposition(new Matrix([...rows, ...closures]));
  const solve = (potential) => {
    const densities = factors
      .solve(
        Matrix.columnVector(
          range(all.length + loops.length).map((row) =>
            row < outerCount ? potential(all[row].point, all[row].t) : 0,
          ),
        ),
      )
      .to1DArray();
    const sum = (kernel, x) => all.reduce((total, y, column) => total + kernel(x, y) * densities[column], 0);
    return {
      slopes: all.slice(0, outerCount).map((x) => sum(slope, x)),
      valueAt: (point) => sum(single, { point, loop: -1 }) + densities[all.length],
    };
  };
  return { nodes: loops[0], solve };
}
