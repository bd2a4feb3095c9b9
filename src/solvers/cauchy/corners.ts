// The singular points of a boundary: corners, crack tips and changes of condition.
import { checkChoice, checkFields } from '../../common/checks.js';
import { invalidInput, rounded, unexpected, type Warning } from '../../common/errors.js';
import type { Joint, Place } from '../../discretization/geometry/outline.js';
import { distanceBetween, nameOfPoint, toPoint } from '../../discretization/geometry/points.js';
import type { Point } from '../../discretization/geometry/types.js';
import {
  type Cut,
  cutOf,
  type EdgeCondition,
  isSmooth,
  modesOf,
  type Wedge,
} from '../../discretization/mfs/corner-modes.js';
import { SURVEY_ERROR } from '../../discretization/sensors/walls.js';
import { atan2 } from '../../numerics/elementary.js';
import type { Survey } from './survey.js';
import type { CornerInput } from './types.js';

export interface Corner extends Wedge {
  cut: Cut;
  loop: number;
  t: number;
  /** 1 if the parameter grows along the edge at φ = 0. */
  sense: number;
}

/** A lesser turn, with one condition on both sides, is taken for a vertex of a smooth curve. */
const SLIGHTEST_TURN = 0.3;
/** A mode with a higher first exponent is smooth enough for sources. */
const HIGHEST_EXPONENT = 2.6;

const pointOf = ({ x, y }: Place): Point => [x, y];

/** The condition of an edge. Where both the value and the slope are known, the imposed one counts. */
function edgeOf(
  survey: Survey,
  loop: number,
  joint: Joint,
  side: 1 | -1,
): { condition?: EdgeCondition; hasBoth: boolean } {
  const { tag } = side > 0 ? joint.after : joint.before;
  const [hasValue, hasSlope] = (['value', 'slope'] as const).map((kind) =>
    survey.knowledge.knows(kind, { loop, t: joint.t, tag }, side),
  );
  if (survey.knowledge.isImposed(tag, 'mixed'))
    return { condition: 'neumann', hasBoth: hasValue || hasSlope };
  if (!hasValue || !hasSlope)
    return { condition: hasValue ? 'dirichlet' : hasSlope ? 'neumann' : undefined, hasBoth: false };
  const [fixesValue, fixesSlope] = (['value', 'slope'] as const).map((kind) =>
    survey.knowledge.isImposed(tag, kind),
  );
  return {
    condition: fixesValue === fixesSlope ? undefined : fixesValue ? 'dirichlet' : 'neumann',
    hasBoth: true,
  };
}

function cornerAt(
  survey: Survey,
  loop: number,
  joint: Joint,
  conditions: [EdgeCondition, EdgeCondition],
): Omit<Corner, 'cut'> {
  const { walls } = survey;
  const sense = walls.region.loops[loop].orientation;
  const { nx, ny } = sense > 0 ? joint.after : joint.before;
  const joints = walls.joints[loop];
  const mouth =
    joint.turn === -Math.PI ? pointOf(joints[(joints.indexOf(joint) + 1) % joints.length].after) : undefined;
  return {
    tip: pointOf(joint.after),
    start: atan2(nx, -ny),
    opening: Math.PI - joint.turn,
    conditions,
    mouth,
    loop,
    t: joint.t,
    sense,
  };
}

function edgesAt(survey: Survey, loop: number, joint: Joint): ReturnType<typeof edgeOf>[] {
  const sense = survey.walls.region.loops[loop].orientation as 1 | -1;
  return [edgeOf(survey, loop, joint, sense), edgeOf(survey, loop, joint, -sense as 1 | -1)];
}

function detect(survey: Survey, warnings: Warning[]): Omit<Corner, 'cut'>[] {
  return survey.walls.joints.flatMap((joints, loop) =>
    joints.flatMap((joint) => {
      const isMouth =
        joint.turn > -Math.PI &&
        [-1e-9, 1e-9].some((step) => survey.walls.twinOf(loop, joint.t + step) !== undefined);
      if (isMouth || (Math.abs(joint.turn) < 1e-9 && joints.length === 1)) return [];
      const [first, second] = edgesAt(survey, loop, joint);
      if (!first.condition || !second.condition) {
        if (joint.turn < -SLIGHTEST_TURN) {
          const message = `the field may be singular at the corner ${nameOfPoint(pointOf(joint.after))}, but the data do not tell the conditions of its edges, and the error bars near it are too narrow; give them in parts or corners`;
          warnings.push({ code: 'UNRESOLVED_CORNER', message });
        }
        return [];
      }
      if (Math.abs(joint.turn) < SLIGHTEST_TURN && first.condition === second.condition) return [];
      const corner = cornerAt(survey, loop, joint, [first.condition, second.condition]);
      const leading = modesOf(corner, 2).find((mode) => !isSmooth(mode));
      return leading && leading.exponent < (first.hasBoth || second.hasBoth ? 1 : HIGHEST_EXPONENT)
        ? [corner]
        : [];
    }),
  );
}

function declared(survey: Survey, name: string, given: CornerInput): Omit<Corner, 'cut'> {
  const { walls } = survey;
  const { tip, conditions } = checkFields(name, given, ['tip', 'conditions']);
  const point = toPoint(`${name}.tip`, tip);
  const tolerance = SURVEY_ERROR * walls.region.size;
  const [
    {
      wall: { loop, t },
      distance,
    },
  ] = walls.locate([[...point, 0]]);
  if (distance > tolerance)
    throw invalidInput(`${name}.tip lies ${rounded(distance)} off the boundary; expected a point of it`);
  const place = walls.region.loops[loop].at(t);
  const joint = walls.joints[loop].find(
    ({ after }) => distanceBetween(pointOf(after), point) <= tolerance,
  ) ?? { t, before: place, after: place, turn: 0 };
  if (conditions !== undefined && (!Array.isArray(conditions) || conditions.length !== 2))
    throw unexpected(`${name}.conditions`, conditions, "one of 'dirichlet' and 'neumann' for each edge");
  const [first, second] = edgesAt(survey, loop, joint).map(({ condition }, edge) =>
    checkChoice(`${name}.conditions[${edge}]`, conditions?.[edge] ?? condition, [
      'dirichlet',
      'neumann',
    ] as const),
  );
  return cornerAt(survey, loop, joint, [first, second]);
}

export function cornersOf(survey: Survey, given: unknown, warnings: Warning[]): Corner[] {
  if (given !== undefined && !Array.isArray(given))
    throw unexpected('corners', given, 'a list of { tip, conditions }');
  const found = given
    ? Array.from(given, (corner, index) => declared(survey, `corners[${index}]`, corner))
    : detect(survey, warnings);
  return found.map((corner) => ({ ...corner, cut: cutOf(survey.walls.region, corner) }));
}
