// Smyrlis and Karageorghis, "Some aspects of the method of fundamental solutions for certain biharmonic problems"
// (2003). The paper's results are plots. Errors are the largest on a polar grid, as a share of the largest value.
import { circle, evaluate, polygon, solveBiharmonic } from 'wellposed';
import { dataOf, errorsOf, fieldErrors } from '../../support/fields.js';
import { range, rowsOf } from '../../support/numbers.js';
import { atMost, near, reported, warned, within } from '../rows.js';

const quartic = ([x, y]) => ({ value: x ** 4 - y ** 4, gradient: [4 * x ** 3, -4 * y ** 3] });
const cubic =
  (lift) =>
  ([x, y]) => {
    const rest = 1 - x * x - y * y;
    return {
      value: (rest * (1 + x)) / 4 - 1 / 4 + lift,
      gradient: [(rest - 2 * x * (1 + x)) / 4, (-y * (1 + x)) / 2],
    };
  };
const ARCS = { A: [0, Math.PI], B: [Math.PI / 4, (3 * Math.PI) / 4] };
const square = polygon({
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  tags: ['bottom', 'right', 'lid', 'left'],
});
const polarGrid = (radius) => ({ radii: range(101, radius / 101, radius / 101), angles: 101 });
const edgeData = (solution) => ({ value: dataOf(solution), normalDerivative: dataOf(solution, 0, 1) });

function onDisk(solution, options, radius = 1, data = edgeData(solution)) {
  const result = solveBiharmonic({ domain: circle({ radius }), ...data }, options);
  const { value, points } = evaluate(result.field, polarGrid(radius));
  return [
    errorsOf(
      value,
      rowsOf(points).map((point) => solution(point).value),
    ).share,
    result,
  ];
}

/** A wall that moves along an arc. `atJumps` is its speed exactly at the ends. */
function movingWall([from, to], atJumps, options, isDeclared = true) {
  const solution = ([x, y]) => {
    const [start, end] = [from, to].map((angle) => Math.atan2(Math.sin(angle) - y, Math.cos(angle) - x));
    const seen = (end - start + 2 * Math.PI) % (2 * Math.PI);
    return { value: ((1 - x * x - y * y) * (seen - (to - from) / 2)) / (2 * Math.PI) };
  };
  const normalDerivative = ([x, y]) => {
    const beyond =
      Math.abs(((Math.atan2(y, x) - (from + to) / 2 + 3 * Math.PI) % (2 * Math.PI)) - Math.PI) -
      (to - from) / 2;
    return Math.abs(beyond) < 1e-13 ? atJumps : beyond < 0 ? -1 : 0;
  };
  const jumps = isDeclared ? [from, to].map((angle) => [Math.cos(angle), Math.sin(angle)]) : undefined;
  return onDisk(solution, options, 1, { normalDerivative, jumps })[0];
}

const plainKernel = (solution, sourceScale, options) =>
  onDisk(solution, { method: 'uniform', nodes: 64, kernelLength: 1, sourceScale, ...options })[0];

const byRadius = (solution, figures, published) => [
  ...[1.01, 1.1, 1.5].map((radius, index) =>
    near(`R = ${radius}`, plainKernel(solution, radius), figures[index], 2, published),
  ),
  atMost('R = 2', plainKernel(solution, 2), 1e-12, published),
];

const byArc = (figures, isDeclared) =>
  Object.entries(ARCS).flatMap(([name, ends]) =>
    [128, 1024].map((nodes, index) =>
      near(
        `arc ${name}, N = ${nodes}`,
        movingWall(ends, -1, { nodes }, isDeclared),
        figures[name][index],
        1.5,
      ),
    ),
  );

