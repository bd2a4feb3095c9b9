// The loss of material along a hidden wall (Cao, Pereverzev and Sincich).
import { type Scope, withScope, withScopeSteps } from '../../../bindings/scope.js';
import {
  checkBoolean,
  checkChoice,
  checkFields,
  checkInteger,
  checkPositive,
  optional,
} from '../../common/checks.js';
import { drive, finish, type Task } from '../../common/driver.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { checkSolverOptions } from '../../common/solver.js';
import { readNodes, resolutionFor } from '../../discretization/bem/discretizer.js';
import { BODY_FIELDS } from '../../discretization/bem/layout.js';
import { CHANNELS, type Survey } from '../../discretization/bem/survey.js';
import { readWallField } from '../../discretization/bem/wall-functions.js';
import { nameOfPoint } from '../../discretization/geometry/points.js';
import type { Unfinished } from '../../numerics/optimize/fitting.js';
import type { BalancingGrids } from '../../numerics/regularize/balancing.js';
import type { Wish } from '../../numerics/regularize/filtering.js';
import { CorrodedShape, type Given, readSimulation, SIMULATION_LEVEL } from './corrosion/body.js';
import { Displacement } from './corrosion/displacement.js';
import type {
  CorrosionSimulationOptions,
  PreparedWallLoss,
  SimulatedWallLoss,
  WallLossOptions,
  WallLossProblem,
  WallLossResult,
  WallLossSetUp,
  WallLossSimulation,
} from './corrosion/types.js';
import { WallFit, type WallSteps } from './corrosion/wall-fit.js';
import { reportWallLoss } from './corrosion/wall-report.js';
import { WallScan } from './corrosion/wall-scan.js';

const RULES = ['balancing', 'quasi-optimality', 'marginal-likelihood', 'discrepancy'] as const;
const MOST_PASSES = 60;

function readGrids(given: unknown): BalancingGrids {
  const own = checkFields('options.grids', given as Given, ['weights', 'constants']);
  const [weights, constants] = ['weights', 'constants'].map((key) => {
    const [name, grid] = [`options.grids.${key}`, own[key]];
    if (!Array.isArray(grid) || grid.length !== 2) throw unexpected(name, grid, '[first, count]');
    return [checkPositive(`${name}[0]`, grid[0]), checkInteger(`${name}[1]`, grid[1], 2, 500)] as const;
  });
  return { weights, constants };
}

function readWish(
  { regularization, grids }: WallLossOptions,
  isSingle: boolean,
  { isNoiseGiven }: Survey,
): Wish {
  const name = 'options.regularization';
  const wanted =
    typeof regularization === 'number'
      ? checkPositive(name, regularization)
      : checkChoice(name, regularization ?? (isSingle || grids ? 'balancing' : 'marginal-likelihood'), RULES);
  if (wanted === 'discrepancy' && !isNoiseGiven)
    throw invalidInput(
      `${name} is 'discrepancy', but the readings have no noise; give its standard deviation, or use another rule`,
    );
  if (grids !== undefined && wanted !== 'balancing')
    throw invalidInput("options.grids is for the rule 'balancing'; leave it out");
  return { regularization: wanted, isTruncated: false, grids: optional(grids, readGrids) };
}

function readBaseline(survey: Survey, setUp: WallLossSetUp): Float64Array | undefined {
  const [given, absent] = [true, false].map((has) =>
    survey.channels.find(({ name }) => (setUp[name]?.baseline !== undefined) === has),
  );
  if (given && absent)
    throw invalidInput(`${given.name} has a baseline, but ${absent.name} has none; give both or neither`);
  return given && survey.read((name) => [`${name}.baseline`, setUp[name]?.baseline]);
}

