// The smoothed rate: Gauss–Newton on hat functions, for a model whose error in time is corrected between rounds.
import { type Scope, withScopeSteps } from '../../../../bindings/scope.js';
import { concatenate, rootMeanSquare } from '../../../common/arrays.js';
import { WellposedError } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { StopReason } from '../../../common/solver.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { clamp } from '../../../numerics/lists.js';
import { decompositionBytes } from '../../../numerics/regularize/decomposition.js';
import type { Wish } from '../../../numerics/regularize/filtering.js';
import type { Estimate, Inquiry } from './inquiry.js';
import { Linearization, type Proposal } from './linearization.js';
import { lowestRate, type Pass } from './model.js';
import type { Pausing, PausingSteps } from './pauses.js';
import type { Track } from './record.js';
import { coarseSteps } from './report.js';
import { writeResponses } from './responses.js';
import {
  blend,
  clipped,
  energyOf,
  extrapolated,
  largestOf,
  medianOf,
  relativeMisfit,
  sampled,
} from './series.js';

/** The intervals between knots. The last rung is taken only if the readings use a quarter of the one before. */
const LADDER = [32, 128, 512];
/** Readings within this share of the duration are pooled. */
const POOL = 1 / 1024;
const [MOST_ROUNDS, MOST_HALVINGS, STEPS_A_LINEARIZATION] = [4, 6, 12];
/** A trace that has moved by this share is linearised again. */
const STALE = 0.05;
/** The model is trusted to this share of its defect, plus this share of the readings. */
const [DEFECT_LEFT, LEAST_ERROR] = [0.01, 1e-5];
/** The start ignores readings whose square is below this share of the mean. */
const FAINT = 1e-3;

/** Means of neighbouring readings. Near time 0, where u bends sharply, the pools are narrower. */
function pooled({ places, values, weights }: Track): Track {
  const pools: number[][] = [[], [], []];
  for (let index = 0; index < places.length;) {
    const end = places[index] + 0.999 * Math.min(POOL, places[index] / 32);
    let [place, value, weight] = [0, 0, 0];
    do {
      const own = Math.max(weights[index], 1e-100);
      place += own * places[index];
      value += own * values[index];
      weight += own;
    } while (places[++index] < end);
    [place / weight, value / weight, weight].forEach((part, kind) => pools[kind].push(part));
  }
  const [at, means, sums] = pools.map((pool) => Float64Array.from(pool));
  return { places: at, values: means, weights: sums };
}

/** A trial that fails is a trial to reject. */
function* unlessBlownUp<Result>(work: Pausing<Result>): Pausing<Result | undefined> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof WellposedError && error.code === 'NO_CONVERGENCE') return undefined;
    throw error;
  }
}

/** Knots, with the trace of the plain steps. */
interface Iterate {
  knots: Float64Array;
  trace: Float64Array;
}

