// The paper's fit for corners: no weights, and rows that make the sources alone vanish near each tip.
import { distanceBetween } from '../../discretization/geometry/points.js';
import { type Probe, Probes, slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import { columnsOf, fillBlocks } from '../../discretization/inversion/design.js';
import { Factors } from '../../discretization/inversion/factors.js';
import type { Table } from '../../discretization/inversion/noise.js';
import { Ridge } from '../../discretization/inversion/ridge.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import type { RegularizationRule } from '../../numerics/regularize/types.js';
import type { Corner } from './corners.js';
import type { Layout } from './ladder.js';
import type { Survey } from './survey.js';

export const PAPER_MODES = 5;

/** Values on a Neumann edge and slopes on a Dirichlet one, at the data's points: by turns, Neumann first, outwards from the tip. */
function sideProbes(
  { rows, unit }: Survey,
  { tip, loop, t, sense, conditions }: Corner,
  count: number,
): Probe[] {
  const edges = conditions.map((condition, edge) =>
    rows
      .flatMap(({ wall, kind }) =>
        wall?.loop === loop && (kind === 'value') === (condition === 'dirichlet') ? wall : [],
      )
      .filter((wall) => (edge ? -sense : sense) * (wall.t - t - Math.round(wall.t - t)) > 0)
      .sort((first, second) => distanceBetween(first.position, tip) - distanceBetween(second.position, tip))
      .map(({ position, normal }) =>
        condition === 'neumann' ? valueProbe(position) : slopeProbe(position, normal, unit),
      ),
  );
  if (conditions[0] === 'dirichlet' && conditions[1] === 'neumann') edges.reverse();
  return Array.from({ length: count }, (_, index) => edges[index % 2][index >> 1]).filter(
    (probe) => probe !== undefined,
  );
}

export function fitWithSideConditions(
  survey: Survey,
  corners: readonly Corner[],
  { blocks, modes }: Layout,
  table: Table,
  wish: number | RegularizationRule,
  maxMemory: number,
): Ridge {
  const sides = corners.flatMap((corner, index) => sideProbes(survey, corner, modes[index].length));
  const probes = new Probes([...survey.rows.map(({ probe }) => probe), ...sides]);
  const singular = modes.flat().length;
  const fill = (matrix: CoreMatrix): void => {
    fillBlocks(matrix, blocks, probes);
    if (sides.length > 0)
      matrix.block(survey.rows.length, columnsOf(blocks) - singular, sides.length, singular).clear();
  };
  const padded = (part: ArrayLike<number>): Float64Array =>
    Float64Array.from(probes.list, (_, row) => part[row] ?? 0);
  const weights = padded(table.missing).map((isMissing) => 1 - isMissing);
  const factors = new Factors({ blocks, fill }, weights, table.im !== undefined, maxMemory);
  return new Ridge(factors, { re: padded(table.re), im: table.im && padded(table.im) }, wish, undefined);
}
