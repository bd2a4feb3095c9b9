// The Robin coefficient on a hidden wall of a uniform body (Ma and Lin).
import { checkChoice, checkPositive, optional } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { BODY_FIELDS } from '../../discretization/bem/layout.js';
import type { SimulationOptions } from '../../discretization/bem/types.js';
import { conjugateGradient } from './robin/conjugate-gradient.js';
import { type Family, prepareRobin, readRegularization, robinTask, simulateRobin } from './robin/entries.js';
import { quadraticProgramme } from './robin/quadratic-program.js';
import type {
  BoundaryResolution,
  PreparedRobin,
  RobinProfileBody,
  RobinProfileOptions,
  RobinProfileProblem,
  RobinResult,
  RobinSetUp,
  RobinSimulation,
  SimulatedRobin,
} from './robin/types.js';

const METHODS = [
  'gauss-newton',
  'exact-conjugate-gradient',
  'conjugate-gradient',
  'quadratic-program',
] as const;

const family: Family = {
  fields: [...BODY_FIELDS, 'anisotropy'],
  resolution: ['discretization', 'nodes'],
  options: ['method', 'regularization', 'ends'],
  checkBody({ conductivity = 1 }) {
    if (typeof conductivity === 'function')
      throw invalidInput('conductivity is a function; for a graded material use recoverRobinGraded');
    checkPositive('conductivity', conductivity);
  },
  planOf(options, { survey, layout }, { upper }) {
    const method = checkChoice('options.method', options.method ?? 'gauss-newton', METHODS);
    const wanted = readRegularization(
      options.regularization,
      survey.isNoiseGiven ? 'discrepancy' : 'marginal-likelihood',
      survey,
    );
    const given = optional(options.ends, (value) =>
      checkChoice('options.ends', value, ['zero', 'free'] as const),
    );
    const isClosed = layout.hidden.some((arc) => arc.isClosed);
    if (isClosed && given === 'zero')
      throw invalidInput("options.ends is 'zero', but the hidden wall is a closed curve; leave it out");
    const ends = isClosed ? 'free' : given;
    if (method === 'gauss-newton') return { run: (fit) => fit.regularize(wanted, ends), maxIterations: 100 };
    if (method !== 'quadratic-program')
      return {
        run: (fit) => conjugateGradient(fit, wanted, ends, method !== 'conjugate-gradient'),
        maxIterations: 5000,
      };
    if (given) throw invalidInput(`options.ends has no effect on '${method}'; leave it out`);
    if (!Number.isFinite(upper))
      throw invalidInput(`'${method}' needs a bound on the coefficient; give upper`);
    if (layout.patterns > 1)
      throw invalidInput(
        `'${method}' takes one pattern, but there are ${layout.patterns}; use 'gauss-newton'`,
      );
    return { run: (fit) => quadraticProgramme(fit, wanted), maxIterations: 1 };
  },
};

export const robinProfileTask = (
  problem: RobinProfileProblem,
  options: RobinProfileOptions,
): Task<RobinResult> => robinTask(family, problem, options);

/** The coefficient of corrosion, contact or cooling along a hidden wall, from readings on the others. */
export function recoverRobinProfile(
  problem: RobinProfileProblem,
  options: RobinProfileOptions = {},
): RobinResult {
  return finish(robinProfileTask(problem, options));
}

/** Factors once, for many sets of readings at the same sensors. */
export function prepareRobinProfile(
  setUp: RobinSetUp<RobinProfileBody>,
  options: RobinProfileOptions = {},
): PreparedRobin {
  return prepareRobin(family, setUp, options);
}

/** The readings that a coefficient gives. */
export function simulateRobinProfile(
  problem: RobinSimulation<RobinProfileBody>,
  options: SimulationOptions & BoundaryResolution = {},
): SimulatedRobin {
  return simulateRobin(family, problem, options);
}
