// The Fourier form: normal equations, constants, the mode, and then a Gaussian or a chain.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { drive, type Steps, type Task } from '../../../../common/driver.js';
import { requireMemory } from '../../../../common/memory-budget.js';
import type { HistoryEntry, StopReason } from '../../../../common/solver.js';
import { ALONE, exchange } from '../../../../common/team.js';
import { CoreCholesky } from '../../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { solveTriangularInPlace } from '../../../../numerics/linalg/core/products.js';
import { rowOf } from '../../../../numerics/linalg/core/transfer.js';
import { type ChainOutcome, runChains } from '../../posterior/chain.js';
import { type Gaussian, gaussianPosterior } from '../../posterior/gaussian.js';
import type { PosteriorRequest } from '../../posterior/request.js';
import type { Posterior } from '../../posterior/types.js';
import { cellCount, resultCount } from '../domain.js';
import { observationBytes, Observations } from '../observations.js';
import { type Findings, isInterruption, type Job } from '../report.js';
import { CasBasis, finestLengthOf, type Modes, modesOf } from './basis.js';
import { BLOCK_ROWS, type Design, formNormalEquations, linearDesign, predict } from './design.js';
import { type FitSteps, FourierFit } from './fit.js';
import { NonlinearFit } from './nonlinear.js';
import { LayeredSampler } from './sampler.js';
import { LayerStack } from './stack.js';
import { Synthesis, synthesisBytes } from './synthesis.js';

/** Returns what is left for a chain's record. */
function requireRoom({ domain, forward, data, problem, plan, request, settings }: Job, modes: Modes): number {
  const [{ size }, depth, cells] = [modes, plan.hyperlayers.length, cellCount(domain)];
  const matrices = 3 + (depth > 0 ? depth + 2 : 0) + (settings.method === 'pcn' ? 2 : 0);
  let rows = problem.noiseCovariance === undefined ? BLOCK_ROWS : data.length;
  let bytes =
    observationBytes(problem, data.length) +
    synthesisBytes(domain, modes, domain.at, 3) +
    64 * resultCount(domain);
  if (forward.kind === 'operator' || forward.kind === 'model') {
    rows += data.length;
    bytes += synthesisBytes(domain, modes) + 48 * cells;
    if (forward.kind === 'operator') bytes += forward.source.bytes;
    else if (!problem.jacobian) bytes += 8 * cells * data.length;
  }
  bytes += 8 * size * (matrices * size + rows + 100 * (depth + 1));
  const mend = "raise maxMemory, lower options.modes, or use the form 'grid'";
  requireMemory(
    `the Fourier form with ${size} coefficients and ${data.length} readings`,
    bytes + request.bytes,
    settings.maxMemory,
    mend,
  );
  return settings.maxMemory - bytes;
}

/** Given the hyperlayers that the stack holds. */
function conditionalPosterior(
  scope: Scope,
  fit: FourierFit,
  request: PosteriorRequest,
  seed: number,
): Posterior {
  const { output, stack } = fit;
  const { basis, factor } = stack;
  const [series, mean] = [scope.uninitialized(basis.size), scope.copyOf(fit.valuesOf(stack.mean))];
  const eachRow = (rows: CoreMatrix, fill: (row: CoreArray) => void): void => {
    for (let index = 0; index < rows.rows; index++) {
      const row = rowOf(scope, rows, index);
      fill(row);
      output.apply(series, row);
    }
  };
  const variances = scope.uninitialized(output.count);
  withScope((inner) => {
    const [covariance, wide] = [
      new CoreCholesky(factor.clone(inner)).invertInPlace(),
      inner.uninitialized(basis.wideSize),
    ];
    inner.kernels.foldCasProducts(wide.pointer, basis.pointer, covariance.pointer, 0);
    new Synthesis(inner, basis, basis.domain.at, 2).apply(wide, variances);
  });
  const gaussian: Gaussian = {
    mean,
    variances,
    multiply: (rows) =>
      eachRow(rows, (row) =>
        new CoreCholesky(factor).solveInPlace(CoreMatrix.over(output.adjoint(row, series))),
      ),
    draw: (random, rows) =>
      eachRow(rows, () =>
        solveTriangularInPlace(factor, CoreMatrix.over(random.normal(series)), {
          triangle: 'lower',
          form: 'adjoint',
        }),
      ),
  };
  return gaussianPosterior(gaussian, request, seed);
}

