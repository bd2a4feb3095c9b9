import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { Kernel } from './kernel.js';
import type { Probes } from './probes.js';
import { Sites } from './sites.js';
import type { Term } from './terms.js';

/** A real term of lone sources that stays in the core, to be read many times. */
export class TermReader {
  private readonly kernel: Kernel;
  private readonly sites: Sites;
  private readonly strengths: number;
  private readonly point: CoreArray;
  private readonly sums: CoreArray;

  constructor(scope: Scope, { basis, seeds, strengths }: Term, probes: Probes) {
    this.kernel = new Kernel(scope, basis, probes);
    this.sites = Sites.lone(scope, seeds);
    const planes = scope.zeros(strengths.length * this.sites.stride);
    strengths.forEach((plane, index) => planes.view().set(plane, index * this.sites.stride));
    this.strengths = planes.pointer;
    [this.point, this.sums] = [scope.zeros(3), scope.zeros(2 * probes.count)];
  }

  /** What the first probe reads at one point. */
  readAt(point: ArrayLike<number>): number {
    this.kernel.addSums(
      this.sums.fill(0).pointer,
      1,
      this.point.set(point),
      this.sites,
      this.strengths,
      false,
    );
    return this.sums.view()[0];
  }

  /** For each probe a row of what it reads at each point, and a row of zeros. */
  readInCore(scope: Scope, points: CoreArray): CoreArray {
    const out = scope.zeros((2 * this.kernel.count * points.length) / 3);
    this.kernel.addSums(out.pointer, points.length / 3, points, this.sites, this.strengths, false);
    return out;
  }

  /** For each probe, what it reads at each point (x, y, z). */
  read(points: ArrayLike<number>): Float64Array[] {
    const count = points.length / 3;
    return withScope((scope) => {
      const out = this.readInCore(scope, scope.copyOf(points));
      return Array.from({ length: this.kernel.count }, (_, probe) =>
        out.part(2 * probe * count, count).copy(),
      );
    });
  }
}
