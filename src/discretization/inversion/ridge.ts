// Tikhonov's fit of a design to weighted readings, by one SVD. Read as a prior, its weight also gives a posterior.
import { type Scope, withScope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import type { ComplexVector } from '../../common/shapes.js';
import { log } from '../../numerics/elementary.js';
import type { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { columnOf, complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { chooseWeight, weightsToScan } from '../../numerics/regularize/rules.js';
import { filterGains, rowEnergies, scaleColumns, scaleRows } from '../../numerics/regularize/scaling.js';
import { Spectrum } from '../../numerics/regularize/spectrum.js';
import type { RegularizationCurve, RegularizationRule } from '../../numerics/regularize/types.js';
import { multiplyEntries, sum } from '../../numerics/vector.js';
import type { Explanation } from '../mfs/posterior.js';
import { strengthsOf, termsOfBlocks } from './design.js';
import type { Factors } from './factors.js';

/** Readings, or a design's coefficients. */
export interface Numbers {
  re: Float64Array;
  im?: Float64Array;
}

/** Below this weight the filter acts on rounding error alone. */
const LEAST_WEIGHT = 1e-32;

/** A weight α is relative to the largest singular value squared. */
export class Ridge {
  readonly alpha: number;
  /** Of a reading of weight 1: as given, or as the marginal likelihood has it. */
  readonly noise: number;
  /** −2·log of the marginal likelihood, up to a constant that depends on the weights alone. */
  readonly score: number;
  readonly rule: RegularizationRule | 'given';
  readonly warning?: Warning;
  /** The readings in U's basis. */
  private readonly projections: ComplexVector;
  /** The squared length of what U leaves of them. */
  readonly rest: number;
  private readonly scanned: { alphas: number[]; scores: number[] };

  constructor(
    readonly factors: Factors,
    private readonly data: Numbers,
    wish: number | RegularizationRule,
    noise: number | undefined,
  ) {
    [this.projections, this.rest] = withScope((scope) => {
      const [u, side] = [factors.u.open(scope), this.side(scope)];
      const projections = product(scope, u, side, 'adjoint');
      addProduct(side, -1, u, projections);
      return [complexEntriesOf(projections), sum(rowEnergies(scope, side))];
    });
    const { choice, state } = withScope((scope) => {
      const spectrum = this.spectrum(scope);
      const chosen =
        typeof wish === 'number'
          ? {
              alpha: Math.max(wish, LEAST_WEIGHT),
              rule: 'given' as const,
              alphas: [],
              scores: [],
              warning: undefined,
            }
          : chooseWeight(spectrum, wish, noise);
      return { choice: chosen, state: spectrum.at(chosen.alpha) };
    });
    [this.alpha, this.rule, this.warning, this.scanned] = [choice.alpha, choice.rule, choice.warning, choice];
    this.noise = noise ?? Math.sqrt(state.objective / factors.readings);
    const fit =
      noise === undefined
        ? factors.readings * log(state.objective || Number.MIN_VALUE)
        : state.objective / (noise * noise);
    this.score = (state.complexity + fit) * (data.im ? 2 : 1);
  }

  /** The score of a fit with known noise, made comparable across weights. */
  get surprise(): number {
    const scales = this.factors.weights.reduce(
      (total, weight) => (weight > 0 ? total + 2 * log(this.noise / weight) : total),
      0,
    );
    return this.score + scales * (this.data.im ? 2 : 1);
  }

  /** Of the rule, over the weights that it scanned. */
  get leastScore(): number {
    return Math.min(...this.scanned.scores);
  }

  coefficients(scope: Scope): CoreMatrix {
    const { v, values, largest } = this.factors;
    const gains = filterGains(scope, scope.copyOf(values), this.alpha);
    return product(scope, v.open(scope), scaleRows(this.projected(scope), gains)).scale(1 / largest);
  }

  /** Of the coefficients' covariance. */
  root(scope: Scope): CoreMatrix {
    const { v, values, largest } = this.factors;
    const deviations = values.map((value) => this.noise / largest / Math.sqrt(value * value + this.alpha));
    return scaleColumns(v.open(scope).clone(scope), scope.copyOf(deviations));
  }

  /** Each coefficient's mean and variance without its own prior, which would hide what the readings leave open. */
  unshrunk(): { mean: ComplexVector; variances: Float64Array } {
    const { largest } = this.factors;
    const prior = (this.noise * this.noise) / (this.alpha * largest * largest);
    return withScope((scope) => {
      const [{ re, im }, variances] = [
        complexEntriesOf(this.coefficients(scope)),
        rowEnergies(scope, this.root(scope)).copy(),
      ];
      const freed = (part: Float64Array): Float64Array =>
        part.map((entry, column) => entry / Math.max(1 - variances[column] / prior || 0, 1e-12));
      return { mean: { re: freed(re), im: freed(im) }, variances: freed(variances) };
    });
  }

  explanation(weight: number): Explanation {
    const { blocks } = this.factors.design;
    return withScope((scope) => {
      const { pointer, rows, stride } = strengthsOf(scope, blocks, this.root(scope));
      const root = { rows, columns: stride, data: scope.over(pointer, rows * stride).copy() };
      return { weight, terms: termsOfBlocks(blocks, this.coefficients(scope)), root };
    });
  }

  /** Each row's weighted misfit, squared, and the share of its noise that the fit takes up. */
  residuals(): { squares: Float64Array; leverages: Float64Array } {
    return withScope((scope) => {
      const [u, side, values] = [
        this.factors.u.open(scope),
        this.side(scope),
        scope.copyOf(this.factors.values),
      ];
      const shares = filterGains(scope, values, this.alpha);
      multiplyEntries(shares, shares, values);
      addProduct(side, -1, u, scaleRows(this.projected(scope), shares));
      scope.kernels.scaledRoots(shares.pointer, 1, shares.pointer, shares.length);
      return { squares: rowEnergies(scope, side).copy(), leverages: rowEnergies(scope, u, shares).copy() };
    });
  }

  /** Against √α. */
  curve(): RegularizationCurve {
    return withScope((scope) => {
      const spectrum = this.spectrum(scope);
      const alphas = this.scanned.alphas.length > 0 ? this.scanned.alphas : weightsToScan(spectrum);
      const states = alphas.map((alpha) => spectrum.at(alpha));
      return {
        regularization: Float64Array.from(alphas, Math.sqrt),
        misfit: Float64Array.from(states, ({ misfit }) => Math.sqrt(misfit)),
        penalty: Float64Array.from(states, ({ size }) => Math.sqrt(size)),
        score: Float64Array.from(this.scanned.scores),
      };
    });
  }

  private side(scope: Scope): CoreMatrix {
    return scaleRows(columnOf(scope, this.data.re, this.data.im), scope.copyOf(this.factors.weights));
  }

  private projected(scope: Scope): CoreMatrix {
    return columnOf(scope, this.projections.re, this.data.im && this.projections.im);
  }

  private spectrum(scope: Scope): Spectrum {
    const { values, readings } = this.factors;
    const energies = rowEnergies(scope, this.projected(scope));
    return new Spectrum(scope, { values: scope.copyOf(values), energies, rest: this.rest, readings });
  }
}