/** The mean of the conditional means, which is steadier than that of the draws. */
function averagedPosterior(
  scope: Scope,
  fit: FourierFit,
  { posterior }: ChainOutcome,
  coefficients: CoreArray,
  request: PosteriorRequest,
): Posterior {
  const mean = fit.valuesOf(coefficients);
  if (!request.functionals || !posterior.functionals) return { ...posterior, mean };
  const totals = scope.uninitialized(request.functionals.rows);
  request.functionals.open(scope).apply(scope.copyOf(mean), totals);
  return { ...posterior, mean, functionals: { ...posterior.functionals, mean: totals.copy() } };
}

function* findMode(fit: FourierFit, { plan }: Job, nonlinear?: NonlinearFit): FitSteps {
  let stopReason = yield* nonlinear ? nonlinear.settle(false, plan.level) : fit.fitConstants();
  if (fit.white.length > 0 && !isInterruption(stopReason))
    stopReason = yield* nonlinear ? nonlinear.settle(true, fit.centred.level) : fit.fitLayers();
  fit.condition(true);
  return stopReason;
}

export function* solveFourier(scope: Scope, job: Job): Task<Findings> {
  const { domain, forward, plan, request, settings } = job;
  const modes = modesOf(domain, plan.modes, settings.method === 'pcn');
  const maxMemory = requireRoom(job, modes);
  const basis = new CasBasis(scope, domain, modes);
  const stack = new LayerStack(scope, basis, plan.hyperlayers.length);
  const observations = new Observations(scope, job.data, job.problem);
  const fit = new FourierFit(
    scope,
    stack,
    new Synthesis(scope, basis, domain.at),
    observations,
    plan,
    settings.regularization,
  );

  let design: Design | undefined;
  let nonlinear: NonlinearFit | undefined;
  if (forward.kind === 'model') nonlinear = new NonlinearFit(scope, fit, forward, job.data);
  else {
    design = yield* linearDesign(scope, basis, forward);
    fit.centred = yield* formNormalEquations(stack, design, observations, observations.values, plan.level);
  }

  function* steps(): Steps<Float64Array, HistoryEntry, { stopReason: StopReason; chains?: ChainOutcome }> {
    const stopReason = yield* findMode(fit, job, nonlinear);
    if (settings.method !== 'pcn') return { stopReason };
    // The threads of a team hear of a stop at different steps, and must agree on whether there are chains.
    const cutShort = (yield* exchange(settings.team ?? ALONE, stopReason)).find(isInterruption);
    if (cutShort) return { stopReason: cutShort };
    const chains = yield* runChains(scope, new LayeredSampler(scope, fit, nonlinear), request, {
      ...settings,
      maxMemory,
    });
    return { stopReason: chains.stopReason, chains };
  }
  const { chains, ...run } = yield* drive(steps(), settings);

  const { count } = fit.output;
  const averages = chains && scope.copyOf(chains.moments.mean.subarray(count));
  const coefficients = averages?.part(0, basis.size) ?? scope.clone(stack.mean);
  const exponents = scope.zeros(count);
  if (stack.depth > 0)
    fit.output.apply(averages?.part(basis.size, basis.size) ?? stack.field(stack.depth - 1), exponents);
  const posterior = chains
    ? averagedPosterior(scope, fit, chains, coefficients, request)
    : conditionalPosterior(scope, fit, request, settings.seed);

  const { centred, constants } = fit;
  let fitted = nonlinear?.fittedOf(coefficients);
  if (!fitted) {
    basis.constantOf(coefficients).view()[0] += centred.level;
    [fitted] = yield* predict(scope, design as Design, [coefficients]);
  }
  return {
    ...run,
    posterior,
    observations,
    centred,
    constants,
    exponents,
    fitted,
    finestLength: finestLengthOf(domain, modes, observations.count),
    warnings: chains?.warnings ?? [],
  };
}
