import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { checkProblem } from './problem.js';
import { checkSettings } from './settings.js';
import { reconstructSlice } from './slice.js';
import type {
  Reconstruction,
  StackEntry,
  StackInput,
  StackReconstruction,
  TomographyOptions,
  TomographyProblem,
} from './types.js';

/**
 * The image behind a sinogram. With no options it is the non-negative image of least total variation, with the weight
 * chosen from the readings.
 */
export function reconstruct(problem: TomographyProblem, options: TomographyOptions = {}): Reconstruction {
  const checked = checkProblem(problem);
  const { name, slices } = checked.readings;
  if (slices > 1) throw invalidInput(`${name} is a stack of ${slices} slices; use reconstructStack`);
  return finish(reconstructSlice(checked, checkSettings(options, checked), 0));
}

function* stackTask(
  problem: TomographyProblem<StackInput>,
  options: TomographyOptions<StackEntry>,
): Task<StackReconstruction> {
  const checked = checkProblem(problem);
  const settings = checkSettings(options as TomographyOptions, checked);
  const slices: Reconstruction[] = [];
  let isStopped = false;
  for (let slice = 0; slice < checked.readings.slices && !isStopped; slice++) {
    const onProgress: typeof settings.onProgress = (progress) => {
      isStopped = options.onProgress?.({ ...progress, slice }) === 'stop';
      return isStopped ? 'stop' : undefined;
    };
    slices.push(yield* reconstructSlice(checked, { ...settings, onProgress }, slice));
  }
  const isCutShort = slices.length < checked.readings.slices;
  const history = slices.flatMap((result, slice) => result.history.map((entry) => ({ ...entry, slice })));
  return {
    slices,
    converged: !isCutShort && slices.every(({ converged }) => converged),
    stopReason: isCutShort
      ? 'stopped'
      : (slices.findLast(({ converged }) => !converged) ?? slices[0]).stopReason,
    iterations: history.length,
    history,
    warnings: slices.flatMap(({ warnings }, slice) =>
      warnings.map(({ code, message }) => ({ code, message: `slice ${slice}: ${message}` })),
    ),
  };
}

/** `reconstruct` for each slice of a stack that shares one geometry. `maxIterations` and `maxMemory` apply to a slice. */
export function reconstructStack(
  problem: TomographyProblem<StackInput>,
  options: TomographyOptions<StackEntry> = {},
): StackReconstruction {
  return finish(stackTask(problem, options));
}
