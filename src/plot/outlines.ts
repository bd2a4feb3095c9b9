// The boundaries of shapes and meshes, as they appear in a plane.
import { isRecord } from '../common/checks.js';
import type { Matrix } from '../common/shapes.js';
import type { Outline } from '../discretization/geometry/outline.js';
import { chainOf } from '../discretization/geometry/pieces.js';
import { readCurve } from '../discretization/geometry/read-curve.js';
import { isBody, outlineOf, readRegion } from '../discretization/geometry/read-region.js';
import type { Region } from '../discretization/geometry/region.js';
import type { Mesh } from '../discretization/mesh/types.js';
import { nodesOfSide, outerSides } from '../discretization/mesh/topology.js';
import { cos, sin } from '../numerics/elementary.js';
import type { Trace } from './chart/viewport.js';

/** A plane in space: the axes that run across it and up it, and the third coordinate. */
export interface Section {
  axes: [across: number, up: number];
  at: number;
}

export interface Silhouette {
  /** An odd count of them holds the shape. */
  rings: Trace[];
  edges: Trace[];
}

const STEPS = 360;

const traceOf = (points: readonly { x: number; y: number }[]): Trace => ({
  x: points.map(({ x }) => x),
  y: points.map(({ y }) => y),
});

export const columnOf = ({ rows, columns, data }: Matrix, column: number): Float64Array =>
  new Float64Array(rows).map((_, row) => data[row * columns + column]);

/** A circle wherever a profile passes the height z. */
function levelSection({ vertices }: Outline, z: number): Trace[] {
  return vertices.slice(1).flatMap((to, index) => {
    const from = vertices[index];
    if (from.y <= z === to.y <= z) return [];
    const radius = from.x + ((z - from.y) / (to.y - from.y)) * (to.x - from.x);
    const angles = Array.from({ length: STEPS + 1 }, (_, step) => (2 * Math.PI * step) / STEPS);
    return { x: angles.map((angle) => radius * cos(angle)), y: angles.map((angle) => radius * sin(angle)) };
  });
}

/** The two halves of the cut by an upright plane at `distance` from the axis. */
function uprightSection(outline: Outline, distance: number): Silhouette {
  const steps = Array.from({ length: distance === 0 ? 0 : 4 * STEPS }, (_, step) => step / (4 * STEPS));
  const points = [...outline.vertices, ...steps.map((t) => ({ ...outline.at(t), t }))].sort(
    (a, b) => a.t - b.t,
  );
  const y = points.map((point) => point.y);
  const x = points.map(({ x: r }) => Math.sqrt(Math.max(0, r * r - distance * distance)));
  // Where the profile is nearer to the axis than the plane is, the halves meet without an edge.
  const edge = x.map((place, at) => (place > 0 || x[at - 1] > 0 || x[at + 1] > 0 ? place : NaN));
  const mirrored = (half: number[]): Trace[] =>
    [half, half.map((place) => -place)].map((own) => ({ x: own, y }));
  return { rings: mirrored(x), edges: mirrored(edge) };
}

export function silhouetteOf({ dimension, outlines, loops }: Region, { axes, at }: Section): Silhouette {
  if (dimension === 2) {
    const [rings, edges] = [outlines, loops].map((list) => list.map(({ vertices }) => traceOf(vertices)));
    return { rings, edges };
  }
  if (axes[1] === 1) {
    const rings = outlines.flatMap((outline) => levelSection(outline, at));
    return { rings, edges: rings };
  }
  const halves = outlines.map((outline) => uprightSection(outline, at));
  return { rings: halves.flatMap(({ rings }) => rings), edges: halves.flatMap(({ edges }) => edges) };
}

/** A curve, which may be open, a domain, a body, or a list of these. */
export function edgesOf(name: string, shape: unknown, isInList = false): Trace[] {
  if (Array.isArray(shape) && !isInList && isRecord(shape[0]))
    return Array.from(shape, (own, index) => edgesOf(`${name}[${index}]`, own, true)).flat();
  if (isBody(shape) || (isRecord(shape) && ('outer' in shape || 'holes' in shape)))
    return silhouetteOf(readRegion(name, shape, false, true), { axes: [0, 2], at: 0 }).edges;
  return [traceOf(outlineOf(name, chainOf(name, readCurve(name, shape))).vertices)];
}

/** The closed loops round a mesh of triangles. */
export function loopsOf(mesh: Pick<Mesh, 'nodes' | 'cells'>): Trace[] {
  const onward = new Map<number, number[]>();
  for (const side of outerSides(mesh)) {
    const [from, to] = nodesOfSide(mesh, side);
    onward.set(from, [...(onward.get(from) ?? []), to]);
  }
  const { data } = mesh.nodes;
  const loops: Trace[] = [];
  for (const start of onward.keys()) {
    const nodes: number[] = [];
    for (let node: number | undefined = start; node !== undefined; node = onward.get(node)?.pop())
      nodes.push(node);
    if (nodes.length > 1)
      loops.push(traceOf(nodes.map((node) => ({ x: data[2 * node], y: data[2 * node + 1] }))));
  }
  return loops;
}
