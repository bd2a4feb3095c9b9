// Variances by messages along the entries of U, and means by conjugate gradients: no covariance is formed.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { approximateInverse } from '../../../numerics/krylov/conjugate-gradient.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { dot, multiplyEntries, norm } from '../../../numerics/vector.js';
import { Approximation } from './approximation.js';
import { singularPrecision, type Sites } from './sites.js';

const FIRST_PASSES = 3;
/** For samples and functionals. */
const PRODUCT_TOLERANCE = 1e-6;
/** The cap on the steps of conjugate gradients, for each power of ten that they are to gain. */
const STEPS_PER_DIGIT = 500;
/** A direction whose precision is this share of the diagonal's has none. */
const LEAST_CURVATURE = 1e-13;

export const diagonalBytes = (entries: number): number => 8 * entries;

export class DiagonalApproximation extends Approximation {
  private readonly messages: CoreArray;
  private readonly totals: CoreArray;
  /** The inverse roots of Λ's diagonal. */
  private readonly scales: CoreArray;
  private isStarted = false;

  constructor(scope: Scope, sites: Sites) {
    super(scope, sites);
    this.messages = scope.uninitialized(sites.entries);
    [this.totals, this.scales] = [scope.zeros(sites.size), scope.zeros(sites.size)];
  }

  /** Each call brings them closer. */
  findVariances(): void {
    const { messages, totals, cavities, variances, scales, sites } = this;
    withScope((scope) => {
      const sums = scope.workspace(16 * sites.size);
      if (!this.isStarted) scope.kernels.startSiteMessages(messages.pointer, totals.pointer, sites.table);
      for (let pass = this.isStarted ? 1 : FIRST_PASSES; pass > 0; pass--)
        scope.kernels.passSiteMessages(
          messages.pointer,
          totals.pointer,
          cavities.pointer,
          variances.pointer,
          scales.pointer,
          sites.table,
          sums,
        );
    });
    this.isStarted = true;
  }

  protected solve(b: CoreArray, tolerance: number): void {
    multiplyEntries(b, b, this.scales);
    this.solveScaled(b, tolerance);
    multiplyEntries(b, b, this.scales);
  }

  /** With Λ scaled to a diagonal of ones. */
  private solveScaled(b: CoreArray, tolerance: number): void {
    if (norm(b) === 0) return;
    withScope((scope) => {
      const spare = scope.uninitialized(b.length);
      const apply = (x: CoreArray, out: CoreArray): void => {
        multiplyEntries(spare, x, this.scales);
        this.sites.applyPrecision(spare, out);
        multiplyEntries(out, out, this.scales);
      };
      const system = {
        operator: { rows: b.length, columns: b.length, apply },
        b: scope.clone(b),
        x: b.fill(0),
        tolerance,
      };
      approximateInverse(scope, system, (-STEPS_PER_DIGIT * scope.kernels.log(tolerance)) / Math.LN10);
    });
  }

  multiply(rows: CoreMatrix): void {
    for (let row = 0; row < rows.rows; row++)
      this.solve(entriesOf(this.scope, rows.block(row, 0, 1, rows.columns)), PRODUCT_TOLERANCE);
  }

  /** Messages do not notice a singular Λ, but a step of inverse iteration runs off along its null space. */
  requireDefinite(): void {
    withScope((scope) => {
      const x = new RandomStream(scope, 0).normal(scope.uninitialized(this.sites.size));
      this.solveScaled(x, 0.01 / Math.sqrt(x.length));
      const [square, image] = [dot(x, x), scope.uninitialized(x.length)];
      multiplyEntries(x, x, this.scales);
      this.sites.applyPrecision(x, image);
      if (!(dot(x, image) > LEAST_CURVATURE * square)) throw singularPrecision();
    });
  }
}
