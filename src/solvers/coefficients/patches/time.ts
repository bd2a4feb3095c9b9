// The course of a transient, and its solution as a Chebyshev series in T = (A + shift·M)⁻¹·shift·M, whose spectrum lies in (0, 1].
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { checkFields, checkNumber } from '../../../common/checks.js';
import { invalidInput, rounded, WellposedError } from '../../../common/errors.js';
import { toFiniteVector } from '../../../common/upload.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import { CosineTransform } from '../../../numerics/fft/transforms.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { largestMagnitude } from '../../../numerics/vector.js';
import type { PatchTransient } from './types.js';

/** What a mode responds to: a load that stays, one that follows the modulation, or its own value at time 0. */
export type Forcing = 'constant' | 'modulated' | 'initial';

const [MOST_TIMES, MOST_STEPS] = [20_000, 200_000];
/** A function is sampled this often, unless there are steps. */
const SAMPLES = 1000;
const [FEWEST_NODES, MOST_NODES] = [64, 2048];
/** Terms below this share of the largest are dropped. */
const NEGLIGIBLE = 1e-9;
const [EARLIEST, LATEST] = [1e-100, 1e100];

function readRising(name: string, given: unknown, isStrict: boolean): Float64Array {
  const lowest = isStrict ? EARLIEST : -LATEST;
  const times =
    typeof given === 'object'
      ? toFiniteVector(name, given)
      : Float64Array.of(checkNumber(name, given, lowest));
  if (times.length > MOST_TIMES)
    throw invalidInput(
      `${name} has ${times.length} entries; expected at most ${MOST_TIMES}. Average neighbours`,
    );
  times.forEach((time, index) => {
    if (isStrict && time <= 0)
      throw invalidInput(
        `${name}[${index}] is ${time}; expected a time after 0, when the potential is initial`,
      );
    checkNumber(`${name}[${index}]`, time, lowest, LATEST);
    if (time < times[index - 1] || (isStrict && time === times[index - 1]))
      throw invalidInput(
        `${name}[${index}] is ${time}, after ${times[index - 1]}; expected the times to rise`,
      );
  });
  return times;
}

/** `at` takes rising intervals that pass no knot, unless they are steps, and gives the modulation at their ends. */
function readModulation(given: PatchTransient['modulation'] = () => 1): {
  knots?: Float64Array;
  at: (from: number, to: number) => number[];
} {
  const name = 'transient.modulation';
  const checked = (own: string, value: unknown): number =>
    checkNumber(own, value, -LARGEST_READING, LARGEST_READING);
  if (typeof given === 'function')
    return { at: (...ends) => ends.map((time) => checked(`${name}(${time})`, given(time))) };
  const knots = readRising(`${name}.times`, checkFields(name, given, ['times', 'values']).times, false);
  const values = toFiniteVector(`${name}.values`, given.values, knots.length);
  values.forEach((value, index) => checked(`${name}.values[${index}]`, value));
  let next = 0;
  const valueAt = (time: number): number => {
    if (next === 0 || next === knots.length) return values[Math.max(next - 1, 0)];
    const share = (time - knots[next - 1]) / (knots[next] - knots[next - 1]);
    return values[next - 1] + share * (values[next] - values[next - 1]);
  };
  return {
    knots,
    at(from, to) {
      while (knots[next] < to - 1e-9 * (to - from)) next++;
      return [valueAt(from), valueAt(to)];
    },
  };
}

export class Course {
  readonly times: Float64Array;
  readonly isModulated: boolean;
  /** As `modeResponses` takes them. */
  private readonly intervals: number[] = [];
  private readonly briefest: number = Infinity;
  private readonly plans = new Map<string, [shift: number, nodes: number]>();

