// The Gaussian that the sites' stand-ins multiply to, however its variances are found.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { RandomStream } from '../../../numerics/random/stream.js';
import { combine } from '../../../numerics/vector.js';
import type { Gaussian } from '../posterior/gaussian.js';
import type { Sites } from './sites.js';

/** A step towards a solution that moves from sweep to sweep cuts its residual to this share. */
export const STEP_TOLERANCE = 0.25;

export abstract class Approximation implements Gaussian {
  readonly mean: CoreArray;
  readonly variances: CoreArray;
  /** For each site, the mean of s, and its variance without that site. */
  readonly images: CoreArray;
  readonly cavities: CoreArray;
  /** Whether a solve with Λ has missed its tolerance since the variances were last found. */
  isCutShort = false;

  constructor(
    protected readonly scope: Scope,
    readonly sites: Sites,
  ) {
    [this.mean, this.variances] = [scope.zeros(sites.size), scope.zeros(sites.size)];
    [this.images, this.cavities] = [scope.zeros(sites.count), scope.zeros(sites.count)];
  }

  /** Finds the variances and the cavities from the stand-ins as they are. */
  abstract findVariances(): void;

  /** Overwrites b by about Λ⁻¹b. */
  protected abstract solve(b: CoreArray, tolerance: number): void;

  /** The count of directions that the data and the bounds decide: the trace of C times their part of Λ. */
  abstract countDirections(seed: number): number;

  /** How many random probes that count rests on. */
  abstract readonly probes: number;

  abstract multiply(rows: CoreMatrix): void;

  /** Moves the mean towards that of the stand-ins. */
  findMean(): void {
    withScope((scope) => {
      const step = scope.uninitialized(this.sites.size);
      scope.kernels.siteImbalance(step.pointer, this.sites.table, this.images.pointer);
      this.solve(step, STEP_TOLERANCE);
      combine(this.mean, 1, this.mean, 1, step);
    });
    this.sites.project(this.images, this.mean);
  }

  /** Updates all the stand-ins from the same mean and cavities. */
  updateSites(alpha: number, damping: number): void {
    const { sites, images, cavities } = this;
    this.scope.kernels.updateSites(
      sites.table,
      images.pointer,
      cavities.pointer,
      alpha,
      damping,
      0,
      sites.count,
    );
  }

  draw(random: RandomStream, rows: CoreMatrix): void {
    for (let row = 0; row < rows.rows; row++)
      this.scope.kernels.perturbSites(
        rows.block(row, 0, 1, rows.columns).pointer,
        this.sites.table,
        random.state,
        true,
      );
    this.multiply(rows);
  }
}
