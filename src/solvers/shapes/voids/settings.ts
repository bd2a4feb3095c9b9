// The options of `findVoids`, and what it is told of the voids.
import {
  checkBoolean,
  checkChoice,
  checkFields,
  checkInteger,
  checkNumber,
  checkPositive,
  optional,
} from '../../../common/checks.js';
import { invalidInput, unexpected } from '../../../common/errors.js';
import { checkSolverOptions, type SolverSettings } from '../../../common/solver.js';
import { toPoint } from '../../../discretization/geometry/points.js';
import type { Region } from '../../../discretization/geometry/region.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { toUnit } from '../../../discretization/voids/experiment.js';
import { VOID_TYPES, type VoidType } from '../../../discretization/voids/star.js';
import type { VoidEntry, VoidGuess, VoidOptions, VoidOutline, VoidRule } from './types.js';

type Rule = VoidRule | 'plateau';

export interface VoidSettings
  extends SolverSettings<VoidOutline[], VoidEntry>, Pick<VoidOptions, 'degree' | 'nodes' | 'lengthUnit'> {
  method: 'fourier' | 'radii';
  penalty: NonNullable<VoidOptions['penalty']>;
  /** `'plateau'` is what the discrepancy rule does without any noise. */
  regularization: number | readonly number[] | Rule;
  maxVoids: number;
}

/** In units of the body's size, from its centre. */
export interface Guess {
  type?: VoidType;
  center?: Point;
  radius?: number;
  isCenterFixed: boolean;
}

const RULES = ['discrepancy', 'gcv', 'l-curve', 'marginal-likelihood'] as const;
const OWN_OPTIONS = { fourier: ['degree'], radii: ['nodes', 'penalty', 'lengthUnit'] } as const;
const MOST_VOIDS = 16;

function readRegularization(value: unknown, rules: readonly Rule[]): VoidSettings['regularization'] {
  const name = 'options.regularization';
  if (Array.isArray(value))
    return Array.from(value, (weight, index) => checkNumber(`${name}[${index}]`, weight, 0));
  return typeof value === 'number' ? checkNumber(name, value, 0) : checkChoice(name, value, rules);
}

/** The rule is missing where the readings must decide it. */
export function readVoidSettings(
  options: Omit<VoidOptions, 'regularization'> & { regularization?: unknown },
  rules: readonly Rule[] = RULES,
): Omit<VoidSettings, 'regularization'> & Partial<VoidSettings> {
  const shared = checkSolverOptions(options, [
    'method',
    'regularization',
    'maxVoids',
    ...Object.values(OWN_OPTIONS).flat(),
  ]);
  const method = checkChoice('options.method', options.method ?? 'fourier', ['fourier', 'radii'] as const);
  const other = method === 'fourier' ? 'radii' : 'fourier';
  const unused = OWN_OPTIONS[other].find((name) => options[name] !== undefined);
  if (unused)
    throw invalidInput(
      `options.${unused} belongs to the method '${other}'; set options.method, or leave it out`,
    );
  const penalty = checkChoice('options.penalty', options.penalty ?? 'shape', [
    'shape',
    'open-shape',
    'strengths',
    'none',
  ] as const);
  const regularization = optional(options.regularization, (value) => readRegularization(value, rules));
  if (penalty === 'none' && regularization !== undefined)
    throw invalidInput("options.penalty is 'none', so options.regularization has no use; leave it out");
  if (method === 'radii' && regularization === 'discrepancy')
    throw invalidInput(
      "options.regularization is 'discrepancy', but the unweighted rows of 'radii' absorb the noise; use 'l-curve', or a number",
    );
  return {
    ...shared,
    method,
    penalty,
    regularization: penalty === 'none' ? 0 : (regularization ?? (method === 'radii' ? 'l-curve' : undefined)),
    degree: optional(options.degree, (value) => checkInteger('options.degree', value, 0, 32)),
    nodes: optional(options.nodes, (value) => checkInteger('options.nodes', value, 8, 400)),
    lengthUnit: optional(options.lengthUnit, (value) => checkPositive('options.lengthUnit', value)),
    maxVoids: checkInteger('options.maxVoids', options.maxVoids ?? 4, 1, MOST_VOIDS),
  };
}

export function readGuesses(
  value: unknown,
  region: Region,
  types: readonly VoidType[] = VOID_TYPES,
): Guess[] | undefined {
  if (value === undefined) return undefined;
  const list: unknown =
    typeof value === 'number'
      ? Array.from({ length: checkInteger('voids', value, 0, MOST_VOIDS) }, () => ({}))
      : value;
  if (!Array.isArray(list) || list.length > MOST_VOIDS)
    throw unexpected('voids', value, `a count, or a list of up to ${MOST_VOIDS} of { type, center, radius }`);
  return Array.from(list, (given: VoidGuess, index) => {
    const name = `voids[${index}]`;
    const {
      type,
      center,
      radius,
      fixedCenter = false,
    } = checkFields(name, given, ['type', 'center', 'radius', 'fixedCenter']);
    if (checkBoolean(`${name}.fixedCenter`, fixedCenter) && center === undefined)
      throw invalidInput(`${name}.fixedCenter is set, but it has no center; give one`);
    return {
      type: optional(type, (own) => checkChoice(`${name}.type`, own, types)),
      center: optional(center, (own) => toUnit(region, toPoint(`${name}.center`, own))),
      radius: optional(radius, (own) => checkPositive(`${name}.radius`, own) / region.size),
      isCenterFixed: fixedCenter,
    };
  });
}
