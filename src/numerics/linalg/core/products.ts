// Products and triangular solves on matrices in the core. A result never overlaps an operand.
import { type Kernels, type Scope, withScope } from '../../../../bindings/scope.js';
import { type Form, FORM_FLAGS, RIGHT_SIDE, SECOND_OPERAND, UNIT_DIAGONAL, UPPER } from './flags.js';
import { CoreMatrix } from './matrix.js';

/** Runs a kernel that needs the fixed workspace of the matrix product. */
export function withProductWorkspace<Result>(work: (kernels: Kernels, workspace: number) => Result): Result {
  return withScope((scope) => work(scope.kernels, scope.workspace(scope.kernels.productWorkspaceBytes())));
}

/** C += factor·left(A)·right(B) */
export function addProduct(
  c: CoreMatrix,
  factor: number,
  a: CoreMatrix,
  b: CoreMatrix,
  left: Form = 'plain',
  right: Form = 'plain',
): void {
  const depth = left === 'plain' ? a.columns : a.rows;
  const flags = c.field | FORM_FLAGS[left] | (SECOND_OPERAND * FORM_FLAGS[right]);
  withProductWorkspace((kernels, workspace) =>
    kernels.addProduct(
      c.pointer,
      c.stride,
      factor,
      a.pointer,
      a.stride,
      b.pointer,
      b.stride,
      c.rows,
      c.columns,
      depth,
      flags,
      workspace,
    ),
  );
}

/** left(A)·right(B) */
export function product(
  scope: Scope,
  a: CoreMatrix,
  b: CoreMatrix,
  left: Form = 'plain',
  right: Form = 'plain',
): CoreMatrix {
  const c = CoreMatrix.zeros(
    scope,
    left === 'plain' ? a.rows : a.columns,
    right === 'plain' ? b.columns : b.rows,
    a.isComplex,
  );
  addProduct(c, 1, a, b, left, right);
  return c;
}

/** The lower triangle of C += factor·A·Aᴴ or, for the adjoint form, factor·Aᴴ·A. */
export function addGram(
  c: CoreMatrix,
  factor: number,
  a: CoreMatrix,
  form: 'plain' | 'adjoint' = 'plain',
): void {
  const depth = form === 'plain' ? a.columns : a.rows;
  withProductWorkspace((kernels, workspace) =>
    kernels.addGram(
      c.pointer,
      c.stride,
      factor,
      a.pointer,
      a.stride,
      c.rows,
      depth,
      c.field | FORM_FLAGS[form],
      workspace,
    ),
  );
}

interface TriangularSystem {
  /** The triangle of T that is read. */
  triangle: 'lower' | 'upper';
  form?: Form;
  /** Whether the diagonal is taken to be ones. */
  unitDiagonal?: boolean;
  side?: 'left' | 'right';
}

/** Overwrites B with form(T)⁻¹·B or, on the right side, B·form(T)⁻¹. */
export function solveTriangularInPlace(
  t: CoreMatrix,
  b: CoreMatrix,
  { triangle, form = 'plain', unitDiagonal, side }: TriangularSystem,
): void {
  const shape = (triangle === 'upper' ? UPPER : 0) | (unitDiagonal ? UNIT_DIAGONAL : 0);
  const flags = b.field | FORM_FLAGS[form] | shape | (side === 'right' ? RIGHT_SIDE : 0);
  const count = side === 'right' ? b.rows : b.columns;
  withProductWorkspace((kernels, workspace) =>
    kernels.solveTriangular(b.pointer, b.stride, t.pointer, t.stride, t.rows, count, flags, workspace),
  );
}
