// The flags of the dense kernels, as assembly/dense/layout.ts defines them.

/** How a matrix enters a product or a solve. For a real matrix the adjoint is the transpose. */
export type Form = 'plain' | 'transpose' | 'adjoint';

export const FORMS: readonly Form[] = ['plain', 'transpose', 'adjoint'];

/** The flags for the first matrix of a call. Those for the second are `SECOND_OPERAND` times these. */
export const FORM_FLAGS: Readonly<Record<Form, number>> = { plain: 0, transpose: 1, adjoint: 3 };
export const SECOND_OPERAND = 4;
export const COMPLEX = 16;
export const UPPER = 64;
export const UNIT_DIAGONAL = 128;
export const RIGHT_SIDE = 256;
