// The three ways to call a Robin solver: once, for many sets of readings, and forwards.
import { type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import { checkChoice, checkFields, checkPositive } from '../../../common/checks.js';
import { drive, finish, type Task } from '../../../common/driver.js';
import { invalidInput } from '../../../common/errors.js';
import { checkMaxMemory, checkSeed, checkSolverOptions } from '../../../common/solver.js';
import { requireNodes } from '../../../discretization/bem/refinement.js';
import { wallSolutionOf } from '../../../discretization/bem/sensor-rows.js';
import { CHANNELS, type Survey } from '../../../discretization/bem/survey.js';
import type { WallChannels, WallReadings } from '../../../discretization/bem/types.js';
import { readWallField } from '../../../discretization/bem/wall-functions.js';
import { byPattern } from '../../../numerics/linalg/core/transfer.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import { type Given, interiorSolutionOf, RobinBody } from './body.js';
import { RobinFit, type RobinSteps } from './fit.js';
import { ReducedBody } from './reduced-body.js';
import { reportOf } from './report.js';
import type { PreparedRobin, RobinResult, RobinRule, SimulatedRobin } from './types.js';

interface Plan {
  run(fit: RobinFit): RobinSteps;
  maxIterations: number;
}

export interface Family {
  /** The fields of its body, and the options of its discretisation and of its methods. */
  fields: readonly string[];
  resolution: readonly string[];
  options: readonly string[];
  checkBody?(given: Given): void;
  /** Checks the options of its methods. */
  planOf(options: Given, body: RobinBody, given: Given): Plan;
}

/** Simulations are this much finer than an inversion's first grid, which is then not the one that made its data. */
const SIMULATION_LEVEL = 2.5;

export function readRegularization(
  given: unknown,
  fallback: RobinRule,
  { isNoiseGiven }: Survey,
): number | RobinRule {
  const name = 'options.regularization';
  if (typeof given === 'number') return checkPositive(name, given);
  const rule = checkChoice(name, given ?? fallback, ['discrepancy', 'marginal-likelihood']);
  if (rule === 'discrepancy' && !isNoiseGiven)
    throw invalidInput(
      `${name} is 'discrepancy', but the readings have no noise; give its standard deviation, or use 'marginal-likelihood'`,
    );
  return rule;
}

function solverOf(
  family: Family,
  problem: object,
  options: object,
  fields: string[],
): { survey: Survey; ready(): (data: Float64Array) => Task<RobinResult> } {
  const given = checkFields('problem', problem as Given, [
    ...family.fields,
    'start',
    'lower',
    'upper',
    ...CHANNELS,
  ]);
  const settings = checkSolverOptions(options, [...family.resolution, ...family.options]);
  family.checkBody?.(given);
  const body = new RobinBody(given, given, { fields }, options, () => ({}));
  const plan = family.planOf(options as Given, body, given);
  const ready = (): ((data: Float64Array) => Task<RobinResult>) => {
    const reduced = new ReducedBody(body, given, settings.maxMemory);
    return (data) => {
      function* steps(scope: Scope): RobinSteps<Unfinished<RobinResult>> {
        const fit = new RobinFit(scope, reduced, data);
        return reportOf(fit, yield* plan.run(fit));
      }
      return drive(withScopeSteps(steps), {
        ...settings,
        maxIterations: settings.maxIterations ?? plan.maxIterations,
      });
    };
  };
  return { survey: body.survey, ready };
}

export function robinTask(
  family: Family,
  problem: WallChannels<WallReadings>,
  options: object,
): Task<RobinResult> {
  const { survey, ready } = solverOf(family, problem, options, ['readings']);
  const data = survey.read((name) => [`${name}.readings`, problem[name]?.readings]);
  return ready()(data);
}

export function prepareRobin(family: Family, problem: object, options: object): PreparedRobin {
  const { survey, ready } = solverOf(family, problem, options, []);
  const run = ready();
  return Object.freeze<PreparedRobin>({ solve: (readings) => finish(run(survey.readEach(readings))) });
}

export function simulateRobin(
  family: Family,
  problem: object,
  options: { seed?: number; maxMemory?: number },
): SimulatedRobin {
  const given = checkFields('problem', problem as Given, [...family.fields, 'coefficient', 'sensors']);
  checkFields('options', options, [...family.resolution, 'seed', 'maxMemory']);
  const [seed, maxMemory] = [checkSeed(options.seed), checkMaxMemory(options.maxMemory)];
  family.checkBody?.(given);
  const sensors = checkFields('sensors', (given.sensors ?? {}) as Given, CHANNELS);
  const body = new RobinBody(given, sensors, { prefix: 'sensors.' }, options as object, (ruled) => ({
    coefficient: [readWallField(ruled, 'coefficient', given.coefficient, 0)],
  }));
  const level = body.levelAt(body.discretizer.isFree ? SIMULATION_LEVEL : 1);
  const { nodes } = level.grid;
  requireNodes(nodes.length, body.bytesFor(level), maxMemory);
  return withScope((scope) => {
    const { state, sensors: rows } = body.solve(scope, level);
    return {
      readings: body.survey.simulated(byPattern(scope, rows.read(scope, state)).data, seed),
      wall: wallSolutionOf(scope, nodes, state),
      interior: interiorSolutionOf(scope, level, state),
    };
  });
}
