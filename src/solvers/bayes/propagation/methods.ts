// Each method, from the sites to a posterior or a point.
import { type Scope, withScopeSteps } from '../../../../bindings/scope.js';
import { drive, mapSteps, type Steps, type Task } from '../../../common/driver.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import type { SolverResult, StopReason } from '../../../common/solver.js';
import { copy, sum } from '../../../numerics/vector.js';
import { runChains } from '../posterior/chain.js';
import { gaussianPosterior } from '../posterior/gaussian.js';
import type { PosteriorRequest } from '../posterior/request.js';
import type { Posterior } from '../posterior/types.js';
import { DiagonalApproximation } from './diagonal.js';
import { FullApproximation } from './full.js';
import { hamiltonianSampler } from './hamiltonian.js';
import { findMode, maximizeLikelihood, type PointEstimate } from './point-estimates.js';
import { MOST_SWEEPS, propagate, propagateFully } from './propagate.js';
import { approximationWarnings, convergenceWarnings } from './report.js';
import type { Settings } from './settings.js';
import { singularPrecision, type Sites } from './sites.js';
import type { CountEntry, PropagationSchedule } from './types.js';
import { Weight } from './weight.js';

const [MLEM_STEPS, MOST_MODE_ITERATIONS] = [50, 1000];
/** Of messages, for the variances of the Laplace approximation. */
const MESSAGE_PASSES = 20;

interface Run {
  scope: Scope;
  sites: Sites;
  settings: Settings;
  request: PosteriorRequest;
  schedule: PropagationSchedule;
  spareMemory: number;
}

interface Outcome {
  /** On the support. */
  answer: Posterior | Float64Array;
  weight?: Weight;
  stopReason: StopReason;
  warnings: Warning[];
}

type MethodSteps<Result = Outcome> = Steps<Float64Array, CountEntry, Result>;
type MethodTask = Task<Outcome & SolverResult<CountEntry>>;

function watched({ settings, sites }: Run, steps: MethodSteps, mostIterations: number): MethodTask {
  const spread = mapSteps(steps, ({ entry, estimate }) => ({
    entry,
    estimate: () => sites.model.support.spread(estimate()),
  }));
  return drive(spread, { ...settings, maxIterations: settings.maxIterations ?? mostIterations });
}

function* sweeps({ scope, sites, settings, request, schedule }: Run, weight: Weight): MethodSteps {
  const { approximation, stopReason } = yield* propagate(scope, sites, weight, schedule, settings);
  const answer = gaussianPosterior(approximation, request, settings.seed);
  return { answer, weight, stopReason, warnings: approximationWarnings(approximation, stopReason) };
}

/** A weight that is not given is that of expectation propagation, whose mean stands in for the mode if the run ends there. */
function* mode({ scope, sites, settings, schedule }: Run, weight: Weight): MethodSteps<PointEstimate> {
  if (weight.rule !== 'given') {
    const solution = scope.uninitialized(sites.size);
    const search = withScopeSteps(function* (inner): MethodSteps<StopReason | undefined> {
      const { approximation, interruption } = yield* propagate(inner, sites, weight, schedule, {
        seed: settings.seed,
      });
      const { pointer, length } = approximation.mean;
      inner.kernels.projectedStep(solution.pointer, pointer, 0, pointer, 0, Infinity, 0, length);
      return interruption;
    });
    const stopReason = yield* search;
    if (stopReason) return { solution, stopReason };
  }
  return yield* findMode(scope, sites, weight.value, settings.tolerance);
}

function* map(run: Run, weight: Weight): MethodSteps {
  const { solution, stopReason } = yield* mode(run, weight);
  return { answer: solution.copy(), weight, stopReason, warnings: convergenceWarnings(stopReason) };
}

function* laplace(run: Run, weight: Weight): MethodSteps {
  const { scope, sites, settings, request, schedule } = run;
  if (sum(sites.counts) === 0)
    throw invalidInput(
      "counts are all 0, so they have no curvature for the method 'laplace'; use the default method",
    );
  const { solution, stopReason } = yield* mode(run, weight);
  const isDiagonal = schedule === 'diagonal';
  const approximation = isDiagonal
    ? new DiagonalApproximation(scope, sites)
    : new FullApproximation(scope, sites);
  copy(approximation.mean, solution);
  const { smoothing = 1 / weight.value, curvature } = settings;
  const images = sites.project(approximation.images, solution);
  scope.kernels.setSiteCurvatures(
    sites.table,
    images.pointer,
    weight.value,
    smoothing,
    curvature === 'lagged',
  );
  for (let pass = isDiagonal ? MESSAGE_PASSES : 1; pass > 0; pass--) approximation.findVariances();
  if (!Number.isFinite(sum(approximation.variances))) throw singularPrecision();
  const answer = gaussianPosterior(approximation, request, settings.seed);
  return { answer, weight, stopReason, warnings: approximationWarnings(approximation, stopReason) };
}

function* mlem({ scope, sites, settings }: Run): MethodSteps {
  const { solution, stopReason } = yield* maximizeLikelihood(scope, sites, settings.tolerance);
  return { answer: solution.copy(), stopReason, warnings: [] };
}

/** The sweeps before the chains are set-up that nothing interrupts, so that a resumed run finds the same covariance. */
function* hamiltonian(run: Run, weight: Weight): MethodTask {
  const { scope, sites, settings, request, spareMemory } = run;
  const { approximation } = yield* drive(propagateFully(scope, sites, weight, 'parallel', { seed: 0 }), {
    maxIterations: MOST_SWEEPS,
  });
  function* steps(): MethodSteps {
    const chains = runChains(scope, hamiltonianSampler(scope, approximation, weight.value), request, {
      ...settings,
      maxMemory: spareMemory,
    });
    const { posterior, stopReason, warnings } = yield* mapSteps(chains, ({ entry, estimate }) => ({
      entry: { ...entry, regularization: weight.value },
      estimate,
    }));
    return { answer: posterior, weight, stopReason, warnings };
  }
  return yield* watched(run, steps(), Infinity);
}

export function runMethod(run: Run): MethodTask {
  const { method, regularization } = run.settings;
  if (method === 'mlem') return watched(run, mlem(run), MLEM_STEPS);
  run.sites.requireCoverage();
  const weight = new Weight(run.sites, regularization);
  if (method === 'hamiltonian') return hamiltonian(run, weight);
  if (method === 'map') return watched(run, map(run, weight), MOST_MODE_ITERATIONS);
  if (method === 'laplace') return watched(run, laplace(run, weight), MOST_MODE_ITERATIONS);
  return watched(run, sweeps(run, weight), MOST_SWEEPS);
}
