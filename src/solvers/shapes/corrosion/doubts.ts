// What both solvers for a corroded wall report of a fit, and warn of.
import { rounded, type Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import {
  type Appraisal,
  coarseness,
  misfitDoubts,
  unsettled,
} from '../../../discretization/bem/appraisal.js';
import { isNearEnd, type ProfileNode } from '../../../discretization/bem/profile.js';
import { nameOfPoint } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import type { CorrodedShape } from './body.js';
import type { WallModel } from './model.js';
import type { CorrosionResult } from './types.js';

export interface Finding {
  trial: Trial;
  stopReason: StopReason;
  /** Of the discretisation, and the noise as it was given. */
  error: number;
  noise: number | undefined;
}

export type Place = Pick<ProfileNode, 'arc' | 'position'> & { point: Point };

/** Where a loss of half the body's thickness would not be detected. */
export function unseenPlaces(
  { layout }: CorrodedShape,
  places: readonly Place[],
  limits: Float64Array,
): Warning[] {
  const isInner = ({ arc, position }: Place): boolean => !isNearEnd(arc, position);
  const unseen = places.filter((place, index) => isInner(place) && limits[index] > layout.thickness / 2);
  if (unseen.length === 0) return [];
  const [first, last] = [unseen[0], unseen[unseen.length - 1]].map(({ point }) => nameOfPoint(point));
  const some = unseen.length === 1 ? `near ${first}` : `at places from ${first} to ${last}`;
  const where = unseen.length === places.filter(isInner).length ? 'anywhere' : some;
  const message = `a loss of ${rounded(layout.thickness / 2)} would go unseen ${where}; add a pattern that drives the wall there, put sensors nearer to it, or lower the noise`;
  return [{ code: 'BLIND_SPOT', message }];
}

export function summaryOf(
  { survey }: CorrodedShape,
  model: WallModel,
  appraisal: Appraisal,
  { trial, stopReason, error, noise }: Finding,
  mend: string,
): Pick<
  CorrosionResult<never>,
  'resolvedModes' | 'noise' | 'residual' | 'fitted' | 'wall' | 'discretization' | 'stopReason' | 'warnings'
> {
  const level = { count: model.readings.count, noise: noise && Math.max(noise, error) };
  model.wall.moveTo(trial.x);
  return {
    resolvedModes: appraisal.resolvedModes,
    noise: appraisal.noise,
    residual: trial.misfit / model.size,
    fitted: survey.split(trial.fitted.copy()),
    wall: model.wall.wallSolution(model.scope),
    discretization: { nodes: model.wall.mesh.nodes, error },
    stopReason,
    warnings: [
      ...unsettled(stopReason),
      ...coarseness(error, noise),
      ...(stopReason === 'stopped' ? [] : misfitDoubts(trial.misfit, model.size, level, mend)),
    ],
  };
}
