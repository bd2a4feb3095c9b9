// The boundary of a problem with one condition at each point: of a potential, a sound field or a solid.
import { sizeOf } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import type { Cloud } from '../../discretization/geometry/cloud.js';
import { Region } from '../../discretization/geometry/region.js';
import type { Term } from '../../discretization/green/terms.js';
import { type Boundary, samplesOf } from '../../discretization/mfs/boundary.js';
import {
  readConditions,
  readData,
  readJumps,
  readParts,
  type Vocabulary,
} from '../../discretization/mfs/read-boundary.js';
import type { Physics } from './choose-engine.js';

export const SET_UP_FIELDS = ['condition', 'parts', 'jumps'];
export const CONDITION_FIELDS = [...SET_UP_FIELDS, 'data'];
export const LOAD_FIELDS = ['data', 'parts'];

export type BoundaryFor = (
  load: Record<string, unknown>,
  known?: Term[],
) => [Boundary, Omit<Physics, 'basis' | 'wavenumber'>];

/** A list of conditions, and an array on a cloud, must have an entry for each node. */
function checkCounts(medium: Region | Cloud, boundary: Boundary, listed: number | undefined): void {
  const samples = samplesOf(boundary);
  const isRings = medium instanceof Region && medium.dimension === 3;
  const nodes =
    medium instanceof Region
      ? samples && (isRings ? samples.shape[0] : sizeOf(samples.shape))
      : medium.spacings.length;
  if (samples && !(medium instanceof Region) && samples.re.length !== nodes)
    throw invalidInput(
      `data has ${samples.re.length} entries; expected ${nodes}, one for each boundary point`,
    );
  if (listed === undefined || listed === nodes) return;
  if (nodes === undefined)
    throw invalidInput(
      'condition is a list, but data is not an array; give condition as a function, or use parts',
    );
  throw invalidInput(
    `condition has ${listed} entries; expected ${nodes}, one for each ${isRings ? 'row of data' : 'point'}`,
  );
}

/** Reads the conditions now, and returns what reads a load. A part keeps its own data unless the load has others. */
export function boundaryReader(
  problem: { condition?: unknown; parts?: unknown; jumps?: unknown },
  medium: Region | Cloud,
  words: Vocabulary,
  slopeUnit: number,
): BoundaryFor {
  const ownParts = readParts(problem.parts, medium, ['condition', 'data']);
  const conditions = readConditions(problem.condition, ownParts, medium.dimension, words);
  const jumps = readJumps(problem.jumps, medium);
  return (load, known = []) => {
    const parts = new Map([
      ...ownParts,
      ...(load === problem ? [] : readParts(load.parts, medium, ['data'])),
    ]);
    if (
      load.data === undefined &&
      known.length === 0 &&
      [...parts.values()].every(({ data }) => data === undefined)
    )
      throw invalidInput(
        `nothing drives the field; give data${words.values === 'complex' ? `, or ${medium.isExterior ? 'an incident field' : 'pointSources'}` : ''}`,
      );
    const boundary: Boundary = {
      equation: words.values === 'vector' ? 'solid' : 'scalar',
      dimension: medium.dimension,
      isComplex: words.values === 'complex',
      slopeUnit,
      weightsAt: conditions.weightsAt,
      dataAt: readData(load, parts, ['data'], words.values),
      known,
    };
    checkCounts(medium, boundary, conditions.listed);
    return [boundary, { conditions, partTags: [...conditions.tags, ...parts.keys()], jumps }];
  };
}
