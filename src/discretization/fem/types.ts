// Data on a mesh, and the fields that finite elements give.
import type { Matrix, MatrixInput, VectorInput } from '../../common/shapes.js';
import type { Domain } from '../geometry/types.js';
import type { MeshInput } from '../mesh/types.js';

/** Values at the nodes, in the cells, or in the regions by name. */
export type MeshValues =
  { nodal: VectorInput } | { cellwise: VectorInput } | { regions: Record<string, number> };

export type MeshFunction = number | ((point: number[]) => number) | MeshValues;

/** Samples on a plane boundary are joined by straight lines. */
export type BoundaryFunction =
  | number
  | ((point: number[], normal: number[]) => number)
  | MeshValues
  | { points: MatrixInput; values: VectorInput };

/** A symmetric tensor. What is left out is 0. */
export type TensorFunction = Partial<Record<'xx' | 'xy' | 'xz' | 'yy' | 'yz' | 'zz', MeshFunction>>;

/** The same in every pattern, or a list with one for each. */
export type InPatterns<Each> = Each | readonly Each[];

/** The potential, or else conductivity·∂u/∂n + coefficient·(u − ambient) = flux, where what is left out is 0. */
export type MeshCondition =
  | 'grounded'
  | 'insulated'
  | { value: InPatterns<BoundaryFunction> }
  | {
      flux?: InPatterns<BoundaryFunction>;
      coefficient?: BoundaryFunction;
      ambient?: InPatterns<BoundaryFunction>;
    };

/** A mesh, or else a plane domain to triangulate. */
export interface Meshed {
  mesh?: MeshInput;
  domain?: Domain;
}

export interface MeshedBody extends Meshed {
  /** A condition for each named boundary. */
  parts?: Record<string, MeshCondition>;
  /** On the rest of the boundary. Default `'insulated'`. */
  elsewhere?: MeshCondition;
}

/** For `evaluate`. */
export interface MeshField {
  version: 1;
  equation: 'finite-element';
  mesh: { nodes: Matrix; cells: Uint32Array };
  order: number;
  /** If not, it is linear and has a value at each vertex of each cell. */
  isContinuous: boolean;
  /** The first are those at the nodes. */
  values: Float64Array;
}
