// A polygon that takes the place of the hidden wall, between its fixed ends or all round.
import { type HiddenArc, type Layout, type Singularity } from '../../../discretization/bem/layout.js';
import { type Element, gradedShares, meshOf, type Resolution } from '../../../discretization/bem/mesh.js';
import { MovingMesh, type Pull } from '../../../discretization/bem/moving-mesh.js';
import { stationAt } from '../../../discretization/bem/wall-functions.js';
import { between, distanceBetween } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { sumOf } from '../../../numerics/lists.js';

export type Frozen = readonly (readonly [boolean, boolean])[];

/** The unknowns are the moves of the coordinates that are not frozen. */
export class Chain {
  readonly arc: HiddenArc;
  /** The vertex and the axis of each unknown. */
  readonly coordinates: [vertex: number, axis: number][];

  /** The vertices run as the hidden wall's parameter does. */
  constructor(
    readonly layout: Layout,
    readonly vertices: readonly Point[],
    frozen?: Frozen,
  ) {
    [this.arc] = layout.hidden;
    this.coordinates = vertices.flatMap((_, vertex) =>
      [0, 1].filter((axis) => !frozen?.[vertex][axis]).map((axis): [number, number] => [vertex, axis]),
    );
  }

  verticesAt(x: ArrayLike<number>): Point[] {
    const moved = this.vertices.map(([first, second]): [number, number] => [first, second]);
    this.coordinates.forEach(([vertex, axis], unknown) => (moved[vertex][axis] += x[unknown]));
    return moved;
  }

  /** The vertices with the fixed ends, or with the first one again. */
  cornersOf(vertices: readonly Point[]): Point[] {
    const { loop, from, to, isClosed } = this.arc;
    const [start, end] = [from, to].map((t) => stationAt(this.layout.walls, loop, t).point);
    return isClosed ? [...vertices, vertices[0]] : [start, ...vertices, end];
  }

  edgeLengths(vertices: readonly Point[]): number[] {
    const corners = this.cornersOf(vertices);
    return corners.slice(1).map((corner, edge) => distanceBetween(corners[edge], corner));
  }

  /** Each edge keeps its count of elements as it moves, so none is taken to be shorter than their mean. */
  meshAt(resolution: Resolution, grading: Singularity): MovingMesh {
    const { layout, arc, vertices } = this;
    const all = meshOf(layout, resolution);
    const [first, last] = [
      all.findIndex(({ span }) => span === arc.spans[0]),
      all.findLastIndex(({ span }) => span === arc.spans.at(-1)),
    ];
    const corners = this.cornersOf(vertices);
    if (!arc.isClosed) [corners[0], corners[corners.length - 1]] = [all[first].start, all[last].end];
    const lengths = this.edgeLengths(vertices);
    const total = sumOf(lengths);
    const unknownsOf = (corner: number): number[] => {
      const own = arc.isClosed ? corner % vertices.length : corner - 1;
      return [...this.coordinates.keys()].filter((unknown) => this.coordinates[unknown][0] === own);
    };
    const pullsOf = (unknowns: number[], share: number): Pull[] =>
      unknowns.map((unknown) => [unknown, this.coordinates[unknown][1] ? [0, share] : [share, 0]]);

    const [elements, pulls]: [Element[], Pull[][]] = [[], []];
    let passed = 0;
    lengths.forEach((length, edge) => {
      const shares = gradedShares(Math.max(length, total / lengths.length), [grading, grading], resolution);
      const [behind, ahead] = [unknownsOf(edge), unknownsOf(edge + 1)];
      shares.slice(1).forEach((next, index) => {
        // It takes the condition of the undamaged wall at the same share of the way.
        const { span, t } = layout.spanAt(
          arc.loop,
          arc.from + ((arc.to - arc.from) * (passed + (length * (shares[index] + next)) / 2)) / total,
        );
        const [start, end] = [shares[index], next].map((share) =>
          between(corners[edge], corners[edge + 1], share),
        );
        elements.push({ span, from: t, to: t, start, end });
        pulls.push(pullsOf(behind, 1 - shares[index]).concat(pullsOf(ahead, shares[index])));
      });
      passed += length;
    });
    const onward = [...all.slice(last + 1), ...all.slice(0, last + 1)];
    const fixed = [
      ...onward.filter(({ span }) => span.loop === arc.loop && !span.isHidden),
      ...all.filter(({ span }) => span.loop !== arc.loop),
    ];
    return new MovingMesh(layout, [...elements, ...fixed], {
      unknowns: this.coordinates.length,
      pulls: [...pulls, ...fixed.map(() => [])],
    });
  }
}
