// Chooses among designs by their marginal likelihood, while it learns any noise that is not given.
import type { Scope } from '../../../bindings/scope.js';
import type { Warning } from '../../common/errors.js';
import { exp } from '../../numerics/elementary.js';
import { checkWish } from '../../numerics/regularize/filtering.js';
import type { RegularizationRule } from '../../numerics/regularize/types.js';
import type { Design } from './design.js';
import { Factors } from './factors.js';
import { NoiseModel, type Table } from './noise.js';
import { Ridge } from './ridge.js';

/** Designs on a grid. Along each axis they grow richer. */
export interface Ladder {
  sizes: number[];
  designAt(rungs: readonly number[]): Design;
}

export interface Inference {
  /** The likeliest design, fitted by the rule that was asked for. */
  best: Ridge;
  rungs: readonly number[];
  /** The designs that explain the readings about as well, with their probabilities. */
  mixture: (Rung & { weight: number })[];
  noise: NoiseModel;
  warnings: Warning[];
}

interface Rung {
  fit: Ridge;
  rungs: number[];
}

const MOST_KEPT_BYTES = 64e6;
const MOST_ROUNDS = 4;
/** A design that is less probable than this, against the best, is left out of the error bars. */
const LEAST_ODDS = 0.01;
/** No design is the truth, so the error bars take this root of the odds between them. */
const TEMPERING = 2;
/** Along the first axis GCV takes the lowest rung whose score is within this factor of the best. */
const GCV_SLACK = 1.1;
/** A rule whose weight is below this share of the likeliest one fits noise. */
const RECKLESS = 1e-5;
/** The climb along an axis ends at a score this far above the best, or after this many rungs without a gain. */
const [HOPELESS, PATIENCE] = [10, 3];
/** A richer design must gain this much to count as better. */
const MARGIN = 0.5;

/** A number is the share of the largest singular value below which modes are damped: the root of a `Ridge`'s weight. */
export function readWish(value: unknown, noise: readonly Float64Array[]): number | RegularizationRule {
  const hasNoise = noise.some((levels) => levels.some((level) => level > 0));
  const { regularization } = checkWish(value ?? 'marginal-likelihood', false, hasNoise);
  return typeof regularization === 'number' ? regularization * regularization : regularization;
}

/** A ladder with the factorisations that it has made, which later readings can use again. */
export class Inversion {
  private readonly designs = new Map<string, Design>();
  private kept: Factors[] = [];
  private bytesAtHome = 0;

  /** For one solve, a `home` spares copying the factorisations out of the core. */
  constructor(
    readonly ladder: Ladder,
    private readonly maxMemory: number,
    private readonly home?: Scope,
  ) {}

  factorsAt(rungs: readonly number[], weights: Float64Array, isComplex: boolean): Factors {
    const key = rungs.join();
    const design = this.designs.get(key) ?? this.ladder.designAt(rungs);
    this.designs.set(key, design);
    const isSame = (other: Factors): boolean =>
      other.design === design &&
      other.u.isComplex === isComplex &&
      other.weights.every((weight, row) => weight === weights[row]);
    let room = Math.min(this.maxMemory / 4, MOST_KEPT_BYTES);
    const known = this.kept.find(isSame);
    const factors =
      known ??
      new Factors(
        design,
        weights,
        isComplex,
        this.maxMemory,
        this.bytesAtHome < room ? this.home : undefined,
      );
    if (!known) this.bytesAtHome += factors.bytes;
    this.kept = [factors, ...this.kept.filter((other) => other !== factors && (room -= other.bytes) > 0)];
    return factors;
  }

