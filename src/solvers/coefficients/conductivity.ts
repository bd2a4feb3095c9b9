// An anisotropic conductivity from the flux within the body (Liu, Jin and Lu).
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { checkChoice, checkFields, checkPositive } from '../../common/checks.js';
import { drive as run, finish, mapSteps, type Steps, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { checkMaxMemory, checkSeed, checkSolverOptions } from '../../common/solver.js';
import { DRIVE_FIELDS } from '../../discretization/fem/drive.js';
import { readTensor } from '../../discretization/fem/functions.js';
import { PointSet } from '../../discretization/fem/point-set.js';
import { fieldsOfPatterns, potentialsOf } from '../../discretization/fem/poisson.js';
import { OpenSpace } from '../../discretization/fem/space.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import type { Unfinished } from '../../numerics/optimize/fitting.js';
import { followPath, PATHS } from './conductivity/path.js';
import { reportConductivity, tensorFieldOf } from './conductivity/report.js';
import { FluxPoints } from './conductivity/sensors.js';
import { ConductivitySetUp, driveOf } from './conductivity/set-up.js';
import type {
  ConductivityEntry,
  ConductivityOptions,
  ConductivityProblem,
  ConductivityResult,
  ConductivityRule,
  ConductivitySimulation,
  ConductivitySimulationOptions,
  SimulatedConductivity,
  TensorField,
} from './conductivity/types.js';

/** For a domain. A simulation has more, so that it does not share the inversion's errors. */
const [CELLS, SIMULATION_CELLS] = [800, 5000];
const MOST_STEPS = 1000;

function readRule(given: unknown, { penalty, measured }: ConductivitySetUp): number | ConductivityRule {
  const name = 'options.regularization';
  if (typeof given === 'number') return checkPositive(name, given);
  const rule = checkChoice(
    name,
    given ?? (penalty === 'l2' && measured.variance ? 'discrepancy' : PATHS[penalty].blindRule),
    ['plateau', 'quasi-optimality', 'discrepancy'],
  );
  if (rule === 'discrepancy' && !measured.variance)
    throw invalidInput(
      `${name} is 'discrepancy', but flux has no noise; give its standard deviation, or use another rule`,
    );
  return rule;
}

export function conductivityTask(
  problem: ConductivityProblem,
  options: ConductivityOptions,
): Task<ConductivityResult> {
  checkFields('problem', problem, [...DRIVE_FIELDS, 'flux', 'lower', 'upper', 'start', 'prior']);
  const settings = checkSolverOptions(options, [
    'method',
    'model',
    'penalty',
    'regularization',
    'order',
    'size',
  ]);
  const drive = driveOf(problem, options, CELLS, settings.maxMemory);
  const setUp = new ConductivitySetUp(drive, problem, options, settings.maxMemory);
  const wanted = readRule(options.regularization, setUp);

  function* steps(scope: Scope): Steps<TensorField, ConductivityEntry, Unfinished<ConductivityResult>> {
    const descent = setUp.descentIn(scope);
    const outcome = yield* mapSteps(followPath(scope, descent, wanted), ({ entry, estimate }) => ({
      entry,
      estimate: () => tensorFieldOf(drive.space, descent, estimate()),
    }));
    return reportConductivity(scope, drive.space, setUp.sensors, descent, {
      ...outcome,
      warnings: [...setUp.warnings, ...outcome.warnings],
    });
  }
  return run(withScopeSteps(steps), { ...settings, maxIterations: settings.maxIterations ?? MOST_STEPS });
}

/** The conductivity tensor of a plane body, from the flux within it under several drives. */
export function recoverConductivity(
  problem: ConductivityProblem,
  options: ConductivityOptions = {},
): ConductivityResult {
  return finish(conductivityTask(problem, options));
}

/** The flux that a conductivity gives at points or pixels. */
export function simulateConductivity(
  problem: ConductivitySimulation,
  options: ConductivitySimulationOptions = {},
): SimulatedConductivity {
  checkFields('problem', problem, [...DRIVE_FIELDS, 'conductivity', 'sensors']);
  checkFields('options', options, ['order', 'size', 'seed', 'maxMemory']);
  const [seed, maxMemory] = [checkSeed(options.seed), checkMaxMemory(options.maxMemory)];
  const drive = driveOf(problem, options, SIMULATION_CELLS, maxMemory);
  const { space, patterns } = drive;
  const given = checkFields('sensors', problem.sensors, ['flux']).flux;
  const [sensors, tensor] = [
    new FluxPoints(space, 'sensors.flux', given, patterns),
    readTensor(space.mesh, 'conductivity', problem.conductivity),
  ];
  sensors.readLevels('weights', given.weights);
  const { starts, shares, order, width, points } = sensors;
  return withScope((scope) => {
    const u = potentialsOf(scope, drive, tensor, maxMemory, width);
    const set = new PointSet(scope, new OpenSpace(scope, space), sensors, width);
    const field = set.gradients(scope.uninitialized(set.length), u).copy();
    for (let place = 0, cell = 0; place < order.length; place++) {
      while (starts[cell + 1] <= place) cell++;
      const at = {
        cell,
        shares: shares.subarray(3 * place),
        point: [points.data[2 * order[place]], points.data[2 * order[place] + 1]],
      };
      const [xx, xy = 0, yy = xx] = tensor.map((datum) => datum.at(at));
      for (let index = 2 * place * width; index < (2 * place + 1) * width; index++)
        [field[index], field[index + width]] = [
          xx * field[index] + xy * field[index + width],
          xy * field[index] + yy * field[index + width],
        ];
    }
    const [{ x, y }, levels] = [sensors.fromField(field), sensors.readLevels('noise', given.noise)];
    addNoise(
      seed,
      [x, y].map(({ data }) => ({ values: data, levels })),
    );
    return { readings: { flux: { ...given, x, y } }, fields: fieldsOfPatterns(scope, space, u, patterns) };
  });
}
