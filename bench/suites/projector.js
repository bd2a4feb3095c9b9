import { createProjector, relativeError } from 'wellposed';
import { randomVector } from '../../test/support/numbers.js';
import { compare } from '../harness.js';
import { plainProjector } from '../plain-projector.js';

const grid = { rows: 328, columns: 328, pixelSize: 0.1283 };
const even = Array.from({ length: 120 }, (_, view) => 3 * view);

/**
 * @param {string} label
 * @param {number[]} degrees
 * @param {number} bar
 */
function projectAndBack(label, degrees, bar) {
  const geometry = {
    kind: 'fan',
    degrees,
    cells: 328,
    cellWidth: 0.35,
    offset: 0.27,
    sourceDistance: 110,
    detectorDistance: 190,
  };
  // No zeros, which the adjoint would skip.
  const image = randomVector(grid.rows * grid.columns).map((value) => value + 2);
  const [ours, plain] = [createProjector(geometry, grid), plainProjector(geometry, grid)].map(
    (projector) => () => projector.adjoint(projector.apply(image)),
  );
  const row = compare({
    case: `projection and adjoint, 328², ${label}`,
    ours,
    peers: { 'plain JavaScript': plain },
    bar,
  });
  return { ...row, difference: relativeError(ours(), plain()) };
}

export const cases = [
  () => projectAndBack('120 even fan views', even, 3.5),
  () =>
    projectAndBack(
      '120 irregular fan views',
      [...randomVector(120).map((jitter, view) => even[view] + jitter)],
      1.5,
    ),
];