  /** With a `step`, the result is that of backward Euler. */
  constructor(
    transient: PatchTransient,
    private readonly step?: number,
  ) {
    checkFields('transient', transient, ['times', 'initial', 'capacity', 'modulation']);
    const times = (this.times = readRising('transient.times', transient.times, true));
    const last = times[times.length - 1];
    this.isModulated = transient.modulation !== undefined;
    const { knots, at } = readModulation(transient.modulation);
    if (step && last / step > MOST_STEPS)
      throw invalidInput(
        `options.timeStep is ${step}, which makes ${rounded(last / step)} steps; expected at most ${MOST_STEPS}. Without it, time is integrated exactly`,
      );
    const longest = step ?? (this.isModulated && !knots ? last / SAMPLES : last);
    const isRead = new Set(times);
    const bends = step || !knots ? [] : knots.filter((knot) => knot > 0 && knot < last);
    let from = 0;
    for (const to of Float64Array.from(new Set([...times, ...bends])).sort()) {
      const parts = Math.max(1, Math.ceil((to - from) / longest - 1e-9));
      const duration = (to - from) / parts;
      for (let part = 1; part <= parts; part++) {
        const ends = at(from + (part - 1) * duration, part === parts ? to : from + part * duration);
        this.intervals.push(duration, ...ends, Number(part === parts && isRead.has(to)));
      }
      this.briefest = Math.max(Math.min(this.briefest, duration), 1e-9 * last);
      from = to;
    }
  }

  /** For each forcing, the coefficients of (λ + shift)·(its response), with a row for each time. */
  expand(scope: Scope, forcings: readonly Forcing[]): { shift: number; series: CoreMatrix[] } {
    const [shift, nodes] = this.plans.get(forcings.join()) ?? this.plan(forcings);
    this.plans.set(forcings.join(), [shift, nodes]);
    return { shift, series: forcings.map((forcing) => this.seriesOf(scope, forcing, shift, nodes)) };
  }

  /** The shift that makes the series shortest, and enough nodes to show that they converge. */
  private plan(forcings: readonly Forcing[]): [shift: number, nodes: number] {
    const last = this.times[this.times.length - 1];
    for (let nodes = FEWEST_NODES; nodes <= MOST_NODES; nodes *= 2) {
      let [best, least] = [0, 0.8 * nodes];
      for (let shift = 9 / last; shift < 30 / this.briefest; shift *= 3) {
        const terms = Math.max(
          ...forcings.map((forcing) =>
            withScope((scope) => this.seriesOf(scope, forcing, shift, nodes).columns),
          ),
        );
        if (terms < least) [best, least] = [shift, terms];
        else if (best > 0) break;
      }
      if (best > 0) return [best, nodes];
    }
    throw new WellposedError(
      'TOO_LARGE',
      `transient.times reach ${rounded(last)}, but one comes only ${rounded(this.briefest)} after the start or a change of the modulation; leave it out, or give options.timeStep`,
    );
  }

  private seriesOf(scope: Scope, forcing: Forcing, shift: number, nodes: number): CoreMatrix {
    const series = CoreMatrix.uninitialized(scope, this.times.length, nodes);
    return withScope((inner) => {
      const [count, intervals] = [this.intervals.length / 4, inner.copyOf(this.intervals)];
      if (forcing !== 'modulated') {
        const loads = CoreMatrix.over(
          inner.uninitialized(2 * count).fill(Number(forcing === 'constant')),
          count,
          2,
        );
        CoreMatrix.over(intervals, count, 4).block(0, 1, count, 2).set(loads);
      }
      inner.kernels.modeResponses(
        series.pointer,
        nodes,
        shift,
        Number(forcing === 'initial'),
        intervals.pointer,
        count,
        this.step !== undefined,
        inner.workspace(16 * nodes),
      );
      new CosineTransform(inner, nodes).rows(entriesOf(inner, series), 'forward');
      series
        .scale(Math.sqrt(2 / nodes))
        .block(0, 0, series.rows, 1)
        .scale(Math.SQRT1_2);
      const byTerm = entriesOf(inner, series.clone(inner, 'transpose'));
      const floor = NEGLIGIBLE * largestMagnitude(byTerm);
      let terms = nodes;
      while (terms > 1 && largestMagnitude(byTerm.part((terms - 1) * series.rows, series.rows)) <= floor)
        terms--;
      return series.block(0, 0, series.rows, terms);
    });
  }
}