export const experiments = [
  {
    name: '1, example 1, L = 1',
    run: () => byRadius(quartic, [0.29, 4.5e-3, 4.9e-11], 'poor when near or far'),
  },
  { name: '2, example 2, L = 1', run: () => byRadius(cubic(0), [0.54, 4.3e-3, 3.2e-11], 'similar') },
  {
    name: '3, defaults, worst of three',
    run: () =>
      [
        [32, 1e-10],
        [64, 1e-11],
        [1024, 1e-11],
      ].map(([nodes, bar]) =>
        atMost(
          `N = ${nodes}`,
          Math.max(...[quartic, cubic(0), cubic(1 / 4)].map((solution) => onDisk(solution, { nodes })[0])),
          bar,
        ),
      ),
  },
  {
    name: '4, example 1, R = 1.1',
    run: () =>
      [
        [0, 4.5e-3],
        [0.25, 8.4e-4],
      ].map(([rotation, figure]) =>
        near(
          `rotation ${rotation}`,
          plainKernel(quartic, 1.1, { rotation }),
          figure,
          1.2,
          'some rotations help',
        ),
      ),
  },
  {
    name: '5, radius 0.5, sources on radius 1',
    run() {
      const bowl = ([x, y]) => ({ value: 1 + 4 * (x * x + y * y), gradient: [8 * x, 8 * y] });
      const options = { nodes: 64, sourceScale: 2 };
      return [
        warned('L = 1', ...onDisk(bowl, { ...options, kernelLength: 1 }, 0.5)),
        atMost('default L', onDisk(bowl, options, 0.5)[0], 1e-12),
      ];
    },
  },
  {
    name: '6, example 1',
    run: () => [
      atMost('N = 1024, R = 2', onDisk(quartic, { nodes: 1024, sourceScale: 2 })[0], 1e-11, 'plot'),
    ],
  },
  {
    name: '7, example 3, one-sided at the jumps',
    run: () => byArc({ A: [2.3e-2, 3.1e-3], B: [3.5e-2, 4.3e-3] }, false),
  },
  {
    name: '8, example 3, the mean at the jumps',
    run: () => byArc({ A: [3.9e-3, 5e-5], B: [6.8e-3, 2.9e-4] }, true),
  },
  {
    name: '9, arc A, graded',
    run() {
      const graded = (grading) =>
        movingWall(ARCS.A, -1, {
          method: 'graded',
          grading,
          nodes: 128,
          kernelLength: 1,
          sourceScale: 1.078,
        });
      return [reported('s = 1', graded(1)), atMost('s = 1.2', graded(1.2), 1.5e-2, 'improves with s')];
    },
  },
  {
    name: '10, example 3, clustered',
    run: () =>
      Object.entries(ARCS).flatMap(([name, ends]) => [
        atMost(
          `arc ${name}, 144 sources`,
          movingWall(ends, -1, { method: 'clustered', kernelLength: 0.5, maxIterations: 1 }),
          2e-6,
        ),
        atMost(`arc ${name}, defaults`, movingWall(ends, -1), 2e-6),
      ]),
  },
  {
    name: '11, example 1 on a rectangle',
    run() {
      const domain = polygon([
        [-1, -0.5],
        [1, -0.5],
        [1, 0.5],
        [-1, 0.5],
      ]);
      const sources = range(48, Math.PI / 24).map((angle) => [3 * Math.cos(angle), 3 * Math.sin(angle)]);
      const points = range(21, 0.1, -1).flatMap((x) => range(21, 0.05, -0.5).map((y) => [x, y]));
      return [
        atMost(
          '48 sources on radius 3',
          fieldErrors(
            solveBiharmonic({ domain, ...edgeData(quartic) }, { sources, nodes: 160 }),
            quartic,
            points,
          ).share,
          1e-10,
          'no figures',
        ),
      ];
    },
  },
  {
    name: '12, driven cavity',
    run() {
      const { field } = solveBiharmonic({ domain: square, parts: { lid: { normalDerivative: 1 } } });
      const { value } = evaluate(
        field,
        range(2001, 1e-4, 0.7).map((y) => [0.5, y]),
      );
      const least = Math.min(...value);
      return [
        within('least value', least, -0.10007627, 1e-6, 'no figures'),
        within('its height', 0.7 + 1e-4 * value.indexOf(least), 0.765, 1e-4),
      ];
    },
  },
  {
    name: '13, clamped square plate',
    run: () => [
      within(
        'centre',
        evaluate(solveBiharmonic({ domain: square, load: 1 }).field, [[0.5, 0.5]]).value[0],
        0.0012653191,
        1e-8,
      ),
    ],
  },
  {
    name: '14, example 2',
    run() {
      const { laplacian, points } = evaluate(onDisk(cubic(0), { nodes: 64 })[1].field, polarGrid(1), {
        hessian: true,
      });
      return [
        atMost(
          'Laplacian',
          errorsOf(
            laplacian,
            rowsOf(points).map(([x]) => -1 - 2 * x),
          ).largest,
          1e-9,
        ),
      ];
    },
  },
].map((experiment) => ({ ...experiment, quick: true }));
