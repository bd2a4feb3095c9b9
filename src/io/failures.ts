// The ways in which a file's content is refused.
import { WellposedError } from '../common/errors.js';

export function unreadable(message: string, cause?: unknown): WellposedError {
  return new WellposedError('UNSUPPORTED_FORMAT', message, cause === undefined ? undefined : { cause });
}

export function truncated(format: string, evidence: string): WellposedError {
  return unreadable(`the ${format} file is truncated: ${evidence}; copy or download it again`);
}

export function damaged(format: string, evidence: string, cause?: unknown): WellposedError {
  return unreadable(`the ${format} file is damaged: ${evidence}; copy or save it again`, cause);
}

const ARRAY_FORMATS = 'NPY, NPZ, MAT, HDF5, TIFF, PNG or a text table of numbers';

export function foreign(found: string, mend?: string, expected = ARRAY_FORMATS): WellposedError {
  return unreadable(`the file is ${found}; expected ${expected}${mend ? `; ${mend}` : ''}`);
}

/** A sound variable of a kind that is not read. In a file of several it becomes an `'unsupported'` entry. */
export class UnsupportedVariable extends WellposedError {
  constructor(reason: string) {
    super('UNSUPPORTED_FORMAT', reason);
  }
}
