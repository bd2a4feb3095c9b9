// The matrices and vectors of a space, for the user's own equations.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { checkTarget } from '../../common/arrays.js';
import { checkFields, checkPositive } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type {
  Matrix,
  MatrixInput,
  SparseMatrix,
  SparseMatrixInput,
  VectorInput,
} from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { toFiniteVector, toPoints } from '../../common/upload.js';
import { downloaded } from '../../numerics/linalg/core/transfer.js';
import { downloadSparse, transposed } from '../../numerics/sparse/assemble.js';
import {
  type CoreSparse,
  toIndices,
  toSparse,
  uploadIndices,
  uploadSparse,
} from '../../numerics/sparse/input.js';
import { readMeshInput } from '../mesh/check.js';
import { outerSides, sidesNamed } from '../mesh/topology.js';
import type { MeshInput } from '../mesh/types.js';
import { readBoundaryDatum } from './drive.js';
import { Electrodes } from './electrodes.js';
import { Facets } from './facets.js';
import { meshFieldOf } from './field.js';
import { addLoad, addMass, addStiffness } from './forms.js';
import { readDatum, readTensor, samplesOf } from './functions.js';
import { interpolationOf, locate, locateWithin } from './locate.js';
import { OpenSpace, readOrder, Space } from './space.js';
import { condensed } from './system.js';
import type { BoundaryFunction, MeshField, MeshFunction, TensorFunction } from './types.js';

export interface SpaceOptions {
  /** Of the polynomials: 1 to 3 on triangles, and otherwise 1. Default 1. */
  order?: number;
  maxMemory?: number;
}

export interface AssemblyOptions {
  /** A matrix from this space, whose values are overwritten. */
  out?: SparseMatrix;
}

/** A name, several, or undefined for the whole boundary. */
export type BoundaryNames = string | readonly string[] | undefined;

/** All its square matrices but those with electrodes have one pattern, so their values can be added. */
export interface FiniteElementSpace {
  /** The count of unknowns. The first are the values at the nodes. */
  readonly size: number;
  /** Where they are. */
  points(): Matrix;
  unknownsOn(boundary?: BoundaryNames): Uint32Array;
  /** ∫A∇u·∇v */
  stiffness(conductivity?: MeshFunction | TensorFunction, options?: AssemblyOptions): SparseMatrix;
  /** ∫c·u·v */
  mass(coefficient?: MeshFunction, options?: AssemblyOptions): SparseMatrix;
  /** ∫q·u·v on a boundary. */
  robin(boundary?: BoundaryNames, coefficient?: BoundaryFunction, options?: AssemblyOptions): SparseMatrix;
  /** The stiffness with the terms of the complete electrode model. The electrodes' potentials are further unknowns. */
  electrodes(
    boundaries: readonly string[],
    impedances: number | VectorInput,
    conductivity?: MeshFunction | TensorFunction,
  ): SparseMatrix;
  /** ∫f·v */
  load(source: MeshFunction): Float64Array;
  /** ∫g·v on a boundary. */
  boundaryLoad(boundary: BoundaryNames, flux: BoundaryFunction): Float64Array;
  /** The cell of each point, or −1, and its barycentric coordinates there. */
  locate(points: MatrixInput): { cells: Int32Array; coordinates: Matrix };
  /** From the unknowns to the values at points. */
  interpolation(points: MatrixInput): SparseMatrix;
  /** For `evaluate`. */
  field(values: VectorInput): MeshField;
}

