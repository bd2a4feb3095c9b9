// The prior's weight α, given or chosen by the marginal likelihood.
import { kernels, withScope } from '../../../../bindings/scope.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import { exp, log } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { svdOf } from '../../../numerics/linalg/core/svd.js';
import { clamp } from '../../../numerics/lists.js';
import { numericalRank } from '../../../numerics/regularize/scaling.js';
import { largestMagnitude, sum } from '../../../numerics/vector.js';
import type { Approximation } from './approximation.js';
import type { Sites } from './sites.js';

/** In units of one over a typical jump: where the search starts, its limits, and those of a given weight. */
const [START, LEAST, MOST, FARTHEST] = [1, 1e-4, 1e8, 1e12];
/** A step changes it by at most this factor. */
const MOST_FACTOR = 3;
const [FIRST_SHARE, LEAST_SHARE] = [0.6, 0.15];
/** Once the data decide no more than this of a penalised direction, a larger weight would change nothing. */
const FEWEST_DIRECTIONS = 0.25;
/** The entries of a penalty whose singular values are worth finding. */
const MOST_ENTRIES = 250_000;

/** The dimension of L's null space. For a large matrix of the user's, what its shape and the constants show of that. */
function nullityOf(sites: Sites): number {
  const { size, poissonEnd, laplaceEnd, model } = sites;
  const rows = laplaceEnd - poissonEnd;
  return withScope((scope) => {
    if (rows * size <= MOST_ENTRIES) {
      const [dense, list] = [
        CoreMatrix.uninitialized(scope, rows, size),
        new Int32Array(rows).map((_, row) => poissonEnd + row),
      ];
      scope.kernels.expandSites(dense.pointer, sites.table, scope.integersOf(list).pointer, rows, false);
      return size - numericalRank(svdOf(scope, dense).s, Math.max(rows, size));
    }
    const images = sites.project(scope.uninitialized(sites.count), scope.uninitialized(size).fill(1));
    const isBlind = largestMagnitude(images.part(poissonEnd, rows)) <= 1e-12 * model.penalty.largest;
    return Math.max(size - rows, Number(isBlind));
  });
}

export class Weight {
  value: number;
  readonly rule: 'given' | 'marginal-likelihood';
  private readonly nullity: number = 0;
  /** The share of a proposed step that is taken, on a logarithmic scale, and the last such step. */
  private share = FIRST_SHARE;
  private lastStep = 0;
  private isFlat = false;

  constructor(
    private readonly sites: Sites,
    given: number | undefined,
  ) {
    this.value = given ?? START / sites.jump;
    this.rule = given === undefined ? 'marginal-likelihood' : 'given';
    const relative = this.value * sites.jump;
    if (relative > FARTHEST || relative < 1 / FARTHEST)
      throw invalidInput(
        `options.regularization is ${given}; expected something nearer ${rounded(START / sites.jump)}, given the size of the counts and the operator`,
      );
    if (given !== undefined) return;
    if (sum(sites.counts) === 0)
      throw invalidInput('counts are all 0, so they cannot choose the weight; give options.regularization');
    this.nullity = sites.model.nullity ?? nullityOf(sites);
  }

  /**
   * The marginal likelihood peaks where α·ΣE|s| is the rank of L. By Stein's identity, the mean's work against the prior
   * is then the count of penalised directions that the data decide. Their ratio is MacKay's step, which is longer than EM's.
   */
  proposal(approximation: Approximation, seed: number): number {
    if (this.rule === 'given') return this.value;
    const { table, jump } = this.sites;
    const work = kernels().sitePriorWork(table, approximation.images.pointer);
    const decided = approximation.countDirections(seed) - this.nullity;
    const doubt = 3 * Math.sqrt((2 * Math.max(this.nullity, 1)) / approximation.probes);
    this.isFlat = work < FEWEST_DIRECTIONS && decided < FEWEST_DIRECTIONS + doubt;
    if (this.isFlat) return this.value;
    const factor = clamp(decided / Math.max(work, Number.MIN_VALUE), 1 / MOST_FACTOR, MOST_FACTOR);
    return clamp(factor * this.value, LEAST / jump, MOST / jump);
  }

  /** Each turn of direction shortens the steps. */
  approach(proposal: number): void {
    const step = log(proposal / this.value);
    if (step * this.lastStep < 0) this.share = Math.max(0.8 * this.share, LEAST_SHARE);
    this.lastStep = step;
    this.value *= exp(this.share * step);
  }

  get warnings(): Warning[] {
    const relative = this.value * this.sites.jump;
    const isFlat = this.isFlat || relative > MOST / 1.5;
    if (this.rule === 'given' || (!isFlat && relative > 1.5 * LEAST)) return [];
    const finding = isFlat
      ? 'the counts show nothing that the penalty measures'
      : 'the penalty has no effect';
    const message = `the search for the weight found no best one, and ended at ${rounded(this.value)}: ${finding}, and the bands rest on that; give options.regularization if you know better`;
    return [{ code: 'RULE_UNDECIDED', message }];
  }
}
