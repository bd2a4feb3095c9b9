// What the user asks of a posterior.
import { isFlat, toDense } from '../../../common/arrays.js';
import { checkBoolean, checkInteger, checkNumber, isRecord } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { type OperatorSource, toOperatorSource } from '../../../numerics/operator.js';
import { isSparseInput } from '../../../numerics/sparse/input.js';
import type { PosteriorOptions, WithFunctionals } from './types.js';

export const POSTERIOR_OPTIONS = ['credibility', 'samples', 'covariance'];

export interface PosteriorRequest extends Required<PosteriorOptions> {
  functionals?: OperatorSource;
  /** The memory that answering it takes. */
  bytes: number;
}

function readFunctionals(given: unknown, size: number): OperatorSource {
  let rows = given;
  if (!isSparseInput(given) && !(isRecord(given) && 'adjoint' in given)) {
    const { shape, data } = toDense('functionals', given);
    if (isFlat(shape) || data.length === size) rows = { rows: 1, columns: data.length, data };
  }
  const source = toOperatorSource('functionals', rows);
  if (source.columns !== size)
    throw invalidInput(`functionals has ${source.columns} weights in a row, but there are ${size} unknowns`);
  return source;
}

/** For `size` unknowns. */
export function readRequest(
  problem: WithFunctionals,
  options: PosteriorOptions,
  size: number,
): PosteriorRequest {
  const credibility = checkNumber('options.credibility', options.credibility ?? 0.95, 0.001, 0.999999);
  const samples = checkInteger('options.samples', options.samples ?? 0, 0);
  const covariance = checkBoolean('options.covariance', options.covariance ?? false);
  const functionals =
    problem.functionals === undefined ? undefined : readFunctionals(problem.functionals, size);
  const rows = samples + (covariance ? size : 0) + 2 * (functionals?.rows ?? 0);
  return {
    credibility,
    samples,
    covariance,
    functionals,
    bytes: 8 * rows * size + (functionals?.bytes ?? 0),
  };
}
