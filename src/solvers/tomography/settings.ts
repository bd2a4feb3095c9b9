// The options of `reconstruct`, checked and with their defaults.
import { toMatrix } from '../../common/arrays.js';
import { checkBounds, checkChoice, checkInteger, checkNumber, checkPositive } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { checkSolverOptions, type SolverSettings } from '../../common/solver.js';
import { mostSubsets } from './fista.js';
import type { Problem } from './problem.js';
import type { FilterWindow, TomographyEntry, TomographyMethod, TomographyOptions } from './types.js';

export const WINDOWS: readonly FilterWindow[] = ['ramp', 'shepp-logan', 'cosine', 'hann'];

const PENALISED_OPTIONS = ['regularization', 'tolerance'] as const;
const ACCELERATED_OPTIONS = [...PENALISED_OPTIONS, 'subsets'] as const;
const OPTIONS_OF: Record<TomographyMethod, readonly (keyof TomographyOptions)[]> = {
  tv: ACCELERATED_OPTIONS,
  wavelet: ACCELERATED_OPTIONS,
  'undecimated-wavelet': ACCELERATED_OPTIONS,
  'controlled-sparsity': ['sparsity', 'references', 'sparsityThreshold', 'tolerance'],
  'smoothed-tv': PENALISED_OPTIONS,
  cgls: ['regularization'],
  fbp: ['window'],
};
export const METHODS = Object.keys(OPTIONS_OF) as TomographyMethod[];
const DETECTOR_OPTIONS = ['deadCells', 'rings', 'airOffset', 'padding'] as const;
const DEFAULT_RING_WIDTH = 4;

export interface Settings extends SolverSettings<Matrix, TomographyEntry> {
  method: TomographyMethod;
  maxIterations: number;
  regularization: number | 'discrepancy' | 'hold-out';
  /** The target of controlled sparsity, or the images that give it. */
  sparsity: number | Matrix[] | undefined;
  sparsityThreshold: number;
  tolerance: number;
  subsets: number;
  bounds: readonly [number, number];
  window: FilterWindow;
  deadCells: 'auto' | readonly number[];
  /** 0 for no ring suppression. */
  ringWidth: number;
  airOffset: number | 'auto';
  padding: number | undefined;
}

function checkRegularization(
  { regularization }: TomographyOptions,
  method: TomographyMethod,
  { noise }: Problem,
): Settings['regularization'] {
  const name = 'options.regularization';
  if (regularization === undefined) return noise === undefined ? 'hold-out' : 'discrepancy';
  if (typeof regularization === 'number') {
    return method === 'cgls'
      ? checkInteger(`${name}, the iteration count of CGLS,`, regularization, 1)
      : checkNumber(name, regularization, 0);
  }
  if (
    checkChoice(name, regularization, ['discrepancy', 'hold-out']) === 'discrepancy' &&
    noise === undefined
  ) {
    throw invalidInput(
      `${name} is 'discrepancy', but the problem has no noise; give its standard deviation, or use 'hold-out'`,
    );
  }
  return regularization;
}

function checkSparsity({ sparsity, references }: TomographyOptions): Settings['sparsity'] {
  if (references === undefined) {
    if (sparsity === undefined || (typeof sparsity === 'number' && sparsity > 0 && sparsity < 1))
      return sparsity;
    throw unexpected('options.sparsity', sparsity, 'a share between 0 and 1, such as 0.3');
  }
  if (sparsity !== undefined)
    throw invalidInput('options has both sparsity and references; expected one of them');
  if (!Array.isArray(references) || references.length === 0)
    throw unexpected('options.references', references, 'a list of images');
  return references.map((image, index) => toMatrix(`options.references[${index}]`, image));
}

function checkSubsets({ subsets }: TomographyOptions, method: TomographyMethod, { scan }: Problem): number {
  const most = scan?.kind === 'views' && OPTIONS_OF[method].includes('subsets') ? mostSubsets(scan) : 1;
  if (subsets === undefined) return most;
  return Math.min(most, checkInteger('options.subsets', subsets, 1));
}

function boundsFor(method: TomographyMethod, { lower, upper }: Problem): Settings['bounds'] {
  if ((lower ?? upper) !== undefined && (method === 'cgls' || method === 'fbp'))
    throw invalidInput(`lower and upper do not apply to the method '${method}'; use 'tv', or leave them out`);
  return checkBounds(lower ?? 0, upper);
}

function checkDeadCells(
  { deadCells }: TomographyOptions,
  { counts, scan, readings }: Problem,
): Settings['deadCells'] {
  if (deadCells === undefined) return counts && scan?.kind === 'views' ? 'auto' : [];
  if (deadCells === 'auto') return deadCells;
  if (!Array.isArray(deadCells))
    throw unexpected('options.deadCells', deadCells, "'auto' or a list of cell indices");
  return deadCells.map((cell, index) =>
    checkInteger(`options.deadCells[${index}]`, cell, 0, readings.cells - 1),
  );
}

/** Refuses options that would be ignored. */
function checkRelevance(options: TomographyOptions, method: TomographyMethod, { scan }: Problem): void {
  for (const name of Object.values(OPTIONS_OF).flat()) {
    if (options[name] === undefined || OPTIONS_OF[method].includes(name)) continue;
    throw invalidInput(
      `options.${name} does not apply to the method '${method}', which takes ${OPTIONS_OF[method].join(', ')}`,
    );
  }
  if (scan?.kind === 'views') return;
  const name = DETECTOR_OPTIONS.find(
    (option) => options[option] !== undefined && (option !== 'airOffset' || options[option] === 'auto'),
  );
  if (name === undefined && method !== 'fbp') return;
  throw invalidInput(
    `${name ? `options.${name}` : "the method 'fbp'"} needs a parallel or fan geometry, but the problem has ${scan ? 'a list of rays' : 'an operator'}`,
  );
}

export function checkSettings(options: TomographyOptions, problem: Problem): Settings {
  const shared = checkSolverOptions(options, [
    'method',
    ...new Set(Object.values(OPTIONS_OF).flat()),
    ...DETECTOR_OPTIONS,
  ]);
  const sparsity = checkSparsity(options);
  const {
    sparsityThreshold = 1e-6,
    tolerance = 5e-4,
    window = 'ramp',
    rings = false,
    airOffset = 0,
    padding,
  } = options;
  const method = checkChoice(
    'options.method',
    options.method ?? (sparsity === undefined ? 'tv' : 'controlled-sparsity'),
    METHODS,
  );
  checkRelevance(options, method, problem);
  const { cells } = problem.readings;
  return {
    ...shared,
    method,
    maxIterations: shared.maxIterations ?? 1500,
    regularization: checkRegularization(options, method, problem),
    sparsity,
    sparsityThreshold: checkPositive('options.sparsityThreshold', sparsityThreshold),
    tolerance: checkNumber('options.tolerance', tolerance, 0, 1),
    subsets: checkSubsets(options, method, problem),
    bounds: boundsFor(method, problem),
    window: checkChoice('options.window', window, WINDOWS),
    deadCells: checkDeadCells(options, problem),
    ringWidth:
      typeof rings === 'boolean'
        ? Number(rings) * DEFAULT_RING_WIDTH
        : checkInteger('options.rings', rings, 0, cells),
    airOffset: airOffset === 'auto' ? airOffset : checkNumber('options.airOffset', airOffset),
    padding: padding === undefined ? undefined : checkInteger('options.padding', padding, 0, 16 * cells),
  };
}
