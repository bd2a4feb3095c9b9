// The spaces of elements that a run may go through, from coarse to fine.
import { checkFields, checkNumber, checkPositive, optional } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { toPoints } from '../../../common/upload.js';
import { readMeshed } from '../../../discretization/fem/drive.js';
import { readOrder, Space } from '../../../discretization/fem/space.js';
import { requireTriangles } from '../../../discretization/mesh/refine.js';
import { pow } from '../../../numerics/elementary.js';
import type { Experiment } from './body.js';
import { relativeNoiseOf } from './survey.js';
import { Course } from './time.js';
import type {
  PatchResolution,
  PatchSensors,
  RobinPatchesBody,
  RobinPatchesOptions,
  RobinPatchesProblem,
} from './types.js';

export const RESOLUTION = ['order', 'size', 'grading', 'timeStep'];

/** Of a domain, level by level. A simulation has its own, so that it does not share the inversion's errors. */
const [CELLS, SIMULATION_CELLS] = [[600, 2400, 9600], 6000];
const POWERS = { size: 2 / 3, timeStep: 4 / 3, massWeight: -4 / 3 };

export function readExperiment(
  problem: RobinPatchesBody,
  name: string,
  { points }: PatchSensors,
  options: PatchResolution,
  maxMemory: number,
): Experiment {
  const step = optional(options.timeStep, (given) => checkPositive('options.timeStep', given));
  if (step && problem.transient === undefined)
    throw invalidInput('options.timeStep is for a transient, but the problem has none; leave it out');
  const course = problem.transient === undefined ? undefined : new Course(problem.transient, step);
  return { problem, name, points: toPoints(`${name}.points`, points, 2), course, maxMemory };
}

/** The options, with those that the paper's rule sets. */
export function withRule(
  options: RobinPatchesOptions,
  value: RobinPatchesProblem['value'],
): RobinPatchesOptions {
  if (options.atOnePercent === undefined) return options;
  const rule = checkFields('options.atOnePercent', options.atOnePercent, Object.keys(POWERS));
  const [percents, scaled] = [100 * relativeNoiseOf(value), { ...options }];
  for (const name of ['size', 'timeStep', 'massWeight'] as const) {
    if (rule[name] === undefined) continue;
    if (options[name] !== undefined)
      throw invalidInput(`options.${name} and options.atOnePercent.${name} are both given; leave one out`);
    scaled[name] = checkNumber(`options.atOnePercent.${name}`, rule[name], 0) * pow(percents, POWERS[name]);
  }
  return scaled;
}

function spaceOf(
  { problem, maxMemory }: Experiment,
  { size, grading }: PatchResolution,
  order: unknown,
  cells: number,
): Space {
  const mesh = requireTriangles('mesh', readMeshed(problem, { size, grading, maxMemory }, cells));
  return new Space(mesh, readOrder(order, mesh));
}

export const simulationSpaceOf = (experiment: Experiment, options: PatchResolution): Space =>
  spaceOf(experiment, options, options.order ?? 3, SIMULATION_CELLS);

/** A domain's triangles halve. A mesh stays, with any values that belong to it, and its order rises. */
export function levelsOf(experiment: Experiment, options: PatchResolution): (() => Space)[] {
  const { order, size } = options;
  if (experiment.problem.domain !== undefined)
    return (size === undefined ? CELLS : CELLS.slice(0, 1)).map(
      (cells) => () => spaceOf(experiment, options, order ?? 2, cells),
    );
  const first = spaceOf(experiment, options, order ?? 1, 0);
  return [() => first, ...(order === undefined ? [2, 3] : []).map((own) => () => new Space(first.mesh, own))];
}
