import { finish, type Task } from '../../common/driver.js';
import type { PotentialCondition } from '../../discretization/mfs/condition-types.js';
import { cauchyTask, type Family, prepareCauchy, simulateCauchy } from './entries.js';
import type {
  CauchyReadings,
  CauchySensors,
  CauchySimulation,
  LaplaceCauchyOptions,
  LaplaceCauchyProblem,
  LaplaceCauchyResult,
  LaplaceCauchySpace,
  SimulatedCauchy,
} from './types.js';

const LAPLACE: Family = {
  fields: [],
  methods: ['direct', 'alternating', 'alternating-value'],
  physicsOf: () => ({ equation: 'laplace', wavenumber: 0 }),
};

export const laplaceCauchyTask = (
  problem: LaplaceCauchyProblem,
  options: LaplaceCauchyOptions,
): Task<LaplaceCauchyResult> => cauchyTask(LAPLACE, problem, options) as Task<LaplaceCauchyResult>;

/** The temperature or potential, and its flux, on a hidden wall, from both on a wall within reach. */
export function solveLaplaceCauchy(
  problem: LaplaceCauchyProblem,
  options: LaplaceCauchyOptions = {},
): LaplaceCauchyResult {
  return finish(laplaceCauchyTask(problem, options));
}

/** For many sets of readings from the same sensors. */
export function prepareLaplaceCauchy(
  problem: LaplaceCauchySpace & CauchySensors,
  options: LaplaceCauchyOptions = {},
): { solve(readings: CauchyReadings): LaplaceCauchyResult } {
  return prepareCauchy(LAPLACE, problem, options) as ReturnType<typeof prepareLaplaceCauchy>;
}

/** What sensors would read, given a condition on every wall. Those with a `noise` get it added. */
export function simulateLaplaceCauchy(
  problem: CauchySimulation<LaplaceCauchySpace, PotentialCondition, number>,
  options: { seed?: number; maxMemory?: number } = {},
): SimulatedCauchy<'laplace'> {
  return simulateCauchy(LAPLACE, problem, options) as SimulatedCauchy<'laplace'>;
}
