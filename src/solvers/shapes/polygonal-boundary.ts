// A hidden wall with deep or undercut pits, as a polygon (Bacchelli, Veneziani and Vessella).
import { withScope } from '../../../bindings/scope.js';
import { checkBoolean, checkChoice, checkFields } from '../../common/checks.js';
import { drive, finish, type Task } from '../../common/driver.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { checkSolverOptions } from '../../common/solver.js';
import type { Condition } from '../../discretization/bem/wall-functions.js';
import { readNodes, resolutionFor } from '../../discretization/bem/discretizer.js';
import { BODY_FIELDS } from '../../discretization/bem/layout.js';
import { CHANNELS } from '../../discretization/bem/survey.js';
import type { SimulatedInspection } from '../../discretization/bem/types.js';
import { CorrodedShape, type Given, readSimulation, SIMULATION_LEVEL } from './corrosion/body.js';
import { fitPolygon } from './corrosion/polygon-fit.js';
import { POLYGON_METHODS } from './corrosion/polygon-methods.js';
import type {
  CorrosionSimulationOptions,
  PolygonOptions,
  PolygonProblem,
  PolygonResult,
  PolygonSimulation,
} from './corrosion/types.js';
import { CROSSING, readStart } from './corrosion/vertices.js';

const GROUNDED: Condition = { value: [() => 0] };

export function polygonalBoundaryTask(problem: PolygonProblem, options: PolygonOptions): Task<PolygonResult> {
  const given = checkFields('problem', problem as object as Given, [
    ...BODY_FIELDS,
    'lossOnly',
    'vertices',
    'frozen',
    ...CHANNELS,
  ]);
  const settings = checkSolverOptions(options, ['method', 'merge', 'nodes']);
  const method = checkChoice(
    'options.method',
    options.method ?? 'levenberg-marquardt',
    Object.keys(POLYGON_METHODS) as (keyof typeof POLYGON_METHODS)[],
  );
  const isMerging = checkBoolean('options.merge', options.merge ?? typeof given.vertices !== 'object');
  if (isMerging && given.frozen !== undefined && options.merge)
    throw invalidInput('options.merge would move frozen vertices; leave out one of the two');
  const [nodes, isLossOnly] = [readNodes(options.nodes), checkBoolean('lossOnly', given.lossOnly ?? false)];
  const body = new CorrodedShape(given, given, { fields: ['readings'] }, GROUNDED, settings.maxMemory);
  body.survey.requireInformative();
  const data = body.survey.read((name) => [`${name}.readings`, problem[name]?.readings]);
  const { chain, isReversed } = readStart(body.layout, given.vertices, given.frozen);

  const mostSteps = settings.maxIterations ?? POLYGON_METHODS[method].mostSteps;
  const steps = fitPolygon(
    { body, data, method, mostSteps, nodes, seed: settings.seed, isLossOnly, isMerging, isReversed },
    chain,
  );
  return drive(steps, {
    ...settings,
    maxIterations: settings.maxIterations ?? mostSteps * chain.vertices.length,
  });
}

/** The corners of a hidden wall, from readings on the others. It is grounded, unless its part says otherwise. */
export function findPolygonalBoundary(problem: PolygonProblem, options: PolygonOptions = {}): PolygonResult {
  return finish(polygonalBoundaryTask(problem, options));
}

/** The readings of a body whose hidden wall is a polygon. */
export function simulatePolygonalBoundary(
  problem: PolygonSimulation,
  options: CorrosionSimulationOptions = {},
): SimulatedInspection {
  const { body, nodes, seed } = readSimulation(problem, options, 'vertices', GROUNDED);
  if (typeof problem.vertices !== 'object')
    throw unexpected('vertices', problem.vertices, 'a list of points');
  const { chain } = readStart(body.layout, problem.vertices);
  const resolution = resolutionFor(body.layout, nodes, (at) => chain.meshAt(at, 'strong').elements.length);
  const mesh = chain.meshAt(
    nodes === undefined ? { ...resolution, level: SIMULATION_LEVEL } : resolution,
    'strong',
  );
  return withScope((scope) => {
    const wall = body.open(scope, mesh);
    if (!wall.moveTo(scope.zeros(mesh.motion.unknowns))) throw invalidInput(CROSSING);
    return { readings: body.survey.simulated(wall.readings.copy(), seed), wall: wall.wallSolution(scope) };
  });
}
