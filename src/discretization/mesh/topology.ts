// How the cells of a mesh meet. A side of a cell is its facet opposite one vertex, and is written 4·cell + that vertex.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { suggestion } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { cellCount } from './check.js';
import type { Mesh } from './types.js';

type Cells = Pick<Mesh, 'nodes' | 'cells'>;

/** For each of `size` unknowns the cells that have it, as the kernels take them. */
export function incidenceOf(
  scope: Scope,
  unknowns: number,
  count: number,
  local: number,
  size: number,
): [starts: CoreArray<Int32Array>, members: number] {
  const [starts, members] = [scope.integers(size + 1), scope.workspace(4 * count * local)];
  scope.kernels.listIncidence(starts.pointer, members, unknowns, count, local, size);
  return [starts, members];
}

/** For each side, the side beyond it or −1. */
export function neighboursOf(mesh: Cells): Int32Array {
  return withScope((scope) => {
    const [cells, count, dimension] = [scope.resident(mesh.cells), cellCount(mesh), mesh.nodes.columns];
    const [starts, members] = incidenceOf(scope, cells, count, dimension + 1, mesh.nodes.rows);
    const out = scope.integers(mesh.cells.length);
    scope.kernels.findNeighbours(out.pointer, cells, count, dimension, starts.pointer, members);
    return out.copy();
  });
}

export function outerSides(mesh: Cells): number[] {
  const [neighbours, vertices] = [neighboursOf(mesh), mesh.nodes.columns + 1];
  const sides: number[] = [];
  for (let at = neighbours.indexOf(-1); at >= 0; at = neighbours.indexOf(-1, at + 1))
    sides.push(4 * Math.floor(at / vertices) + (at % vertices));
  return sides;
}

/** In a triangle, the body lies to the left of the way from the first to the second. */
export function nodesOfSide({ nodes: { columns }, cells }: Cells, side: number): number[] {
  const nodes: number[] = [];
  for (let step = 1; step <= columns; step++)
    nodes.push(cells[(side >> 2) * (columns + 1) + (((side & 3) + step) % (columns + 1))]);
  return nodes;
}

/** For each list of facets. */
export function matchSides(mesh: Cells, groups: readonly Uint32Array[]): Int32Array[] {
  return withScope((scope) => {
    const [cells, dimension] = [scope.resident(mesh.cells), mesh.nodes.columns];
    const [starts, members] = incidenceOf(scope, cells, cellCount(mesh), dimension + 1, mesh.nodes.rows);
    return groups.map((facets) => {
      const out = scope.integers(facets.length / dimension);
      scope.kernels.matchFacets(
        out.pointer,
        scope.integersOf(facets).pointer,
        out.length,
        cells,
        dimension,
        starts.pointer,
        members,
      );
      return out.copy();
    });
  });
}

/** The sides of each of some named boundaries. `field` is where the user gave the names. */
export function sidesNamed(mesh: Mesh, field: string, names: readonly unknown[]): number[][] {
  const known = Object.keys(mesh.boundaries);
  const groups = names.map((name) => {
    if (typeof name !== 'string' && typeof name !== 'number')
      throw unexpected(field, name, 'the name of a boundary of the mesh');
    if (!known.includes(String(name)))
      throw invalidInput(
        `${field} has '${name}', which names no boundary of the mesh; ${known.length > 0 ? suggestion(String(name), known) : 'it has none with a name'}`,
      );
    if (mesh.boundaries[name].length === 0)
      throw invalidInput(`${field} has '${name}', which is empty in the mesh; leave it out`);
    return mesh.boundaries[name];
  });
  return (groups.length > 0 ? matchSides(mesh, groups) : []).map((sides, index) => {
    const stray = sides.indexOf(-1);
    if (stray >= 0)
      throw invalidInput(
        `facet ${stray} of the boundary '${String(names[index])}' belongs to no cell; check its nodes`,
      );
    return [...new Set(sides)];
  });
}

/** The facets of the outer sides, grouped by the name that each is given. */
export function nameOuterSides(mesh: Cells, nameOf: (nodes: number[]) => string): Mesh['boundaries'] {
  const groups = new Map<string, number[]>();
  for (const side of outerSides(mesh)) {
    const nodes = nodesOfSide(mesh, side);
    const name = nameOf(nodes);
    groups
      .set(name, groups.get(name) ?? [])
      .get(name)
      ?.push(...nodes);
  }
  return Object.fromEntries([...groups].map(([name, nodes]) => [name, new Uint32Array(nodes)]));
}
