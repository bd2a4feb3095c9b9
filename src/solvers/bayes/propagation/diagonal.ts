// Variances by messages along the entries of U, and means by conjugate gradients: no covariance is formed.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { approximateInverse } from '../../../numerics/krylov/conjugate-gradient.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { rowOf } from '../../../numerics/linalg/core/transfer.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { combine, copy, dot, multiplyEntries, norm } from '../../../numerics/vector.js';
import { Approximation, STEP_TOLERANCE } from './approximation.js';
import { singularPrecision, type Sites } from './sites.js';

const FIRST_PASSES = 3;
/** Messages move one site a pass, as conjugate gradients do a step. So solves that took many steps call for more passes. */
const STEPS_PER_PASS = 16;
/** For samples and functionals. */
const PRODUCT_TOLERANCE = 1e-6;
/** For each power of ten that they are to gain, conjugate gradients may take this many steps, or read this many entries. */
const [STEPS_PER_DIGIT, ENTRIES_PER_DIGIT] = [500, 1e8];
/** A direction whose precision is this share of the diagonal's has none. */
const LEAST_CURVATURE = 1e-13;
/** Small problems take more probes, up to this many numbers and probes. */
const [PROBED_NUMBERS, MOST_PROBES] = [8000, 8];

export const diagonalBytes = (entries: number): number => 8 * entries;

export class DiagonalApproximation extends Approximation {
  readonly probes: number;
  /** C times each probe, as far as it is known. */
  private readonly responses: CoreArray[];
  private readonly messages: CoreArray;
  private readonly totals: CoreArray;
  /** The inverse roots of Λ's diagonal. */
  private readonly scales: CoreArray;
  private isStarted = false;
  /** Of conjugate gradients, since the variances were last found. */
  private steps = 0;

  constructor(scope: Scope, sites: Sites) {
    super(scope, sites);
    this.probes = Math.min(Math.ceil(PROBED_NUMBERS / sites.size), MOST_PROBES);
    this.responses = Array.from({ length: this.probes }, () => scope.zeros(sites.size));
    this.messages = scope.uninitialized(sites.entries);
    [this.totals, this.scales] = [scope.zeros(sites.size), scope.zeros(sites.size)];
  }

  /** Each call brings them closer. */
  findVariances(): void {
    const { messages, totals, cavities, variances, scales, sites } = this;
    withScope((scope) => {
      const sums = scope.workspace(16 * sites.size);
      if (!this.isStarted) scope.kernels.startSiteMessages(messages.pointer, totals.pointer, sites.table);
      const passes = this.isStarted ? Math.ceil((this.steps + 1) / STEPS_PER_PASS) : FIRST_PASSES;
      for (let pass = 0; pass < passes; pass++)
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
    this.steps = 0;
    this.isCutShort = false;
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
        this.steps++;
      };
      const system = {
        operator: { rows: b.length, columns: b.length, apply },
        b: scope.clone(b),
        x: b.fill(0),
        tolerance,
      };
      const perDigit = Math.max(
        STEPS_PER_DIGIT,
        Math.min(ENTRIES_PER_DIGIT / this.sites.entries, 2 * b.length),
      );
      const [before, most] = [this.steps, (-perDigit * scope.kernels.log(tolerance)) / Math.LN10];
      approximateInverse(scope, system, most);
      this.isCutShort ||= this.steps - before >= most;
    });
  }

  /**
   * Messages miss the correlations of a smooth image, and would give too few. So this is the mean of zᵀCz over probes z
   * whose covariance is that part of Λ. Each call draws the same variates, and takes x = Cz a step further.
   */
  countDirections(seed: number): number {
    const { sites } = this;
    return withScope((scope) => {
      const [random, z, step] = [
        new RandomStream(scope, seed),
        scope.uninitialized(sites.size),
        scope.uninitialized(sites.size),
      ];
      let total = 0;
      for (const x of this.responses) {
        scope.kernels.perturbSites(z.pointer, sites.table, random.state, false);
        sites.applyPrecision(x, step);
        combine(step, 1, z, -1, step);
        // 2zᵀx − xᵀΛx errs by the square of x's error, and conjugate gradients add rᵀ·step to it.
        total += dot(z, x) + dot(step, x);
        copy(z, step);
        this.solve(step, STEP_TOLERANCE);
        total += dot(z, step);
        combine(x, 1, x, 1, step);
      }
      return total / this.probes;
    });
  }

  multiply(rows: CoreMatrix): void {
    for (let row = 0; row < rows.rows; row++) this.solve(rowOf(this.scope, rows, row), PRODUCT_TOLERANCE);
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
