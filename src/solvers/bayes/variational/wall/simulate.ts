// The readings of a body whose hidden wall is known.
import { withScope } from '../../../../../bindings/scope.js';
import { checkFields } from '../../../../common/checks.js';
import { checkMaxMemory, checkSeed } from '../../../../common/solver.js';
import { readBoundaryDatum } from '../../../../discretization/fem/drive.js';
import { fieldsOfPatterns, potentialsOf } from '../../../../discretization/fem/poisson.js';
import { readNoise } from '../../../../discretization/sensors/channels.js';
import { addNoise } from '../../../../discretization/sensors/simulated.js';
import { byPattern } from '../../../../numerics/linalg/core/transfer.js';
import { sparseTimes } from '../../../../numerics/sparse/products.js';
import { WALL_OPTIONS } from '../settings.js';
import type { HiddenWallSimulation, HiddenWallSimulationOptions, SimulatedHiddenWall } from '../types.js';
import { Body, BODY_FIELDS } from './body.js';

/** Finer than the inversion's, so that it does not share its errors. */
const USUAL = { order: 3, cells: 3000 };

/** What the sensors read when the hidden wall's value or Robin coefficient is `profile`. */
export function simulateHiddenWall(
  problem: HiddenWallSimulation,
  options: HiddenWallSimulationOptions = {},
): SimulatedHiddenWall {
  checkFields('problem', problem, [...BODY_FIELDS, 'profile', 'sensors']);
  checkFields('options', options, [...WALL_OPTIONS, 'seed', 'maxMemory']);
  const [seed, maxMemory] = [checkSeed(options.seed), checkMaxMemory(options.maxMemory)];
  const given = checkFields('sensors', problem.sensors, ['value']).value;
  const body = new Body(
    problem,
    { name: 'sensors.value', given, fields: ['points', 'noise'] },
    options,
    USUAL,
    maxMemory,
  );
  const { drive, space, points, isRobin } = body;
  const levels = readNoise('sensors.value.noise', given.noise, points.rows * drive.patterns, points.rows);
  const profile = [
    readBoundaryDatum(space.mesh, body.hiddenSides, 'profile', problem.profile, isRobin ? 0 : undefined),
  ];
  for (const part of body.hiddenParts) {
    part.condition[isRobin ? 'coefficient' : 'value'] = profile;
    // Where two walls with values meet, the later one holds, and that is the known one.
    if (!drive.parts.includes(part)) drive.parts.unshift(part);
  }
  return withScope((scope) => {
    const reader = body.readerIn(scope);
    const u = potentialsOf(scope, drive, body.conductivity, maxMemory);
    const readings = byPattern(scope, sparseTimes(scope, reader, u));
    addNoise(seed, [{ values: readings.data, levels }]);
    return {
      readings: { value: { ...given, readings: drive.patterns > 1 ? readings : readings.data } },
      fields: fieldsOfPatterns(scope, space, u, drive.patterns),
    };
  });
}
