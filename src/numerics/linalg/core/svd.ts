// The singular value decomposition: bidiagonalise, divide and conquer, and reflect the vectors back.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { rankedVectors, removePhases } from './condensed.js';
import { CoreMatrix, normalize } from './matrix.js';
import { CoreQr } from './qr.js';
import { reflectRows } from './reflectors.js';

/** From this ratio of the sides on, it pays to bidiagonalise the triangle of a QR factorisation. */
const QR_FIRST_RATIO = 1.6;

/** A = U·diag(s)·Vᴴ, thin, with s descending. U and V are contiguous, with a vector in each column. */
export interface CoreSvd {
  u: CoreMatrix;
  s: CoreArray;
  v: CoreMatrix;
}

/** Writes the singular values to `s`, and the vectors of A's longer and shorter sides if there is room for them. */
function decompose(
  scope: Scope,
  a: CoreMatrix,
  s: CoreArray,
  vectors?: { long: CoreMatrix; short: CoreMatrix },
): void {
  const { kernels } = scope;
  // A wide matrix is decomposed through its adjoint, whose transpose is its conjugate.
  const columns = a.rows >= a.columns ? a.clone(scope, 'transpose') : a.clone(scope).conjugate();
  const { rows: order, columns: length, isComplex, field } = columns;
  const unit = normalize(columns);
  const qr = length >= QR_FIRST_RATIO * order ? CoreQr.factorTransposed(scope, columns) : undefined;
  const q = qr ? qr.r.clone(scope, 'transpose') : columns;
  const p = CoreMatrix.zeros(scope, order, order, isComplex);
  const chain = scope.zeros(isComplex ? 4 * order : 2 * order);
  withScope((inner) => {
    const workspace = inner.workspace(kernels.condenseWorkspaceBytes(q.columns));
    kernels.bidiagonalize(
      q.pointer,
      q.stride,
      p.pointer,
      p.stride,
      order,
      q.columns,
      chain.pointer,
      field,
      workspace,
    );
  });
  const phases = isComplex ? removePhases(scope, chain, 2 * order - 1) : undefined;

  const ranking = scope.workspace(4 * order);
  const right = CoreMatrix.zeros(scope, order + 1, vectors ? (order + 2) & ~1 : 2);
  const left = vectors && CoreMatrix.zeros(scope, right.rows, right.columns);
  withScope((inner) => {
    const workspace = inner.workspace(kernels.divideWorkspaceBytes(order, left !== undefined));
    kernels.bidiagonalSvd(
      s.pointer,
      chain.pointer,
      left?.pointer ?? 0,
      right.pointer,
      right.stride,
      ranking,
      order,
      workspace,
    );
  });
  kernels.scale(s.pointer, unit, s.pointer, order);
  if (!vectors || !left) return;

  const long = rankedVectors(
    scope,
    left.block(0, 0, order, order),
    ranking,
    length,
    phases && { phases, first: 1, step: 2 },
  );
  reflectRows(long, q);
  if (qr) reflectRows(long, qr.reflectors);
  vectors.long.set(long, 'transpose');
  const short = rankedVectors(
    scope,
    right.block(0, 0, order, order),
    ranking,
    order,
    phases && { phases, first: 0, step: 2 },
  );
  reflectRows(short.block(0, 1, order, order - 1), p.block(0, 1, order - 1, order - 1));
  vectors.short.set(short, 'transpose');
}

/** For A of any shape, which is left as it is. */
export function svdOf(scope: Scope, a: CoreMatrix): CoreSvd {
  const order = Math.min(a.rows, a.columns);
  const u = CoreMatrix.uninitialized(scope, a.rows, order, a.isComplex);
  const s = scope.uninitialized(order);
  const v = CoreMatrix.uninitialized(scope, a.columns, order, a.isComplex);
  withScope((inner) =>
    decompose(inner, a, s, a.rows >= a.columns ? { long: u, short: v } : { long: v, short: u }),
  );
  return { u, s, v };
}

export function singularValuesOf(scope: Scope, a: CoreMatrix): CoreArray {
  const s = scope.uninitialized(Math.min(a.rows, a.columns));
  withScope((inner) => decompose(inner, a, s));
  return s;
}
