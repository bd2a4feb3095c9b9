// The Robin coefficient on a hidden wall of a graded material, by dual reciprocity (El Madkouri and Ellabib).
import { checkChoice, checkNumber } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { BODY_FIELDS } from '../../discretization/bem/layout.js';
import type { SimulationOptions } from '../../discretization/bem/types.js';
import { MOST_STEPS, stopEarly } from './robin/early-stopping.js';
import { type Family, prepareRobin, readRegularization, robinTask, simulateRobin } from './robin/entries.js';
import type {
  GradedResolution,
  PreparedRobin,
  RobinGradedBody,
  RobinGradedOptions,
  RobinGradedProblem,
  RobinResult,
  RobinSetUp,
  RobinSimulation,
  SimulatedRobin,
} from './robin/types.js';

const METHODS = ['gauss-newton', 'levenberg-marquardt', 'bfgs'] as const;
const GAUSS_NEWTON_STEPS = 100;

const family: Family = {
  fields: [...BODY_FIELDS, 'anisotropy', 'absorption', 'source'],
  resolution: ['discretization', 'nodes', 'interior'],
  options: ['method', 'regularization', 'metric'],
  planOf(options, { survey }) {
    const method = checkChoice('options.method', options.method ?? 'gauss-newton', METHODS);
    const isRough = checkChoice('options.metric', options.metric ?? 'h1', ['h1', 'l2']) === 'l2';
    if (method === 'gauss-newton') {
      const wanted = readRegularization(options.regularization, 'marginal-likelihood', survey);
      return { run: (fit) => fit.regularize(wanted, 'free', isRough), maxIterations: GAUSS_NEWTON_STEPS };
    }
    if (!survey.isNoiseGiven)
      throw invalidInput(
        `'${method}' stops at the noise, but the readings have none; give its standard deviation, or use 'gauss-newton'`,
      );
    const { regularization = 'discrepancy' } = options;
    if (method !== 'bfgs' || typeof regularization !== 'number')
      checkChoice('options.regularization', regularization, ['discrepancy']);
    const weight =
      typeof regularization === 'number' ? checkNumber('options.regularization', regularization, 0) : 0;
    return {
      run: (fit) => stopEarly(fit, method, isRough, weight),
      maxIterations: MOST_STEPS[method] + GAUSS_NEWTON_STEPS,
    };
  },
};

export const robinGradedTask = (
  problem: RobinGradedProblem,
  options: RobinGradedOptions,
): Task<RobinResult> => robinTask(family, problem, options);

/** The coefficient of corrosion, contact or cooling along a hidden wall of a graded material, with no volume mesh. */
export function recoverRobinGraded(
  problem: RobinGradedProblem,
  options: RobinGradedOptions = {},
): RobinResult {
  return finish(robinGradedTask(problem, options));
}

/** Factors once, for many sets of readings at the same sensors. */
export function prepareRobinGraded(
  setUp: RobinSetUp<RobinGradedBody>,
  options: RobinGradedOptions = {},
): PreparedRobin {
  return prepareRobin(family, setUp, options);
}

/** The readings that a coefficient gives. */
export function simulateRobinGraded(
  problem: RobinSimulation<RobinGradedBody>,
  options: SimulationOptions & GradedResolution = {},
): SimulatedRobin {
  return simulateRobin(family, problem, options);
}
