import { checkFields, isRecord } from '../../common/checks.js';
import type { OperatorInput } from '../../common/shapes.js';
import { type OperatorSource, toOperatorSource } from '../../numerics/operator.js';
import type { Geometry, Grid } from './geometry.js';
import { createProjector } from './projector.js';

/** A projector as plain data: the arguments of `createProjector`. */
export interface ProjectorInput {
  geometry: Geometry;
  grid?: Partial<Grid>;
}

export type ForwardOperator = OperatorInput | ProjectorInput;

/** A user's forward map. A projector also tells the shape of its image. */
export function readOperator(
  name: string,
  given: unknown,
  maxMemory: number,
): { source: OperatorSource; shape?: [number, number] } {
  let operator = given;
  if (isRecord(given) && 'geometry' in given && !('adjoint' in given)) {
    const { geometry, grid } = checkFields(name, given as object as ProjectorInput, ['geometry', 'grid']);
    operator = createProjector(geometry, grid, { maxMemory });
  }
  const source = toOperatorSource(name, operator);
  const { grid } = operator as { grid?: Grid };
  return { source, shape: grid && !source.hasCallbacks ? [grid.rows, grid.columns] : undefined };
}
