import { checkChoice, checkPositive } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import type { ComplexVector, ComplexVectorInput, VectorInput } from '../../common/shapes.js';
import type { AcousticCondition, ComplexNumber } from '../../discretization/mfs/condition-types.js';
import { cauchyTask, type Family, prepareCauchy, simulateCauchy } from './entries.js';
import type {
  CauchyReadings,
  CauchySensors,
  CauchySimulation,
  HelmholtzCauchyOptions,
  HelmholtzCauchyProblem,
  HelmholtzCauchyResult,
  HelmholtzCauchySpace,
  SimulatedCauchy,
} from './types.js';

const HELMHOLTZ: Family = {
  fields: ['wavenumber', 'equation'],
  methods: ['direct', 'side-conditions'],
  physicsOf: ({ equation = 'helmholtz', wavenumber }) => ({
    equation: checkChoice('equation', equation, ['helmholtz', 'modified'] as const),
    wavenumber: checkPositive('wavenumber', wavenumber),
  }),
};

export const helmholtzCauchyTask = (
  problem: HelmholtzCauchyProblem,
  options: HelmholtzCauchyOptions,
): Task<HelmholtzCauchyResult> => cauchyTask(HELMHOLTZ, problem, options) as Task<HelmholtzCauchyResult>;

/** The field of Δu ± k²u = 0 on a hidden wall, and the intensity factors of any corners and cracks. */
export function solveHelmholtzCauchy(
  problem: HelmholtzCauchyProblem,
  options: HelmholtzCauchyOptions = {},
): HelmholtzCauchyResult {
  return finish(helmholtzCauchyTask(problem, options));
}

/** For many sets of readings from the same sensors. */
export function prepareHelmholtzCauchy(
  problem: HelmholtzCauchySpace & CauchySensors,
  options: HelmholtzCauchyOptions = {},
): { solve(readings: CauchyReadings<VectorInput | ComplexVectorInput>): HelmholtzCauchyResult } {
  return prepareCauchy(HELMHOLTZ, problem, options) as ReturnType<typeof prepareHelmholtzCauchy>;
}

/** What sensors would read, given a condition on every wall. Those with a `noise` get it added. */
export function simulateHelmholtzCauchy(
  problem: CauchySimulation<HelmholtzCauchySpace, AcousticCondition, ComplexNumber>,
  options: { seed?: number; maxMemory?: number } = {},
): SimulatedCauchy<'real-helmholtz'> | SimulatedCauchy<'helmholtz', ComplexVector> {
  return simulateCauchy(HELMHOLTZ, problem, options) as ReturnType<typeof simulateHelmholtzCauchy>;
}
