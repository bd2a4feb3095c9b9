// One fit: its start, and rounds of an optimiser between which the prior follows the noise and gives way to the readings.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import { invalidInput, WellposedError } from '../../../common/errors.js';
import type { HistoryEntry, StopReason } from '../../../common/solver.js';
import { exp, log } from '../../../numerics/elementary.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { indexOfLargest, clamp } from '../../../numerics/lists.js';
import { findMinimum } from '../../../numerics/optimize/brent.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { largestMagnitude } from '../../../numerics/vector.js';
import { type Descent, marquardt, type METHODS, projectedGradient } from './descent.js';
import { leastSquares } from './metric.js';
import type { MisfitChoice, PatchModel } from './model.js';
import { endsOf, type Partition } from './partition.js';
import type { PatchEstimate } from './types.js';
import { noiseGainOf } from './uncertainty.js';
import type { PatchUnknowns } from './unknowns.js';

export interface FitPlan extends MisfitChoice {
  method: (typeof METHODS)[number];
  tolerance: number;
  /** The prior's weight, if the options give it. */
  regularization?: number;
}

export interface PatchFit {
  trial: Trial;
  stopReason: StopReason;
  /** Whether the driver allows no further step. */
  isFinal: boolean;
}

/** The prior's deviations: of a coefficient as a share of the background, and of a breakpoint as a share of the wall. */
const [VALUE_SPREAD, POSITION_SPREAD] = [0.5, 0.1];
/** The prior widens, so that no parameter is more of its deviations from the start than this. */
const FARTHEST = 2;
const MOST_ROUNDS = 20;
/** The search for the best constant strides by this in the logarithm, at most so many times. */
const [STRIDE, MOST_STRIDES] = [1.5, 12];

/** The coefficient at which the wall and the body resist alike. */
const naturalValue = ({ body }: PatchModel): number => body.conductance / body.wall.length;

export const priorWeightOf = (free: PatchUnknowns, { regularization }: FitPlan): number =>
  regularization ?? Number(free.freePositions.length > 0);

/** The longest patch, among the pinned ones if there are any. */
export function backgroundPatchOf(
  { wall, freeValues }: PatchUnknowns,
  { values, positions }: Partition,
): number {
  const ends = endsOf(wall, positions);
  const scores = values.map(
    (_, patch) => ends[patch + 1] - ends[patch] + (freeValues.includes(patch) ? 0 : wall.length),
  );
  return indexOfLargest(scores);
}

function bestConstant(model: PatchModel): number {
  const { free } = model;
  const valueOf = (logarithm: number): number => clamp(exp(logarithm), free.lower, free.upper);
  const misfitAt = (logarithm: number): number => {
    const x = free.coordinatesOf(free.given.values.map(() => valueOf(logarithm)));
    return Math.min(withScope((scope) => model.trialAt(scope, x).misfit) / model.size, 1e300);
  };
  let middle = log(valueOf(log(free.background || naturalValue(model))));
  const [here, above] = [misfitAt(middle), misfitAt(middle + STRIDE)];
  const stride = above < here ? STRIDE : -STRIDE;
  if (above < here) middle += stride;
  for (let strides = 0, least = Math.min(here, above); strides < MOST_STRIDES; strides++, middle += stride) {
    const next = misfitAt(middle + stride);
    if (!(next < 0.999 * least)) break;
    least = next;
  }
  // A transient's trials are dear, so a rough start will do unless a prior remembers it.
  if (model.body.experiment.course && free.freePositions.length === 0) return valueOf(middle);
  return valueOf(findMinimum(misfitAt, middle - STRIDE, middle + STRIDE, 0.02).solution);
}

