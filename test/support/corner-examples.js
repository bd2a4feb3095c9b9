// The examples of Marin (2009), with k = 1 and the tip at the origin. Each is a sum of the corner's own modes.
import { polygon } from 'wellposed';
import { besselI, besselJ, besselK, besselY } from 'wellposed/special';
import { range } from './numbers.js';
import { noisy, onEdge, pointsOf, slopesAt, valuesAt } from './walls.js';

/** Σ aₙ·R(kr)·T(νₙφ), with φ from the x axis. `radial` is J, I, or for Laplace's equation nothing. */
export const modeSum =
  ({ radial, opening, lag, isSine }, factors, k = 1) =>
  (x, y) => {
    const r = Math.hypot(x, y);
    const cut = opening / 2 + Math.PI;
    const angle = Math.atan2(y, x);
    const phi = angle < cut - 2 * Math.PI ? angle + 2 * Math.PI : angle;
    let [value, outward, across] = [0, 0, 0];
    factors.forEach((factor, index) => {
      const order = ((index + 1 - lag) * Math.PI) / opening;
      const size = radial ? radial(order, k * r) : r ** order;
      const slope =
        (order * size) / r + (radial ? (radial === besselI ? k : -k) * radial(order + 1, k * r) : 0);
      const phase = order * phi - (isSine ? Math.PI / 2 : 0);
      value += factor * size * Math.cos(phase);
      outward += factor * slope * Math.cos(phase);
      across -= (factor * size * order * Math.sin(phase)) / r;
    });
    return [value, (outward * x - across * y) / r, (outward * y + across * x) / r];
  };

/** Evenly spaced on the outline whose edges are moved outwards by 3. */
function mitredSources(corners, count) {
  const normals = corners.map(
    (from, edge) => onEdge(from, corners[(edge + 1) % corners.length], 1)[0].normal,
  );
  const moved = corners.map((corner, index) => {
    const [before, after] = [normals.at(index - 1), normals[index]];
    return corner.map(
      (part, axis) =>
        part + (3 * (before[axis] + after[axis])) / (1 + before[0] * after[0] + before[1] * after[1]),
    );
  });
  const edges = moved.map((from, edge) => [from, moved[(edge + 1) % moved.length]]);
  const lengths = edges.map(([[x, y], [u, v]]) => Math.hypot(u - x, v - y));
  const total = lengths.reduce((sum, length) => sum + length);
  return range(count, total / count, total / count / 2).map((way) => {
    let edge = 0;
    for (; way > lengths[edge]; edge++) way -= lengths[edge];
    const [from, to] = edges[edge];
    return from.map((part, axis) => part + (way / lengths[edge]) * (to[axis] - part));
  });
}

/** `sides` has, for the edge from each corner, its count of points and what is known there. */
function example(corners, sides, rest) {
  const edges = sides.map(([count], edge) =>
    onEdge(corners[edge], corners[(edge + 1) % corners.length], count).map((station) => ({
      ...station,
      isExact: edge === 0 || edge === sides.length - 1,
    })),
  );
  const having = (kind) => edges.filter((_, edge) => sides[edge][1].includes(kind)).flat();
  return {
    domain: polygon(corners),
    values: having('u'),
    slopes: having('q'),
    hidden: edges[2],
    sources: mitredSources(corners, edges.flat().length),
    ...rest,
  };
}

const top = [
  [0, 0],
  [1, 0],
  [1, 1],
  [-1, 1],
];

export const cornerExamples = {
  1: example(
    [...top, [-1, 0]],
    [
      [20, 'q'],
      [20, 'uq'],
      [40, ''],
      [20, 'uq'],
      [20, 'u'],
    ],
    {
      equation: 'modified',
      modes: { radial: besselI, opening: Math.PI, lag: 0.5, isSine: false },
      factors: [1, -1.3, 1.5, -1.7],
      noisyKind: 'q',
    },
  ),
  2: example(
    [...top, [-1, -1], [0, -1]],
    [
      [19, 'u'],
      [19, 'u'],
      [39, ''],
      [39, 'uq'],
      [19, 'u'],
      [19, 'u'],
    ],
    {
      equation: 'modified',
      modes: { radial: besselI, opening: 1.5 * Math.PI, lag: 0, isSine: true },
      factors: [1, -1.3, 0, -1.7],
      noisyKind: 'u',
    },
  ),
  3: example(
    [...top, [-1, Math.tan(Math.PI / 12)]],
    [
      [20, 'u'],
      [20, 'uq'],
      [40, ''],
      [20, 'uq'],
      [20, 'q'],
    ],
    {
      equation: 'helmholtz',
      modes: { radial: besselJ, opening: (11 * Math.PI) / 12, lag: 0.5, isSine: true },
      factors: [0, 1, -1.5, 1.3],
      noisyKind: 'u',
    },
  ),
};

/** Sixty modes: those of a source at r = 2.2, φ = 1.9. */
export function asSeries(base) {
  const { opening, lag, isSine } = base.modes;
  const factors = range(60, 1, 1).map((n) => {
    const order = ((n - lag) * Math.PI) / opening;
    return (
      (base.equation === 'modified' ? besselK(order, 2.2) : -besselY(order, 2.2)) *
      (isSine ? Math.sin : Math.cos)(1.9 * order)
    );
  });
  return { ...base, factors: factors.map((factor) => factor / Math.abs(factors[0])) };
}

/** Adds 10·(−Y₀/4) about (2, 1.8), so that the edges' data are not zero. */
export const withBackground = (base) => ({
  ...base,
  background(x, y) {
    const d = Math.hypot(x - 2, y - 1.8);
    return [-2.5 * besselY(0, d), ...[x - 2, y - 1.8].map((part) => (2.5 * besselY(1, d) * part) / d)];
  },
});

export function fieldOf({ modes, factors, background }) {
  const field = modeSum(modes, factors);
  return background ? (x, y) => field(x, y).map((part, index) => part + background(x, y)[index]) : field;
}

/** A function of the noise in per cent and of a seed. */
export function cornerProblems(given) {
  const { domain, equation, values, slopes, hidden, noisyKind } = given;
  const exact = { u: valuesAt(fieldOf(given), values), q: slopesAt(fieldOf(given), slopes) };
  return (percent = 0, seed = 0) => ({
    domain,
    equation,
    wavenumber: 1,
    hidden: pointsOf(hidden),
    value: noisy(values, exact.u, noisyKind === 'u' ? percent / 100 : 0, seed),
    normalDerivative: noisy(slopes, exact.q, noisyKind === 'q' ? percent / 100 : 0, seed),
  });
}
