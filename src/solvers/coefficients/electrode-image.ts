// An image of how the conductivity has changed, from the voltages of electrodes before and after.
import { checkChoice, checkFields, checkPositive } from '../../common/checks.js';
import { drive, finish, type Steps, type Task } from '../../common/driver.js';
import { checkSolverOptions, type HistoryEntry } from '../../common/solver.js';
import type { MeshField } from '../../discretization/fem/types.js';
import type { Unfinished } from '../../numerics/optimize/fitting.js';
import { BODY_FIELDS } from './electrodes/body.js';
import { Imager } from './electrodes/imager.js';
import type {
  ElectrodeImageOptions,
  ElectrodeImageProblem,
  ElectrodeImageResult,
  ElectrodeImageSetUp,
  PreparedElectrodeImage,
} from './electrodes/types.js';

const SET_UP_FIELDS = [...BODY_FIELDS, 'baseline', 'grid'];

function* singleStep(
  result: Unfinished<ElectrodeImageResult>,
): Steps<MeshField, HistoryEntry, Unfinished<ElectrodeImageResult>> {
  const { residual, field } = result;
  yield { entry: { residual }, estimate: () => ({ ...field, values: field.values.slice() }) };
  return result;
}

function solverOf(
  setUp: ElectrodeImageSetUp,
  options: ElectrodeImageOptions,
): { imager: Imager; solve(voltages: unknown): Task<ElectrodeImageResult> } {
  const settings = checkSolverOptions(options, ['method', 'regularization', 'size']);
  const { method = 'linearized', regularization = 'marginal-likelihood', size } = options;
  checkChoice('options.method', method, ['linearized']);
  const weight =
    typeof regularization === 'number' ? checkPositive('options.regularization', regularization) : undefined;
  if (!weight) checkChoice('options.regularization', regularization, ['marginal-likelihood']);
  const imager = new Imager(setUp, { size, maxMemory: settings.maxMemory });

  function* solve(voltages: unknown): Task<ElectrodeImageResult> {
    return yield* drive(singleStep(yield* imager.solve(voltages, weight)), { ...settings, maxIterations: 1 });
  }
  return { imager, solve };
}

export function* electrodeImageTask(
  problem: ElectrodeImageProblem,
  options: ElectrodeImageOptions = {},
): Task<ElectrodeImageResult> {
  checkFields('problem', problem, [...SET_UP_FIELDS, 'voltages']);
  return yield* solverOf(problem, options).solve(problem.voltages);
}

/** Where a plane body has become more or less conductive since its baseline was read. */
export function imageFromElectrodes(
  problem: ElectrodeImageProblem,
  options: ElectrodeImageOptions = {},
): ElectrodeImageResult {
  return finish(electrodeImageTask(problem, options));
}

/** Fits the baseline and diagonalises the model once, for many frames. */
export function prepareElectrodeImage(
  setUp: ElectrodeImageSetUp,
  options: ElectrodeImageOptions = {},
): PreparedElectrodeImage {
  const { imager, solve } = solverOf(checkFields('problem', setUp, SET_UP_FIELDS), options);
  imager.prepare();
  return Object.freeze<PreparedElectrodeImage>({
    solve: (readings) => finish(solve(checkFields('readings', readings, ['voltages']).voltages)),
  });
}
