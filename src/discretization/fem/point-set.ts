// Vector fields of several experiments at points within the triangles, in the layout of assembly/elements/point-fields.ts.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import type { Rule } from './reference.js';
import type { OpenSpace } from './space.js';

/** Those of cell c are `starts[c]` to `starts[c + 1]`, and each has three barycentric coordinates. */
export interface SortedPoints {
  starts: Int32Array;
  shares: Float64Array;
}

export function rulePoints({ shares, weights }: Rule, cells: number): SortedPoints {
  const all = new Float64Array(cells * shares.length);
  for (let cell = 0; cell < cells; cell++) all.set(shares, cell * shares.length);
  return { starts: new Int32Array(cells + 1).map((_, cell) => cell * weights.length), shares: all };
}

export class PointSet {
  /** Of a field. */
  readonly length: number;
  private readonly shares: number;
  private readonly layout: [width: number, starts: number, cells: number];
  private readonly basis: [slopes: number, unknowns: number, local: number];
  private readonly workspace: number;

  constructor(
    private readonly scope: Scope,
    { space, unknowns }: OpenSpace,
    { starts, shares }: SortedPoints,
    width: number,
  ) {
    const { element, cells } = space;
    const count = starts[cells];
    const [own, slopes] = [scope.copyOf(shares), scope.uninitialized(2 * element.local * count)];
    withScope((inner) => {
      const cellOf = inner.integers(count);
      const view = cellOf.view();
      for (let cell = 0; cell < cells; cell++) view.fill(cell, starts[cell], starts[cell + 1]);
      slopes.set(element.basisAt(inner, cellOf, own, space.geometry(inner)).slopes.view());
    });
    [this.length, this.shares] = [2 * width * count, own.pointer];
    this.layout = [width, scope.integersOf(starts).pointer, cells];
    this.basis = [slopes.pointer, unknowns, element.local];
    this.workspace = scope.workspace(16 * element.local);
  }

  gradients(out: CoreArray, u: CoreMatrix): CoreArray {
    this.scope.kernels.gradientsAtPoints(
      out.pointer,
      u.pointer,
      ...this.layout,
      ...this.basis,
      this.workspace,
    );
    return out;
  }

  /** The transpose of `gradients`. */
  addLoads(out: CoreMatrix, field: CoreArray): CoreMatrix {
    this.scope.kernels.addGradientLoads(out.pointer, field.pointer, ...this.layout, ...this.basis);
    return out;
  }

  /** out = tensor·field + added. A tensor has xx, xy and yy at each vertex of each cell. */
  apply(out: CoreArray, tensor: CoreArray, field: CoreArray, added?: CoreArray): CoreArray {
    this.scope.kernels.applyTensor(
      out.pointer,
      added?.pointer ?? 0,
      tensor.pointer,
      field.pointer,
      ...this.layout,
      this.shares,
    );
    return out;
  }

  /** Adds the derivative of Σ second·tensor·first in the tensor. */
  addOuter(out: CoreArray, first: CoreArray, second: CoreArray): void {
    this.scope.kernels.addOuterProducts(
      out.pointer,
      first.pointer,
      second.pointer,
      ...this.layout,
      this.shares,
    );
  }

  /** The 9 × 9 matrix of Σ weight·|tensor·field|² on each cell. */
  grams(out: CoreArray, field: CoreArray, weights: CoreArray): CoreArray {
    this.scope.kernels.tensorGrams(out.pointer, field.pointer, weights.pointer, ...this.layout, this.shares);
    return out;
  }
}