  /** Rough sources can pass understated noise off as signal, so a fit that interpolates a channel must beat one that doubts its noise. */
  infer(table: Table, wish: number | RegularizationRule, mostWeight: number): Inference {
    const trusting = this.settle(table, wish, mostWeight);
    const [{ fit }] = trusting.mixture;
    const doubted = trusting.noise.interpolated(fit);
    if (doubted.size === 0) return trusting;
    const doubting = this.settle(
      {
        ...table,
        noise: table.noise.map((level, row) => (level > 0 && doubted.has(table.channels[row]) ? NaN : level)),
      },
      wish,
      mostWeight,
    );
    const isBetter = doubting.mixture[0].fit.surprise < fit.surprise - HOPELESS;
    return isBetter && doubting.noise.contradicts(table, doubted) ? doubting : trusting;
  }

  private settle(table: Table, wish: number | RegularizationRule, mostWeight: number): Inference {
    const noise = new NoiseModel(table, mostWeight);
    for (let round = 1; ; round++) {
      const { weights, noise: level } = noise.weigh();
      const fits = this.climb(
        (rungs) => new Ridge(this.factorsAt(rungs, weights, !!table.im), table, 'marginal-likelihood', level),
      );
      const [{ fit: likeliest, rungs }] = fits;
      if (round < MOST_ROUNDS && noise.update(likeliest)) continue;
      const odds = fits.map(({ fit }) => exp((likeliest.score - fit.score) / (2 * TEMPERING)));
      const total = odds.reduce((sum, share) => sum + (share < LEAST_ODDS ? 0 : share), 0);
      const fitAt = (own: number[]): Rung => ({
        fit: new Ridge(this.factorsAt(own, weights, !!table.im), table, wish, level),
        rungs: own,
      });
      const chosen =
        wish === 'marginal-likelihood'
          ? fits[0]
          : wish === 'gcv'
            ? this.plainest((rung) => fitAt(rungs.with(0, rung)))
            : fitAt(rungs);
      const isReckless =
        typeof wish === 'string' && likeliest.alpha > 1e-16 && chosen.fit.alpha < RECKLESS * likeliest.alpha;
      const message = `the ${wish} rule chose so little regularisation that it may be fitting noise; use 'marginal-likelihood'`;
      return {
        best: chosen.fit,
        rungs: chosen.rungs,
        warnings: isReckless ? [{ code: 'RULE_UNDECIDED', message }] : [],
        mixture: fits.flatMap((tried, index) =>
          odds[index] < LEAST_ODDS ? [] : [{ ...tried, weight: odds[index] / total }],
        ),
        noise,
      };
    }
  }

  private plainest(fitAt: (rung: number) => Rung): Rung {
    const all = Array.from({ length: this.ladder.sizes[0] }, (_, rung) => fitAt(rung));
    const least = Math.min(...all.map(({ fit }) => fit.leastScore));
    return all.find(({ fit }) => fit.leastScore <= GCV_SLACK * least) ?? all[0];
  }

  /** Along each axis in turn, until none gains. Returns all that it tried, the best first. */
  private climb(fitAt: (rungs: number[]) => Ridge): Rung[] {
    const { sizes } = this.ladder;
    const tried = new Map<string, Rung>();
    const attempt = (rungs: number[]): Rung => {
      const outcome = tried.get(rungs.join()) ?? { fit: fitAt(rungs), rungs };
      tried.set(rungs.join(), outcome);
      return outcome;
    };
    let best = attempt(sizes.map(() => 0));
    for (let axis = 0, idle = 0; idle < sizes.length; axis = (axis + 1) % sizes.length, idle++) {
      while (best.rungs[axis] > 0) {
        const lower = attempt(best.rungs.with(axis, best.rungs[axis] - 1));
        if (lower.fit.score >= best.fit.score) break;
        [best, idle] = [lower, 0];
      }
      for (
        let rung = best.rungs[axis] + 1;
        rung < sizes[axis] && rung <= best.rungs[axis] + PATIENCE;
        rung++
      ) {
        const next = attempt(best.rungs.with(axis, rung));
        if (next.fit.score < best.fit.score - MARGIN) [best, idle] = [next, 0];
        else if (next.fit.score > best.fit.score + HOPELESS) break;
      }
    }
    return [best, ...[...tried.values()].filter((other) => other !== best)];
  }
}
