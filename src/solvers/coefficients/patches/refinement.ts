// Fits on finer and finer elements, until the next would move no parameter by more than a third of its standard error.
import { type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import { rootMeanSquare } from '../../../common/arrays.js';
import type { Steps } from '../../../common/driver.js';
import { rounded, type Warning, WellposedError } from '../../../common/errors.js';
import type { HistoryEntry } from '../../../common/solver.js';
import type { Space } from '../../../discretization/fem/space.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { combine } from '../../../numerics/vector.js';
import { type Experiment, PatchBody } from './body.js';
import { type FitPlan, fitPatches, singular, startOf } from './fit.js';
import { PatchModel } from './model.js';
import { spansOf } from './partition.js';
import { reportOf } from './report.js';
import { PatchSurvey } from './survey.js';
import type { PatchEstimate, RobinPatchesProblem, RobinPatchesResult } from './types.js';
import { Uncertainty } from './uncertainty.js';
import { PatchUnknowns } from './unknowns.js';
import { WholeBody } from './whole.js';

type Outcome = Unfinished<RobinPatchesResult>;

interface Level {
  body: PatchBody;
  free: PatchUnknowns;
}

/** What going on to the next level changes. */
interface Change {
  /** The root mean square over the readings. */
  readings: number;
  /** The largest over the parameters, in standard errors. */
  parameters: number;
}

/** The errors fall at least fourfold with each level, so this share of the last change is left. */
const REMAINDER = 1 / 3;
/** In standard errors. A bias this large leaves a 95 % interval a coverage of 94 %; a whole one would leave 83 %. */
const TOLERATED = 1 / 3;
/** A parameter that moves by this share of its value, or of the wall, has settled however exact the readings are. */
const SETTLED = 1e-4;

function changeTo({ body, free }: Level, model: PatchModel, trial: Trial, uncertainty: Uncertainty): Change {
  return withScope((scope) => {
    const partition = free.partitionOf(trial.x.copy());
    const finer = CoreMatrix.uninitialized(scope, body.frames, body.experiment.points.rows);
    if (!new WholeBody(scope, body, body.equationsIn(scope)).solve(spansOf(body.wall, partition), finer))
      throw singular();
    const change = entriesOf(scope, finer);
    combine(change, 1, change, -1, trial.fitted);
    const largest = Math.max(...partition.values);
    const parameters = uncertainty.shiftsBy(change).reduce((most, shift, index) => {
      const size = index < model.free.freeValues.length ? largest : body.wall.length;
      return Math.max(most, Math.abs(shift) / Math.max(uncertainty.std[index], SETTLED * size) || 0);
    }, 0);
    return { readings: rootMeanSquare(change.copy()), parameters };
  });
}

/** Too few nodes on the wall make the standard errors so large that any change looks small beside them. */
const isCrowded = ({ body: { wall, space }, unknowns }: PatchModel): boolean =>
  wall.edges.length * space.order < 2 * unknowns;

const isTooLarge = (error: unknown): error is WellposedError =>
  error instanceof WellposedError && error.code === 'TOO_LARGE';

const coarseness = (parameters: number): Warning[] =>
  parameters > 1
    ? [
        {
          code: 'COARSE_DISCRETIZATION',
          message: `the elements may move the result by ${rounded(parameters)} standard errors, which leave that out; use a finer mesh or a smaller options.size`,
        },
      ]
    : [];

const memoryLimit = ({ message }: Error): Warning => ({
  code: 'MEMORY_LIMIT',
  message: `finer elements did not fit: ${message}`,
});

export function* refinedFit(
  experiment: Experiment & { problem: RobinPatchesProblem },
  spaces: readonly (() => Space)[],
  plan: FitPlan,
): Steps<PatchEstimate, HistoryEntry, Outcome> {
  const levelAt = (index: number): Level => {
    const body = new PatchBody(spaces[index](), experiment);
    return { body, free: new PatchUnknowns(body.wall, experiment.problem) };
  };
  let level = levelAt(0);
  const survey = new PatchSurvey(level.body, experiment.problem.value, level.free.count);
  let [start, x]: (number[] | undefined)[] = [];
  const best: { outcome?: Outcome; change?: Change } = {};

  /** Returns whether to go on to the next level. */
  function* fitAt(scope: Scope, index: number): Steps<PatchEstimate, HistoryEntry, boolean> {
    const model = new PatchModel(scope, level.body, level.free, survey, plan);
    start ??= startOf(model);
    const fit = yield* fitPatches(scope, model, plan, start, x ?? level.free.coordinatesOf(start));
    const uncertainty = new Uncertainty(scope, model, fit.trial);
    [x, best.outcome] = [[...fit.trial.x.copy()], reportOf(scope, model, plan, fit, uncertainty)];
    best.change &&= {
      readings: REMAINDER * best.change.readings,
      parameters: REMAINDER * best.change.parameters,
    };
    if (index === spaces.length - 1 || fit.stopReason === 'stopped') return false;
    level = levelAt(index + 1);
    best.change = changeTo(level, model, fit.trial, uncertainty);
    return !fit.isFinal && (best.change.parameters > TOLERATED || isCrowded(model));
  }

  try {
    for (let index = 0; yield* withScopeSteps((scope) => fitAt(scope, index));) index++;
  } catch (error) {
    if (!best.outcome || !isTooLarge(error)) throw error;
    best.outcome.warnings.push(memoryLimit(error));
  }
  const [outcome, change] = [best.outcome as Outcome, best.change];
  if (change) outcome.discretization.error = change.readings;
  outcome.warnings.push(...coarseness(change?.parameters ?? 0));
  return outcome;
}
