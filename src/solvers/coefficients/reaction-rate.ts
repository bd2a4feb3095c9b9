// A reaction rate that varies in time, from the record of a probe in a subdiffusing body (Cen, Shin and Zhou).
import { concatenate } from '../../common/arrays.js';
import { checkChoice, checkFields, checkInteger } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput, rounded } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkMaxMemory, checkSeed, checkSolverOptions } from '../../common/solver.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import type { Unfinished } from '../../numerics/optimize/fitting.js';
import { checkWish } from '../../numerics/regularize/filtering.js';
import { type Body, BODY_FIELDS, CELLS, PROBE_FIELDS, readBody, SIMULATION_CELLS } from './reaction/body.js';
import { type Demands, equationsOf } from './reaction/equations.js';
import { lowestRate, type March, Model } from './reaction/model.js';
import { type OfTime, readOfTime } from './reaction/of-time.js';
import { driveWithPauses, type Pausing, type PausingSteps } from './reaction/pauses.js';
import { ProbeRecord, readBounds, readNoise, readSchedule, readSnapshots } from './reaction/record.js';
import { coarseSteps, reportRate } from './reaction/report.js';
import { extrapolated } from './reaction/series.js';
import { Smoother } from './reaction/smoothing.js';
import { balancedSteps, causalPasses, fixedPoint } from './reaction/stepwise.js';
import type {
  ReactionRateMethod,
  ReactionRateOptions,
  ReactionRateProblem,
  ReactionRateResult,
  ReactionRateSimulation,
  ReactionRateSimulationOptions,
  SimulatedReactionRate,
} from './reaction/types.js';

export { fractionalDerivative } from './reaction/history.js';
export { streamReactionRate } from './reaction/stream.js';

const METHODS: ReactionRateMethod[] = ['smoothed', 'corrected', 'causal', 'fixed-point'];
const SHARED_OPTIONS = ['steps', 'substeps', 'snapshots', 'order', 'size'];
const [MOST_ITERATIONS, MOST_STEPS] = [200, 1e7];
/** A smoothed rate has few enough features for any record to be fitted with steps in this range. */
const [FEWEST_SMOOTHED_STEPS, MOST_SMOOTHED_STEPS] = [128, 2048];

function* modelOf(body: Body, snapshots: number, demands: Omit<Demands, 'hasFields'>): Pausing<Model> {
  const { steps, duration, maxMemory } = demands;
  if (steps > 10 * MOST_STEPS)
    throw invalidInput(
      `steps times substeps is ${steps}; expected at most ${10 * MOST_STEPS}, so lower them`,
    );
  requireMemory(
    `${steps} time steps with ${snapshots} snapshots`,
    64 * steps * (body.probes.count + 1) + 48 * snapshots * body.space.size,
    maxMemory,
    'raise maxMemory, or lower options.steps or options.substeps',
  );
  return new Model(yield* equationsOf(body, { ...demands, hasFields: snapshots > 0 }), duration);
}

function readMethod(options: ReactionRateOptions): ReactionRateMethod {
  const method = checkChoice('options.method', options.method ?? 'smoothed', METHODS);
  const ignored = [
    method !== 'smoothed' && options.regularization !== undefined && 'regularization',
    METHODS.indexOf(method) > 1 && options.substeps !== undefined && 'substeps',
    method === 'smoothed' && options.steps === 'balancing' && "steps: 'balancing'",
  ].find(Boolean);
  if (ignored)
    throw invalidInput(`options.${ignored} does not apply to the method '${method}'; leave it out`);
  return method;
}

function readSteps({ steps }: ReactionRateOptions, method: ReactionRateMethod, usual: number): number {
  if (typeof steps === 'string') checkChoice('options.steps', steps, ['balancing']);
  else if (steps !== undefined) return checkInteger('options.steps', steps, 2, MOST_STEPS);
  if (method !== 'smoothed') return usual;
  return Math.min(usual * Math.ceil(FEWEST_SMOOTHED_STEPS / usual), MOST_SMOOTHED_STEPS);
}

export function* reactionRateTask(
  problem: ReactionRateProblem,
  options: ReactionRateOptions = {},
): Task<ReactionRateResult> {
  checkFields('problem', problem, [...BODY_FIELDS, 'value', 'lower', 'upper']);
  const settings = checkSolverOptions(options, [...SHARED_OPTIONS, 'method', 'regularization']);
  const [{ maxMemory }, method, bounds] = [settings, readMethod(options), readBounds(problem)];
  const value = checkFields('value', problem.value, [...PROBE_FIELDS, 'times', 'readings']);
  const schedule = readSchedule('value.times', value.times);
  const body = readBody(problem, ['value', value], options, CELLS, maxMemory);
  const record = new ProbeRecord(schedule, value, body.probes.count);
  const wish = checkWish(options.regularization ?? 'guarded-gcv', false, record.isNoiseGiven);
  const [most, snapshots] = [
    readSteps(options, method, schedule.steps),
    readSnapshots(options.snapshots, schedule),
  ];
  const substeps =
    METHODS.indexOf(method) > 1 ? 1 : checkInteger('options.substeps', options.substeps ?? 4, 2);

  function* steps(): PausingSteps<Unfinished<ReactionRateResult>> {
    const demands = {
      duration: schedule.duration,
      steps: most * substeps,
      maxMemory,
      isInverse: true,
      hasResponses: method === 'smoothed',
    };
    const model = yield* modelOf(body, snapshots.length, demands);
    requireSolvable('upper', bounds.upper, model, most);
    const inquiry = { model, record, balance: record.balance(bounds), substeps };
    const isBalanced = options.steps === 'balancing';
    const count = isBalanced ? yield* balancedSteps(inquiry, most) : most;
    const estimate = yield* method === 'smoothed'
      ? new Smoother(inquiry, count, wish, maxMemory).run()
      : (method === 'fixed-point' ? fixedPoint : causalPasses)(inquiry, count);
    if (isBalanced) estimate.regularization.rule = 'balancing';
    return yield* reportRate(inquiry, estimate, snapshots);
  }
  return yield* driveWithPauses(steps(), settings.maxIterations ?? MOST_ITERATIONS, settings.onProgress);
}

