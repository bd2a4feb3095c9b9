// A uniform body whose hidden wall may have moved, and its forward problem.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { checkFields, checkPositive } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { checkMaxMemory, checkSeed } from '../../../common/solver.js';
import type { Condition } from '../../../discretization/bem/wall-functions.js';
import { readNodes } from '../../../discretization/bem/discretizer.js';
import { Frame } from '../../../discretization/bem/frame.js';
import { BODY_FIELDS, Layout } from '../../../discretization/bem/layout.js';
import type { MovingMesh } from '../../../discretization/bem/moving-mesh.js';
import { MovingWall, movingWallBytes, type UniformBody } from '../../../discretization/bem/moving-wall.js';
import { requireNodes } from '../../../discretization/bem/refinement.js';
import { CHANNELS, Survey, type SurveyRules } from '../../../discretization/bem/survey.js';
import type { CorrosionSimulationOptions } from './types.js';

export type Given = Record<string, unknown>;

/** Simulations are this much finer than inversions. */
export const SIMULATION_LEVEL = 3;

export class CorrodedShape implements UniformBody {
  readonly layout: Layout;
  readonly frame: Frame;
  readonly survey: Survey;
  readonly conductivity: number;

  /** `fallback` holds on the hidden wall, unless the parts say otherwise. */
  constructor(
    given: Given,
    sensors: Given,
    rules: SurveyRules,
    fallback: Condition,
    readonly maxMemory: number,
  ) {
    this.conductivity = checkPositive('conductivity', given.conductivity ?? 1);
    this.layout = new Layout(given, { fallback });
    if (this.layout.spans.every(({ isHidden }) => isHidden))
      throw invalidInput('all the walls are hidden; expected one on which to measure');
    this.frame = new Frame(this.layout.walls.region);
    this.survey = new Survey(this.layout, sensors, { ...rules, isMoving: true });
  }

  bytesFor(...meshes: MovingMesh[]): number {
    return meshes.reduce((sum, mesh) => sum + movingWallBytes(mesh, this.survey), 0);
  }

  /** `beside` are the meshes of the walls that are open meanwhile. */
  open(scope: Scope, mesh: MovingMesh, ...beside: MovingMesh[]): MovingWall {
    requireNodes(mesh.nodes, this.bytesFor(mesh, ...beside), this.maxMemory);
    return new MovingWall(scope, this, mesh);
  }

  /** Undefined if the walls cross there. */
  readingsAt(mesh: MovingMesh, x: Float64Array, ...beside: MovingMesh[]): Float64Array | undefined {
    return withScope((scope) => {
      const wall = this.open(scope, mesh, ...beside);
      return wall.moveTo(scope.copyOf(x)) ? wall.readings.copy() : undefined;
    });
  }
}

/** `field` holds the damage. */
export function readSimulation(
  problem: object,
  options: CorrosionSimulationOptions,
  field: string,
  fallback: Condition,
): { body: CorrodedShape; nodes: number | undefined; seed: number } {
  const given = checkFields('problem', problem as Given, [...BODY_FIELDS, field, 'sensors']);
  const { nodes, seed = 0, maxMemory } = checkFields('options', options, ['nodes', 'seed', 'maxMemory']);
  const sensors = checkFields('sensors', (given.sensors ?? {}) as Given, CHANNELS);
  return {
    nodes: readNodes(nodes),
    seed: checkSeed(seed),
    body: new CorrodedShape(given, sensors, { prefix: 'sensors.' }, fallback, checkMaxMemory(maxMemory)),
  };
}
