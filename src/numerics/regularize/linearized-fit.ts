// Tikhonov's problem for a model that is linearised at one point, with the posterior that goes with it.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { log } from '../elementary.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct } from '../linalg/core/products.js';
import { combine, safeNorm } from '../vector.js';
import { decompose, type Decomposition, solveDecomposed } from './decomposition.js';
import type { Filter, Wish } from './filtering.js';
import { meetBounds } from './inequalities.js';
import type { Metric, Prior } from './prior.js';
import type { Readings } from './readings.js';
import { scaleColumns } from './scaling.js';

/** Minimises ‖J(x − at.x) − at.residual‖² + α‖x − center‖², in the prior's norm. */
export class LinearizedFit {
  readonly decomposition: Decomposition;
  /** What J(x − center) should be. */
  private readonly data: CoreArray;

  constructor(
    private readonly scope: Scope,
    readonly jacobian: CoreMatrix,
    at: { x: CoreArray; residual: CoreArray },
    private readonly readings: Pick<Readings, 'count' | 'noise'>,
    readonly prior: Prior,
  ) {
    this.data = scope.clone(at.residual);
    addProduct(CoreMatrix.over(this.data), 1, jacobian, CoreMatrix.over(this.offsetOf(at.x)));
    this.decomposition = decompose(scope, jacobian, readings.count, prior.basis);
  }

  /** Writes the minimiser to x, whatever the bounds. */
  solve(wish: Wish, x: CoreArray): Filter {
    const { scope, readings } = this;
    const filter = solveDecomposed(
      scope,
      this.decomposition,
      CoreMatrix.over(scope.clone(this.data)),
      { readings: readings.count, noise: readings.noise },
      wish,
      CoreMatrix.over(x),
    );
    combine(x, 1, x, 1, this.prior.center);
    return filter;
  }

  /** Turns what `solve` wrote into the minimiser within the prior's bounds. */
  confine(weight: number, x: CoreArray): void {
    if (this.prior.bounds) meetBounds(x, this.prior.bounds, () => this.root(weight));
  }

  /** The share of each mode that is taken from the data. */
  filterFactors(weight: number): Float64Array {
    const { values, largestValue } = this.decomposition;
    const alpha = weight / largestValue / largestValue;
    return values.view().map((value) => (value * value) / (value * value + alpha));
  }

  /** R with R·Rᵀ = (JᵀJ + α·CᵀC)⁻¹, for a prior with a metric. */
  root(weight: number): CoreMatrix {
    const { scope, decomposition } = this;
    const metric = this.prior.metric as Metric;
    const taken = scope.copyOf(this.filterFactors(weight).map((share) => 1 - Math.sqrt(1 - share)));
    const modes = scaleColumns(metric.toStandard(scope, decomposition.right), taken);
    const root = metric.basis.columns.clone(scope);
    addProduct(root, -1, decomposition.right, modes, 'plain', 'transpose');
    return root.scale(1 / Math.sqrt(weight));
  }

  /** What the linearised model leaves of the readings at x. */
  residualAt(x: CoreArray): CoreArray {
    const residual = this.scope.clone(this.data);
    addProduct(CoreMatrix.over(residual), -1, this.jacobian, CoreMatrix.over(this.offsetOf(x)));
    return residual;
  }

  /** −2·log of the marginal likelihood, but for a constant, at the weight for which `solve` wrote x. */
  surprise(weight: number, x: CoreArray): number {
    const [misfit, size] = [safeNorm(this.residualAt(x)), this.prior.sizeOf(this.offsetOf(x))];
    const { values, largestValue } = this.decomposition;
    const complexity = values
      .copy()
      .reduce((sum, value) => sum + log(1 + (value * value * largestValue * largestValue) / weight), 0);
    return complexity + this.readings.count * log(misfit * misfit + weight * size * size);
  }

  private offsetOf(x: CoreArray): CoreArray {
    const offset = this.scope.uninitialized(x.length);
    combine(offset, 1, x, -1, this.prior.center);
    return offset;
  }
}