/** The rate ρ(t) in ∂ᵅu/∂tᵅ − ∇·(diffusivity·∇u) + ρ(t)·u = source, from the record of one probe or several. */
export function recoverReactionRate(
  problem: ReactionRateProblem,
  options: ReactionRateOptions = {},
): ReactionRateResult {
  return finish(reactionRateTask(problem, options));
}

function requireSolvable(name: string, rate: number, model: Model, steps: number): void {
  const lowest = lowestRate(model.clockOf(steps));
  if (rate < lowest)
    throw invalidInput(
      `${name} is ${rounded(rate)}, but ${steps} steps follow no growth faster than ${rounded(lowest)}; raise options.steps`,
    );
}

function marchAt(model: Model, rate: OfTime, steps: number, snapshots: Float64Array): Pausing<March> {
  const rates = new Float64Array(steps + 1);
  for (let step = 1; step <= steps; step++) rates[step] = rate((model.duration * step) / steps);
  requireSolvable(
    'the least rate',
    rates.reduce((least, own) => Math.min(least, own)),
    model,
    steps,
  );
  return model.march(rates, snapshots);
}

function* simulateReactionRateTask(
  problem: ReactionRateSimulation,
  options: ReactionRateSimulationOptions = {},
): Task<SimulatedReactionRate> {
  checkFields('problem', problem, [...BODY_FIELDS, 'rate', 'sensors']);
  checkFields('options', options, [...SHARED_OPTIONS, 'seed', 'maxMemory']);
  const [seed, maxMemory] = [checkSeed(options.seed), checkMaxMemory(options.maxMemory)];
  const name = 'sensors.value';
  const given = checkFields(name, checkFields('sensors', problem.sensors, ['value']).value, [
    ...PROBE_FIELDS,
    'times',
  ]);
  const [schedule, rate] = [readSchedule(`${name}.times`, given.times), readOfTime('rate', problem.rate)];
  const { duration, places } = schedule;
  const snapshots = readSnapshots(options.snapshots, schedule);
  const steps = checkInteger('options.steps', options.steps ?? schedule.steps, 1, MOST_STEPS);
  const substeps = checkInteger(
    'options.substeps',
    options.substeps ?? 2 * Math.max(8, Math.ceil(1024 / steps)),
    1,
  );
  const body = readBody(problem, [name, given], options, SIMULATION_CELLS, maxMemory);
  const probes = body.probes.count;
  requireMemory(
    `${probes} probes at ${places.length} times`,
    64 * probes * places.length,
    maxMemory,
    'raise maxMemory',
  );
  const levels = readNoise(`${name}.noise`, given.noise ?? 0, probes, places.length, 0);

  const model = yield* modelOf(body, snapshots.length, {
    duration,
    steps: steps * substeps,
    maxMemory,
    isInverse: false,
  });
  // Two marches are extrapolated to a step of 0.
  const fewer = Math.ceil(substeps / 2);
  const coarse = yield* marchAt(model, rate, steps * fewer, snapshots);
  const fine = substeps > 1 ? yield* marchAt(model, rate, steps * substeps, snapshots) : undefined;
  const [rough, closer] = [coarse, fine ?? coarse].map(({ trace }) =>
    concatenate(Array.from({ length: probes }, (_, probe) => model.read(trace, probe, places))),
  );
  const data = fine ? extrapolated(rough, closer, substeps / fewer) : rough.slice();
  addNoise(seed, [{ values: data, levels }]);
  // An inversion takes no noise of 0, but estimates it.
  const { noise, ...exact } = given;
  const readings = { rows: probes, columns: places.length, data };
  return {
    readings: { value: { ...exact, ...(!levels.includes(0) && { noise }), readings } },
    fields: model.fieldsOf(coarse, fine),
    warnings: coarseSteps(rough, closer),
  };
}

/** The record that a rate gives at some probes. */
export function simulateReactionRate(
  problem: ReactionRateSimulation,
  options: ReactionRateSimulationOptions = {},
): SimulatedReactionRate {
  return finish(simulateReactionRateTask(problem, options));
}
