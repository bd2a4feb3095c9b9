// A body with a hidden wall as a linear problem for the value there, or a nonlinear one for the Robin coefficient.
import { type Scope, withScope } from '../../../../../bindings/scope.js';
import { toFlat } from '../../../../common/arrays.js';
import { checkFields } from '../../../../common/checks.js';
import { invalidInput, unexpected, type Warning } from '../../../../common/errors.js';
import { fieldsOfPatterns } from '../../../../discretization/fem/poisson.js';
import { readNoise, readNumbers } from '../../../../discretization/sensors/channels.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../../numerics/linalg/core/products.js';
import { uploaded } from '../../../../numerics/linalg/core/transfer.js';
import { clamp } from '../../../../numerics/lists.js';
import { toOperatorSource } from '../../../../numerics/operator.js';
import { uploadBounds } from '../../../../numerics/optimize/bounds.js';
import { Prior, PRIOR_FIELDS, toUnknowns } from '../prior.js';
import {
  type LinearStatement,
  type NonlinearStatement,
  type OpenModel,
  readingsOf,
  type Statement,
} from '../statement.js';
import type { HiddenWallResolution, HiddenWallResult, HiddenWallSetUp } from '../types.js';
import { Body, BODY_FIELDS, SENSOR_FIELDS, type WallResponse } from './body.js';
import { penaltyAlong, type Profile, profileOn, type Row, sparseOf } from './profile.js';
import { RobinModel, RobinSolver, robinWallOf } from './robin.js';

const USUAL = { order: 2, cells: 1500 };
const ROBIN_FIELDS = ['start', 'lower', 'upper'] as const;

/** What tells the two problems apart. `wallAt` gives the w of `wall`, with a row for each pattern. */
type Form = (Pick<LinearStatement, 'operator' | 'offset'> | Pick<NonlinearStatement, 'open'>) & {
  wall: WallResponse;
  wallAt(scope: Scope, mean: Float64Array): CoreMatrix;
};

function cauchyForm(body: Body, profile: Profile): Form {
  const hats = new Array<Row>(body.space.size).fill([]);
  for (const { facets } of body.hiddenParts)
    facets.nodes().forEach((place, index) => {
      hats[facets.unknowns[index]] = profile.rowAt(
        facets.sides[Math.floor(index / facets.element.local)],
        place,
      );
    });
  const wall = body.respondTo(toOperatorSource('profile', sparseOf(hats, profile.points.rows)));
  return {
    operator: toOperatorSource('operator', wall.response),
    offset: wall.offsets.data,
    wall,
    wallAt: (scope, mean) => CoreMatrix.over(scope.copyOf(mean), 1, mean.length),
  };
}

function readBound(name: string, given: unknown, size: number): Float64Array {
  const bound = typeof given === 'number' ? new Float64Array(size).fill(given) : toFlat(name, given, size);
  const stray = bound.find((own) => !(own >= 0) || (name === 'lower' && own === Infinity));
  if (stray !== undefined) throw unexpected(name, stray, 'a coefficient of at least 0');
  return bound;
}

function robinForm(
  problem: HiddenWallSetUp,
  body: Body,
  profile: Profile,
  known: Parameters<typeof readingsOf>[1],
): Form {
  const size = profile.points.rows;
  const [lower, upper] = [
    readBound('lower', problem.lower ?? 0, size),
    readBound('upper', problem.upper ?? Infinity, size),
  ];
  const crossed = lower.findIndex((own, index) => own >= upper[index]);
  if (crossed >= 0)
    throw invalidInput(`upper is ${upper[crossed]}; expected a number above lower, ${lower[crossed]}`);
  const given = problem.start === undefined ? undefined : toUnknowns('start', problem.start, size);
  const wall = robinWallOf(body, body.condense(), profile);
  return {
    wall,
    open(scope: Scope, data: Float64Array, warnings: Warning[]): OpenModel {
      const model = new RobinModel(scope, wall, readingsOf(scope, known, data, warnings));
      const start =
        given ?? model.bestConstant((x) => x.map((own, index) => clamp(own, lower[index], upper[index])));
      return {
        model,
        bounds: uploadBounds(scope, start, lower, upper),
        first: model.startAt(start),
        walk: (plan, stretch) => model.walk(plan, stretch),
      };
    },
    wallAt(scope, mean) {
      const solver = new RobinSolver(scope, wall);
      solver.predict(scope.copyOf(mean), scope.uninitialized(wall.offsets.data.length));
      return solver.potentials;
    },
  };
}

interface WallStatement {
  statement: Statement;
  readData(given: unknown): Float64Array;
}

export function wallStatement(
  problem: HiddenWallSetUp,
  resolution: HiddenWallResolution,
  maxMemory: number,
  readingFields: string[],
): WallStatement {
  checkFields('problem', problem, [...BODY_FIELDS, ...PRIOR_FIELDS, ...ROBIN_FIELDS, 'value', 'knots']);
  const body = new Body(
    problem,
    { name: 'value', given: problem.value, fields: [...SENSOR_FIELDS, ...readingFields] },
    resolution,
    USUAL,
    maxMemory,
  );
  const stray = ROBIN_FIELDS.find((name) => !body.isRobin && problem[name] !== undefined);
  if (stray)
    throw invalidInput(`${stray} is for an unknown coefficient, but unknown is 'value'; leave it out`);
  const { space, drive, points } = body;
  const rows = points.rows * drive.patterns;
  const [noise, weights] = (['noise', 'weights'] as const).map((name) =>
    problem.value[name] === undefined
      ? undefined
      : readNoise(`value.${name}`, problem.value[name], rows, points.rows),
  );
  if (noise?.includes(0))
    throw unexpected('value.noise', 0, 'a standard deviation above 0, or none, to have it estimated');
  const profile = profileOn(space.mesh, body.hiddenSides, problem.knots);
  const { gram, exponent, functionals } = problem;
  const penalty = gram === undefined ? penaltyAlong(profile, problem.penalty) : problem.penalty;
  const prior = new Prior({ penalty, gram, exponent, prior: problem.prior }, profile.points.rows, maxMemory);

  const { wall, wallAt, ...form } = body.isRobin
    ? robinForm(problem, body, profile, { noise, weights })
    : cauchyForm(body, profile);
  const describe = (
    mean: Float64Array,
  ): Pick<HiddenWallResult, 'points' | 'positions' | 'fields' | 'field'> =>
    withScope((scope) => {
      const u = uploaded(scope, wall.base);
      addProduct(u, 1, uploaded(scope, wall.extension), wallAt(scope, mean), 'plain', 'transpose');
      const fields = fieldsOfPatterns(scope, space, u, drive.patterns);
      const { points: knots, positions } = profile;
      return {
        points: { ...knots, data: knots.data.slice() },
        ...(positions && { positions: positions.slice() }),
        fields,
        field: fields[0],
      };
    });
  function readData(given: unknown): Float64Array {
    const { re } = readNumbers('value.readings', given, points.rows, { patterns: true });
    if (re.length === rows) return re;
    throw invalidInput(
      `value.readings has ${re.length / points.rows} rows, but the body is driven in ${drive.patterns} patterns`,
    );
  }
  return { statement: { ...form, rows, prior, noise, weights, functionals, describe }, readData };
}
