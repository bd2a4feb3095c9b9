// Transforms of arrays in the core. Create one before the scope allocates, and its tables stay resident.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { type Plan, planFor, rootsOfUnity } from './plans.js';

/** In-place complex transforms of one length. Exchanging `re` and `im` gives the inverse, times the length. */
export class ComplexTransform {
  private readonly plan: Plan;
  private readonly table: number;

  constructor(
    scope: Scope,
    readonly length: number,
  ) {
    this.plan = planFor(scope, length);
    this.table = scope.resident(this.plan.table);
  }

  rows(re: CoreArray, im: CoreArray): void {
    withScope((scope) => {
      const workspace = scope.workspace(this.plan.rowWorkspaceBytes);
      scope.kernels.fftRows(this.table, re.pointer, im.pointer, re.length / this.length, workspace);
    });
  }

  columns(re: CoreArray, im: CoreArray): void {
    withScope((scope) => {
      const count = re.length / this.length;
      const workspace = scope.workspace(this.plan.columnWorkspaceBytes);
      scope.kernels.fftColumns(this.table, re.pointer, im.pointer, count, count, workspace);
    });
  }
}

/** Between real rows of one length and their spectra of `bins` entries. */
export class RealTransform {
  readonly bins: number;
  readonly table: number;
  readonly roots: number;
  readonly workspaceBytes: number;

  constructor(
    scope: Scope,
    readonly length: number,
  ) {
    const isEven = length % 2 === 0;
    const points = isEven ? length / 2 : length;
    const plan = planFor(scope, points);
    this.bins = Math.floor(length / 2) + 1;
    this.table = scope.resident(plan.table);
    this.roots = isEven ? scope.resident(rootsOfUnity(Math.floor(length / 4) + 1, length)) : 0;
    this.workspaceBytes = 16 * points + plan.rowWorkspaceBytes;
  }

  forward(x: CoreArray, re: CoreArray, im: CoreArray): void {
    this.run('realFftRows', x, re, im);
  }

  /** Writes the inverse, times the length, to `x`. */
  inverse(x: CoreArray, re: CoreArray, im: CoreArray): void {
    this.run('inverseRealFftRows', x, re, im);
  }

  private run(
    kernel: 'realFftRows' | 'inverseRealFftRows',
    x: CoreArray,
    re: CoreArray,
    im: CoreArray,
  ): void {
    const { table, roots, length } = this;
    withScope((scope) => {
      const workspace = scope.workspace(this.workspaceBytes);
      scope.kernels[kernel](
        table,
        roots,
        x.pointer,
        re.pointer,
        im.pointer,
        length,
        x.length / length,
        workspace,
      );
    });
  }
}

/** In-place orthonormal cosine transforms of rows: type II forward, type III back. */
export class CosineTransform {
  private readonly real: RealTransform;
  private readonly shifts: number;

  constructor(scope: Scope, length: number) {
    this.real = new RealTransform(scope, length);
    this.shifts = scope.resident(rootsOfUnity(this.real.bins, 4 * length));
  }

  rows(x: CoreArray, direction: 'forward' | 'inverse'): void {
    const { table, roots, length, workspaceBytes } = this.real;
    withScope((scope) => {
      const kernel = direction === 'forward' ? scope.kernels.cosineRows : scope.kernels.inverseCosineRows;
      const workspace = scope.workspace(16 * (length + 1) + workspaceBytes);
      kernel(table, roots, this.shifts, x.pointer, length, x.length / length, workspace);
    });
  }
}