function solverOf(
  setUp: WallLossSetUp,
  options: WallLossOptions,
  fields: string[],
): { survey: Survey; ready(): (data: Float64Array) => Task<WallLossResult> } {
  const given = checkFields('problem', setUp as object as Given, [...BODY_FIELDS, 'lossOnly', ...CHANNELS]);
  const settings = checkSolverOptions(options, [
    'method',
    'regularization',
    'grids',
    'knots',
    'ends',
    'nodes',
  ]);
  const isSingle =
    checkChoice('options.method', options.method ?? 'relinearized', ['relinearized', 'linearized']) ===
    'linearized';
  const ends = optional(options.ends, (value) =>
    checkChoice('options.ends', value, ['zero', 'free'] as const),
  );
  const resolution = {
    knots: optional(options.knots, (value) => checkInteger('options.knots', value, 3, 2000)),
    nodes: readNodes(options.nodes),
  };
  const isLossOnly = checkBoolean('lossOnly', given.lossOnly ?? false);
  const body = new CorrodedShape(given, given, { fields: [...fields, 'baseline'] }, {}, settings.maxMemory);
  const { survey } = body;
  survey.requireInformative();
  const [wish, baseline] = [readWish(options, isSingle, survey), readBaseline(survey, setUp)];

  const ready = (): ((data: Float64Array) => Task<WallLossResult>) => {
    const scan = new WallScan(body, baseline, resolution);
    const tips = scan.knots.filter(({ isEnd }) => isEnd);
    if (ends === 'free' && tips.length > 0 && tips.every(({ way }) => way.every((part) => part === 0)))
      throw invalidInput(
        `options.ends is 'free', but the hidden wall's end at ${nameOfPoint(tips[0].point)} cannot move; that takes a corner with a wall that has no sensors and no flux`,
      );
    return (data) => {
      function* steps(scope: Scope): WallSteps<Unfinished<WallLossResult>> {
        const fit = new WallFit(scope, scan, data, isLossOnly);
        return reportWallLoss(
          fit,
          yield* isSingle ? fit.linearized(wish, ends) : fit.relinearized(wish, ends),
        );
      }
      return drive(withScopeSteps(steps), {
        ...settings,
        maxIterations: settings.maxIterations ?? MOST_PASSES,
      });
    };
  };
  return { survey, ready };
}

export function wallLossTask(problem: WallLossProblem, options: WallLossOptions): Task<WallLossResult> {
  const { survey, ready } = solverOf(problem, options, ['readings']);
  const data = survey.read((name) => [`${name}.readings`, problem[name]?.readings]);
  return ready()(data);
}

/** How much of a hidden wall is lost, and where, from readings on the others. */
export function findWallLoss(problem: WallLossProblem, options: WallLossOptions = {}): WallLossResult {
  return finish(wallLossTask(problem, options));
}

/** Solves the undamaged body once, for many scans at the same sensors. */
export function prepareWallLoss(setUp: WallLossSetUp, options: WallLossOptions = {}): PreparedWallLoss {
  const { survey, ready } = solverOf(setUp, options, []);
  const run = ready();
  return Object.freeze<PreparedWallLoss>({ solve: (readings) => finish(run(survey.readEach(readings))) });
}

/** The readings of a body whose hidden wall is displaced, and those of the undamaged one. */
export function simulateWallLoss(
  problem: WallLossSimulation,
  options: CorrosionSimulationOptions = {},
): SimulatedWallLoss {
  const { body, nodes, seed } = readSimulation(problem, options, 'displacement', {});
  const { layout, survey } = body;
  const field = readWallField(layout, 'displacement', problem.displacement);
  const displacement = new Displacement(survey);
  const resolution = resolutionFor(layout, nodes, (at) => displacement.elementsFor(at).length);
  const elements = displacement.elementsFor(
    nodes === undefined ? { ...resolution, level: SIMULATION_LEVEL } : resolution,
  );
  const mesh = displacement.meshOf(elements, 1, (spot) => [[0, field(spot)]]);
  return withScope((scope) => {
    const wall = body.open(scope, mesh);
    const [baseline, damaged] = [0, 1].map((share) => {
      if (wall.moveTo(scope.copyOf([share]))) return wall.readings.copy();
      throw invalidInput(
        'displacement makes the walls cross; expected less than the thickness, and than the radius of any bend',
      );
    });
    return {
      readings: survey.simulated(damaged, seed),
      baseline: survey.shaped(baseline),
      wall: wall.wallSolution(scope),
    };
  });
}
