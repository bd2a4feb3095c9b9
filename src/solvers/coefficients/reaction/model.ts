// Whole marches over the duration, with any number of steps.
import { withScope, withScopeSteps } from '../../../../bindings/scope.js';
import { meshFieldOf } from '../../../discretization/fem/field.js';
import type { MeshField } from '../../../discretization/fem/types.js';
import { pow } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { uploaded } from '../../../numerics/linalg/core/transfer.js';
import { clamp } from '../../../numerics/lists.js';
import { sum } from '../../../numerics/vector.js';
import { type Equations, factorOf } from './equations.js';
import { Clock } from './history.js';
import { type Balance, blownUp, Marcher } from './marcher.js';
import type { Pausing } from './pauses.js';
import { blend, extrapolated, sampled } from './series.js';

/** A step is solvable while leading + rate is positive. */
export const lowestRate = ({ leading }: Clock): number => -0.9 * leading;

export interface March {
  /** A column for each probe. */
  trace: Float64Array;
  /** u − u⁰ at each snapshot. */
  increments: Float64Array[];
}

export interface Pass {
  rates: Float64Array;
  trace: Float64Array;
  /** Two columns: Σ weight·reading², or 0 where the last rate was kept; and Σ weight·(∂u/∂ρ)². */
  signals: Float64Array;
}

export class Model {
  readonly order: number;
  readonly probes: number;
  /** duration^(−α): a rate that changes u markedly within the duration. */
  readonly unitRate: number;
  private readonly clocks = new Map<number, Clock>();

  constructor(
    readonly equations: Equations,
    readonly duration: number,
  ) {
    [this.order, this.probes] = [equations.body.order, equations.bases.length];
    this.unitRate = pow(duration, -this.order);
  }

  clockOf(steps: number): Clock {
    const clock = this.clocks.get(steps) ?? new Clock(this.order, this.duration / steps, steps);
    this.clocks.set(steps, clock);
    return clock;
  }

  /** One probe's column of a trace, at some places or on a grid. */
  read(trace: Float64Array, probe: number, places: Float64Array | number): Float64Array {
    return sampled(trace, places, this.order, probe, this.probes);
  }

  /** At a series of rates. Snapshots are places. */
  march(series: Float64Array, snapshots: ArrayLike<number> = []): Pausing<March> {
    const { equations, probes } = this;
    const steps = series.length - 1;
    const clock = this.clockOf(steps);
    const stops = Array.from(snapshots, (place) => Math.min(Math.floor(place * steps), steps - 1));
    return withScopeSteps(function* (scope): Pausing<March> {
      const [rates, trace] = [scope.copyOf(series), scope.zeros(series.length * probes)];
      const usual = clock.leading + Math.max(sum(rates) / series.length, 0);
      const marcher = new Marcher(scope, equations, clock, factorOf(equations, usual));
      trace.set(equations.firstReadings);
      const states = new Map<number, Float64Array>([[0, marcher.increment.copy()]]);
      let done = 0;
      for (const stop of [...stops, ...stops.map((step) => step + 1), steps].sort((a, b) => a - b)) {
        while (done < stop) {
          const [first, count] = [done + 1, Math.min(marcher.burst, stop - done)];
          done += marcher.advance(
            first,
            count,
            trace.pointer + 8 * first * probes,
            rates.pointer + 8 * first,
          );
          if (done + 1 < first + count) throw blownUp(done * clock.timeStep);
          yield;
        }
        states.set(stop, marcher.increment.copy());
      }
      const increments = stops.map((step, index) => {
        const share = snapshots[index] * steps - step;
        return blend(
          1 - share,
          states.get(step) as Float64Array,
          share,
          states.get(step + 1) as Float64Array,
        );
      });
      return { trace: trace.copy(), increments };
    });
  }

  /** The rates that a series of readings asks for: in one causal pass, or by one sweep from `start`. */
  follow(readings: Float64Array, balance: Balance, start?: Float64Array): Pausing<Pass> {
    const { equations, probes } = this;
    const steps = readings.length / probes - 1;
    const clock = this.clockOf(steps);
    const bounded = boundedBy(balance, clock);
    const resting = clamp(0, bounded.lower, bounded.upper);
    return withScopeSteps(function* (scope): Pausing<Pass> {
      const factor = factorOf(equations, clock.leading + resting);
      const marcher = new Marcher(scope, equations, clock, factor, balance.weights);
      const [trace, rates, signals] = [probes, 1, 2].map((columns) => scope.zeros((steps + 1) * columns));
      const series = [trace, rates, signals, scope.copyOf(readings)];
      trace.set(equations.firstReadings);
      rates.set(start ?? [resting]);
      for (let first = 1; first <= steps; first += marcher.burst) {
        const count = Math.min(marcher.burst, steps + 1 - first);
        const rows = series.map(({ pointer, length }) => pointer + (8 * first * length) / (steps + 1));
        const taken = marcher.follow(first, count, rows, bounded, !start);
        if (taken < count) throw blownUp((first + taken) * clock.timeStep);
        yield;
      }
      const pass = { rates: rates.copy(), trace: trace.copy(), signals: signals.copy() };
      // The first rate that was found also stands for those before it.
      const found = pass.signals.findIndex((signal, index) => index % 2 === 0 && signal > 0) / 2;
      if (found > 0) pass.rates.fill(pass.rates[found], 0, found);
      return pass;
    });
  }

  /** From one march, or extrapolated from two. */
  fieldsOf(coarse: March, fine?: March): MeshField[] {
    const { body, modes, initial } = this.equations;
    const stepsOf = ({ trace }: March): number => trace.length / this.probes - 1;
    return coarse.increments.map((own, index) => {
      const increment = fine
        ? extrapolated(own, fine.increments[index], stepsOf(fine) / stepsOf(coarse))
        : own;
      if (!modes) return meshFieldOf(body.space, blend(1, initial, 1, increment));
      return withScope((scope) => {
        const [values, amounts] = [scope.copyOf(initial), CoreMatrix.over(scope.copyOf(increment))];
        addProduct(CoreMatrix.over(values), 1, uploaded(scope, modes), amounts, 'transpose');
        return meshFieldOf(body.space, values.copy());
      });
    });
  }
}

/** Keeps the rate where a step is solvable, and finite where a reading is all but 0. */
export function boundedBy(balance: Balance, clock: Clock): Balance {
  const lower = Math.max(balance.lower, lowestRate(clock));
  return { ...balance, lower, upper: Math.max(lower, Math.min(balance.upper, 1e9 * clock.leading)) };
}
