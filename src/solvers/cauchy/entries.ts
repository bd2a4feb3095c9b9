// The three ways to call a Cauchy solver: once, for many sets of readings, and forwards.
import { type Scope, withScopeSteps } from '../../../bindings/scope.js';
import { checkFields } from '../../common/checks.js';
import { checkSeed } from '../../common/solver.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput } from '../../common/errors.js';
import { probeTerms } from '../../discretization/green/lone-terms.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import type { SensorReadings } from '../../discretization/sensors/types.js';
import type { Physics } from './physics.js';
import { type Values, valuesOf } from './report.js';
import { CauchySolver, type Result, SPACE_FIELDS } from './solver.js';
import { QUANTITIES, Survey } from './survey.js';
import type { CauchyEquation, CauchyOptions, CauchyReadings, SimulatedCauchy } from './types.js';

type Given = Record<string, unknown>;

export interface Family {
  /** The problem's own fields. */
  fields: readonly string[];
  methods: readonly string[];
  physicsOf(problem: Given): Physics;
}

function solverOf(
  family: Family,
  problem: object,
  options: object,
  sensorFields: string[],
  home?: Scope,
): CauchySolver {
  const given = checkFields('problem', problem as Given, [
    ...SPACE_FIELDS,
    'hidden',
    ...QUANTITIES,
    ...family.fields,
  ]);
  return new CauchySolver(
    new Survey(given, family.physicsOf(given), sensorFields),
    given,
    options as CauchyOptions<never, string>,
    family.methods,
    home,
  );
}

export function cauchyTask(
  family: Family,
  problem: CauchyReadings<SensorReadings<unknown>>,
  options: object,
): Task<Result> {
  return withScopeSteps((scope) =>
    solverOf(family, problem, options, ['readings'], scope).solve((name) => [
      `${name}.readings`,
      problem[name]?.readings,
    ]),
  );
}

export function prepareCauchy(
  family: Family,
  problem: object,
  options: object,
): { solve(readings: CauchyReadings<unknown>): Result } {
  const solver = solverOf(family, problem, options, []);
  const names = solver.survey.channels.map(({ name }) => name);
  const solve = (readings: CauchyReadings<unknown>): Result => {
    checkFields('readings', readings, names);
    return finish(solver.solve((name) => [`readings.${name}`, readings[name]]));
  };
  return Object.freeze({ solve });
}

export function simulateCauchy(
  family: Family,
  problem: object,
  options: { seed?: number; maxMemory?: number },
): SimulatedCauchy<CauchyEquation, Values> {
  const { sensors = {}, ...space } = checkFields('problem', problem as Given, [
    ...SPACE_FIELDS,
    'condition',
    'data',
    'sensors',
    ...family.fields,
  ]);
  const given = { ...space, ...checkFields('sensors', sensors as Given, QUANTITIES) };
  const seed = checkSeed(checkFields('options', options, ['seed', 'maxMemory']).seed);
  const survey = new Survey(given, family.physicsOf(given), [], {
    condition: given.condition ?? 'dirichlet',
    data: given.data,
  });
  if (survey.rows.every(({ datum }) => datum?.[0] === 0 && datum[1] === 0))
    throw invalidInput('nothing drives the field; give data');
  const { field, corners, warnings } = finish(
    new CauchySolver(survey, given, options, ['direct']).solve(() => ['', undefined]),
  );
  const isComplex = field.equation === 'helmholtz';
  const exact = survey.channels.map(({ factor }, channel) =>
    valuesOf(
      probeTerms(
        field.terms,
        survey.rowsOfChannel(channel).map(({ probe }) => probe),
      ),
      isComplex,
      1 / factor,
    ),
  );
  addNoise(
    seed,
    exact.flatMap((values, channel) => {
      const levels = survey.channels[channel].noise.map((level) =>
        isComplex ? Math.SQRT1_2 * level : level,
      );
      return ('re' in values ? [values.re, values.im] : [values]).map((part) => ({ values: part, levels }));
    }),
  );
  const readings = Object.fromEntries(
    survey.channels.map(({ name }, channel) => [
      name,
      { ...(given[name] as object), readings: exact[channel] },
    ]),
  );
  return { readings, field, corners, warnings };
}
