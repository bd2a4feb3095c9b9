// The equations in the core, with the state of one march.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { rounded, WellposedError } from '../../../common/errors.js';
import { checkedCall } from '../../../discretization/fem/functions.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import type { Equations } from './equations.js';
import { type Clock, widthFor } from './history.js';
import { checkReturned } from './of-time.js';

/** About the operations between two pauses. */
const BURST = 2e6;

/** How the readings of a step are weighed, and what is allowed of its rate. */
export interface Balance {
  weights: Float64Array;
  /** Where Σ weight·reading² is no more, the last rate is kept. */
  weakest: number;
  lower: number;
  upper: number;
}

export const blownUp = (time: number): WellposedError =>
  new WellposedError(
    'NO_CONVERGENCE',
    `u grows without bound near time ${rounded(time)}; if the sources and the rate are right, take shorter steps`,
  );

/** The largest −f′ at a few values between two, by differences. */
function steepestFall(source: (value: number) => unknown, least: number, most: number): number {
  let steepest = 0;
  for (let part = 0; part <= 4; part++) {
    const value = least + ((most - least) * part) / 4;
    // Towards 0, so as to stay where a source is likely to be defined.
    const fall = ((source(value * (1 - 1e-6)) as number) - (source(value) as number)) / (1e-6 * value);
    if (fall > steepest && fall < Infinity) steepest = fall;
  }
  return steepest;
}

export class Marcher {
  /** All that one step hands to the next. */
  readonly state: CoreArray;
  /** The most steps that `advance` takes at once. */
  readonly burst: number;
  private readonly plan: number;
  private readonly width: number;
  private readonly forcing?: CoreArray;

  constructor(
    scope: Scope,
    private readonly equations: Equations,
    private readonly clock: Clock,
    factor: Float64Array | undefined,
    weights?: Float64Array,
  ) {
    const { body, size, nodal, bases, firstReadings } = equations;
    const probes = bases.length;
    const kept = (...arrays: ArrayBufferView[]): number[] => arrays.map((array) => scope.resident(array));
    const [loads, readouts, stiffness] = kept(equations.loads, equations.readouts, equations.stiffness);
    let nodalFields = new Array<number>(15).fill(0);
    if (nodal && factor) {
      const [{ analysis }, { rowStarts, columnIndices }] = [nodal, body.space.pattern];
      const [matrix, vectors, [rows, ...factored]] = [
        kept(nodal.mass, rowStarts, columnIndices),
        kept(nodal.free, equations.initial),
        kept(analysis.rows, analysis.order, factor, analysis.supernodes),
      ];
      this.forcing = scope.zeros(size + 2);
      nodalFields = [
        ...[...matrix, scope.workspace(nodal.mass.byteLength), ...vectors, this.forcing.pointer],
        ...[scope.copyOf(body.polynomial).pointer, body.polynomial.length],
        ...[...factored, analysis.supernodeCount, rows, scope.workspace(8 * analysis.mostRowsBelow)],
      ];
    }
    this.width = widthFor(size + probes);
    const past = this.width * clock.depth;
    this.state = scope.zeros(past + 7 * size + 2 * probes);
    const records = bases.flatMap((base, probe) => [
      base,
      base - firstReadings[probe],
      weights?.[probe] ?? 1,
    ]);
    // In the order of assembly/fractional/plan.ts.
    this.plan = scope.integersOf([
      ...[size, probes, this.width, this.state.pointer, scope.copyOf(clock.rule).pointer],
      ...[loads, body.separable.length, readouts, scope.copyOf(records).pointer],
      ...[this.state.pointer + 8 * past, stiffness, ...nodalFields],
    ]).pointer;
    const work = past + size * probes + 10 * (factor?.length ?? 0);
    this.burst = (body.ofPlaceAndTime ?? body.ofValue) ? 1 : Math.ceil(BURST / work);
  }

  /** u − u⁰ after the last step. */
  get increment(): CoreArray {
    return this.state.part(this.width, this.equations.size);
  }

  /** Takes `count` steps from step `first`, at the rates that start at an address. Returns how many succeeded. */
  advance(first: number, count: number, trace: number, rates: number): number {
    return withScope((scope) =>
      scope.kernels.marchAtRates(trace, this.plan, this.sourcesAt(scope, first, count), rates, count),
    );
  }

  /** The same, at the rates that readings ask for. The addresses are as `marchToReadings` takes them. */
  follow(
    first: number,
    count: number,
    [trace, rates, signals, readings]: number[],
    { lower, upper, weakest }: Balance,
    isCausal: boolean,
  ): number {
    return withScope((scope) =>
      scope.kernels.marchToReadings(
        trace,
        rates,
        signals,
        this.plan,
        this.sourcesAt(scope, first, count),
        readings,
        count,
        isCausal,
        lower,
        upper,
        weakest,
      ),
    );
  }

  /** Writes the callbacks' source, and returns the address of the amplitudes. */
  private sourcesAt(scope: Scope, first: number, count: number): number {
    const { separable, ofPlaceAndTime, ofValue } = this.equations.body;
    const { timeStep } = this.clock;
    if (ofPlaceAndTime ?? ofValue) this.callSources(first * timeStep);
    const amplitudes = new Float64Array(count * separable.length);
    separable.forEach(({ amplitude }, term) => {
      for (let step = 0; step < count; step++)
        amplitudes[step * separable.length + term] = amplitude((first + step) * timeStep);
    });
    return scope.copyOf(amplitudes).pointer;
  }

  private callSources(time: number): void {
    const { body, nodal, initial } = this.equations;
    const [{ ofPlaceAndTime, ofValue }, points, source] = [body, nodal?.points, this.increment.copy()];
    let [least, most] = [Infinity, -Infinity];
    for (let node = 0; node < source.length; node++) {
      const value = initial[node] + source[node];
      least = Math.min(least, value);
      most = Math.max(most, value);
      const own = ofValue ? ofValue(value) : 0;
      // An overflow fails the step instead: u has run away, and the callback is not to blame.
      const hasRunAway = Math.abs(value) > 100 && typeof own === 'number' && Math.abs(own) > LARGEST_READING;
      source[node] = hasRunAway ? NaN : checkReturned('nonlinearSource', value, own);
      if (!ofPlaceAndTime || !points) continue;
      const point: number[] = [];
      for (let axis = 0; axis < points.columns; axis++) point.push(points.data[node * points.columns + axis]);
      source[node] += checkedCall('transientSource', -LARGEST_READING, point, ofPlaceAndTime(point, time));
    }
    const fall = ofValue ? steepestFall(ofValue, least, most) : 0;
    this.forcing?.set(source).part(source.length, 1).fill(fall);
  }
}