/** The coefficients to start from. Refuses a body whose readings do not depend on them. */
export function startOf(model: PatchModel): number[] {
  const { free, body } = model;
  const constant = free.given.values.some(Number.isNaN) ? bestConstant(model) : NaN;
  const values = free.given.values.map((value) => (Number.isNaN(value) ? constant : value));
  if (body.isFloating && values.every((value) => value === 0))
    throw invalidInput('start is 0 all along the hidden wall, so the flux has nowhere to go; start above 0');
  withScope((scope) => {
    const trial = model.trialAt(scope, free.coordinatesOf(values));
    if (trial.misfit === Infinity) throw singular();
    const slopes = entriesOf(scope, model.sensitivities(scope, trial, leastSquares(model.readings.weights)));
    const onValues = free.freeValues.length * trial.fitted.length;
    const effect = Math.max(
      largestMagnitude(slopes.part(0, onValues)) * Math.max(naturalValue(model), ...values),
      largestMagnitude(slopes.part(onValues, slopes.length - onValues)) * body.wall.length,
    );
    if (!(effect > 1e-10 * largestMagnitude(trial.fitted)))
      throw invalidInput(
        onValues > 0
          ? 'the readings do not depend on the coefficient; give a flux, a source or an ambient value that drives the hidden wall, and sensors that it reaches'
          : 'the readings do not depend on the breakpoints; let start differ across them, and drive the hidden wall',
      );
  });
  return values;
}

export const singular = (): WellposedError =>
  new WellposedError(
    'SINGULAR',
    'the equations have no single solution; check that the conductivity is positive definite, and that every piece of the mesh has a wall that is grounded or has a coefficient of a sensible size',
  );

export function estimateOf(free: PatchUnknowns, { x }: Trial): PatchEstimate {
  const { values, positions } = free.partitionOf(x.copy());
  const lap = free.wall.wrapped(positions[0]) - positions[0];
  return {
    coefficient: Float64Array.from(values),
    breakpoints: Float64Array.from(positions, (own) => own + lap),
  };
}

/** From `x`, with a prior round the coefficients `start` and the given breakpoints. */
export function* fitPatches(
  scope: Scope,
  model: PatchModel,
  plan: FitPlan,
  start: number[],
  x: ArrayLike<number>,
): Steps<PatchEstimate, HistoryEntry, PatchFit> {
  const { free } = model;
  const first = { values: start, positions: free.given.positions };
  const background = free.background ?? start[backgroundPatchOf(free, first)];
  const usual = background || Math.max(...start) || naturalValue(model);
  const centre = free.parametersOf(first);
  const spreads = free.parametersOf({
    values: start.map((value) => Math.max(VALUE_SPREAD * usual, Math.abs(value - background))),
    positions: first.positions.map(() => POSITION_SPREAD * free.wall.length),
  });
  const units = centre.map((_, index) => (index < free.freeValues.length ? usual : 1));
  const descend = (from: Trial): Descent =>
    plan.method === 'levenberg-marquardt'
      ? marquardt(scope, model, from, plan.tolerance)
      : projectedGradient(scope, model, from, plan.tolerance, units, plan.method === 'conjugate-gradient');

  let fit: PatchFit = { trial: model.trialAt(scope, x), stopReason: 'tolerance', isFinal: false };
  if (fit.trial.misfit === Infinity) throw singular();
  const weight = priorWeightOf(free, plan);
  const gain = Math.sqrt(weight) * (weight > 0 && plan.isKohnVogelius ? noiseGainOf(model, fit.trial) : 1);
  for (let round = 0; round < MOST_ROUNDS && !fit.isFinal; round++) {
    const [noise, parameters] = [
      model.noiseAt(fit.trial),
      free.parametersOf(free.partitionOf(fit.trial.x.copy())),
    ];
    const pull = spreads.map((spread, index) => {
      const stray =
        plan.regularization === undefined ? Math.abs(parameters[index] - centre[index]) / FARTHEST : 0;
      return (gain * noise) / Math.max(spread, stray);
    });
    if (round > 0 && pull.every((own, index) => Math.abs(own - model.prior.pull[index]) <= 0.05 * own)) break;
    model.prior = { centre, pull };
    fit = yield* reported(model, descend(model.applyPrior(fit.trial)));
  }
  return fit;
}

function* reported(model: PatchModel, descent: Descent): Steps<PatchEstimate, HistoryEntry, PatchFit> {
  let [next, isInterrupted] = [descent.next(), false];
  while (!next.done) {
    const trial = next.value;
    const entry = { residual: model.misfitOf(trial) / model.size };
    const interruption = yield { entry, estimate: () => estimateOf(model.free, trial) };
    [next, isInterrupted] = [descent.next(interruption), interruption !== undefined];
  }
  return { ...next.value, isFinal: isInterrupted };
}
