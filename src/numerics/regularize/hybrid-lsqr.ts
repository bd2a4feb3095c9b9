// Tikhonov's problem for a large operator, projected onto a growing Krylov space, with the weight chosen anew each step.
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import { toFlat } from '../../common/arrays.js';
import { checkFields, checkNumber } from '../../common/checks.js';
import { drive, finish, type Steps } from '../../common/driver.js';
import type { Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkSolverOptions, type HistoryEntry, type StopReason } from '../../common/solver.js';
import { Basis } from '../krylov/basis.js';
import { Bidiagonalization } from '../krylov/bidiagonalization.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { addProduct } from '../linalg/core/products.js';
import { svdOf } from '../linalg/core/svd.js';
import { type CoreOperator, toOperatorSource, withRowWeights } from '../operator.js';
import { RandomStream } from '../random/stream.js';
import { combine, copy, multiplyEntries, restrict, safeNorm, scale } from '../vector.js';
import { checkWish, type Filter, filterFor, type Wish } from './filtering.js';
import { type Readings, uploadReadings } from './readings.js';
import { rowEnergies, scaleRows } from './scaling.js';
import { Spectrum } from './spectrum.js';
import type { Inversion, InversionOptions, LinearProblem } from './types.js';

export interface HybridEntry extends HistoryEntry {
  regularization: number;
}

export interface HybridOptions extends InversionOptions<HybridEntry> {
  /** The relative change of the solution at which to stop. Default 1e-4. */
  tolerance?: number;
}

type Outcome = Omit<Inversion<Float64Array, HybridEntry>, 'converged' | 'iterations' | 'history'>;

/** The solution must change by less than the tolerance in this many steps in a row. */
const QUIET_STEPS = 3;
const FEWEST_STEPS = 10;

/** Whether the Krylov space has stopped growing, to rounding. */
function isExhausted({ alphas, betas }: Bidiagonalization): boolean {
  const least = 64 * Number.EPSILON * Math.max(...alphas);
  return alphas[alphas.length - 1] <= least || (betas.length > 1 && betas[betas.length - 1] <= least);
}

/**
 * The SVD of the (k + 1) × k bidiagonal matrix, made square by a column of zeros. `first` is the first row of U: the
 * coordinates of the starting vector, the last being its part outside the range.
 */
function projectedSvd(
  scope: Scope,
  { alphas, betas }: Bidiagonalization,
): { values: CoreArray; first: CoreMatrix; v: CoreMatrix } {
  const order = alphas.length;
  const entries = scope.zeros(order * order);
  const view = entries.view();
  for (let column = 0; column + 1 < order; column++) {
    view[column * order + column] = alphas[column];
    view[(column + 1) * order + column] = betas[column + 1];
  }
  const { u, s, v } = svdOf(scope, CoreMatrix.over(entries, order, order));
  return { values: s, first: u.block(0, 0, 1, order).clone(scope, 'transpose'), v };
}

/** Chooses the weight, and writes the solution's coordinates in the Krylov basis to `out`. */
function solveProjected(
  scope: Scope,
  lanczos: Bidiagonalization,
  probe: Bidiagonalization | undefined,
  { count, noise }: Readings,
  wish: Wish,
  out: CoreArray,
): Filter & { residual: number } {
  const modes = lanczos.alphas.length - 1;
  const { values, first, v } = projectedSvd(scope, lanczos);
  const largestValue = values.view()[0];
  const energies = rowEnergies(scope, first);
  const sampled = probe && projectedSvd(scope, probe);
  const estimate = sampled && {
    values: sampled.values,
    multiplicities: rowEnergies(scope, sampled.first.scale(Math.sqrt(count))),
  };
  for (const list of estimate ? [values, estimate.values] : [values]) scale(list, 1 / largestValue, list);
  const parts = {
    values: values.part(0, modes),
    energies: energies.part(0, modes),
    rest: energies.view()[modes],
    readings: count,
    estimate,
  };
  const filter = filterFor(new Spectrum(scope, parts), wish, { largestValue, data: lanczos.betas[0], noise });
  addProduct(
    CoreMatrix.over(out.fill(0), modes),
    1,
    v.block(0, 0, modes, modes),
    scaleRows(first.block(0, 0, modes, 1), filter.gains),
  );
  scale(out, lanczos.betas[0] / largestValue, out);
  const [gains, singular, shares] = [filter.gains, values, energies].map((list) => list.view());
  const misfit = gains.reduce(
    (total, gain, mode) => total + shares[mode] * (1 - gain * singular[mode]) * (1 - gain * singular[mode]),
    parts.rest,
  );
  return { ...filter, residual: Math.sqrt(misfit) };
}

/**
 * GCV and the marginal likelihood need traces over all the singular values, of which the Krylov space holds few. A second
 * process, from a random vector, estimates them by Gauss quadrature (Golub and von Matt, 1997).
 */
function probeOf(
  scope: Scope,
  operator: CoreOperator,
  { weights }: Readings,
  seed: number,
): Bidiagonalization {
  const start = new RandomStream(scope, seed).normal(scope.uninitialized(operator.rows));
  restrict(start, weights);
  return new Bidiagonalization(scope, operator, start);
}