/** Lagrange's elements on a mesh. The sparsity pattern is found once, and kept. */
export function createSpace(given: MeshInput, options: SpaceOptions = {}): FiniteElementSpace {
  const maxMemory = checkMaxMemory(checkFields('options', options, ['order', 'maxMemory']).maxMemory);
  const mesh = readMeshInput('mesh', given);
  const space = new Space(mesh, readOrder(options.order ?? 1, mesh));
  requireMemory(
    `a space of ${space.size} unknowns`,
    space.bytes,
    maxMemory,
    'raise options.maxMemory, or use a coarser mesh',
  );

  const facetsOn = (names: BoundaryNames): Facets =>
    new Facets(
      space,
      names === undefined
        ? outerSides(mesh)
        : [...new Set(sidesNamed(mesh, 'boundary', [names].flat()).flat())],
    );
  const sampled = (facets: Facets, name: string, datum: unknown): number[] =>
    facets.placesAt().map(readBoundaryDatum(mesh, facets.sides, name, datum).at);
  const assembled = (
    add: (matrix: CoreSparse, open: OpenSpace, scope: Scope) => CoreSparse,
    own: AssemblyOptions = {},
    pattern = space.pattern,
  ): SparseMatrix => {
    const { out } = checkFields('options', own, ['out']);
    const target =
      out === undefined
        ? undefined
        : checkTarget('options.out.values', out?.values, pattern.columnIndices.length);
    return withScope((scope) => {
      const open = new OpenSpace(scope, space, pattern);
      const matrix = add(open.zeros(scope), open, scope);
      target?.set(matrix.values.view());
      return out ?? downloadSparse(matrix);
    });
  };
  const stiffnessOf = (conductivity: unknown = 1) => {
    const data = readTensor(mesh, 'conductivity', conductivity);
    return (matrix: CoreSparse, open: OpenSpace, scope: Scope): CoreSparse =>
      addStiffness(matrix, open, samplesOf(scope, space, data));
  };

  return Object.freeze<FiniteElementSpace>({
    size: space.size,
    points: () => space.points(),
    unknownsOn: (boundary) => new Uint32Array(new Set(facetsOn(boundary).unknowns)).sort(),
    stiffness: (conductivity, own) => assembled(stiffnessOf(conductivity), own),
    mass: (coefficient = 1, own) =>
      assembled(
        (matrix, open, scope) =>
          addMass(matrix, open, samplesOf(scope, space, [readDatum(mesh, 'coefficient', coefficient)])),
        own,
      ),
    robin(boundary, coefficient = 1, own) {
      const facets = facetsOn(boundary);
      return assembled(
        (matrix, { pattern }) =>
          facets.addRobin(matrix, pattern, sampled(facets, 'coefficient', coefficient)),
        own,
      );
    },
    electrodes(boundaries, impedances, conductivity) {
      const names = [boundaries].flat();
      if (names.length === 0) throw unexpected('boundaries', boundaries, 'a name for each electrode');
      const electrodes = new Electrodes(space, sidesNamed(mesh, 'boundaries', names));
      const each =
        typeof impedances === 'number'
          ? electrodes.facets.map(() => impedances)
          : [...toFiniteVector('impedances', impedances, electrodes.facets.length)];
      const checked = each.map((impedance) => checkPositive('impedances', impedance));
      return assembled(
        (...parts) => electrodes.addContacts(stiffnessOf(conductivity)(...parts), checked),
        {},
        electrodes.pattern,
      );
    },
    load: (source) =>
      withScope((scope) => {
        const open = new OpenSpace(scope, space);
        return addLoad(
          scope.zeros(space.size),
          open,
          samplesOf(scope, space, [readDatum(mesh, 'source', source)]),
        ).copy();
      }),
    boundaryLoad(boundary, flux) {
      const facets = facetsOn(boundary);
      return withScope((scope) =>
        facets.addLoad(scope.zeros(space.size), sampled(facets, 'flux', flux)).copy(),
      );
    },
    locate: (points) =>
      withScope((scope) => {
        const { cellOf, shares } = locate(scope, space, toPoints('points', points, space.dimension));
        return {
          cells: cellOf.copy(),
          coordinates: { rows: cellOf.length, columns: space.dimension + 1, data: shares.copy() },
        };
      }),
    interpolation: (points) =>
      withScope((scope) => {
        const rows = interpolationOf(
          scope,
          space,
          locateWithin(scope, space, 'points', toPoints('points', points, space.dimension)),
        );
        return downloadSparse(transposed(scope, transposed(scope, rows)));
      }),
    field: (values) =>
      meshFieldOf(
        { mesh: readMeshInput('mesh', mesh), order: space.order },
        toFiniteVector('values', values, space.size).slice(),
      ),
  });
}

/**
 * Eliminates all but some unknowns of a symmetric matrix that is positive definite on the rest. `matrix` is Schur's complement,
 * and `extension` takes the kept unknowns to all of them.
 */
export function condense(
  a: SparseMatrixInput,
  kept: ArrayLike<number>,
  options: { maxMemory?: number } = {},
): { matrix: Matrix; extension: Matrix } {
  const maxMemory = checkMaxMemory(checkFields('options', options, ['maxMemory']).maxMemory);
  const [checked, listed] = [toSparse('A', a), toIndices('kept', kept)];
  if (checked.rows !== checked.columns)
    throw invalidInput(`A is ${checked.rows}×${checked.columns}; expected a square matrix`);
  if (listed.length === 0 || new Set(listed).size < listed.length)
    throw invalidInput('kept is empty or repeats an unknown; expected each once');
  requireMemory(
    `condensing onto ${listed.length} unknowns`,
    40 * checked.rows * listed.length,
    maxMemory,
    'raise options.maxMemory, or keep fewer',
  );
  return withScope((scope) => {
    uploadIndices(scope, 'kept', listed, checked.rows);
    const { matrix, extension } = condensed(scope, uploadSparse(scope, 'A', checked), [...listed], maxMemory);
    return { matrix: downloaded(scope, matrix), extension: downloaded(scope, extension) };
  });
}
