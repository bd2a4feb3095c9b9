// The unknown on the hidden wall: piecewise linear between its knots, with differences along the wall for a penalty.
import { checkChoice, checkInteger } from '../../../../common/checks.js';
import { invalidInput } from '../../../../common/errors.js';
import type { Matrix, SparseMatrix } from '../../../../common/shapes.js';
import type { Place } from '../../../../discretization/fem/functions.js';
import { BoundaryPath } from '../../../../discretization/fem/path.js';
import { nodesOfSide } from '../../../../discretization/mesh/topology.js';
import type { Mesh } from '../../../../discretization/mesh/types.js';
import { clamp } from '../../../../numerics/lists.js';
import type { PenaltyInput } from '../../../../numerics/regularize/types.js';
import { compressTriplets } from '../../../../numerics/sparse/assemble.js';
import { bracketOf } from '../../../../numerics/stencil.js';

/** The entries of a row. */
export type Row = [column: number, value: number][];

export interface Profile {
  points: Matrix;
  positions?: Float64Array;
  /** The weights of the knots at a place on a side. */
  rowAt(side: number, place: Place): Row;
  differences(isSecond: boolean): Row[];
}

export function sparseOf(rows: Row[], columns: number): SparseMatrix {
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  rows.forEach((row, index) => {
    for (const [column, value] of row) {
      rowIndices.push(index);
      columnIndices.push(column);
      values.push(value);
    }
  });
  return compressTriplets({ rows: rows.length, columns, rowIndices, columnIndices, values });
}

/** The knots of one run of the wall. A closed run ends with its first knot again. */
interface Run {
  positions: number[];
  knots: number[];
  isClosed: boolean;
}

/** Their squares sum to the integral of the squared derivative, and on even knots they are plain differences. */
function differencesAlong(runs: Run[], spacing: number, isSecond: boolean): Row[] {
  return runs.flatMap(({ positions, knots, isClosed }) => {
    const gaps = positions.slice(1).map((position, index) => (position - positions[index]) / spacing);
    return gaps.flatMap((gap, index): Row[] => {
      if (!isSecond)
        return [
          [
            [knots[index], -1 / Math.sqrt(gap)],
            [knots[index + 1], 1 / Math.sqrt(gap)],
          ],
        ];
      const next = (index + 1) % gaps.length;
      if (next === 0 && !isClosed) return [];
      const [before, after] = [gap, gaps[next]].map((own) => 1 / (own * Math.sqrt((gap + gaps[next]) / 2)));
      return [
        [
          [knots[index], before],
          [knots[next], -before - after],
          [knots[next + 1], after],
        ],
      ];
    });
  });
}

function planeProfile(mesh: Mesh, sides: number[], given: unknown): Profile {
  const path = new BoundaryPath(mesh, sides);
  const [points, all]: number[][] = [[], []];
  const ends = path.runs.filter(({ isClosed }) => !isClosed).length;
  const count =
    given === undefined
      ? undefined
      : checkInteger('knots', given, path.runs.length + ends, 10 * sides.length + 10);
  // Each run has a gap, and its share of those that remain.
  const spareBefore = (position: number): number =>
    Math.round((((count ?? 0) - ends - path.runs.length) * position) / path.length);
  const runs = path.runs.map(({ from, length, isClosed }, run): Run => {
    const edges = path.edges.filter((edge) => edge.run === run);
    const gaps = 1 + spareBefore(from + length) - spareBefore(from);
    const starts = count
      ? Array.from({ length: gaps }, (_, index) => from + (length * index) / gaps)
      : edges.map((edge) => edge.from);
    const first = all.length;
    all.push(...starts, ...(isClosed ? [] : [from + length]));
    points.push(
      ...starts.flatMap((position) => path.pointAt(position)),
      ...(isClosed ? [] : edges[edges.length - 1].ends[1]),
    );
    const knots = [...starts.map((_, index) => first + index), isClosed ? first : all.length - 1];
    return { positions: [...starts, from + length], knots, isClosed };
  });
  const edgeOf = new Map(path.edges.map((edge) => [edge.side, edge]));
  return {
    points: { rows: all.length, columns: 2, data: Float64Array.from(points) },
    positions: Float64Array.from(all),
    rowAt(side, { shares }) {
      const { from, length, run } = edgeOf.get(side) ?? path.edges[0];
      const [{ positions, knots }, position] = [runs[run], from + length * shares[((side & 3) + 2) % 3]];
      const gap = clamp(bracketOf(positions, position), 1, positions.length - 1) - 1;
      const share = (position - positions[gap]) / (positions[gap + 1] - positions[gap]);
      return [
        [knots[gap], 1 - share],
        [knots[gap + 1], share],
      ];
    },
    differences: (isSecond) => differencesAlong(runs, path.length / (all.length - ends), isSecond),
  };
}

/** On a surface or at the ends of an interval, the knots are the mesh's nodes, and the differences those of their graph. */
function nodalProfile(mesh: Mesh, sides: number[]): Profile {
  const { columns, data } = mesh.nodes;
  const facets = sides.map((side) => nodesOfSide(mesh, side));
  const nodes = [...new Set(facets.flat())].sort((first, second) => first - second);
  const knotOf = new Map(nodes.map((node, knot) => [node, knot]));
  const knotsOf = (own: number[]): number[] => own.map((node) => knotOf.get(node) ?? 0);
  const neighbours = nodes.map(() => new Set<number>());
  for (const knots of facets.map(knotsOf))
    for (const knot of knots) for (const other of knots) if (other !== knot) neighbours[knot].add(other);
  return {
    points: {
      rows: nodes.length,
      columns,
      data: Float64Array.from(
        nodes.flatMap((node) => [...data.subarray(node * columns, (node + 1) * columns)]),
      ),
    },
    rowAt: (side, { shares }) =>
      knotsOf(nodesOfSide(mesh, side)).map((knot, step) => [
        knot,
        shares[((side & 3) + 1 + step) % (columns + 1)],
      ]),
    differences: (isSecond) =>
      neighbours.flatMap((others, knot): Row[] =>
        isSecond && others.size > 0
          ? [[[knot, -others.size], ...[...others].map((other): Row[0] => [other, 1])]]
          : [...others]
              .filter((other) => other > knot)
              .map((other) => [
                [knot, -1],
                [other, 1],
              ]),
      ),
  };
}

export function profileOn(mesh: Mesh, sides: number[], knots: unknown): Profile {
  if (mesh.nodes.columns === 2) return planeProfile(mesh, sides, knots);
  if (knots !== undefined)
    throw invalidInput(
      `knots is for a plane body, but the mesh has ${mesh.nodes.columns} dimensions; leave it out`,
    );
  return nodalProfile(mesh, sides);
}

/** By default first differences, if there are any. */
export function penaltyAlong(profile: Profile, given: PenaltyInput | undefined): PenaltyInput {
  if (given !== undefined && typeof given !== 'string') return given;
  const name = checkChoice('penalty', given ?? 'first-difference', [
    'identity',
    'first-difference',
    'second-difference',
  ]);
  if (name === 'identity') return name;
  const rows = profile.points.rows > 1 ? profile.differences(name === 'second-difference') : [];
  if (rows.length > 0) return sparseOf(rows, profile.points.rows);
  if (given === undefined) return 'identity';
  throw invalidInput(
    `penalty is '${name}', but the hidden wall has too few knots in a row for it; use 'identity'`,
  );
}
