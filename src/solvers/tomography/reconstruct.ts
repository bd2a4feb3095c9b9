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

export function reconstructTask(
  problem: TomographyProblem,
  options: TomographyOptions,
): Task<Reconstruction> {
  const checked = checkProblem(problem);
  const { name, slices } = checked.readings;
  if (slices > 1) throw invalidInput(`${name} is a stack of ${slices} slices; use reconstructStack`);
  return reconstructSlice(checked, checkSettings(options, checked), 0);
}

/**
 * The image behind a sinogram. With no options it is the non-negative image of least total variation, with the weight
 * chosen from the readings.
 */
export function reconstruct(problem: TomographyProblem, options: TomographyOptions = {}): Reconstruction {
  return finish(reconstructTask(problem, options));
}

/** The items that members took in turn, up to the first that none of them reached. */
function inTurn<Item>(parts: Item[][]): Item[] {
  const count = Math.min(...parts.map(({ length }, member) => length * parts.length + member));
  return Array.from(
    { length: count },
    (_, index) => parts[index % parts.length][Math.floor(index / parts.length)],
  );
}

export function* stackTask(
  problem: TomographyProblem<StackInput>,
  options: TomographyOptions<StackEntry>,
): Task<StackReconstruction> {
  const checked = checkProblem(problem);
  const settings = checkSettings(options as TomographyOptions, checked);
  const { team } = settings;
  const own: Reconstruction[] = [];
  let isStopped = false;
  for (let slice = team.member; slice < checked.readings.slices && !isStopped; slice += team.members) {
    const onProgress: typeof settings.onProgress = (progress) => {
      isStopped = options.onProgress?.({ ...progress, slice }) === 'stop';
      return isStopped ? 'stop' : undefined;
    };
    own.push(yield* reconstructSlice(checked, { ...settings, onProgress }, slice));
  }
  const offered = team.offer(own, 'last');
  yield;
  const slices = inTurn(offered() as Reconstruction[][]);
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
