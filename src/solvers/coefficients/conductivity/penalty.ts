// The penalties, each as ½Σ weight·(D·(x − prior))² with a sparse D.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { Space } from '../../../discretization/fem/space.js';
import { neighboursOf } from '../../../discretization/mesh/topology.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { addAdjoint, sparseApplied, SparseRows } from '../../../numerics/sparse/products.js';
import { combine, dot, multiplyEntries, scale } from '../../../numerics/vector.js';
import type { ConductivityPenalty } from './types.js';
import type { TensorUnknowns } from './unknowns.js';

/** Total variation is smoothed by these squares: of the gradient within a cell, and of a jump. */
const [SLOPE_SMOOTHING, JUMP_SMOOTHING] = [1, 1e-4];

export class TensorPenalty {
  readonly rows: CoreSparse;
  readonly weights: CoreArray;
  private readonly measures: CoreArray;
  /** The rows of the cells, which those of the jumps follow. */
  private readonly cellRows: number;

  /** Lengths count in `unit`. */
  constructor(
    private readonly scope: Scope,
    space: Space,
    private readonly unknowns: TensorUnknowns,
    readonly kind: ConductivityPenalty,
    unit: number,
    private readonly prior: CoreArray,
  ) {
    const { siteOf, components, counts } = unknowns;
    const { cells } = space.mesh;
    const geometry = withScope((inner) => space.geometry(inner).copy());
    const [rows, measures] = [new SparseRows(unknowns.length), [] as number[]];
    const roots = counts.map(Math.sqrt);
    const addRows = (measure: number, vertices: number[], factors: number[]): void => {
      for (let own = 0; own < components; own++) {
        for (let index = 0; index < vertices.length; index++)
          rows.add(siteOf[vertices[index]] * components + own, roots[own] * factors[index]);
        rows.endRow();
        measures.push(measure);
      }
    };
    const slopesOf = (cell: number, axis: number): number[] => {
      const [first, second] = [unit * geometry[5 * cell + 1 + axis], unit * geometry[5 * cell + 3 + axis]];
      return [-first - second, first, second];
    };
    for (let cell = 0; cell < space.cells; cell++) {
      const [area, vertices] = [geometry[5 * cell] / unit / unit, [3 * cell, 3 * cell + 1, 3 * cell + 2]];
      // The middles of the edges integrate a square exactly.
      if (kind === 'l2')
        for (let side = 0; side < 3; side++) addRows(area / 3, vertices.toSpliced(side, 1), [0.5, 0.5]);
      else for (let axis = 0; axis < 2; axis++) addRows(area, vertices, slopesOf(cell, axis));
    }
    this.cellRows = measures.length;
    (kind === 'total-variation' ? neighboursOf(space.mesh) : []).forEach((side, vertex) => {
      const [cell, other] = [Math.floor(vertex / 3), side >> 2];
      if (other < cell) return;
      const [x, y] = [0, 1].map((axis) => slopesOf(cell, axis)[vertex % 3]);
      const half = (geometry[5 * cell] / unit / unit) * Math.sqrt(x * x + y * y);
      for (const end of [1, 2].map((step) => 3 * cell + ((vertex + step) % 3)))
        addRows(half, [end, cells.indexOf(cells[end], 3 * other)], [1, -1]);
    });
    this.rows = rows.upload(scope);
    [this.measures, this.weights] = [scope.copyOf(measures), scope.copyOf(measures)];
  }

  /** Total variation takes the weights of x, and keeps them for a step. */
  freezeAt(x: CoreArray): void {
    if (this.kind !== 'total-variation') return;
    const { weights, measures, cellRows } = this;
    const { components } = this.unknowns;
    withScope((scope) => {
      const rows = this.rowsAt(scope, x);
      const reweigh = (first: number, end: number, size: number, smoothing: number): void =>
        scope.kernels.variationWeights(
          weights.pointer + 8 * first,
          rows.pointer + 8 * first,
          measures.pointer + 8 * first,
          (end - first) / size,
          size,
          smoothing,
        );
      reweigh(0, cellRows, 2 * components, SLOPE_SMOOTHING);
      reweigh(cellRows, rows.length, components, JUMP_SMOOTHING);
    });
  }

  /** Twice its value. */
  squareAt(x: CoreArray): number {
    return withScope((scope) => {
      const [rows, weighted] = [this.rowsAt(scope, x), scope.uninitialized(this.weights.length)];
      multiplyEntries(weighted, rows, this.weights);
      return dot(weighted, rows);
    });
  }

  addGradient(out: CoreArray, factor: number, x: CoreArray): void {
    withScope((scope) => this.addBack(out, factor, this.rowsAt(scope, x)));
  }

  addCurvature(out: CoreArray, factor: number, change: CoreArray): void {
    withScope((scope) => this.addBack(out, factor, sparseApplied(scope, this.rows, change)));
  }

  private addBack(out: CoreArray, factor: number, rows: CoreArray): void {
    multiplyEntries(rows, rows, this.weights);
    scale(rows, factor, rows);
    addAdjoint(this.scope, out, this.rows, rows);
  }

  private rowsAt(scope: Scope, x: CoreArray): CoreArray {
    const offset = scope.uninitialized(x.length);
    combine(offset, 1, x, -1, this.prior);
    return sparseApplied(scope, this.rows, offset);
  }
}
