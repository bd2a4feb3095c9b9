// Meshes of intervals, triangles or tetrahedra, as plain data.
import type { Matrix, MatrixInput } from '../../common/shapes.js';

export interface Mesh {
  /** A column for each dimension. */
  nodes: Matrix;
  /** One node more than the dimension for each, counted from 0. */
  cells: Uint32Array;
  /** For each name or tag, the nodes of its facets: as many for each as the dimension. */
  boundaries: Record<string, Uint32Array>;
  /** For each name or tag, the numbers of its cells. */
  regions: Record<string, Uint32Array>;
}

/** Cells and facets may be flat, or have a row each. */
export interface MeshInput {
  nodes: MatrixInput;
  cells: ArrayLike<number> | MatrixInput;
  boundaries?: Record<string, ArrayLike<number> | MatrixInput>;
  regions?: Record<string, ArrayLike<number>>;
}
