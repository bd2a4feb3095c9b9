// Sides of triangles, joined into runs along which the body lies to the left, with the distance along them.
import { between, distanceBetween } from '../geometry/points.js';
import type { Point } from '../geometry/types.js';
import { nodesOfSide } from '../mesh/topology.js';
import type { Mesh } from '../mesh/types.js';

export interface Edge {
  side: number;
  nodes: number[];
  ends: Point[];
  /** The distance of its start. */
  from: number;
  length: number;
  run: number;
}

export interface PathPlace {
  edge: Edge;
  share: number;
  position: number;
  /** From the point that was asked for. */
  distance: number;
}

export class BoundaryPath {
  readonly edges: Edge[] = [];
  readonly runs: { from: number; length: number; isClosed: boolean }[] = [];
  readonly length: number = 0;

  /** Open runs come first. Runs are in the order of their first nodes, and a closed one starts at its lowest node. */
  constructor(mesh: Pick<Mesh, 'nodes' | 'cells'>, sides: readonly number[]) {
    const { data } = mesh.nodes;
    const all = sides
      .map((side) => ({ side, nodes: nodesOfSide(mesh, side) }))
      .sort((a, b) => a.nodes[0] - b.nodes[0]);
    const [leaving, entered, left] = [
      new Map(all.map((edge) => [edge.nodes[0], edge])),
      new Set(all.map(({ nodes }) => nodes[1])),
      new Set(all),
    ];
    for (const first of [...all.filter(({ nodes }) => !entered.has(nodes[0])), ...all]) {
      const from = this.length;
      for (
        let edge: typeof first | undefined = first;
        edge && left.delete(edge);
        edge = leaving.get(edge.nodes[1])
      ) {
        const ends = edge.nodes.map((node): Point => [data[2 * node], data[2 * node + 1]]);
        const length = distanceBetween(ends[0], ends[1]);
        this.edges.push({
          side: edge.side,
          nodes: edge.nodes,
          ends,
          from: this.length,
          length,
          run: this.runs.length,
        });
        this.length += length;
      }
      if (this.length > from)
        this.runs.push({
          from,
          length: this.length - from,
          isClosed: this.edges[this.edges.length - 1].nodes[1] === first.nodes[0],
        });
    }
  }

  nearest(point: readonly number[]): PathPlace {
    let [best, bestShare, least] = [this.edges[0], 0, Infinity];
    for (const edge of this.edges) {
      const { ends, length } = edge;
      const x = point[0] - ends[0][0];
      const y = point[1] - ends[0][1];
      if (Math.abs(x) + Math.abs(y) > 1.5 * (length + least)) continue;
      const dx = ends[1][0] - ends[0][0];
      const dy = ends[1][1] - ends[0][1];
      const share = Math.min(Math.max((x * dx + y * dy) / length / length, 0), 1);
      const distance = Math.sqrt((x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy));
      if (distance >= least) continue;
      best = edge;
      bestShare = share;
      least = distance;
    }
    return { edge: best, share: bestShare, position: best.from + bestShare * best.length, distance: least };
  }

  placeAt(position: number): PathPlace {
    const edge = this.edges.findLast(({ from }) => from <= position) ?? this.edges[0];
    return { edge, share: (position - edge.from) / edge.length, position, distance: 0 };
  }

  pointAt(position: number): Point {
    const { edge, share } = this.placeAt(position);
    return between(edge.ends[0], edge.ends[1], share);
  }

  /** A point of a curve lies off its chord by a share of the chord's length. */
  static isOn({ edge, distance }: PathPlace): boolean {
    return distance <= 0.2 * edge.length;
  }
}
