// The factorisation of one block, which may be numerically singular.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { CoreLu } from '../../numerics/linalg/core/lu.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../numerics/linalg/core/pivoted-qr.js';
import { CoreQr } from '../../numerics/linalg/core/qr.js';
import { KeptMatrix } from '../../numerics/linalg/kept.js';
import { downloadIndices } from '../../numerics/linalg/results.js';
import { scaleColumns, scaleRows } from '../../numerics/regularize/scaling.js';
import { asOperandOf } from './stack.js';

export interface Factoring {
  /** The share of the longest column at which pivoted QR stops; without it, LU. */
  cut?: number;
  /** Whether the columns are first brought to one size. */
  equilibrates?: boolean;
}

/** Brings a factorisation that has outlived its scope into another. */
export type KeptFactor = (scope: Scope) => BlockFactor;

/** What the first block of a system sets for all of them, so that a mode which is only rounding error stays small. */
export interface Reference {
  gains?: Float64Array;
  longest?: number;
}

function columnGains(a: CoreMatrix): Float64Array {
  return withScope((scope) => {
    const sums = scope.zeros(a.columns);
    scope.kernels.addColumnModuli(sums.pointer, a.pointer, a.stride, a.rows, a.columns, a.field);
    return sums.copy().map((sum) => (sum > 0 ? 1 / sum : 1));
  });
}

export class BlockFactor {
  private constructor(
    private readonly core: CoreLu | CorePivotedQr,
    private readonly gains: CoreArray | undefined,
  ) {}

  /** Overwrites A. The first block fills the reference. */
  static of(
    scope: Scope,
    a: CoreMatrix,
    { cut, equilibrates }: Factoring,
    reference: Reference,
  ): BlockFactor {
    const gains = equilibrates ? scope.copyOf((reference.gains ??= columnGains(a))) : undefined;
    if (gains) scaleColumns(a, gains);
    if (cut === undefined) return new BlockFactor(CoreLu.factor(scope, a), gains);
    if (reference.longest)
      return new BlockFactor(CorePivotedQr.factor(scope, a, 0, cut * reference.longest), gains);
    const core = CorePivotedQr.factor(scope, a, cut);
    const { pointer, stride, rows, isComplex } = core.qr.r;
    reference.longest =
      rows > 0 ? scope.kernels.largestGap(pointer, pointer + (isComplex ? 4 * stride : 0), 0, 0, 1, 1) : 0;
    return new BlockFactor(core, gains);
  }

  get rank(): number {
    return this.triangle.rows;
  }

  /** For contiguous complex matrices, whatever the block is. */
  solve(b: CoreMatrix, x: CoreMatrix): void {
    const { core } = this;
    const [side, solution] = [b, x].map((matrix) => asOperandOf(this.triangle.isComplex, matrix));
    if (core instanceof CoreLu) core.solveInPlace(solution.set(side));
    else withScope((scope) => solution.set(core.solveBasic(scope, side)));
    if (this.gains) scaleRows(x, this.gains);
  }

  keep(scope: Scope): KeptFactor {
    const { core } = this;
    const matrices = (core instanceof CoreLu ? [core.factors] : [core.qr.reflectors, core.qr.r]).map(
      (matrix) => new KeptMatrix(scope, matrix),
    );
    const [order, gains] = [
      downloadIndices(scope, core.permutation, this.triangle.columns),
      this.gains?.copy(),
    ];
    return (later) => {
      const [first, second] = matrices.map((matrix) => matrix.open(later));
      const { pointer } = later.integersOf(order);
      return new BlockFactor(
        second ? new CorePivotedQr(new CoreQr(first, second), pointer) : new CoreLu(first, pointer),
        gains && later.copyOf(gains),
      );
    };
  }

  private get triangle(): CoreMatrix {
    return this.core instanceof CoreLu ? this.core.factors : this.core.qr.r;
  }
}
