// The wall on which the answer is wanted.
import { invalidInput } from '../../common/errors.js';
import { checkTag } from '../../discretization/mfs/read-boundary.js';
import { placeSensors } from '../../discretization/sensors/channels.js';
import {
  Coverage,
  isLoop,
  lengthOfStretch,
  pointsAlong,
  type Stretch,
  stretchesWhere,
} from '../../discretization/sensors/coverage.js';
import type { WallPoint } from '../../discretization/sensors/walls.js';
import type { Survey } from './survey.js';

const [FEWEST_POINTS, MOST_POINTS, FEWEST_ON_LOOP] = [16, 400, 40];

function overlaps(first: Stretch, second: Stretch): Stretch[] {
  if (first.loop !== second.loop) return [];
  if (isLoop(first) || isLoop(second)) return [isLoop(first) ? second : first];
  return [-1, 0, 1].map((shift) => ({
    loop: first.loop,
    from: Math.max(first.from, second.from + shift),
    to: Math.min(first.to, second.to + shift),
  }));
}

function taggedStretches({ walls }: Survey, tags: string[]): Stretch[] {
  for (const tag of tags) checkTag('hidden', tag, walls.region);
  return stretchesWhere(walls, (tag) => tags.includes(tag as string));
}

/** `unknown` are the points of which nothing is known; `wanted` are the user's, or those, or failing that all round. */
export function hiddenPoints(survey: Survey, given: unknown): { wanted: WallPoint[]; unknown: WallPoint[] } {
  const { walls, rows } = survey;
  const coverage = new Coverage(
    walls,
    rows.flatMap(({ wall, datum }) => (wall && !datum ? wall : [])),
  );
  const spacing = Math.max(...coverage.spacings) || walls.region.size / FEWEST_POINTS;
  const spread = (stretches: Stretch[]): WallPoint[] => {
    const total = stretches.reduce((sum, stretch) => sum + lengthOfStretch(walls, stretch), 0);
    const step = Math.max(Math.min(spacing, total / FEWEST_POINTS), total / MOST_POINTS);
    return stretches.flatMap((stretch) =>
      pointsAlong(
        walls,
        stretch,
        Math.max(
          isLoop(stretch) ? FEWEST_ON_LOOP : 1,
          Math.round(lengthOfStretch(walls, stretch) / step + 0.01),
        ),
      ),
    );
  };
  const free = stretchesWhere(walls, (tag) => !survey.knowledge.isImposed(tag));
  const unknown = spread(
    coverage
      .gaps()
      .flatMap((gap) => free.flatMap((stretch) => overlaps(gap, stretch)))
      .filter(
        (stretch) =>
          lengthOfStretch(walls, stretch) > 0.7 * coverage.spacings[stretch.loop] + 1e-9 * walls.region.size,
      ),
  );
  if (given === undefined)
    return { wanted: unknown.length > 0 ? unknown : spread(stretchesWhere(walls, () => true)), unknown };
  const tags = [given].flat();
  if (tags.length > 0 && tags.every((tag) => typeof tag === 'string'))
    return { wanted: spread(taggedStretches(survey, tags)), unknown };
  const wanted = placeSensors(walls, 'hidden', { points: given as number[][] }, false, 'hidden').map(
    ({ position, wall }, index) => {
      if (!wall)
        throw invalidInput(
          `hidden[${index}] lies within the domain; expected a point of the boundary, since evaluate gives the others`,
        );
      return { ...wall, position };
    },
  );
  return { wanted, unknown };
}
