// The options, checked against the method and the problem.
import { checkChoice, checkFields, checkInteger, checkNumber, optional } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { checkSolverOptions, type SolverSettings } from '../../../common/solver.js';
import { CHAIN_OPTIONS } from '../posterior/chain.js';
import { POSTERIOR_OPTIONS } from '../posterior/request.js';
import type { ChainOptions } from '../posterior/types.js';
import type { GammaLaw, VariationalEntry, VariationalMethod, VariationalOptions } from './types.js';

export interface Settings extends SolverSettings<Float64Array, VariationalEntry>, ChainOptions {
  method: VariationalMethod;
  isPaper: boolean;
  /** Whether any option gives λ or λ/τ a value, a start or a law. */
  assumesWeight: boolean;
  /** The hyperpriors. */
  priorLaw: GammaLaw;
  noiseLaw: GammaLaw;
  regularization?: number;
  startRegularization?: number;
  tolerance?: number;
  stepSize?: number;
  probes: number;
}

const OPTIONS_OF: Record<VariationalMethod, string[]> = {
  'mean-field': [],
  'point-estimate': [],
  'augmented-tikhonov': [],
  'matrix-free': ['probes'],
  grid: [],
  gibbs: CHAIN_OPTIONS,
  'metropolis-hastings': [...CHAIN_OPTIONS, 'stepSize'],
};
const METHODS = Object.keys(OPTIONS_OF) as VariationalMethod[];
const OF_SOME_METHODS = [...new Set(Object.values(OPTIONS_OF).flat())];
const OF_ALL_METHODS = [
  ...POSTERIOR_OPTIONS,
  'method',
  'preset',
  'priorPrecision',
  'noisePrecision',
  'regularization',
  'startRegularization',
  'tolerance',
];
export const WALL_OPTIONS = ['order', 'size'];

const FLAT: GammaLaw = { shape: 0, rate: 0 };
const [PAPER_PRIOR_LAW, PAPER_NOISE_LAW] = [
  { shape: 1, rate: 1e-3 },
  { shape: 1, rate: 1e-10 },
];
/** With readings and operators of any accepted size, products of these stay in range. */
const [LEAST, MOST] = [1e-80, 1e80];

function readLaw(name: string, given: Partial<GammaLaw> = {}, usual: GammaLaw): GammaLaw {
  const { shape = usual.shape, rate = usual.rate } = checkFields(name, given, ['shape', 'rate']);
  return {
    shape: checkNumber(`${name}.shape`, shape, 0, 1e15),
    rate: checkNumber(`${name}.rate`, rate, 0, MOST),
  };
}

export function readSettings(options: VariationalOptions, isWall: boolean): Settings {
  const shared = checkSolverOptions(options, [
    ...OF_ALL_METHODS,
    ...OF_SOME_METHODS,
    ...(isWall ? WALL_OPTIONS : []),
  ]);
  const isGiven = (name: string): boolean => options[name as keyof VariationalOptions] !== undefined;
  const method = checkChoice('options.method', options.method ?? 'mean-field', METHODS);
  const stray = OF_SOME_METHODS.find((name) => isGiven(name) && !OPTIONS_OF[method].includes(name));
  if (stray) {
    const owners = METHODS.filter((own) => OPTIONS_OF[own].includes(stray));
    throw invalidInput(
      `options.${stray} is for the method '${owners.join("' or '")}', not '${method}'; leave it out`,
    );
  }
  const isTied = isGiven('regularization');
  const rival = ['priorPrecision', 'startRegularization'].find(isGiven);
  if (isTied && rival)
    throw invalidInput(
      `options.regularization fixes the weight, so options.${rival} has no use; give one of them`,
    );

  const isPaper =
    checkChoice('options.preset', options.preset ?? 'scale-free', ['scale-free', 'paper']) === 'paper';
  const within = (name: keyof VariationalOptions, lowest: number, highest: number): number | undefined =>
    optional(options[name], (value) => checkNumber(`options.${name}`, value, lowest, highest));
  const { draws, burnIn, chains, resume } = options;
  return {
    ...shared,
    draws,
    burnIn,
    chains,
    resume,
    method,
    isPaper,
    assumesWeight: isPaper || isTied || rival !== undefined,
    priorLaw: readLaw(
      'options.priorPrecision',
      options.priorPrecision,
      isPaper && !isTied ? PAPER_PRIOR_LAW : FLAT,
    ),
    noiseLaw: readLaw('options.noisePrecision', options.noisePrecision, isPaper ? PAPER_NOISE_LAW : FLAT),
    regularization: within('regularization', LEAST, MOST),
    startRegularization: within('startRegularization', LEAST, MOST),
    tolerance: within('tolerance', 1e-14, 1),
    stepSize: within('stepSize', 1e-6, 1),
    probes: checkInteger('options.probes', options.probes ?? 100, 2, 100_000),
  };
}

/** Refuses a method that the problem does not allow. */
export function checkMethod({ method }: Settings, isLinear: boolean, isGaussian: boolean): void {
  const isGeneral = method === 'mean-field' || method === 'metropolis-hastings';
  const need =
    !isLinear && ['matrix-free', 'grid', 'gibbs'].includes(method)
      ? 'a linear problem'
      : !isGaussian && !isGeneral && method !== 'matrix-free' && 'a prior without an exponent';
  if (need)
    throw invalidInput(
      `options.method is '${method}', which needs ${need}; use 'mean-field' or 'metropolis-hastings'`,
    );
}

/** The same problem for the mean field, with nothing assumed of the precisions. */
export const scaleFree = (settings: Settings): Settings => ({
  ...settings,
  method: 'mean-field',
  isPaper: false,
  priorLaw: FLAT,
  noiseLaw: FLAT,
  regularization: undefined,
  startRegularization: undefined,
});