function* hybridSteps(
  scope: Scope,
  plain: CoreOperator,
  readings: Readings,
  wish: Wish,
  limits: { steps: number; tolerance: number; seed: number },
  warnings: Warning[],
): Steps<Float64Array, HybridEntry, Outcome> {
  const operator = withRowWeights(scope, plain, readings.weights);
  const [b] = readings.parts;
  multiplyEntries(b, b, readings.weights);
  const basis = new Basis(scope, limits.steps + 1, operator.columns);
  const lanczos = new Bidiagonalization(scope, operator, b, { basis });
  const probe =
    typeof wish.regularization === 'number' && readings.noise !== undefined
      ? undefined
      : probeOf(scope, operator, readings, limits.seed);
  const [x, fitted] = [scope.zeros(operator.columns), scope.zeros(operator.rows)];
  const [coordinates, previous] = [scope.zeros(limits.steps), scope.zeros(limits.steps)];
  const estimate = (): Float64Array => {
    basis.addCombination(x.fill(0), coordinates.part(0, lanczos.alphas.length - 1).copy());
    return x.copy();
  };
  if (lanczos.alphas[0] === 0) {
    const none = new Float64Array(0);
    warnings.push({
      code: 'NO_SIGNAL',
      message: 'the data have no part that the operator can explain, so the solution is zero',
    });
    const curve = { regularization: none, misfit: none, penalty: none, score: none };
    const noise = readings.noise ?? lanczos.betas[0] / Math.sqrt(readings.count);
    return {
      solution: x.copy(),
      fitted: fitted.copy(),
      residual: Math.sign(lanczos.betas[0]),
      regularization: { value: 0, rule: 'given' },
      noise,
      curve,
      stopReason: 'direct',
      warnings,
    };
  }

  let stopReason: StopReason | undefined;
  for (let quietSteps = 0; !stopReason;) {
    lanczos.step();
    if (probe && !isExhausted(probe)) probe.step();
    const { residual, regularization } = withScope((inner) =>
      solveProjected(inner, lanczos, probe, readings, wish, coordinates),
    );
    combine(previous, 1, previous, -1, coordinates);
    quietSteps = safeNorm(previous) <= limits.tolerance * safeNorm(coordinates) ? quietSteps + 1 : 0;
    copy(previous, coordinates);
    const interruption = yield { entry: { residual, regularization: regularization.value }, estimate };
    stopReason = quietSteps >= QUIET_STEPS || isExhausted(lanczos) ? 'tolerance' : interruption;
  }

  const { residual, regularization, noise, ...filter } = solveProjected(
    scope,
    lanczos,
    probe,
    readings,
    wish,
    coordinates,
  );
  const solution = estimate();
  plain.apply(x, fitted);
  if (stopReason === 'max-iterations') {
    warnings.push({
      code: 'NOT_CONVERGED',
      message: `the solution was still changing after ${limits.steps} steps; raise maxIterations, and maxMemory if that set the limit`,
    });
  }
  return {
    solution,
    fitted: fitted.copy(),
    residual,
    regularization,
    noise,
    curve: filter.curve(),
    stopReason,
    warnings: [...warnings, ...filter.warnings],
  };
}

/** `tikhonov` with the identity as penalty, for a real operator that is too large to decompose. */
export function hybridLsqr(
  problem: Omit<LinearProblem, 'penalty' | 'shape'>,
  options: HybridOptions = {},
): Inversion<Float64Array, HybridEntry> {
  const source = toOperatorSource(
    'operator',
    checkFields('problem', problem, ['operator', 'data', 'noise']).operator,
  );
  const { rows, columns } = source;
  const data = toFlat('data', problem.data, rows);
  const settings = checkSolverOptions(options, ['regularization', 'tolerance']);
  const wish = checkWish(options.regularization, false, problem.noise !== undefined);
  const tolerance = checkNumber('options.tolerance', options.tolerance ?? 1e-4, 0, 1);

  // Each step keeps one vector, so the memory allowed may limit the steps.
  const bytesFor = (steps: number): number =>
    source.bytes + 8 * (10 * rows + (steps + 8) * columns + 20 * steps * steps);
  let steps = Math.min(settings.maxIterations ?? 300, rows, columns);
  requireMemory(
    `hybridLsqr with ${columns} unknowns`,
    bytesFor(Math.min(steps, FEWEST_STEPS)),
    settings.maxMemory,
    'raise maxMemory',
  );
  while (bytesFor(steps) > settings.maxMemory) steps--;

  const task = withScopeSteps((scope) => {
    const warnings: Warning[] = [];
    const operator = source.open(scope);
    return hybridSteps(
      scope,
      operator,
      uploadReadings(scope, [data], problem.noise, warnings),
      wish,
      { steps, tolerance, seed: settings.seed },
      warnings,
    );
  });
  return finish(drive(task, { ...settings, maxIterations: steps }));
}
