// The unknowns of Lagrange's elements on a mesh, and the pattern of their matrices.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { checkInteger } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { downloaded } from '../../numerics/linalg/core/transfer.js';
import type { CoreSparse } from '../../numerics/sparse/input.js';
import { cellCount } from '../mesh/check.js';
import { triangleUnknowns } from '../mesh/refine.js';
import { incidenceOf } from '../mesh/topology.js';
import type { Mesh } from '../mesh/types.js';
import { Element } from './reference.js';

export interface Pattern {
  rowStarts: Int32Array;
  columnIndices: Int32Array;
  /** For each cell, where the local² entries of its matrix go. */
  slots: Int32Array;
}

export function readOrder(given: unknown, { nodes }: Pick<Mesh, 'nodes'>, name = 'options.order'): number {
  const order = checkInteger(name, given, 1, 3);
  if (order === 1 || nodes.columns === 2) return order;
  throw invalidInput(`${name} is ${order}; expected 1, since only triangles have higher orders`);
}

/** `unknowns` has a row of `local` for each cell. */
export function patternOf(unknowns: Int32Array | Uint32Array, local: number, size: number): Pattern {
  return withScope((scope) => {
    const [listed, count] = [scope.resident(unknowns), unknowns.length / local];
    const [starts, members] = incidenceOf(scope, listed, count, local, size);
    const [rowStarts, columns, slots] = [size + 1, count * local * local, count * local * local].map(
      (length) => scope.integersOver(scope.workspace(4 * length), length),
    );
    const entries = scope.kernels.buildPattern(
      rowStarts.pointer,
      columns.pointer,
      slots.pointer,
      starts.pointer,
      members,
      listed,
      local,
      size,
      scope.workspace(4 * size),
    );
    if (entries < 0)
      throw invalidInput(`node ${-1 - entries} of the mesh belongs to no cell; createMesh drops such nodes`);
    return {
      rowStarts: rowStarts.copy(),
      columnIndices: columns.part(0, entries).copy(),
      slots: slots.copy(),
    };
  });
}

/** It owns its data in ordinary arrays. The first unknowns are the mesh's nodes. */
export class Space {
  readonly element: Element;
  readonly dimension: number;
  readonly cells: number;
  readonly size: number;
  /** A row for each cell. */
  readonly unknowns: Int32Array | Uint32Array;
  private known?: Pattern;

  constructor(
    readonly mesh: Mesh,
    readonly order: number,
  ) {
    [this.dimension, this.cells] = [mesh.nodes.columns, cellCount(mesh)];
    this.element = Element.of(this.dimension, order);
    ({ unknowns: this.unknowns, size: this.size } =
      order === 1 ? { unknowns: mesh.cells, size: mesh.nodes.rows } : triangleUnknowns(mesh, order));
  }

  /** What its pattern and one matrix take, in the core and out of it. */
  get bytes(): number {
    const { local } = this.element;
    return this.cells * (local * local * 22 + 120);
  }

  get pattern(): Pattern {
    return (this.known ??= patternOf(this.unknowns, this.element.local, this.size));
  }

  /** For each cell its measure, and the gradients of all but the first of its barycentric coordinates. */
  geometry(scope: Scope, { nodes, cells } = this.upload(scope)): CoreArray {
    const out = scope.uninitialized(this.cells * (1 + this.dimension * this.dimension));
    scope.kernels.cellGeometry(out.pointer, nodes, cells, this.cells, this.dimension);
    return out;
  }

  upload(scope: Scope): { nodes: number; cells: number } {
    return { nodes: scope.resident(this.mesh.nodes.data), cells: scope.resident(this.mesh.cells) };
  }

  /** The points with these barycentric coordinates in each cell. */
  placesOf(scope: Scope, shares: readonly number[]): CoreMatrix {
    const { dimension } = this;
    const [{ nodes, cells }, samples] = [this.upload(scope), shares.length / (dimension + 1)];
    const out = CoreMatrix.uninitialized(scope, this.cells * samples, dimension);
    scope.kernels.placeSamples(
      out.pointer,
      nodes,
      cells,
      this.cells,
      dimension,
      scope.copyOf(shares).pointer,
      samples,
    );
    return out;
  }

  /** Where the unknowns are. */
  points(): Matrix {
    return withScope((scope) => {
      const places = this.placesOf(
        scope,
        this.element.weights.flat().map((weight) => weight / this.order),
      );
      return downloaded(
        scope,
        CoreMatrix.zeros(scope, this.size, this.dimension).scatterRows(places, scope.resident(this.unknowns)),
      );
    });
  }
}

/** A space in the core, which can assemble many times. */
export class OpenSpace {
  readonly nodes: number;
  readonly cells: number;
  readonly unknowns: number;
  readonly slots: number;
  private readonly shape: Omit<CoreSparse, 'values'>;

  /** The pattern may have further rows and cells after the space's own. */
  constructor(
    scope: Scope,
    readonly space: Space,
    readonly pattern = space.pattern,
  ) {
    ({ nodes: this.nodes, cells: this.cells } = space.upload(scope));
    this.unknowns = space.order === 1 ? this.cells : scope.resident(space.unknowns);
    this.slots = scope.resident(pattern.slots);
    const [rowStarts, columnIndices] = [pattern.rowStarts, pattern.columnIndices].map((own) =>
      scope.integersOver(scope.resident(own), own.length),
    );
    this.shape = { rows: rowStarts.length - 1, columns: rowStarts.length - 1, rowStarts, columnIndices };
  }

  zeros(scope: Scope): CoreSparse {
    return { ...this.shape, values: scope.zeros(this.shape.columnIndices.length) };
  }
}
