// Meshes on regular grids.
import { toMatrix, withNumericFlags } from '../../common/arrays.js';
import { checkFields, checkInteger, checkNumber, checkPositive } from '../../common/checks.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import type { MatrixInput } from '../../common/shapes.js';
import { toFiniteVector } from '../../common/upload.js';
import { MOST_CELLS, readMeshInput, withoutUnusedNodes } from './check.js';
import { nameOuterSides } from './topology.js';
import type { Mesh } from './types.js';

export interface BlockOptions<Corner> {
  /** Opposite corners. By default 0 and 1 along each axis. */
  from?: Corner;
  to?: Corner;
  /** Along every axis, or along each. */
  divisions: number | Corner;
}

export interface MaskOptions {
  /** Default 1. */
  pixelSize?: number;
  /** Of the whole image. By default the origin. */
  center?: ArrayLike<number>;
}

/** The orders in which a path from one corner of a block to the opposite one can take the axes. Each path is a cell. */
const PATHS = [
  [[0]],
  [
    [0, 1],
    [1, 0],
  ],
  [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ],
];
const FACES = [
  ['left', 'right'],
  ['left', 'right', 'bottom', 'top'],
  ['left', 'right', 'front', 'back', 'bottom', 'top'],
];

/** Without boundaries. `isKept` gets the number of a block. */
function gridMesh(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  divisions: number[],
  isKept?: (block: number) => boolean,
): Mesh {
  const dimension = divisions.length;
  const paths = PATHS[dimension - 1];
  const blocks = divisions.reduce((all, count) => all * count);
  if (blocks * paths.length > MOST_CELLS)
    throw new WellposedError(
      'TOO_LARGE',
      `the mesh would have ${blocks * paths.length} cells; expected at most ${MOST_CELLS}`,
    );
  const strides = [1];
  for (const count of divisions) strides.push(strides[strides.length - 1] * (count + 1));
  const rows = strides[dimension];
  const data = new Float64Array(rows * dimension);
  for (let node = 0; node < rows; node++) {
    for (let axis = 0; axis < dimension; axis++) {
      const share = (Math.floor(node / strides[axis]) % (divisions[axis] + 1)) / divisions[axis];
      data[node * dimension + axis] = (1 - share) * from[axis] + share * to[axis];
    }
  }
  const offsets = paths.flatMap((path) => [
    0,
    ...path.map((_, step) => path.slice(0, step + 1).reduce((sum, axis) => sum + strides[axis], 0)),
  ]);
  const cells = new Uint32Array(blocks * offsets.length);
  let count = 0;
  for (let block = 0; block < blocks; block++) {
    if (isKept && !isKept(block)) continue;
    let corner = 0;
    for (let axis = 0, rest = block; axis < dimension; rest = Math.floor(rest / divisions[axis++]))
      corner += strides[axis] * (rest % divisions[axis]);
    for (const offset of offsets) cells[count++] = corner + offset;
  }
  return readMeshInput('mesh', {
    nodes: { rows, columns: dimension, data },
    cells: cells.subarray(0, count),
  });
}

function blockMesh(dimension: number, options: BlockOptions<number | ArrayLike<number>>): Mesh {
  const given = checkFields('options', options, ['from', 'to', 'divisions']);
  const along = (name: string, value: unknown): number[] =>
    typeof value === 'object'
      ? [...toFiniteVector(name, value, dimension)]
      : new Array<number>(dimension).fill(checkNumber(name, value));
  const [from, to] = [along('from', given.from ?? 0), along('to', given.to ?? 1)];
  if (to.some((end, axis) => end <= from[axis]))
    throw invalidInput(
      `to is ${to.join(', ')}; expected it beyond from, ${from.join(', ')}, along every axis`,
    );
  const mesh = gridMesh(
    from,
    to,
    along('divisions', given.divisions).map((count) => checkInteger('divisions', count, 1)),
  );
  const { data } = mesh.nodes;
  const faceOf = (nodes: number[]): string =>
    FACES[dimension - 1].find((_, face) =>
      nodes.every((node) => data[node * dimension + (face >> 1)] === (face & 1 ? to : from)[face >> 1]),
    ) as string;
  return { ...mesh, boundaries: nameOuterSides(mesh, faceOf) };
}

/** Its boundaries are `left` and `right`. */
export const intervalMesh = (options: BlockOptions<number>): Mesh => blockMesh(1, options);

/** Rectangles cut in two. Its boundaries are `left`, `right`, `bottom` and `top`. */
export const rectangleMesh = (options: BlockOptions<ArrayLike<number>>): Mesh => blockMesh(2, options);

/** Blocks cut in six. Its boundaries along x, y and z are `left` and `right`, `front` and `back`, `bottom` and `top`. */
export const boxMesh = (options: BlockOptions<ArrayLike<number>>): Mesh => blockMesh(3, options);

/** Two triangles for each pixel that is not 0, false or NaN. Row 0 is the top, and the boundary is called `boundary`. */
export function maskMesh(
  mask: MatrixInput | readonly (readonly boolean[])[],
  options: MaskOptions = {},
): Mesh {
  const { pixelSize = 1, center = [0, 0] } = checkFields('options', options, ['pixelSize', 'center']);
  const { rows, columns, data } = toMatrix('mask', withNumericFlags(mask));
  if (!data.some(Boolean)) throw invalidInput('mask has no pixel that is set; expected 1 within the body');
  const [size, [x, y]] = [
    checkPositive('options.pixelSize', pixelSize),
    toFiniteVector('options.center', center, 2),
  ];
  const [from, to] = [-size / 2, size / 2].map((half) => [x + half * columns, y + half * rows]);
  const isSet = (block: number): boolean =>
    Boolean(data[(rows - 1 - Math.floor(block / columns)) * columns + (block % columns)]);
  const mesh = withoutUnusedNodes(gridMesh(from, to, [columns, rows], isSet));
  return { ...mesh, boundaries: nameOuterSides(mesh, () => 'boundary') };
}
