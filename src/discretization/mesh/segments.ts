// The boundary of a mesh in the making: segments along the domain's curves, which are split as the refinement asks.
import type { Region } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import { boundsOf } from './check.js';

/** From the parameter `from` of a loop to `to`. */
export interface Segment {
  loop: number;
  from: number;
  to: number;
  start: number;
  end: number;
  tag: string | undefined;
}

/** The most that a curve turns along a segment, as the sag over the length: a sixtieth of a circle. */
const SAG = 0.0131;
/** Below this angle within the body a corner is sharp. */
const SHARP = 1.1;
const DEEPEST_HALVING = 40;

export class Segments {
  /** x and y of all the vertices so far. */
  readonly coordinates: number[] = [];
  list: Segment[] = [];
  /** For a vertex that was placed round a sharp corner, that corner. */
  readonly shells = new Map<number, number>();
  private readonly sharp = new Set<number>();

  /** `sizeAt` is the longest edge wanted at a point. */
  constructor(
    readonly region: Region,
    private readonly sizeAt: (point: Point) => number,
  ) {
    region.loops.forEach((outline, loop) => {
      const joints = outline
        .joints()
        .filter(
          ({ turn, before, after }, index) =>
            index === 0 || Math.abs(turn) > 1e-6 || before.tag !== after.tag,
        );
      const vertices = joints.map(({ after: { x, y }, turn }) => {
        const vertex = this.add([x, y]);
        if (turn > Math.PI - SHARP) this.sharp.add(vertex);
        return vertex;
      });
      joints.forEach(({ t, after: { tag } }, index) =>
        this.divide({
          loop,
          from: t,
          to: joints[index + 1]?.t ?? 1,
          start: vertices[index],
          end: vertices[(index + 1) % joints.length],
          tag,
        }),
      );
    });
  }

  add([x, y]: Point): number {
    return this.coordinates.push(x, y) / 2 - 1;
  }

  distance(first: number, second: number): number {
    const { coordinates } = this;
    const x = coordinates[2 * first] - coordinates[2 * second];
    const y = coordinates[2 * first + 1] - coordinates[2 * second + 1];
    return Math.sqrt(x * x + y * y);
  }

  /** Next to a sharp corner it is split at a power of two from that, so that its two sides stop splitting each other. */
  split(segment: Segment): [Segment, Segment] {
    const { from, to, start, end } = segment;
    const corner = [start, end].find((vertex) => this.sharp.has(vertex));
    const length = this.distance(start, end);
    let share = 0.5;
    if (corner !== undefined) {
      let radius = this.region.size;
      while (radius > (2 * length) / 3) radius /= 2;
      share = corner === start ? radius / length : 1 - radius / length;
    }
    const t = from + share * (to - from);
    const middle = this.add(this.pointAt(segment, t));
    const shell = corner ?? this.shells.get(start) ?? this.shells.get(end);
    if (shell !== undefined) this.shells.set(middle, shell);
    return [
      { ...segment, to: t, end: middle },
      { ...segment, from: t, start: middle },
    ];
  }

  get bounds(): [low: number, high: number][] {
    const data = new Float64Array(this.coordinates);
    return boundsOf({ rows: data.length / 2, columns: 2, data });
  }

  private pointAt({ loop }: Segment, t: number): Point {
    const { x, y } = this.region.loops[loop].at(t);
    return [x, y];
  }

  /** Evenly by the local size, which falls where the curve bends. */
  private divide(whole: Segment): void {
    const marks = [{ t: whole.from, count: 0 }];
    const follow = (from: number, first: Point, to: number, last: Point, depth: number): void => {
      const [t, middle] = [(from + to) / 2, this.pointAt(whole, (from + to) / 2)];
      const [x, y] = [last[0] - first[0], last[1] - first[1]];
      const length = Math.sqrt(x * x + y * y);
      const sag = Math.abs(x * (middle[1] - first[1]) - y * (middle[0] - first[0])) / length / length;
      const count = Math.max(length / this.sizeAt(middle), sag / SAG);
      if ((count <= 0.5 && depth > 2) || depth === DEEPEST_HALVING)
        marks.push({ t: to, count: marks[marks.length - 1].count + count });
      else {
        follow(from, first, t, middle, depth + 1);
        follow(t, middle, to, last, depth + 1);
      }
    };
    follow(whole.from, this.pointAt(whole, whole.from), whole.to, this.pointAt(whole, whole.to), 0);
    const total = marks[marks.length - 1].count;
    const pieces = Math.max(1, Math.floor(total + 0.97));
    let [from, start, mark] = [whole.from, whole.start, 1];
    for (let piece = 1; piece < pieces; piece++) {
      const wanted = (piece * total) / pieces;
      while (marks[mark].count < wanted) mark++;
      const [before, after] = [marks[mark - 1], marks[mark]];
      const to = before.t + ((wanted - before.count) / (after.count - before.count)) * (after.t - before.t);
      const end = this.add(this.pointAt(whole, to));
      const shell = [whole.start, whole.end].find(
        (vertex, side) =>
          this.sharp.has(vertex) && (side === 1 || 2 * piece <= pieces || !this.sharp.has(whole.end)),
      );
      if (shell !== undefined) this.shells.set(end, shell);
      this.list.push({ ...whole, from, to, start, end });
      [from, start] = [to, end];
    }
    this.list.push({ ...whole, from, start });
  }
}
