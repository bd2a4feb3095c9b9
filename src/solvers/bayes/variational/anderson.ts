// Anderson's acceleration of a fixed-point iteration.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../../numerics/linalg/core/pivoted-qr.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { combine, copy } from '../../../numerics/vector.js';

const DEPTH = 8;

export class Anderson {
  /** The differences of successive images and residuals, a row each, and then the last ones. */
  private readonly images: CoreArray;
  private readonly residuals: CoreArray;
  private count = 0;

  constructor(
    scope: Scope,
    private readonly length: number,
  ) {
    [this.images, this.residuals] = [0, 1].map(() => scope.uninitialized((DEPTH + 1) * length));
  }

  forget(): void {
    this.count = 0;
  }

  /** Overwrites a point, whose image is given, by the next one. Returns whether that differs from the image. */
  advance(point: CoreArray, image: CoreArray): boolean {
    const { length, images, residuals, count } = this;
    combine(point, 1, image, -1, point);
    for (const [all, own] of [
      [images, image],
      [residuals, point],
    ]) {
      const last = all.part(DEPTH * length, length);
      if (count > 0) combine(all.part(((count - 1) % DEPTH) * length, length), 1, own, -1, last);
      copy(last, own);
    }
    this.count++;
    copy(point, image);
    const depth = Math.min(count, DEPTH);
    if (depth === 0) return false;
    withScope((scope) => {
      const factors = CorePivotedQr.factor(
        scope,
        CoreMatrix.over(residuals, depth, length).clone(scope, 'transpose'),
        1e-8,
      );
      const shares = factors.solveBasic(scope, CoreMatrix.over(residuals.part(DEPTH * length, length)));
      addProduct(CoreMatrix.over(point), -1, CoreMatrix.over(images, depth, length), shares, 'transpose');
    });
    return true;
  }
}
