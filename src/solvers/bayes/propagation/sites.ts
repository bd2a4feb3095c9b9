// The factors of the posterior in the core. Each is a function of s = uᵀx for a row u of U = [A; L; I], and has a
// Gaussian stand-in exp(λ₁s − λ₂s²/2).
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput, WellposedError } from '../../../common/errors.js';
import { differences } from '../../../numerics/regularize/penalty.js';
import { allocateSparse } from '../../../numerics/sparse/assemble.js';
import { type CoreSparse, pointersOf } from '../../../numerics/sparse/input.js';
import { distance, norm, scale, sum } from '../../../numerics/vector.js';
import type { CountModel, Entries } from './model.js';

/** Of the quadrature on each side of a mode (assembly/propagation/pieces.ts). */
const NODES = 32;

export interface Constraints {
  constraint: 'signal' | 'rate';
  nonNegative: boolean;
}

export function quadratureRule(scope: Scope): CoreArray {
  const rule = scope.uninitialized(2 * NODES);
  scope.kernels.gaussLegendre(NODES, 0, 1, rule.pointer, rule.pointer + 8 * NODES);
  return rule;
}

export class Sites {
  /** The address of the kernels' `Sites` (assembly/propagation/sites.ts). */
  readonly table: number;
  readonly matrix: CoreSparse;
  /** The count of unknowns. */
  readonly size: number;
  /** The Poisson sites come first, then the Laplace sites, and then those that keep an unknown positive. */
  readonly poissonEnd: number;
  readonly laplaceEnd: number;
  readonly count: number;
  readonly entries: number;
  /** The bin of each Poisson site. */
  readonly bins: Int32Array;
  /** λ₁ and λ₂ */
  private readonly shifts: CoreArray;
  readonly precisions: CoreArray;
  /** The column sums of A. */
  readonly sensitivity: CoreArray;
  /** A typical unknown, and the size of Lx where x jumps by that much. */
  readonly level: number;
  readonly jump: number;
  readonly counts: CoreArray;
  readonly background: CoreArray;
  /** Counts less background. */
  private readonly signal: CoreArray;

  constructor(
    private readonly scope: Scope,
    readonly model: CountModel,
    { constraint, nonNegative }: Constraints,
  ) {
    const { operator, penalty, support } = model;
    this.size = support.columns.length;
    const parts = [operator, penalty];
    if (nonNegative) parts.push({ ...differences([1], [operator.columns]), largest: 1 });
    const total = (of: (part: Entries) => number): number => parts.reduce((all, part) => all + of(part), 0);
    const most = total(({ rows }) => rows);
    this.matrix = allocateSparse(
      scope,
      most,
      this.size,
      total(({ values }) => values.length),
    );
    const origins = scope.integers(most);
    const gains = model.attenuation.map((factor, bin) => factor * model.live[bin]);
    this.poissonEnd = this.append(origins, 0, operator, gains);
    this.laplaceEnd = this.append(origins, this.poissonEnd, penalty);
    this.count = nonNegative ? this.append(origins, this.laplaceEnd, parts[2]) : this.laplaceEnd;
    this.entries = this.matrix.rowStarts.view()[this.count];
    if (this.poissonEnd === 0)
      throw invalidInput(
        'operator sees no unknown from any bin that is left; check mask, attenuation and support',
      );
    if (this.laplaceEnd === this.poissonEnd)
      throw invalidInput('penalty is 0 on all of the support; expected an entry there');

    this.bins = origins.part(0, this.poissonEnd).copy();
    const gathered = (of: (bin: number) => number): CoreArray =>
      scope.copyOf(Float64Array.from(this.bins).map(of));
    this.counts = gathered((bin) => model.counts[bin]);
    this.background = gathered((bin) => model.background[bin]);
    this.signal = gathered((bin) => model.counts[bin] - model.background[bin]);
    [this.shifts, this.precisions] = [scope.zeros(this.count), scope.zeros(this.count)];
    const arrays = [
      this.counts,
      this.background,
      this.shifts,
      this.precisions,
      quadratureRule(scope),
      scope.zeros(4),
    ];
    // Positive unknowns make the signal positive, and a bound that is stated twice would be counted twice.
    const boundsRate = Number(constraint === 'rate' || nonNegative);
    this.table = scope.integersOf([
      ...pointersOf(this.matrix),
      ...arrays.map(({ pointer }) => pointer),
      this.size,
      this.poissonEnd,
      this.laplaceEnd,
      this.count,
      boundsRate,
    ]).pointer;

    this.sensitivity = this.columnSums(scope, 0, this.poissonEnd);
    // A signal that is lost in the noise may be as large as that noise.
    this.level = Math.max(sum(this.signal), Math.sqrt(1 + sum(this.counts))) / sum(this.sensitivity);
    const roughness = withScope((inner) => sum(this.columnSums(inner, this.poissonEnd, this.laplaceEnd)));
    this.jump = (this.level * roughness) / (2 * (this.laplaceEnd - this.poissonEnd));
  }

