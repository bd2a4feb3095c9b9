// The options that the forward solvers share.
import { checkBoolean, checkChoice, checkInteger, checkNumber, optional } from '../../common/checks.js';
import { checkSolverOptions, type SolverSettings } from '../../common/solver.js';
import type { Cloud } from '../../discretization/geometry/cloud.js';
import { Region } from '../../discretization/geometry/region.js';
import type { Choices } from '../../discretization/mfs/even-plan.js';
import type { Equation, Field } from '../../discretization/mfs/field.js';
import { SPACINGS } from '../../discretization/mfs/placement.js';
import { readSourceChoices, SOURCE_OPTIONS } from '../../discretization/mfs/source-options.js';
import type { ForwardEntry, ForwardOptions, Rotatable } from './types.js';

export interface Settings<Method extends string = string> extends SolverSettings<Field, ForwardEntry> {
  method: Method;
  /** Whether the method is one that keeps to a paper's nodes. */
  isPaper: boolean;
  tolerance: number;
  choices: Choices;
  isDense: boolean;
  /** Whether the options ask for nodes at equal steps. */
  isEven: boolean;
}

const DEFAULT_TOLERANCE = 1e-6;

/** The first method is the default. */
export function readSettings<Kind extends Equation, Method extends string>(
  options: ForwardOptions<Kind, Method> & Rotatable,
  medium: Region | Cloud,
  methods: readonly Method[],
  paperMethods: readonly Method[],
  ownNames: readonly string[] = [],
): Settings<Method> {
  const sizeNames = medium.dimension === 3 ? ['rings', 'angles', 'spacing'] : ['nodes'];
  const layoutNames =
    medium instanceof Region
      ? [...sizeNames, ...SOURCE_OPTIONS, 'factorization', 'dense']
      : ['sourceCount', 'offset'];
  const shared = checkSolverOptions(options as ForwardOptions<Equation, Method>, [
    'method',
    'tolerance',
    ...layoutNames,
    ...ownNames,
  ]);
  const countName = medium.dimension === 3 ? 'rings' : 'nodes';
  const choices: Choices = {
    ...readSourceChoices(options, medium),
    count: optional(options[countName], (value) =>
      checkInteger(`options.${countName}`, value, medium.dimension === 3 ? 1 : 3),
    ),
    angles: optional(options.angles, (value) => checkInteger('options.angles', value, 1)),
    rotation: optional(options.rotation, (value) => checkNumber('options.rotation', value, -0.5, 0.5)),
    spacing: optional(options.spacing, (value) => checkChoice('options.spacing', value, SPACINGS)),
    factorization: optional(options.factorization, (value) =>
      checkChoice('options.factorization', value, ['lu', 'qr'] as const),
    ),
  };
  const isDense = checkBoolean('options.dense', options.dense ?? false);
  const method = checkChoice('options.method', options.method ?? methods[0], methods);
  return {
    ...shared,
    method,
    isPaper: paperMethods.includes(method),
    tolerance: checkNumber('options.tolerance', options.tolerance ?? DEFAULT_TOLERANCE, 1e-16, 1),
    choices,
    isDense,
    isEven:
      isDense || Object.entries(choices).some(([name, value]) => name !== 'angles' && value !== undefined),
  };
}
