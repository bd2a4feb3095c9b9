// Signals and images with both jumps and smooth parts, under layered Gaussian priors (Emzir, Lasanen, Purisha, Roininen and Särkkä).
import { withScopeSteps } from '../../../bindings/scope.js';
import { checkChoice, checkNumber } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { checkSolverOptions } from '../../common/solver.js';
import { resultCount } from './layered/domain.js';
import { solveFourier } from './layered/fourier/solve.js';
import { solveGrid } from './layered/grid/solve.js';
import { LARGEST, PRIOR_OPTIONS, type PriorPlan, readPrior, SMALLEST } from './layered/prior.js';
import { readProblem, type SetUp } from './layered/problem.js';
import { type Job, reportLayered } from './layered/report.js';
import type { LayeredOptions, LayeredProblem, LayeredResult } from './layered/types.js';
import { CHAIN_OPTIONS } from './posterior/chain.js';
import { POSTERIOR_OPTIONS, readRequest } from './posterior/request.js';

export { sampleLayeredPrior } from './layered/prior-draws.js';

/** The options that each method would ignore. */
const UNUSED = {
  mode: [...CHAIN_OPTIONS, 'regularization'],
  pcn: ['regularization'],
  tikhonov: [...CHAIN_OPTIONS, 'layers', 'length', 'std'],
};

function readPlan(options: LayeredOptions, { domain, forward }: SetUp): PriorPlan {
  const method = checkChoice('options.method', options.method ?? 'mode', ['mode', 'pcn', 'tikhonov']);
  const needsFourier =
    method === 'mode'
      ? forward.kind === 'model'
        ? 'a nonlinear model'
        : undefined
      : `the method '${method}'`;
  const plan = readPrior(options, domain, needsFourier);
  const unused = [...UNUSED[method], ...(plan.form === 'grid' ? [] : ['probes'])].find(
    (name) => options[name as keyof LayeredOptions] !== undefined,
  );
  if (unused)
    throw invalidInput(
      `options.${unused} has no effect with the method '${method}' in the form '${plan.form}'; leave it out`,
    );
  if (options.regularization !== undefined)
    checkNumber('options.regularization', options.regularization, SMALLEST, LARGEST);
  return method === 'tikhonov' ? { ...plan, rate: Infinity, hyperlayers: [] } : plan;
}

export function* layeredGaussianTask(
  problem: LayeredProblem,
  options: LayeredOptions = {},
): Task<LayeredResult> {
  const shared = checkSolverOptions(options, [
    'method',
    'regularization',
    'probes',
    ...PRIOR_OPTIONS,
    ...POSTERIOR_OPTIONS,
    ...CHAIN_OPTIONS,
  ]);
  const setUp = readProblem(problem, shared.maxMemory);
  const job: Job = {
    ...setUp,
    problem,
    plan: readPlan(options, setUp),
    request: readRequest(problem, options, resultCount(setUp.domain)),
    // Every stage has a cap of its own.
    settings: { ...options, ...shared, maxIterations: shared.maxIterations ?? Infinity },
  };
  return yield* withScopeSteps(function* (scope): Task<LayeredResult> {
    return reportLayered(job, yield* (job.plan.form === 'grid' ? solveGrid : solveFourier)(scope, job));
  });
}

/** A signal or an image with error bars, under a Gaussian prior whose length scale shortens where the data show an edge. */
export function layeredGaussian(problem: LayeredProblem, options: LayeredOptions = {}): LayeredResult {
  return finish(layeredGaussianTask(problem, options));
}
