// From a user's mesh to a sound one.
import { withScope } from '../../../bindings/scope.js';
import { formatShape, toDense, toMatrix } from '../../common/arrays.js';
import { checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { uploadFinite } from '../../common/upload.js';
import { toIndices, uploadIndices } from '../../numerics/sparse/input.js';
import type { Mesh, MeshInput } from './types.js';

/** A cell whose measure is below this share of its extent's has none. */
const FLATNESS = 1e-13;
/** The kernels pack a cell's number into 27 bits. */
export const MOST_CELLS = 0x4000000;

export const cellCount = ({ nodes, cells }: Pick<Mesh, 'nodes' | 'cells'>): number =>
  cells.length / (nodes.columns + 1);

const signed = (indices: Uint32Array | Int32Array): Int32Array =>
  new Int32Array(indices.buffer, indices.byteOffset, indices.length);
const unsigned = (indices: Int32Array): Uint32Array =>
  new Uint32Array(indices.buffer, indices.byteOffset, indices.length);

function readRows(name: string, given: unknown, width: number): Int32Array {
  const isPacked = given instanceof Uint32Array || given instanceof Int32Array;
  const shape = isPacked ? [given.length] : toDense(name, given).shape;
  if (shape.length > 1 && shape[1] !== 1 ? shape[1] !== width : shape[0] % width !== 0)
    throw invalidInput(
      `${name} has size ${formatShape(shape)}; expected ${width} nodes for each of its members`,
    );
  return isPacked ? signed(given) : toIndices(name, given);
}

function readGroups(
  name: string,
  given: unknown = {},
  width: number,
  extent: number,
): Record<string, Uint32Array> {
  if (!isRecord(given)) throw unexpected(name, given, 'an object with a field for each name');
  return Object.fromEntries(
    Object.entries(given).map(([key, members]) => {
      const own = readRows(`${name}.${key}`, members, width);
      return [
        key,
        withScope((scope) => unsigned(uploadIndices(scope, `${name}.${key}`, own, extent).copy())),
      ];
    }),
  );
}

/** A copy with its cells turned the right way out. `refuse` makes the error for a degenerate one. */
export function readMeshInput(name: string, given: unknown, refuse?: (cell: number) => Error): Mesh {
  const own = checkFields(name, given as MeshInput, ['nodes', 'cells', 'boundaries', 'regions']);
  const nodes = toMatrix(`${name}.nodes`, own.nodes);
  const dimension = nodes.columns;
  if (dimension > 3)
    throw invalidInput(
      `${name}.nodes is ${nodes.rows}×${dimension}; expected a row of 1 to 3 coordinates for each node`,
    );
  const listed = readRows(`${name}.cells`, own.cells, dimension + 1);
  const count = listed.length / (dimension + 1);
  if (count === 0 || count > MOST_CELLS)
    throw invalidInput(`${name} has ${count} cells; expected from 1 to ${MOST_CELLS}`);
  const cells = withScope((scope) => {
    const [places, uploaded] = [
      uploadFinite(scope, `${name}.nodes`, nodes.data, dimension),
      uploadIndices(scope, `${name}.cells`, listed, nodes.rows),
    ];
    const flat = scope.kernels.orientCells(
      uploaded.pointer,
      places.pointer,
      count,
      dimension,
      FLATNESS,
      scope.workspace(80),
    );
    if (flat < 0) return unsigned(uploaded.copy());
    throw (
      refuse?.(flat) ??
      invalidInput(
        `cell ${flat} of ${name} is degenerate: its nodes ${listed
          .subarray(flat * (dimension + 1))
          .subarray(0, dimension + 1)
          .join(', ')} enclose nothing; remove it`,
      )
    );
  });
  return {
    nodes: { ...nodes, data: nodes.data.slice() },
    cells,
    boundaries: readGroups(`${name}.boundaries`, own.boundaries, dimension, nodes.rows),
    regions: readGroups(`${name}.regions`, own.regions, 1, count),
  };
}

/** The nodes keep their order. A facet with a node that no cell has is dropped too. */
export function withoutUnusedNodes(mesh: Mesh): Mesh {
  const { rows, columns, data } = mesh.nodes;
  const numbers = new Int32Array(rows).fill(-1);
  for (const node of mesh.cells) numbers[node] = 0;
  let count = 0;
  const kept = new Float64Array(data.length);
  for (let node = 0; node < rows; node++) {
    if (numbers[node] < 0) continue;
    for (let axis = 0; axis < columns; axis++) kept[count * columns + axis] = data[node * columns + axis];
    numbers[node] = count++;
  }
  if (count === rows) return mesh;
  const renumbered = (nodes: Uint32Array): Uint32Array => nodes.map((node) => numbers[node]);
  const whole = (facets: Uint32Array): Uint32Array =>
    facets.filter((_, index) =>
      facets
        .subarray(index - (index % columns))
        .subarray(0, columns)
        .every((node) => numbers[node] >= 0),
    );
  return {
    nodes: { rows: count, columns, data: kept.slice(0, count * columns) },
    cells: renumbered(mesh.cells),
    boundaries: Object.fromEntries(
      Object.entries(mesh.boundaries).map(([key, facets]) => [key, renumbered(whole(facets))]),
    ),
    regions: mesh.regions,
  };
}

/** A mesh from your own arrays. It drops unused nodes, and turns clockwise cells round. */
export function createMesh(mesh: MeshInput): Mesh {
  return withoutUnusedNodes(readMeshInput('mesh', mesh));
}

/** The least and the greatest coordinate along each axis. */
export function boundsOf({ rows, columns, data }: Mesh['nodes']): [low: number, high: number][] {
  return Array.from({ length: columns }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < rows * columns; at += columns) {
      low = Math.min(low, data[at]);
      high = Math.max(high, data[at]);
    }
    return [low, high];
  });
}

export const widthOf = ({ nodes }: Pick<Mesh, 'nodes'>): number =>
  Math.max(...boundsOf(nodes).map(([low, high]) => high - low));
