// Halves every edge of a mesh of triangles.
import { withScope } from '../../../bindings/scope.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import { cellCount, MOST_CELLS, readMeshInput } from './check.js';
import { matchSides, neighboursOf } from './topology.js';
import type { Mesh, MeshInput } from './types.js';

/** For each triangle: its vertices, order − 1 along each side, and any in the middle. */
export function triangleUnknowns(
  mesh: Pick<Mesh, 'nodes' | 'cells'>,
  order: number,
): { unknowns: Int32Array; size: number } {
  const [neighbours, count] = [neighboursOf(mesh), cellCount(mesh)];
  return withScope((scope) => {
    const [cells, beyond] = [scope.resident(mesh.cells), scope.integersOf(neighbours)];
    const out = scope.integers((count * (order + 1) * (order + 2)) / 2);
    const size = scope.kernels.numberUnknowns(
      out.pointer,
      cells,
      beyond.pointer,
      count,
      mesh.nodes.rows,
      order,
    );
    return { unknowns: out.copy(), size };
  });
}

/** Of the six nodes of a triangle. */
const QUARTERS = [0, 5, 4, 5, 1, 3, 4, 3, 2, 3, 4, 5];

/** The nodes keep their numbers, and cell k becomes the cells 4k to 4k + 3. */
function refined(mesh: Mesh): Mesh {
  const count = cellCount(mesh);
  if (4 * count > MOST_CELLS)
    throw new WellposedError(
      'TOO_LARGE',
      `the mesh would have ${4 * count} cells; expected at most ${MOST_CELLS}`,
    );
  const { unknowns, size } = triangleUnknowns(mesh, 2);
  const [data, cells] = [new Float64Array(2 * size), new Uint32Array(12 * count)];
  data.set(mesh.nodes.data);
  for (let cell = 0; cell < count; cell++) {
    for (let side = 0; side < 3; side++) {
      const [from, to] = [unknowns[6 * cell + ((side + 1) % 3)], unknowns[6 * cell + ((side + 2) % 3)]];
      for (let axis = 0; axis < 2; axis++)
        data[2 * unknowns[6 * cell + 3 + side] + axis] = (data[2 * from + axis] + data[2 * to + axis]) / 2;
    }
    for (let index = 0; index < 12; index++) cells[12 * cell + index] = unknowns[6 * cell + QUARTERS[index]];
  }
  const names = Object.keys(mesh.boundaries);
  const halves = matchSides(mesh, Object.values(mesh.boundaries)).map((sides, group) => {
    const facets = mesh.boundaries[names[group]];
    return [...sides].flatMap((side, facet) => {
      const middle = unknowns[6 * (side >> 2) + 3 + (side & 3)];
      return side < 0 ? [] : [facets[2 * facet], middle, middle, facets[2 * facet + 1]];
    });
  });
  const quartered = (own: Uint32Array): Uint32Array =>
    new Uint32Array(4 * own.length).map((_, index) => 4 * own[index >> 2] + (index & 3));
  return {
    nodes: { rows: size, columns: 2, data },
    cells,
    boundaries: Object.fromEntries(names.map((name, group) => [name, new Uint32Array(halves[group])])),
    regions: Object.fromEntries(Object.entries(mesh.regions).map(([name, own]) => [name, quartered(own)])),
  };
}

export function requireTriangles(name: string, mesh: Mesh): Mesh {
  if (mesh.nodes.columns === 2) return mesh;
  throw invalidInput(
    `${name}.nodes has ${mesh.nodes.columns} columns; expected triangles in the plane, with 2`,
  );
}

/** Cuts each triangle in four. The nodes keep their numbers, and cell k becomes the cells 4k to 4k + 3. */
export const refineMesh = (mesh: MeshInput): Mesh =>
  refined(requireTriangles('mesh', readMeshInput('mesh', mesh)));
