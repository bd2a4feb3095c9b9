export type ErrorCode =
  | 'INVALID_INPUT'
  | 'SINGULAR'
  | 'NOT_POSITIVE_DEFINITE'
  | 'NO_CONVERGENCE'
  | 'TOO_LARGE'
  | 'UNSUPPORTED_FORMAT'
  | 'ABORTED';

/** Every error that the library raises. The next call after one works as usual. */
export class WellposedError extends Error {
  override readonly name = 'WellposedError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
