// From a statement and its readings to the result, by the method that was asked for.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { drive, type Task } from '../../../common/driver.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { formatBytes, requireMemory } from '../../../common/memory-budget.js';
import type { SolverResult } from '../../../common/solver.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { compare, newTrial, readingsNorm } from '../../../numerics/optimize/model.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { rowEnergies } from '../../../numerics/regularize/scaling.js';
import { runChains, type Sampler } from '../posterior/chain.js';
import { type Gaussian, gaussianPosterior } from '../posterior/gaussian.js';
import { type PosteriorRequest, readRequest } from '../posterior/request.js';
import type { Posterior } from '../posterior/types.js';
import type { Findings, Fit, FitSteps } from './fit.js';
import { gaussianFit } from './gaussian-fit.js';
import { Grid, windowAbout } from './grid.js';
import { ratioOf } from './hierarchy.js';
import { denseBytes, fitModes, LinearForm } from './linear.js';
import { MatrixFree, matrixFreeBytes } from './matrix-free.js';
import { nonlinearFit } from './nonlinear.js';
import { candidatesOf } from './penalty-choice.js';
import type { Prior } from './prior.js';
import { gibbsSampler, linearLikelihood, metropolisSampler, modelLikelihood } from './samplers.js';
import { checkMethod, type Settings } from './settings.js';
import { logWeight, type OpenModel, type Statement } from './statement.js';
import type { VariationalEntry, VariationalOptions, VariationalResult } from './types.js';

/** The usual caps: where a step costs O(unknowns), and where it costs a factorisation or more. */
const [MOST_CHEAP_STEPS, MOST_SWEEPS, MOST_OUTER_STEPS] = [10_000, 1000, 100];

type Driven<Outcome> = Outcome & Omit<SolverResult<VariationalEntry>, 'warnings'>;
type Inference = Driven<Findings> & { posterior: Posterior };

function gaussianOf(scope: Scope, { mean, root }: Fit): Gaussian {
  const timesRoot = (rows: CoreMatrix, copyOf: (inner: Scope) => CoreMatrix): void =>
    withScope((inner) => {
      const white = copyOf(inner);
      addProduct(rows.clear(), 1, white, root, 'plain', 'transpose');
    });
  return {
    mean,
    variances: rowEnergies(scope, root),
    multiply: (rows) => timesRoot(rows, (inner) => product(inner, rows, root)),
    draw(random, rows) {
      random.normal(entriesOf(scope, rows));
      timesRoot(rows, (inner) => rows.clone(inner));
    },
  };
}

class Run {
  readonly warnings: Warning[] = [];
  private readonly request: PosteriorRequest;
  private readonly settings: Settings;
  /** What the approximation takes. */
  private readonly bytes: number;
  private readonly candidates: Prior[];
  /** The first candidate, until one is chosen. */
  private prior: Prior;

  constructor(
    private readonly scope: Scope,
    private readonly statement: Statement,
    settings: Settings,
    options: VariationalOptions,
  ) {
    const { rows, prior } = statement;
    const { maxMemory } = settings;
    const isLinear = 'operator' in statement;
    checkMethod(settings, isLinear, prior.isGaussian);
    if (statement.noise !== undefined && options.noisePrecision !== undefined)
      throw invalidInput(
        'the problem gives the noise, so options.noisePrecision has no use; give one of them',
      );
    this.request = readRequest(statement, options, prior.size);
    const [besides, dense] = [
      2 * this.request.bytes + (isLinear ? statement.operator.bytes : 0),
      denseBytes(rows, candidatesOf(prior, settings)),
    ];
    const isForced = isLinear && settings.method === 'mean-field' && dense + besides > maxMemory;
    this.settings = isForced ? { ...settings, method: 'matrix-free' } : settings;
    this.candidates = candidatesOf(prior, this.settings);
    [this.prior] = this.candidates;
    this.bytes =
      besides + (this.settings.method === 'matrix-free' ? matrixFreeBytes(rows, this.prior) : dense);
    requireMemory(
      `the posterior of ${prior.size} unknowns from ${rows} readings`,
      this.bytes,
      maxMemory,
      'raise maxMemory, or ask for fewer unknowns or samples',
    );
    if (isForced)
      this.warnings.push({
        code: 'MEMORY_LIMIT',
        message: `decomposing the problem needs about ${formatBytes(dense + besides)}, which is over maxMemory, so the method 'matrix-free' was used`,
      });
  }

  *linear(form: LinearForm): Task<Inference> {
    const { scope, settings, request, warnings } = this;
    if (settings.method === 'matrix-free') {
      const solver = new MatrixFree(scope, form, this.prior, settings);
      const findings = yield* this.approximate(solver.fit(), MOST_OUTER_STEPS);
      const gaussian = yield* solver.gaussian(settings.probes, findings.warnings);
      return { ...findings, posterior: gaussianPosterior(gaussian, request, settings.seed) };
    }
    const { prior, modes } = form.choose(this.candidates, settings);
    this.prior = prior;
    if (settings.method !== 'grid' && settings.method !== 'gibbs') {
      const fit = yield* this.approximate(
        fitModes(scope, modes, prior, settings),
        prior.isGaussian ? MOST_CHEAP_STEPS : MOST_SWEEPS,
      );
      return yield* this.conclude(fit, () => linearLikelihood(scope, modes.system));
    }
    const fit = yield* this.approximate(gaussianFit(scope, modes, settings), MOST_CHEAP_STEPS);
    const [{ evidence }, ratio] = [fit, settings.regularization ?? ratioOf(fit.precisions)];
    if (settings.method === 'gibbs')
      return yield* this.sample(fit, gibbsSampler(scope, evidence, fit, windowAbout(fit, ratio, warnings)));
    const grid = new Grid(scope, evidence, ratio, warnings);
    return { ...fit, precisions: grid.precisions, posterior: grid.posterior(request, settings.seed) };
  }

