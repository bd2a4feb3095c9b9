// How a Gaussian approximation changes with the precisions (see assembly/variational/following.ts).
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { eigenOf } from '../../../numerics/linalg/core/eigen.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addGram, addProduct, product } from '../../../numerics/linalg/core/products.js';
import { clamp } from '../../../numerics/lists.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { sparseApplied, sparseTimes } from '../../../numerics/sparse/products.js';
import { combine, multiplyEntries } from '../../../numerics/vector.js';
import type { Fit } from './fit.js';
import { ratioOf } from './hierarchy.js';
import type { Prior } from './prior.js';

/** The longest step of a precision's logarithm, in its posterior deviations. */
const STRIDE = 4;

/** From that many squared normal numbers, a log precision is known to about √(2/count). */
const spreadOf = (count: number): number => STRIDE * Math.sqrt(2 / Math.max(count, 1));

/** The root is the fit's, turned so that it diagonalises the prior. */
export function familyOf(
  scope: Scope,
  fit: Fit,
  prior: Prior,
  window: [number, number],
): { root: CoreMatrix; family: CoreArray } {
  const { precisions, hierarchy, resolved, penaltyWeights } = fit;
  const { size } = prior;
  const header = [
    precisions.prior.mean,
    precisions.noise.mean,
    (spreadOf(resolved) * prior.exponent) / 2,
    hierarchy.precision ? 0 : spreadOf(hierarchy.counts.readings - resolved),
    ...window,
  ];
  const [root, family] = [CoreMatrix.zeros(scope, size, size), scope.zeros(header.length + 2 * size)];
  family.part(0, header.length).set(header);
  withScope((inner) => {
    const [transform, offset] = [prior.transformIn(inner), inner.copyOf(prior.centre)];
    const roots = inner.uninitialized(transform.rows).fill(ratioOf(precisions));
    const weights = penaltyWeights ?? roots;
    inner.kernels.scaledRoots(roots.pointer, Math.sqrt(precisions.noise.mean), weights.pointer, roots.length);
    const rough = scaleRows(sparseTimes(inner, transform, fit.root), roots);
    const gram = CoreMatrix.zeros(inner, size, size);
    addGram(gram, 1, rough, 'adjoint');
    const { values, vectors } = eigenOf(inner, gram.mirrorLower());
    addProduct(root, 1, fit.root, vectors);
    family.part(header.length, size).set(values.view().map((share) => clamp(share, 0, 1)));

    combine(offset, 1, offset, -1, fit.mean);
    const strain = sparseApplied(inner, transform, offset);
    multiplyEntries(strain, strain, roots);
    const forces = product(inner, rough, CoreMatrix.over(strain), 'adjoint');
    addProduct(CoreMatrix.over(family.part(header.length + size, size)), 1, vectors, forces, 'adjoint');
  });
  return { root, family };
}

/** As assembly/variational/sweep.ts reads them. */
export function imagesOf(scope: Scope, root: CoreMatrix, a: CoreMatrix, transform: CoreSparse): CoreMatrix {
  const images = CoreMatrix.zeros(scope, root.columns, a.rows + transform.rows);
  addProduct(images.block(0, 0, root.columns, a.rows), 1, root, a, 'transpose', 'transpose');
  withScope((inner) =>
    images
      .block(0, a.rows, root.columns, transform.rows)
      .set(sparseTimes(inner, transform, root).clone(inner, 'transpose')),
  );
  return images;
}
