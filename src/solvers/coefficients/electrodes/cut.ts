// Puts nodes at the ends of electrodes that are given by places and widths, so that each is made of whole edges.
import { invalidInput, rounded } from '../../../common/errors.js';
import { BoundaryPath, type Edge } from '../../../discretization/fem/path.js';
import { between } from '../../../discretization/geometry/points.js';
import { outerSides } from '../../../discretization/mesh/topology.js';
import type { Mesh } from '../../../discretization/mesh/types.js';
import { type PlacedElectrode, strayElectrode } from '../../../discretization/sensors/electrode-places.js';

/** What was added to a mesh, after its own nodes and cells. */
export interface Additions {
  /** Each lies at a share of the way between two nodes. */
  nodes: { ends: number[]; share: number }[];
  /** The cell that each was cut from. */
  cells: number[];
}

/** An end this near a node, as a share of the edge and of the electrode, is at that node. */
const SNAP = 0.01;
/** A middle may lie off the boundary by this share of its electrode's width. */
const OFF_WALL = 0.25;

/** An electrode along the path. `offsetOf` is how far round its loop a position lies beyond its start. */
function spanOf(
  path: BoundaryPath,
  { point, width }: PlacedElectrode,
  index: number,
): { run: number; width: number; ends: number[]; offsetOf(position: number): number } {
  const place = path.nearest(point);
  if (!BoundaryPath.isOn(place) && place.distance > OFF_WALL * width)
    throw strayElectrode(index, rounded(place.distance));
  const { run } = place.edge;
  const { from, length } = path.runs[run];
  if (width > length || width < 1e-6 * place.edge.length)
    throw invalidInput(
      `electrode ${index} has the width ${width}, on a wall of length ${rounded(length)}; check the units`,
    );
  const wrapped = (distance: number): number => distance - length * Math.floor(distance / length);
  const start = place.position - width / 2;
  return {
    run,
    width,
    ends: [start, start + width].map((end) => from + wrapped(end - from)),
    offsetOf: (position) => wrapped(position - start),
  };
}

/** The mesh keeps the numbers of its nodes and cells, but not its names. `facets` are those of each electrode. */
export function cutAtElectrodes(
  mesh: Mesh,
  places: readonly PlacedElectrode[],
): { mesh: Mesh; facets: Uint32Array[]; added: Additions } {
  const path = new BoundaryPath(mesh, outerSides(mesh));
  const spans = places.map((place, index) => spanOf(path, place, index));
  const cuts = new Map<Edge, number[]>();
  for (const { ends, width } of spans) {
    for (const { edge, share } of ends.map((end) => path.placeAt(end))) {
      const [shares, reach] = [cuts.get(edge) ?? [], SNAP * Math.min(1, width / edge.length)];
      if ([0, 1, ...shares].every((other) => Math.abs(other - share) > reach))
        cuts.set(edge, [...shares, share]);
    }
  }

  const [coordinates, cells] = [Array.from(mesh.nodes.data), Array.from(mesh.cells)];
  const added: Additions = { nodes: [], cells: [] };
  const family = new Map<number, number[]>();
  /** Halves the part of a cell that has this edge. A corner's cell may have been cut from its other side. */
  const split = (parent: number, start: number, end: number, middle: number): void => {
    const parts = family.get(parent) ?? [parent];
    const [first] = parts
      .map((cell) => 3 * cell)
      .filter((at) => [start, end].every((node) => cells.slice(at, at + 3).includes(node)));
    const own = cells.slice(first, first + 3);
    family.set(parent, [...parts, cells.length / 3]);
    added.cells.push(parent);
    cells[first + own.indexOf(end)] = middle;
    cells.push(...own.map((node) => (node === start ? middle : node)));
  };
  const facets = spans.map((): number[] => []);
  for (const edge of path.edges) {
    let [start, before] = [edge.nodes[0], 0];
    for (const share of [...(cuts.get(edge) ?? []).sort((a, b) => a - b), 1]) {
      const end =
        share < 1 ? coordinates.push(...between(edge.ends[0], edge.ends[1], share)) / 2 - 1 : edge.nodes[1];
      if (share < 1) {
        added.nodes.push({ ends: edge.nodes, share });
        split(edge.side >> 2, start, edge.nodes[1], end);
      }
      const middle = edge.from + ((before + share) / 2) * edge.length;
      spans.forEach(({ run, width, offsetOf }, index) => {
        if (run === edge.run && offsetOf(middle) < width) facets[index].push(start, end);
      });
      [start, before] = [end, share];
    }
  }
  return {
    mesh: {
      nodes: { rows: coordinates.length / 2, columns: 2, data: new Float64Array(coordinates) },
      cells: new Uint32Array(cells),
      boundaries: {},
      regions: {},
    },
    facets: facets.map((nodes) => new Uint32Array(nodes)),
    added,
  };
}
