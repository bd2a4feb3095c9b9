import { withScope } from '../../../../bindings/scope.js';
import { FORM_FLAGS } from './flags.js';
import type { CoreMatrix } from './matrix.js';

/**
 * Replaces each row x of `vectors` by Q·x or Qᴴ·x. Q is the product of I − v·vᴴ over the rows v of `reflectors`,
 * of which row j starts with j zeros.
 */
export function reflectRows(
  vectors: CoreMatrix,
  reflectors: CoreMatrix,
  form: 'plain' | 'adjoint' = 'plain',
): void {
  const { pointer, stride, rows, field } = vectors;
  withScope((scope) => {
    const workspace = scope.workspace(scope.kernels.reflectorWorkspaceBytes(rows));
    scope.kernels.applyReflectors(
      pointer,
      stride,
      rows,
      reflectors.pointer,
      reflectors.stride,
      reflectors.rows,
      reflectors.columns,
      field | FORM_FLAGS[form],
      workspace,
    );
  });
}
