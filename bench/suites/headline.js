// The largest sizes in the papers, once each. This takes minutes, and 8 GB of memory.
import { circle, evaluate, solveExteriorHelmholtz, solveInteriorHelmholtz, sphere, torus } from 'wellposed';
import {
  dataOf,
  errorsOf,
  fieldErrors,
  pointWave,
  shellPoints,
  spherePoints,
  standingWave,
} from '../../test/support/fields.js';
import { time } from '../harness.js';

/**
 * @param {string} label
 * @param {number | null} publishedMs
 * @param {() => import('wellposed').ForwardResult<'helmholtz'>} solve
 * @param {(result: import('wellposed').ForwardResult<'helmholtz'>) => number} errorOf
 */
const once = (label, publishedMs, solve, errorOf) => () => {
  let result;
  const firstMs = time(() => (result = solve()));
  const processMiB = process.resourceUsage().maxRSS / 1024;
  return {
    case: label,
    firstMs,
    publishedMs,
    nodes: result.discretization.nodes,
    misfit: result.misfit,
    error: errorOf(result),
    processMiB,
  };
};

/** A source within a soft body: the field of data that come from it is the source's own. */
function hiddenSource(label, publishedMs, wavenumber, place, options, points) {
  const solution = pointWave(wavenumber, place);
  const body = (place.length === 3 ? sphere : circle)({ radius: 1 });
  const solve = () =>
    solveExteriorHelmholtz({ body, wavenumber, condition: 'soft', data: dataOf(solution) }, options);
  return once(label, publishedMs, solve, (result) => fieldErrors(result, solution, points).relative);
}

/** The error is what is left of the total field on the soft wall, at points that are no nodes. */
function planeWave(label, publishedMs, wavenumber, direction, options) {
  const [body, wall] =
    direction.length === 3
      ? [sphere({ radius: 1 }), spherePoints(20)]
      : [
          circle({ radius: 1 }),
          [
            [0.6, 0.8],
            [-0.28, 0.96],
          ],
        ];
  const solve = () =>
    solveExteriorHelmholtz(
      { body, wavenumber, condition: 'soft', incident: { kind: 'plane', direction } },
      options,
    );
  return once(
    label,
    publishedMs,
    solve,
    ({ field }) =>
      errorsOf(
        evaluate(field, wall, { total: true }).value,
        wall.map(() => 0),
      ).largest,
  );
}

export const cases = [
  planeWave('circle, ka = 1e6, 3e6 nodes', null, 1e6, [1, 0], { nodes: 3e6 }),
  hiddenSource(
    'sphere, k = 1000, 500 × 1000 nodes, nearly all modes, maxMemory 512 MB',
    120_000,
    1000,
    [0.4, 0, 0],
    { method: 'monopole', rings: 500, angles: 1000, sourceScale: 0.46, maxMemory: 512e6 },
    shellPoints(20, 3, 1, 2),
  ),
  once(
    'tyre, k = 300, 200 × 350 knots',
    12_000,
    () =>
      solveInteriorHelmholtz(
        { domain: torus({ radius: 0.4, tubeRadius: 0.1 }), wavenumber: 300, data: dataOf(standingWave(300)) },
        { method: 'knots', rings: 200, angles: 350 },
      ),
    (result) =>
      fieldErrors(
        result,
        standingWave(300),
        spherePoints(20, 0.09).map(([x, y, z]) => [x + 0.4, y, z]),
      ).relative,
  ),
  planeWave('circle, ka = 3e7, 1e8 nodes, maxMemory 6 GB', 100_000, 3e7, [1, 0], {
    nodes: 1e8,
    maxMemory: 6e9,
  }),
];