export class Smoother {
  private readonly tracks: Track[];
  private readonly roots: Float64Array;
  private readonly readings: Float64Array;
  private readonly ladder: number[];
  private current!: Iterate;
  private proposal!: Proposal;
  /** What the plain steps' weighted readings lack, and the rounds that found it on this rung. */
  private defect: Float64Array;
  private rounds = 0;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly steps: number,
    private readonly wish: Wish,
    maxMemory: number,
  ) {
    const { tracks, schedule } = inquiry.record;
    this.tracks = tracks.map(pooled);
    this.roots = concatenate(this.tracks.map(({ weights }) => weights)).map(Math.sqrt);
    this.readings = this.weighted(this.tracks.map(({ values }) => values));
    this.defect = new Float64Array(this.roots.length);
    const most = Math.min(steps, schedule.steps, this.roots.length);
    this.ladder = [...new Set(LADDER.map((intervals) => Math.min(intervals, most)))];
    const knots = Math.min(most, Math.max(...LADDER)) + 1;
    requireMemory(
      `smoothing ${this.roots.length} readings over ${steps} steps`,
      decompositionBytes(this.roots.length, knots, undefined) +
        8 * knots * (steps * tracks.length + 4 * knots) +
        48 * steps * (inquiry.model.equations.sensed?.values.length ?? 0),
      maxMemory,
      'raise maxMemory, or lower options.steps',
    );
  }

  *run(): PausingSteps<Estimate> {
    yield* this.start();
    let stopReason: StopReason = 'tolerance';
    for (const [rung, intervals] of this.ladder.entries()) {
      if (rung > 1 && 4 * this.proposal.freedom < this.ladder[rung - 1]) break;
      if (rung > 0) this.current = yield* this.iterateAt(sampled(this.current.knots, intervals));
      // The first rung only finds where to linearise, unless it is the last.
      this.rounds = rung === 0 && this.ladder.length > 1 ? MOST_ROUNDS - 1 : 0;
      yield* this.correct();
      let ending: StopReason | undefined;
      while (!ending) ending = yield* withScopeSteps((scope) => this.descend(scope));
      stopReason = ending;
      if (ending !== 'tolerance' && ending !== 'stalled') break;
    }
    return yield* this.estimate(stopReason);
  }

  private weighted(rows: Float64Array[]): Float64Array {
    const all = concatenate(rows);
    for (let index = 0; index < all.length; index++) all[index] *= this.roots[index];
    return all;
  }

  private read(trace: Float64Array): Float64Array {
    return this.weighted(
      this.tracks.map(({ places }, probe) => this.inquiry.model.read(trace, probe, places)),
    );
  }

  private excessOf({ trace }: Iterate): Float64Array {
    return blend(1, blend(1, this.read(trace), 1, this.defect), -1, this.readings);
  }

  private *traceOf(knots: Float64Array, steps = this.steps): Pausing<Float64Array> {
    return (yield* this.inquiry.model.march(sampled(knots, steps))).trace;
  }

  private *iterateAt(given: Float64Array): Pausing<Iterate> {
    const knots = clipped(given, lowestRate(this.inquiry.model.clockOf(this.steps)), Infinity);
    return { knots, trace: yield* this.traceOf(knots) };
  }

  /** From a causal pass with a step for each interval, which is long enough to bear the noise; or from its median. */
  private *start(): Pausing<void> {
    const { model, record, balance } = this.inquiry;
    const [intervals] = this.ladder;
    const passOf = (steps: number): Pausing<Pass> => {
      const readings = record.onGrid(model, steps);
      const faint = (FAINT * energyOf(readings)) / readings.length;
      return model.follow(readings, { ...balance, weakest: Math.max(balance.weakest, faint) });
    };
    const pass = (yield* unlessBlownUp(passOf(intervals))) ?? (yield* passOf(this.steps));
    const rates = sampled(pass.rates, intervals);
    const filtered = rates.map((_, knot) => {
      const first = Math.max(0, clamp(knot - 1, 1, intervals - 2));
      return medianOf(rates.subarray(first, first + 3));
    });
    this.current = yield* this.iterateAt(filtered);
    const constant = yield* unlessBlownUp(this.iterateAt(rates.fill(medianOf(rates))));
    if (constant && energyOf(this.excessOf(constant)) < energyOf(this.excessOf(this.current)))
      this.current = constant;
  }

  /** Finds the defect again. Returns how far it has changed. */
  private *correct(): Pausing<number> {
    const { substeps } = this.inquiry;
    if (this.rounds++ >= MOST_ROUNDS) return 0;
    const [before, coarse] = [this.defect, this.read(this.current.trace)];
    const fine = this.read(yield* this.traceOf(this.current.knots, this.steps * substeps));
    this.defect = blend(1, extrapolated(coarse, fine, substeps), -1, coarse);
    return Math.sqrt(energyOf(this.defect, before));
  }

  /** Halves the step until the objective does not rise by more than chance. Returns the halvings. */
  private *move(excess: Float64Array): Pausing<number> {
    const { knots: target, regularization, noise } = this.proposal;
    const objectiveOf = ({ knots }: Iterate, own: Float64Array): number =>
      energyOf(own) + regularization.value * (knots.length - 1) * energyOf(knots.subarray(1), knots);
    const allowed = objectiveOf(this.current, excess) + noise * noise;
    for (let halvings = 0, share = 1; halvings < MOST_HALVINGS; halvings++, share /= 2) {
      const trial = yield* unlessBlownUp(this.iterateAt(blend(share, target, 1 - share, this.current.knots)));
      if (!trial || !(objectiveOf(trial, this.excessOf(trial)) <= allowed)) continue;
      this.current = trial;
      return halvings;
    }
    return MOST_HALVINGS;
  }

  /** Steps with one linearisation. Returns nothing if another is needed. */
  private *descend(scope: Scope): PausingSteps<StopReason | undefined> {
    const { model, record } = this.inquiry;
    const { knots, trace } = this.current;
    const unit = model.unitRate + Math.sqrt(energyOf(knots) / knots.length);
    const responses = CoreMatrix.uninitialized(scope, this.roots.length, knots.length);
    yield* writeResponses(responses, model, this.tracks, sampled(knots, this.steps));
    const linearization = new Linearization(scope, responses);
    for (let step = 0; step < STEPS_A_LINEARIZATION; step++) {
      const [before, excess] = [this.current.knots, this.excessOf(this.current)];
      const floor =
        DEFECT_LEFT * rootMeanSquare(this.defect) + LEAST_ERROR * rootMeanSquare(this.readings) || 1e-100;
      const levels = { given: record.isNoiseGiven ? record.noise : undefined, floor };
      this.proposal = linearization.propose(before, excess, this.wish, levels);
      const { movement, noise, freedom } = this.proposal;
      const halvings = yield* this.move(excess);
      const residual = Math.sqrt(energyOf(this.excessOf(this.current)) / (energyOf(this.readings) || 1));
      const interruption = yield {
        entry: { residual, change: largestOf(this.current.knots, before) },
        estimate: () => sampled(this.bounded(), record.schedule.places),
      };
      if (interruption) return interruption;
      const distance = Math.sqrt(energyOf(this.proposal.knots, before) / knots.length);
      // The linearisation is not exact, so a step within the estimate's own spread need not go downhill.
      const isSettled = movement <= (halvings > 0 ? freedom : 0.1) * noise * noise || distance <= 1e-4 * unit;
      if (relativeMisfit(this.current.trace, trace) > STALE) return undefined;
      if (isSettled && (yield* this.correct()) <= noise) return 'tolerance';
      if (!isSettled && halvings > 0) return step === 0 && halvings === MOST_HALVINGS ? 'stalled' : undefined;
    }
    return undefined;
  }

  private bounded(): Float64Array {
    return clipped(this.current.knots, this.inquiry.balance.lower, this.inquiry.balance.upper);
  }

  private *estimate(stopReason: StopReason): Pausing<Estimate> {
    const { model, record, substeps } = this.inquiry;
    const [rates, { steps }, { places }] = [this.bounded(), this, record.schedule];
    const traces = [yield* this.traceOf(rates), yield* this.traceOf(rates, steps * substeps)];
    const [coarse, fine] = traces.map((trace) =>
      this.tracks.map((_, probe) => model.read(trace, probe, places)),
    );
    const { std, noise, regularization, warnings } = this.proposal;
    return {
      rates,
      steps,
      std: sampled(std, places),
      fitted: coarse.map((row, probe) => extrapolated(row, fine[probe], substeps)),
      noise,
      regularization,
      stopReason,
      // A rate that is constant leaves nothing to penalise, and is no fault.
      warnings: [
        ...warnings.filter(({ code }) => code !== 'NO_SIGNAL'),
        ...coarseSteps(concatenate(coarse), concatenate(fine)),
      ],
    };
  }
}