  *nonlinear(open: OpenModel): Task<Inference> {
    const fit = yield* this.approximate(
      nonlinearFit(this.scope, open, this.candidates, this.settings),
      MOST_OUTER_STEPS,
    );
    this.prior = fit.prior;
    const inference = yield* this.conclude(fit, () => modelLikelihood(this.scope, open));
    const { lower, upper } = inference.posterior;
    if (open.bounds) {
      const [lowest, highest] = [open.bounds.lower.view(), open.bounds.upper.view()];
      lower.set(lower.map((own, index) => Math.max(own, lowest[index])));
      upper.set(upper.map((own, index) => Math.min(own, highest[index])));
    }
    return inference;
  }

  report(
    inference: Inference,
    readings: Readings,
    predict: (x: CoreArray, out: CoreArray) => void,
  ): VariationalResult {
    const { scope, statement, settings } = this;
    const {
      posterior,
      precisions,
      resolved,
      collapsed,
      logEvidence,
      converged,
      stopReason,
      iterations,
      history,
    } = inference;
    const trial = newTrial(scope, { readings, unknowns: statement.prior.size });
    predict(trial.x.set(posterior.mean), trial.fitted);
    return {
      ...posterior,
      noise: (precisions.noise.std === 0 && readings.noise) || 1 / Math.sqrt(precisions.noise.mean),
      regularization: {
        value: settings.regularization ?? ratioOf(precisions),
        rule: settings.regularization ? 'given' : 'marginal-likelihood',
      },
      ...(statement.prior.smooth && {
        penalty: this.prior === statement.prior ? 'identity' : 'first-difference',
      }),
      priorPrecision: precisions.prior,
      noisePrecision: precisions.noise,
      resolvedModes: resolved,
      collapsed,
      ...(logEvidence !== undefined && { logEvidence: logEvidence + logWeight(scope, readings) }),
      fitted: trial.fitted.copy(),
      residual: compare(trial, readings).misfit / readingsNorm(readings),
      ...statement.describe?.(posterior.mean),
      converged,
      stopReason,
      iterations,
      history,
      warnings: [...this.warnings, ...inference.warnings],
    };
  }

  /** A sampler's iterations are those of its chains, so that a run which is stopped can always be resumed. */
  private approximate<Outcome extends Findings>(
    steps: FitSteps<Outcome>,
    usualCap: number,
  ): Task<Driven<Outcome>> {
    const { method, maxIterations = usualCap } = this.settings;
    const isSampled = method === 'gibbs' || method === 'metropolis-hastings';
    return drive(steps, isSampled ? { maxIterations: usualCap } : { ...this.settings, maxIterations });
  }

  private *conclude(
    fit: Driven<Fit>,
    likelihood: () => ReturnType<typeof linearLikelihood>,
  ): Task<Inference> {
    const { scope, settings, request } = this;
    if (settings.method !== 'metropolis-hastings')
      return { ...fit, posterior: gaussianPosterior(gaussianOf(scope, fit), request, settings.seed) };
    const { stepSize } = settings;
    const window =
      stepSize === undefined ? windowAbout(fit, ratioOf(fit.precisions), this.warnings) : undefined;
    return yield* this.sample(
      fit,
      metropolisSampler(scope, likelihood(), this.prior, fit, { stepSize, window }),
    );
  }

  private *sample(fit: Fit, sampler: Sampler): Task<Inference> {
    const { scope, settings, request } = this;
    const chains = runChains(scope, sampler, request, {
      ...settings,
      maxMemory: settings.maxMemory - this.bytes + request.bytes,
    });
    const { moments, warnings, ...run } = yield* drive(chains, {
      ...settings,
      maxIterations: settings.maxIterations ?? Infinity,
    });
    const [prior, noise] = [sampler.size, sampler.size + 1].map((column) => ({
      mean: moments.mean[column],
      std: moments.std[column],
    }));
    return { ...fit, ...run, precisions: { prior, noise }, warnings: [...fit.warnings, ...warnings] };
  }
}

export function* infer(
  scope: Scope,
  statement: Statement,
  data: Float64Array,
  settings: Settings,
  options: VariationalOptions,
): Task<VariationalResult> {
  const run = new Run(scope, statement, settings, options);
  if ('operator' in statement) {
    const form = new LinearForm(scope, statement, data, run.warnings);
    return run.report(yield* run.linear(form), form.readings, (x, out) => form.predict(x, out));
  }
  const open = statement.open(scope, data, run.warnings);
  const { model, first } = open;
  return run.report(yield* run.nonlinear(open), model.readings, (x, fitted) =>
    model.evaluate({ ...first, x, fitted }),
  );
}
