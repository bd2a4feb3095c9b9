// A Robin coefficient that is constant in patches of a hidden wall (Burman, Cen, Jin and Zhou).
import { withScope } from '../../../bindings/scope.js';
import { checkChoice, checkFields, checkNumber, optional } from '../../common/checks.js';
import { drive, finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { checkMaxMemory, checkSeed, checkSolverOptions } from '../../common/solver.js';
import { fieldsOfPatterns } from '../../discretization/fem/poisson.js';
import { LARGEST_READING, readNoise } from '../../discretization/sensors/channels.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { downloaded } from '../../numerics/linalg/core/transfer.js';
import { BODY_FIELDS, PatchBody } from './patches/body.js';
import { METHODS } from './patches/descent.js';
import { type FitPlan, singular } from './patches/fit.js';
import { levelsOf, readExperiment, RESOLUTION, simulationSpaceOf, withRule } from './patches/levels.js';
import { patchCount, readBreakpoints, readValues, spansOf } from './patches/partition.js';
import { refinedFit } from './patches/refinement.js';
import type {
  RobinPatchesOptions,
  RobinPatchesProblem,
  RobinPatchesResult,
  RobinPatchesSimulation,
  RobinPatchesSimulationOptions,
  SimulatedRobinPatches,
} from './patches/types.js';
import { WholeBody } from './patches/whole.js';

const FIELDS = [...BODY_FIELDS, 'value', 'free', 'start', 'background', 'lower', 'upper', 'shortest'];
const OPTIONS = [
  ...RESOLUTION,
  'misfit',
  'method',
  'massWeight',
  'regularization',
  'tolerance',
  'atOnePercent',
];
const [MOST_STEPS, MOST_GRADIENT_STEPS] = [500, 5000];

function readPlan(options: RobinPatchesOptions): FitPlan {
  const misfit = checkChoice('options.misfit', options.misfit ?? 'least-squares', [
    'least-squares',
    'kohn-vogelius',
  ]);
  const [massWeight, regularization] = (['massWeight', 'regularization'] as const).map((name) =>
    optional(options[name], (given) => checkNumber(`options.${name}`, given, 0, LARGEST_READING)),
  );
  if (massWeight !== undefined && misfit === 'least-squares')
    throw invalidInput(
      "options.massWeight has no effect on 'least-squares'; leave it out, or set options.misfit",
    );
  return {
    isKohnVogelius: misfit === 'kohn-vogelius',
    massWeight,
    method: checkChoice('options.method', options.method ?? 'levenberg-marquardt', METHODS),
    tolerance: checkNumber('options.tolerance', options.tolerance ?? 1e-6, 0, 1),
    regularization,
  };
}

export function* robinPatchesTask(
  problem: RobinPatchesProblem,
  options: RobinPatchesOptions = {},
): Task<RobinPatchesResult> {
  const value = checkFields('value', checkFields('problem', problem, FIELDS).value, [
    'points',
    'readings',
    'noise',
  ]);
  const settings = checkSolverOptions(options, OPTIONS);
  const scaled = withRule(options, value);
  const plan = readPlan(scaled);
  const experiment = { ...readExperiment(problem, 'value', value, scaled, settings.maxMemory), problem };
  const maxIterations =
    settings.maxIterations ?? (plan.method === 'levenberg-marquardt' ? MOST_STEPS : MOST_GRADIENT_STEPS);
  return yield* drive(refinedFit(experiment, levelsOf(experiment, scaled), plan), {
    ...settings,
    maxIterations,
  });
}

/** The coefficients of the patches of a hidden wall, and if need be where they end, from steady or transient readings. */
export function recoverRobinPatches(
  problem: RobinPatchesProblem,
  options: RobinPatchesOptions = {},
): RobinPatchesResult {
  return finish(robinPatchesTask(problem, options));
}

/** The readings that some patches give. */
export function simulateRobinPatches(
  problem: RobinPatchesSimulation,
  options: RobinPatchesSimulationOptions = {},
): SimulatedRobinPatches {
  checkFields('problem', problem, [...BODY_FIELDS, 'coefficient', 'sensors']);
  checkFields('options', options, [...RESOLUTION, 'seed', 'maxMemory']);
  const seed = checkSeed(options.seed);
  const given = checkFields('sensors.value', checkFields('sensors', problem.sensors, ['value']).value, [
    'points',
    'noise',
  ]);
  const experiment = readExperiment(
    problem,
    'sensors.value',
    given,
    options,
    checkMaxMemory(options.maxMemory),
  );
  const body = new PatchBody(simulationSpaceOf(experiment, options), experiment);
  const [{ wall, frames }, sensors] = [body, experiment.points.rows];
  const positions = readBreakpoints(wall, problem.breakpoints);
  const values = readValues('coefficient', problem.coefficient, patchCount(wall, positions.length));
  if (body.isFloating && values.every((own) => own === 0))
    throw invalidInput(
      'coefficient is 0 all along the hidden wall, so the flux has nowhere to go; raise it, or cool another wall',
    );
  const levels = readNoise('sensors.value.noise', given.noise, frames * sensors, sensors);
  return withScope((scope) => {
    const [forward, exact] = [
      new WholeBody(scope, body, body.equationsIn(scope)),
      CoreMatrix.uninitialized(scope, frames, sensors),
    ];
    if (!forward.solve(spansOf(wall, { values, positions }), exact)) throw singular();
    const readings = downloaded(scope, exact);
    addNoise(seed, [{ values: readings.data, levels }]);
    return {
      readings: { value: { ...given, readings: frames > 1 ? readings : readings.data } },
      fields: fieldsOfPatterns(scope, body.space, forward.potential(), body.patterns),
    };
  });
}
