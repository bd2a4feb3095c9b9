// The reduced forward problem in the core: one LU of the hidden wall's size for each coefficient.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreLu } from '../../../numerics/linalg/core/lu.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { uploaded } from '../../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { copy, distance } from '../../../numerics/vector.js';
import { type Affine, type Reduction } from './reduction.js';

/** With Q = diag(x − 1), it solves (I + Q·W)·e = Q·v̄. */
export class ReducedWall {
  /** W and v̄ */
  readonly response: CoreMatrix;
  readonly base: CoreMatrix;
  /** e and v at the last x, with a column for each pattern. */
  readonly drawn: CoreMatrix;
  readonly drive: CoreMatrix;
  readonly factors: CoreLu;
  private readonly x: CoreArray;
  private readonly excess: CoreArray;

  constructor(scope: Scope, { drive }: Reduction) {
    const count = drive.base.rows;
    [this.response, this.base] = [uploaded(scope, drive.response), uploaded(scope, drive.base)];
    [this.drawn, this.drive] = [this.base.clone(scope), this.base.clone(scope)];
    [this.x, this.excess] = [scope.uninitialized(count).fill(NaN), scope.uninitialized(count)];
    this.factors = new CoreLu(
      CoreMatrix.uninitialized(scope, count, count),
      scope.workspace(4 * (count + 1)),
    );
  }

  moveTo(x: CoreArray): this {
    if (distance(x, this.x) === 0) return this;
    const { excess, drawn, factors } = this;
    copy(this.x, x);
    withScope((scope) => scope.kernels.shift(excess.pointer, -1, x.pointer, x.length));
    scaleRows(factors.factors.set(this.response), excess).addToDiagonal(1);
    factors.refactor();
    factors.solveInPlace(scaleRows(drawn.set(this.base), excess));
    addProduct(this.drive.set(this.base), -1, this.response, drawn);
    return this;
  }

  /** Any part of the reduction, at the last x. */
  complete(scope: Scope, { base, response }: Affine): CoreMatrix {
    const out = uploaded(scope, base);
    withScope((inner) => addProduct(out, -1, uploaded(inner, response), this.drawn));
    return out;
  }
}
