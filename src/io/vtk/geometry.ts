// Meshes, point clouds and pixel grids as the points and cells of a VTK unstructured grid.
import { formatShape, sizeOf, toDense, toFlat, toMatrix } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { readMeshInput } from '../../discretization/mesh/check.js';
import { tooLarge } from '../limits.js';

export interface Geometry {
  /** Three coordinates for each point. */
  points: Float64Array;
  /** `corners` point numbers for each cell. */
  connectivity: Int32Array;
  corners: number;
  /** VTK's number for the kind of cell. */
  cellType: number;
  /** The shapes in which the points and the cells are laid out. */
  pointShape: number[];
  cellShape: number[];
}

const [VERTEX, LINE, TRIANGLE, QUAD, TETRAHEDRON, HEXAHEDRON] = [1, 3, 5, 9, 10, 12];
/** A voxel takes about 90 bytes of file. */
const MOST_PIXELS = 0x1000000;

/** Rows of up to three numbers, filled up with zeros. */
export function inSpace({ rows, columns, data }: Matrix): Float64Array {
  const padded = new Float64Array(3 * rows);
  for (let row = 0; row < rows; row++)
    for (let axis = 0; axis < columns; axis++) padded[3 * row + axis] = data[row * columns + axis];
  return padded;
}

export function meshGeometry(mesh: unknown): Geometry {
  const { nodes, cells } = readMeshInput('mesh', mesh);
  const corners = nodes.columns + 1;
  return {
    points: inSpace(nodes),
    connectivity: new Int32Array(cells),
    corners,
    cellType: [LINE, TRIANGLE, TETRAHEDRON][nodes.columns - 1],
    pointShape: [nodes.rows],
    cellShape: [cells.length / corners],
  };
}

export function cloudGeometry(given: unknown): Geometry {
  const points = toMatrix('points', given);
  const { rows, columns, data } = points;
  if (columns > 3)
    throw invalidInput(`points is ${rows}×${columns}; expected a row of 1 to 3 coordinates for each`);
  const wrong = data.findIndex((value) => !Number.isFinite(value));
  if (wrong >= 0)
    throw invalidInput(
      `points[${Math.floor(wrong / columns)}] has the coordinate ${data[wrong]}; expected a finite one`,
    );
  const connectivity = new Int32Array(rows).map((_, index) => index);
  return {
    points: inSpace(points),
    connectivity,
    corners: 1,
    cellType: VERTEX,
    pointShape: [rows],
    cellShape: [rows],
  };
}

/** The low and high edge along x, y and z. By default a pixel is one unit wide. */
function readExtent(extent: unknown, counts: number[]): number[][] {
  if (extent === undefined) return counts.map((count) => [0, count]);
  const edges = toFlat('extent', extent, 2 * counts.length);
  return counts.map((_, axis) => {
    const [low, high] = edges.subarray(2 * axis);
    if (Number.isFinite(high - low) && low < high) return [low, high];
    throw invalidInput(
      `extent runs from ${low} to ${high} along ${'xyz'[axis]}; expected finite edges, the lower first`,
    );
  });
}

/** A cell for each pixel, in the image's own order: row 0 is at the top, and page 0 at the lowest z. */
export function imageGeometry(image: unknown, extent: unknown): Geometry {
  const { shape, data } = toDense('image', image);
  if (data.length === 0 || shape.length < 2 || shape.length > 3)
    throw invalidInput(
      `image has size ${formatShape(shape)}; expected [rows, columns] or [pages, rows, columns]`,
    );
  if (data.length > MOST_PIXELS)
    throw tooLarge(
      `image has ${data.length} pixels; expected at most ${MOST_PIXELS}, or use writeTiff, which ParaView reads too`,
    );
  const [columns, rows, pages = 0] = shape.toReversed();
  const [[left, right], [bottom, top], [front, back] = [0, 0]] = readExtent(extent, shape.toReversed());
  const pointShape = shape.map((count) => count + 1);
  const [rowStep, pageStep] = [columns + 1, (rows + 1) * (columns + 1)];
  const points = new Float64Array(3 * sizeOf(pointShape));
  for (let point = 0; 3 * point < points.length; point++) {
    points[3 * point] = left + (right - left) * ((point % rowStep) / columns);
    points[3 * point + 1] = top - (top - bottom) * (Math.floor((point % pageStep) / rowStep) / rows);
    points[3 * point + 2] = front + (back - front) * (Math.floor(point / pageStep) / Math.max(1, pages));
  }
  // Anticlockwise from the bottom left corner, and then the same on the next page.
  const face = [rowStep, rowStep + 1, 1, 0];
  const offsets = pages > 0 ? [...face, ...face.map((offset) => offset + pageStep)] : face;
  const corners = offsets.length;
  const connectivity = new Int32Array(corners * data.length);
  for (let cell = 0; cell < data.length; cell++) {
    const line = Math.floor(cell / columns);
    const topLeft = Math.floor(line / rows) * pageStep + (line % rows) * rowStep + (cell % columns);
    for (let corner = 0; corner < corners; corner++)
      connectivity[cell * corners + corner] = topLeft + offsets[corner];
  }
  return {
    points,
    connectivity,
    corners,
    cellType: pages > 0 ? HEXAHEDRON : QUAD,
    pointShape,
    cellShape: shape,
  };
}