  /** Returns the count of sites so far. */
  private append(
    origins: CoreArray<Int32Array>,
    kept: number,
    part: Entries,
    factors?: Float64Array,
  ): number {
    const { matrix, size } = this;
    const first = matrix.rowStarts.view()[kept];
    matrix.columnIndices.part(first, part.values.length).set(part.columnIndices);
    matrix.values.part(first, part.values.length).set(part.values);
    return withScope((scope) =>
      scope.kernels.appendSiteRows(
        ...pointersOf(matrix),
        origins.pointer,
        kept,
        scope.integersOf(part.rowStarts).pointer,
        part.rows,
        (factors ? scope.copyOf(factors) : scope.uninitialized(part.rows).fill(1)).pointer,
        Number.EPSILON * part.largest,
        scope.integersOf(this.model.support.unknowns).pointer,
        size,
        scope.workspace(4 * size),
      ),
    );
  }

  /** Σ|uᵢⱼ| over the sites [first, end). */
  private columnSums(owner: Scope, first: number, end: number): CoreArray {
    const sums = owner.uninitialized(this.size);
    withScope((scope) => {
      const weights = scope.zeros(this.count);
      weights.part(first, end - first).fill(1);
      scope.kernels.siteMagnitudes(
        scope.workspace(8 * this.count),
        sums.pointer,
        this.table,
        weights.pointer,
      );
    });
    return sums;
  }

  /** Refuses an unknown on which neither the counts nor the prior depend. */
  requireCoverage(): void {
    const unknown = withScope((scope) => this.columnSums(scope, 0, this.laplaceEnd).view().indexOf(0));
    if (unknown < 0) return;
    throw new WellposedError(
      'SINGULAR',
      `neither operator nor penalty has an entry for unknown ${this.model.support.columns[unknown]}, so nothing bounds it; leave it out by support, or penalise it`,
    );
  }

  /** Scales the Laplace stand-ins as the prior's weight scales their sites. */
  reweigh(factor: number): void {
    const [shifts, precisions] = [this.shifts, this.precisions].map((all) =>
      all.part(this.poissonEnd, this.laplaceEnd - this.poissonEnd),
    );
    scale(shifts, factor, shifts);
    scale(precisions, factor * factor, precisions);
  }

  /** out = Ux */
  project(out: CoreArray, x: CoreArray): CoreArray {
    this.scope.kernels.projectOnSites(out.pointer, this.table, x.pointer);
    return out;
  }

  /** out = Λx, for the stand-ins' precision Λ = Uᵀ·diag(λ₂)·U. */
  applyPrecision(x: CoreArray, out: CoreArray): void {
    this.scope.kernels.siteNormalProduct(out.fill(0).pointer, this.table, x.pointer, 0, this.count);
  }

  /** The misfit relative to the counts, given Ux. */
  residualAt(images: CoreArray): number {
    return distance(this.signal, images) / (norm(this.counts) || 1);
  }
}

export function singularPrecision(): WellposedError {
  return new WellposedError(
    'SINGULAR',
    "some combination of the unknowns is seen by neither operator nor penalty, or is lost in rounding beside the rest; use a penalty that bounds it, such as 'identity', or a less extreme options.regularization",
  );
}
