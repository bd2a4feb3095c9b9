// The causal pass, one sample at a time. Its memory and its time for a sample do not grow.
import { withScope } from '../../../../bindings/scope.js';
import { checkFields, checkNumber } from '../../../common/checks.js';
import { finish } from '../../../common/driver.js';
import { invalidInput } from '../../../common/errors.js';
import { checkMaxMemory } from '../../../common/solver.js';
import { clamp } from '../../../numerics/lists.js';
import { BODY_FIELDS, CELLS, PROBE_FIELDS, readBody } from './body.js';
import { equationsOf, factorOf } from './equations.js';
import { Clock, LONGEST_TIME, SHORTEST_TIME } from './history.js';
import { blownUp, Marcher } from './marcher.js';
import { boundedBy } from './model.js';
import { balanceOf, readBounds, readNoise, readReadings } from './record.js';
import { noiseGain, stdAt } from './stepwise.js';
import type {
  ReactionRateSample,
  ReactionRateSetUp,
  ReactionRateStream,
  ReactionRateStreamOptions,
} from './types.js';

/** The samples for which the memory keeps its full accuracy. */
const HORIZON = 1e9;

/** The rate of a subdiffusing body, from each sample as it arrives. It is not smoothed. */
export function streamReactionRate(
  problem: ReactionRateSetUp,
  options: ReactionRateStreamOptions = {},
): ReactionRateStream {
  checkFields('problem', problem, [...BODY_FIELDS, 'value', 'timeStep', 'lower', 'upper']);
  const maxMemory = checkMaxMemory(checkFields('options', options, ['order', 'size', 'maxMemory']).maxMemory);
  const timeStep = checkNumber('timeStep', problem.timeStep, SHORTEST_TIME, LONGEST_TIME);
  const [value, bounds] = [checkFields('value', problem.value, PROBE_FIELDS), readBounds(problem)];
  const body = readBody(problem, ['value', value], options, CELLS, maxMemory);
  const probes = body.probes.count;
  const levels = readNoise('value.noise', value.noise ?? 1, probes, 1, 1e-100);
  const least = levels.reduce((lowest, level) => Math.min(lowest, level));
  const noise = value.noise === undefined ? 0 : least;

  const clock = new Clock(body.order, timeStep, HORIZON);
  const weights = levels.map((level) => (least / level) * (least / level));
  const balance = boundedBy(balanceOf(weights, noise, bounds), clock);
  const demands = {
    duration: HORIZON * timeStep,
    steps: HORIZON,
    maxMemory,
    isInverse: true,
    hasFields: false,
  };
  const equations = finish(equationsOf(body, demands));
  let rate = clamp(0, balance.lower, balance.upper);
  const [factor, spread] = [factorOf(equations, clock.leading + rate), noise * noiseGain(body.order)];
  let state: Float64Array | undefined;
  let [steps, isBusy] = [0, false];

  function take(readings: Float64Array): ReactionRateSample {
    return withScope((scope) => {
      const marcher = new Marcher(scope, equations, clock, factor, weights);
      if (state) marcher.state.set(state);
      const [time, out] = [(steps + 1) * timeStep, scope.copyOf([rate, 0, 0, 0])];
      const rows = [
        scope.workspace(8 * probes),
        out.pointer + 8,
        out.pointer + 16,
        scope.copyOf(readings).pointer,
      ];
      if (marcher.follow(steps + 1, 1, rows, balance, true) === 0) throw blownUp(time);
      const [, found, strength, sensitivity] = out.view();
      (state ??= new Float64Array(marcher.state.length)).set(marcher.state.view());
      [rate, steps] = [found, steps + 1];
      const atBound = rate === bounds.lower || rate === bounds.upper;
      return { time, rate, std: stdAt([1], [0, 0, strength, sensitivity], spread)[0], atBound };
    });
  }

  return Object.freeze<ReactionRateStream>({
    push(sample) {
      if (isBusy)
        throw invalidInput('push was called from a source of the same stream; call it after that returns');
      const readings = readReadings('sample', typeof sample === 'number' ? [sample] : sample, probes, 1);
      isBusy = true;
      try {
        return take(readings);
      } finally {
        isBusy = false;
      }
    },
  });
}
