// A positive definite system in which some unknowns are held at given values, and its condensation onto some others.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../numerics/regularize/scaling.js';
import { analyse } from '../../numerics/sparse/analysis.js';
import { type CoreSparse, pointersOf } from '../../numerics/sparse/input.js';
import { sparseTimes } from '../../numerics/sparse/products.js';
import { SupernodalStructure } from '../../numerics/sparse/supernodal.js';
import { combine, sum } from '../../numerics/vector.js';
import type { Loads } from './drive.js';

const SINGULAR =
  'the equations have no single solution; check that the conductivity is positive definite, and that every piece of the mesh has a wall that is grounded or has a coefficient';

const SWEPT_COLUMNS = 16;

export class HeldSystem {
  private readonly structure: SupernodalStructure;
  private readonly values: CoreArray;

  /** It serves every matrix with this one's pattern. `free` is 0 for an unknown that is held, and otherwise 1. */
  constructor(
    scope: Scope,
    pattern: CoreSparse,
    maxMemory: number,
    public free?: CoreArray,
  ) {
    const analysis = analyse(pattern, maxMemory, 'raise maxMemory, or use a coarser mesh');
    this.structure = new SupernodalStructure(scope, analysis);
    this.values = scope.uninitialized(analysis.valueCount);
  }

  /** Leaves the matrix as it is. */
  factor(matrix: CoreSparse): this {
    withScope((scope) => {
      const held = this.free ? { ...matrix, values: scope.clone(matrix.values) } : matrix;
      if (this.free) scope.kernels.holdUnknowns(...pointersOf(held), held.rows, this.free.pointer);
      try {
        this.structure.factor(held, this.values);
      } catch (cause) {
        throw cause instanceof WellposedError && cause.code === 'NOT_POSITIVE_DEFINITE'
          ? new WellposedError('SINGULAR', SINGULAR, { cause })
          : cause;
      }
    });
    return this;
  }

  /** Overwrites contiguous loads by the solution that is 0 where it is held. */
  solveInPlace(loads: CoreMatrix): CoreMatrix {
    this.structure.solve(this.values.pointer, this.free ? scaleRows(loads, this.free) : loads);
    return loads;
  }

  /** `matrix` is the one that was factored. */
  solve(scope: Scope, matrix: CoreSparse, { held, loads }: Omit<Loads, 'free'>): CoreMatrix {
    const u = sparseTimes(scope, matrix, held);
    const entries = entriesOf(scope, u);
    combine(entries, 1, entriesOf(scope, loads), -1, entries);
    this.solveInPlace(u);
    combine(entries, 1, entries, 1, entriesOf(scope, held));
    return u;
  }
}

/** Where nothing fixes the level of the potential, the first unknown does. The loads must then balance. */
export function groundFirst(scope: Scope, { free, loads }: Loads): void {
  for (let pattern = 0; pattern < loads.columns; pattern++) {
    withScope((inner) => {
      const own = entriesOf(inner, loads.block(0, pattern, loads.rows, 1).clone(inner));
      const sizes = inner.uninitialized(own.length);
      scope.kernels.magnitudes(sizes.pointer, own.pointer, own.length);
      const [net, gross] = [sum(own), sum(sizes)];
      if (Math.abs(net) > 0.01 * gross)
        throw invalidInput(
          `the flux${loads.columns > 1 ? ` of pattern ${pattern}` : ''} has nowhere to go; make it sum to 0, ground a part of the boundary, or give one a coefficient`,
        );
      // What rounding and quadrature leave over is shared out, or it would all flow to that unknown.
      if (gross > 0) combine(own, 1, own, -net / gross, sizes);
      loads.block(0, pattern, loads.rows, 1).set(CoreMatrix.over(own));
    });
  }
  free.view()[0] = 0;
}

/** Eliminates all unknowns but some. The extension E takes their values to the solution without loads that has them. */
export class Condenser {
  /** It holds the kept unknowns too. */
  readonly system: HeldSystem;
  private readonly indices: number;

  constructor(
    scope: Scope,
    private readonly matrix: CoreSparse,
    private readonly kept: readonly number[],
    maxMemory: number,
    free?: CoreArray,
  ) {
    const mask = free ? scope.clone(free) : scope.uninitialized(matrix.rows).fill(1);
    const view = mask.view();
    for (const unknown of kept) view[unknown] = 0;
    this.system = new HeldSystem(scope, matrix, maxMemory, mask).factor(matrix);
    this.indices = scope.integersOf(kept).pointer;
  }

  /** E·values */
  extended(scope: Scope, values: CoreMatrix): CoreMatrix {
    const { matrix, indices } = this;
    const negated = CoreMatrix.zeros(scope, matrix.rows, values.columns);
    negated.scatterRows(values.clone(scope).scale(-1), indices);
    return this.system.solveInPlace(sparseTimes(scope, matrix, negated)).scatterRows(values, indices);
  }

  /** The kept rows of matrix·fields. For columns of E they are those of Schur's complement. */
  reactions(scope: Scope, fields: CoreMatrix): CoreMatrix {
    const out = CoreMatrix.uninitialized(scope, this.kept.length, fields.columns);
    return withScope((inner) => out.gatherRows(sparseTimes(inner, this.matrix, fields), this.indices));
  }

  /** Eᵀ·loads. Overwrites the loads. */
  reduced(scope: Scope, loads: CoreMatrix): CoreMatrix {
    const out = CoreMatrix.uninitialized(scope, this.kept.length, loads.columns).gatherRows(
      loads,
      this.indices,
    );
    const [entries, lost] = [out, this.reactions(scope, this.system.solveInPlace(loads))].map((own) =>
      entriesOf(scope, own),
    );
    combine(entries, 1, entries, -1, lost);
    return out;
  }

  /** Visits E a few columns at a time, so that it is never held whole. */
  sweep(visit: (scope: Scope, columns: CoreMatrix, first: number) => void): void {
    const count = this.kept.length;
    for (let first = 0; first < count; first += SWEPT_COLUMNS)
      withScope((scope) => {
        const width = Math.min(SWEPT_COLUMNS, count - first);
        const units = CoreMatrix.zeros(scope, count, width);
        units.block(first, 0, width, width).set(CoreMatrix.identity(scope, width, width));
        visit(scope, this.extended(scope, units), first);
      });
  }
}

/** The working memory of `Condenser.sweep`. */
export const sweepBytes = (unknowns: number): number => 8 * 5 * SWEPT_COLUMNS * unknowns;

interface Condensation {
  /** It holds the kept unknowns too. */
  system: HeldSystem;
  /** A column for each kept unknown: the solution without loads that is 1 there, and 0 at the others. */
  extension: CoreMatrix;
  /** Schur's complement. */
  matrix: CoreMatrix;
}

export function condensed(
  scope: Scope,
  matrix: CoreSparse,
  kept: readonly number[],
  maxMemory: number,
  free?: CoreArray,
): Condensation {
  const condenser = new Condenser(scope, matrix, kept, maxMemory, free);
  const extension = condenser.extended(scope, CoreMatrix.identity(scope, kept.length, kept.length));
  return { system: condenser.system, extension, matrix: condenser.reactions(scope, extension).mirrorLower() };
}
