import { findPolygonalBoundary } from 'wellposed';
import { polygonExample } from '../../support/corrosion-examples.js';
import { medians } from '../../support/numbers.js';
import { atMost, reported, within } from '../rows.js';

/** `run` gets the example, a solver for exact data, and the median distance for a share of noise. */
const experiment = (name, run, quick = false) => ({
  name: `example ${name}`,
  quick,
  run() {
    const example = polygonExample(name);
    const solve = (options, fields) => findPolygonalBoundary({ ...example.problemOf(), ...fields }, options);
    const noisy = (share) =>
      medians((seed) => [example.curveError(findPolygonalBoundary(example.problemOf(share, seed)))])[0];
    return run(example, solve, noisy);
  },
});

const totalCurrent = ({ current }, expected) =>
  within('total current', current, expected, Number(`${expected}e-3`));

const wedge = (name) =>
  experiment(name, ({ curveError }, solve) => [
    atMost(
      'Brakhage, 40 steps, Hausdorff distance',
      curveError(solve({ method: 'brakhage', maxIterations: 40 })),
      0.08,
    ),
  ]);

export const experiments = [
  experiment(
    '4.1a',
    (example, solve, noisy) => [
      totalCurrent(example, 2),
      atMost(
        'Landweber, 12 steps, vertex error',
        example.vertexError(solve({ method: 'landweber', maxIterations: 12 })),
        0.015,
      ),
      atMost(
        'Brakhage, 12 steps, vertex error',
        example.vertexError(solve({ method: 'brakhage', maxIterations: 12 })),
        0.005,
      ),
      atMost(
        'Levenberg–Marquardt, 10 steps, vertex error',
        example.vertexError(solve({ maxIterations: 10 })),
        0.002,
      ),
      atMost('1 % noise, Hausdorff distance', noisy(0.01), 0.008),
    ],
    true,
  ),
  experiment('4.1b', ({ vertexError }, solve) => [
    atMost('Levenberg–Marquardt, 10 steps, vertex error', vertexError(solve({ maxIterations: 10 })), 0.002),
  ]),
  experiment('4.2', (example, solve, noisy) => {
    const { curveError, vertexError, truth } = example;
    const pinned = { frozen: truth.map(([, y]) => [false, y === 1]) };
    return [
      totalCurrent(example, 2.479),
      atMost(
        'Brakhage, 148 steps, Hausdorff distance',
        curveError(solve({ method: 'brakhage', maxIterations: 148 })),
        0.09,
      ),
      atMost(
        'regularised Gauss–Newton, Hausdorff distance',
        curveError(solve({ method: 'gauss-newton' })),
        0.04,
      ),
      reported('Levenberg–Marquardt, Hausdorff distance', curveError(solve())),
      reported(
        'pinned, 75 Landweber steps, vertex error',
        vertexError(solve({ method: 'landweber', maxIterations: 75 }, pinned)),
        0.036,
      ),
      atMost(
        'pinned, regularised Gauss–Newton, vertex error',
        vertexError(solve({ method: 'gauss-newton' }, pinned)),
        0.036,
      ),
      atMost('0.1 % noise, Hausdorff distance', noisy(0.001), 0.1),
      atMost('1 % noise, Hausdorff distance', noisy(0.01), 0.15),
    ];
  }),
  experiment(
    '4.3',
    (example, solve, noisy) => [
      totalCurrent(example, 3.066),
      atMost('Levenberg–Marquardt, vertex error', example.vertexError(solve()), 0.047, 0.047),
      atMost('0.1 % noise, Hausdorff distance', noisy(0.001), 0.075),
    ],
    true,
  ),
  experiment(
    '4.4',
    ({ vertexError }, solve) => {
      const merged = solve({ merge: true });
      return [
        atMost(
          'Levenberg–Marquardt, 30 steps, vertex error',
          vertexError(solve({ maxIterations: 30 })),
          0.01,
        ),
        within('vertices after merging', merged.vertices.rows, 1, 0),
        atMost('vertex error after merging', vertexError(merged), 0.01),
      ];
    },
    true,
  ),
  wedge('4.5, n = 30'),
  wedge('4.5, n = 60'),
];
