// The whole covariance. One matrix holds the precision, then its factor, and then its inverse.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { approximateInverse } from '../../../numerics/krylov/conjugate-gradient.js';
import { CoreCholesky } from '../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addGram, addProduct, product } from '../../../numerics/linalg/core/products.js';
import { largestMagnitude, multiplyEntries, norm } from '../../../numerics/vector.js';
import { Approximation } from './approximation.js';
import { singularPrecision, type Sites } from './sites.js';

/** A row with entries for more than this share of the unknowns is faster in a matrix product, with this many others. */
const [LONG_SHARE, PANEL_ROWS] = [0.3, 192];
/** An unknown whose variance is this many times what it would be with the others fixed is not determined. */
const MOST_INFLATION = 1e13;
const MOST_STEPS = 30;

/** Not a large power of two, so that the rows fall in different cache sets. */
const strideOf = (size: number): number => (size % 64 === 0 ? size + 8 : size);

export const fullBytes = (size: number): number => 8 * size * (strideOf(size) + 2 * PANEL_ROWS);

export class FullApproximation extends Approximation {
  readonly probes = Infinity;
  readonly matrix: CoreMatrix;
  private readonly longest: number;
  private readonly longSites: CoreArray<Int32Array>;

  constructor(scope: Scope, sites: Sites) {
    super(scope, sites);
    const { size } = sites;
    this.longest = Math.ceil(LONG_SHARE * size);
    const list = scope.integers(sites.count);
    this.longSites = list.part(0, scope.kernels.listLongSites(list.pointer, sites.table, this.longest));
    this.matrix = CoreMatrix.uninitialized(scope, size, strideOf(size)).block(0, 0, size, size);
  }

  /** Visits the long sites, some at a time, as dense rows: u, or √λ₂·u. */
  private eachPanel(
    isWeighted: boolean,
    visit: (scope: Scope, panel: CoreMatrix, list: number) => void,
  ): void {
    const { sites, longSites } = this;
    for (let first = 0; first < longSites.length; first += PANEL_ROWS) {
      const { pointer, length } = longSites.part(first, Math.min(PANEL_ROWS, longSites.length - first));
      withScope((scope) => {
        const panel = CoreMatrix.uninitialized(scope, length, sites.size);
        scope.kernels.expandSites(panel.pointer, sites.table, pointer, length, isWeighted);
        visit(scope, panel, pointer);
      });
    }
  }

  /** Leaves the Cholesky factor of Λ in the matrix, and Λ's diagonal in `diagonal`. */
  factor(diagonal?: CoreArray): CoreCholesky {
    const { matrix } = this;
    this.scope.kernels.sitePrecisionMatrix(matrix.pointer, matrix.stride, this.sites.table, this.longest);
    this.eachPanel(true, (_, panel) => addGram(matrix, 1, panel, 'adjoint'));
    if (diagonal) CoreMatrix.over(diagonal).set(matrix.diagonal());
    const factor = CoreCholesky.attempt(matrix);
    if (typeof factor === 'number') throw singularPrecision();
    return factor;
  }

  findVariances(): void {
    const { matrix, cavities, sites } = this;
    withScope((scope) => {
      const inflation = scope.uninitialized(sites.size);
      CoreMatrix.over(this.variances).set(this.factor(inflation).invertInPlace().diagonal());
      multiplyEntries(inflation, inflation, this.variances);
      if (!(largestMagnitude(inflation) < MOST_INFLATION)) throw singularPrecision();
    });
    this.scope.kernels.siteCavities(
      cavities.pointer,
      matrix.pointer,
      matrix.stride,
      sites.table,
      this.longest,
    );
    this.eachPanel(false, (scope, panel, list) => {
      const spread = product(scope, panel, matrix);
      scope.kernels.expandedSiteCavities(
        cavities.pointer,
        panel.pointer,
        spread.pointer,
        sites.table,
        list,
        panel.rows,
      );
    });
  }

  /** The covariance preconditions it, so that the stand-ins may have moved since. If they have not, one step is exact. */
  protected solve(b: CoreArray, tolerance: number): void {
    if (norm(b) === 0) return;
    const { length } = b;
    const apply = (x: CoreArray, out: CoreArray): void => this.sites.applyPrecision(x, out);
    const precondition = (x: CoreArray): void => this.multiply(CoreMatrix.over(x, 1, length));
    withScope((scope) => {
      const operator = { rows: length, columns: length, apply };
      approximateInverse(
        scope,
        { operator, b: scope.clone(b), x: b.fill(0), tolerance, precondition },
        MOST_STEPS,
      );
    });
  }

  countDirections(): number {
    return this.scope.kernels.siteDirections(this.sites.table, this.cavities.pointer);
  }

  multiply(rows: CoreMatrix): void {
    for (let first = 0; first < rows.rows; first += PANEL_ROWS) {
      const panel = rows.block(first, 0, Math.min(PANEL_ROWS, rows.rows - first), rows.columns);
      withScope((scope) => {
        const before = panel.clone(scope);
        addProduct(panel.clear(), 1, before, this.matrix);
      });
    }
  }
}
