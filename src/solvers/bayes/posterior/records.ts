// The records of a run's chains (see assembly/chains/record.ts), and the posterior that they give.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addGram } from '../../../numerics/linalg/core/products.js';
import { downloaded, rowOf } from '../../../numerics/linalg/core/transfer.js';
import { clamp } from '../../../numerics/lists.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import { combine, dot } from '../../../numerics/vector.js';
import type { PosteriorRequest } from './request.js';
import type { Marginals, Posterior } from './types.js';

const [DRAWS, BLOCKS, HEADER] = [2, 4, 5];
/** A record keeps about this many numbers of its draws, within these counts of them. */
const [USUAL_NUMBERS, FEWEST_KEPT, MOST_KEPT] = [0x80000, 256, 4096];
export const FEWEST_DRAWS = 4;

/** At least half of it is in use, so that there are always `samples` to return. */
export const capacityFor = (columns: number, samples: number): number =>
  2 * Math.max(samples, Math.ceil(clamp(USUAL_NUMBERS / columns, FEWEST_KEPT, MOST_KEPT) / 2));

export const recordLength = (columns: number, blocks: number): number => HEADER + columns * (4 + 2 * blocks);

/** That of a saved record, or undefined if the record is not one of `draws` draws. */
export function capacityOf(record: Float64Array, columns: number, draws: number): number | undefined {
  const [ownColumns, capacity, ownDraws, blockLength, blocks] = record;
  const isWhole =
    ownColumns === columns && ownDraws === draws && record.length === recordLength(columns, blocks);
  const isConsistent =
    Number.isInteger(blockLength) &&
    blocks === Math.floor(draws / blockLength) &&
    blocks >= Math.min(draws, FEWEST_DRAWS);
  return isWhole && isConsistent && capacity % 2 === 0 && capacity >= FEWEST_KEPT && blocks < capacity
    ? capacity
    : undefined;
}

export class Records {
  private readonly all: CoreArray;
  private readonly stride: number;

  constructor(
    scope: Scope,
    private readonly chains: number,
    readonly columns: number,
    capacity: number,
  ) {
    this.stride = recordLength(columns, capacity);
    this.all = scope.uninitialized(chains * this.stride);
    for (let chain = 0; chain < chains; chain++)
      this.of(chain).part(0, recordLength(columns, 0)).fill(0).set([columns, capacity, 0, 1, 0]);
  }

  /** Of each chain. */
  get draws(): number {
    return this.all.view()[DRAWS];
  }

  private get blocks(): number {
    return this.all.view()[BLOCKS];
  }

  of(chain: number): CoreArray {
    return this.all.part(chain * this.stride, this.stride);
  }

  save(chain: number): Float64Array {
    // A member of a team has advanced only its own chains.
    const record = this.of(chain);
    return record.part(0, recordLength(this.columns, record.view()[BLOCKS])).copy();
  }

  /** Of each column, over all the draws of the first chains. */
  moments(chains = this.chains): Record<'mean' | 'std' | 'effectiveSize' | 'splitRHat', Float64Array> {
    const { all, stride, columns } = this;
    return withScope((scope) => {
      const out = scope.uninitialized(4 * columns);
      scope.kernels.summarizeChains(
        out.pointer,
        all.pointer,
        stride,
        chains,
        scope.workspace(8 * (this.blocks + 2 * chains + 1)),
      );
      const [mean, std, effectiveSize, splitRHat] = [0, 1, 2, 3].map((row) =>
        out.part(row * columns, columns).copy(),
      );
      return { mean, std, effectiveSize, splitRHat };
    });
  }

  /** The evenly spaced draws that were kept, a row each, in the first `columns` columns. */
  kept(scope: Scope, columns = this.columns): CoreMatrix {
    const { blocks, chains } = this;
    const kept = CoreMatrix.uninitialized(scope, chains * blocks, columns);
    for (let chain = 0; chain < chains; chain++) {
      const first = this.of(chain).pointer + 8 * recordLength(this.columns, 0);
      kept
        .block(chain * blocks, 0, blocks, columns)
        .set(new CoreMatrix(first, blocks, columns, 2 * this.columns));
    }
    return kept;
  }

  /** Of the unknowns, which are the first columns, and whose `mean` and `std` are known. The rest comes from the kept draws. */
  posterior(mean: Float64Array, std: Float64Array, request: PosteriorRequest): Posterior {
    const { credibility, functionals, samples } = request;
    return withScope((scope) => {
      const [kept, centre] = [this.kept(scope, mean.length), scope.copyOf(mean)];
      const posterior: Posterior = { mean, std, ...bandOf(scope, kept, credibility), credibility };
      if (functionals) posterior.functionals = functionalsOf(scope, kept, centre, functionals, credibility);
      if (samples > 0) {
        const rows = Math.min(samples, kept.rows);
        const chosen = scope.integersOf(
          Array.from({ length: rows }, (_, row) => Math.floor(((row + 1) * kept.rows) / rows) - 1),
        );
        posterior.samples = downloaded(
          scope,
          CoreMatrix.uninitialized(scope, rows, kept.columns).gatherRows(kept, chosen.pointer),
        );
      }
      if (request.covariance) {
        for (let row = 0; row < kept.rows; row++)
          combine(rowOf(scope, kept, row), 1, rowOf(scope, kept, row), -1, centre);
        const covariance = CoreMatrix.zeros(scope, kept.columns, kept.columns);
        addGram(covariance, 1 / kept.rows, kept, 'adjoint');
        posterior.covariance = downloaded(scope, covariance.mirrorLower());
      }
      return posterior;
    });
  }
}

/** Of each column of draws. */
function bandOf(
  scope: Scope,
  { pointer, stride, rows, columns }: CoreMatrix,
  credibility: number,
): Pick<Marginals, 'lower' | 'upper'> {
  const [out, workspace] = [scope.uninitialized(columns), scope.workspace(8 * rows)];
  const [lower, upper] = [-credibility, credibility].map((side) => {
    scope.kernels.columnQuantiles(out.pointer, pointer, stride, rows, columns, (1 + side) / 2, workspace);
    return out.copy();
  });
  return { lower, upper };
}

function functionalsOf(
  scope: Scope,
  kept: CoreMatrix,
  centre: CoreArray,
  source: OperatorSource,
  credibility: number,
): Marginals {
  const [operator, images, mean] = [
    source.open(scope),
    CoreMatrix.uninitialized(scope, kept.rows, source.rows),
    scope.uninitialized(source.rows),
  ];
  for (let row = 0; row < kept.rows; row++)
    operator.apply(rowOf(scope, kept, row), rowOf(scope, images, row));
  operator.apply(centre, mean);
  const band = bandOf(scope, images, credibility);
  for (let row = 0; row < kept.rows; row++)
    combine(rowOf(scope, images, row), 1, rowOf(scope, images, row), -1, mean);
  const series = images.clone(scope, 'transpose');
  const std = mean
    .copy()
    .map((_, row) => Math.sqrt(dot(rowOf(scope, series, row), rowOf(scope, series, row)) / kept.rows));
  return { mean: mean.copy(), std, ...band };
}
