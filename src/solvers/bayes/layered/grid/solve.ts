// The pixel-grid form: constants, the hyperlayer's mode, and the Gaussian that it leaves. No dense matrix is formed.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { checkInteger, optional } from '../../../../common/checks.js';
import { drive, mapSteps, type Steps, type Task } from '../../../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../../../common/errors.js';
import { requireMemory } from '../../../../common/memory-budget.js';
import type { HistoryEntry, StopReason } from '../../../../common/solver.js';
import type { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { rowOf } from '../../../../numerics/linalg/core/transfer.js';
import { adjointMismatch, type CoreOperator } from '../../../../numerics/operator.js';
import { RandomStream } from '../../../../numerics/random/stream.js';
import { combine, copy, multiplyEntries, scale } from '../../../../numerics/vector.js';
import { type Gaussian, gaussianPosterior } from '../../posterior/gaussian.js';
import { ConstantSearch } from '../constants.js';
import { cellCount, resultCount } from '../domain.js';
import { type Centred, observationBytes, Observations } from '../observations.js';
import { smoothnessOf } from '../prior.js';
import type { LinearForward } from '../problem.js';
import { type Findings, isInterruption, type Job } from '../report.js';
import { type Descent, PixelFit } from './fit.js';
import { CosineLayer, FEWER_CELLS, interpolationTo, PixelLayer } from './layers.js';
import { denseFactorBytes } from './preconditioner.js';
import { type Effort, PixelSystem } from './system.js';

const FOR_MEAN: Effort = { error: 0, steps: 2000 };
const FOR_ESTIMATE: Effort = { error: 0.1, steps: 200, isAside: true };
/** A draw's solve may err by this share of the posterior's variance, and take so many steps. */
const [DRAW_ERROR, MOST_SOLVER_STEPS] = [3e-4, 1000];
/** The draws behind the standard deviations: at least, at most, and when the run was cut short. */
const [FEWEST_DRAWS, MOST_DRAWS, HURRIED_DRAWS] = [50, 400, 8];
/** Draws beyond the fewest are taken until they have cost this many conjugate-gradient steps. */
const DRAW_BUDGET = 800;
/** Of the vectors and sparse matrices, without the factors. */
const BYTES_PER_CELL = 900;
const [WORST_ADJOINT, WORST_RESIDUAL] = [1e-3, 1e-5];

function whitened(scope: Scope, operator: CoreOperator, observations: Observations): CoreOperator {
  const spare = scope.uninitialized(operator.rows);
  return {
    rows: operator.rows,
    columns: operator.columns,
    apply(x, out) {
      operator.apply(x, out);
      observations.whiten(out);
    },
    adjoint(y, out) {
      copy(spare, y);
      operator.adjoint(observations.whitenAdjoint(spare), out);
    },
  };
}

/** Overwrites `data`. */
function centre(
  operator: CoreOperator,
  observations: Observations,
  data: CoreArray,
  level?: number,
): Centred {
  return withScope((scope) => {
    const [field, ofOne, ofRough] = [operator.columns, operator.rows, operator.rows].map((length) =>
      scope.uninitialized(length),
    );
    operator.apply(field.fill(1), ofOne);
    operator.apply(new RandomStream(scope, 0).normal(field), ofRough);
    return observations.centre(data, ofOne, ofRough, level);
  });
}

/** The variances are those of some draws, of which `unsettled` ran out of steps; products with the covariance are solves. */
function* gaussianOf(
  scope: Scope,
  system: PixelSystem,
  output: CoreOperator,
  mean: CoreArray,
  random: RandomStream,
  draws: number | undefined,
): Task<Gaussian & { unsettled: number }> {
  const [white, prior, correction] = [0, 1, 2].map(() => scope.uninitialized(output.columns));
  const [readings, variances, values] = [
    scope.uninitialized(system.data.length),
    scope.zeros(output.rows),
    scope.uninitialized(output.rows),
  ];
  const effort = { error: DRAW_ERROR * Math.min(readings.length, white.length), steps: MOST_SOLVER_STEPS };
  let unsettled = 0;
  const draw = (stream: RandomStream, out: CoreArray): void => {
    system.perturb(stream, white, prior, readings);
    if (!system.explain(readings, correction.fill(0), effort).isSettled) unsettled++;
    combine(correction, 1, correction, 1, prior);
    output.apply(correction, out);
  };
  const lastStep = system.stepsTaken + DRAW_BUDGET;
  let taken = 0;
  while (taken < (draws ?? (system.stepsTaken < lastStep ? MOST_DRAWS : FEWEST_DRAWS))) {
    draw(random, values);
    multiplyEntries(values, values, values);
    combine(variances, 1, variances, 1, values);
    taken++;
    yield;
  }
  scale(variances, 1 / taken, variances);
  const eachRow = (rows: CoreMatrix, fill: (row: CoreArray) => void): void => {
    for (let index = 0; index < rows.rows; index++) fill(rowOf(scope, rows, index));
  };
  return {
    mean,
    variances,
    unsettled,
    multiply: (rows) =>
      eachRow(rows, (row) => {
        output.adjoint(row, prior);
        system.solve(prior, correction.fill(0), FOR_MEAN);
        output.apply(correction, row);
      }),
    draw: (stream, rows) => eachRow(rows, (row) => draw(stream, row)),
  };
}

export function* solveGrid(scope: Scope, job: Job): Task<Findings> {
  const { domain, plan, request, settings } = job;
  const cells = cellCount(domain);
  const draws = optional(settings.probes, (own) => checkInteger('options.probes', own, 2));
  const forward = job.forward as LinearForward;
  const source = forward.kind === 'points' ? interpolationTo(domain, forward.places) : forward.source;
  const bytes =
    BYTES_PER_CELL * cells +
    120 * resultCount(domain) +
    denseFactorBytes(cells) +
    source.bytes +
    request.bytes +
    observationBytes(job.problem, source.rows);
  requireMemory(`the grid form with ${cells} cells`, bytes, settings.maxMemory, FEWER_CELLS);

  const operator = source.open(scope);
  const observations = new Observations(scope, job.data, job.problem);
  const mismatch = source.hasCallbacks ? adjointMismatch(operator, 0) : 0;
  if (mismatch > WORST_ADJOINT)
    throw invalidInput(
      `operator.adjoint is not the transpose of operator.apply: the dot test is off by ${rounded(mismatch)}`,
    );
  const data = scope.clone(observations.values);
  const centred = centre(operator, observations, data, plan.level);
  const layer = new PixelLayer(scope, domain, settings.maxMemory - bytes);
  yield;
  const system = new PixelSystem(
    scope,
    layer,
    whitened(scope, operator, observations),
    data,
    settings.maxMemory - bytes - layer.factor.bytes,
  );
  const [output, random] = [
    interpolationTo(domain, domain.at).open(scope),
    new RandomStream(scope, settings.seed),
  ];
  const search = new ConstantSearch(
    plan,
    centred,
    observations.count,
    4 * Math.max(domain.rows, domain.columns),
  );
  const fit = new PixelFit(scope, system, search, random, observations.count, smoothnessOf(domain));
  const mean = scope.uninitialized(output.rows);
  const valuesOf = (field: CoreArray): CoreArray => {
    output.apply(field, mean);
    scope.kernels.shift(mean.pointer, centred.level, mean.pointer, mean.length);
    return mean;
  };

  const field = scope.uninitialized(cells);
  function* steps(): Steps<Float64Array, HistoryEntry, { stopReason: StopReason }> {
    const estimate = (): Float64Array => {
      system.explain(data, field.fill(0), FOR_ESTIMATE);
      return valuesOf(field).copy();
    };
    const watched = (descent: Descent): Steps<Float64Array, HistoryEntry, StopReason> =>
      mapSteps(descent, ({ entry }) => ({ entry, estimate }));
    let stopReason = yield* watched(fit.fitConstants());
    if (plan.hyperlayers.length > 0 && !isInterruption(stopReason))
      stopReason = yield* watched(fit.fitLayer(scope, new CosineLayer(scope, domain, plan.hyperlayers[0])));
    return { stopReason };
  }
  const run = yield* drive(steps(), settings);

  const { constants } = fit;
  const [fitted, exponents] = [scope.uninitialized(source.rows), scope.uninitialized(output.rows)];
  system.moveTo(constants, true);
  const { residual } = system.explain(data, field.fill(0), FOR_MEAN);
  const gaussian = yield* gaussianOf(
    scope,
    system,
    output,
    valuesOf(field),
    random,
    isInterruption(run.stopReason) ? HURRIED_DRAWS : draws,
  );
  const posterior = gaussianPosterior(gaussian, request, settings.seed + 1);
  scope.kernels.shift(field.pointer, centred.level, field.pointer, cells);
  operator.apply(field, fitted);
  output.apply(layer.exponents, exponents);
  const warnings: Warning[] = [];
  if (residual > WORST_RESIDUAL || gaussian.unsettled > 0) {
    const message = `conjugate gradients left a relative residual of ${rounded(residual)} in the mean, and ${gaussian.unsettled} draws unfinished, so the bands and a fitted noise may be too large; use fewer cells or the form 'fourier'`;
    warnings.push({ code: 'NOT_CONVERGED', message });
  }
  return { ...run, posterior, observations, centred, constants, exponents, fitted, warnings };
}
