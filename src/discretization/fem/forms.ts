// The integrals over the cells: ∫A∇u·∇v, ∫c·u·v and ∫f·v.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import type { CoreSparse } from '../../numerics/sparse/input.js';
import type { Samples } from './functions.js';
import type { Form, Terms } from './reference.js';
import type { OpenSpace } from './space.js';

/** Cells are taken in batches, so that their factors stay in the cache. */
const BATCH = 512;

/** Returns what adds some items: their slots, their count and their factors. */
export function termAdder(
  scope: Scope,
  out: CoreArray,
  { table, count, width, sources }: Terms,
): (slots: number, items: number, factors: number) => void {
  const [rows, columns, workspace] = [
    scope.copyOf(table),
    scope.integersOf(sources),
    scope.workspace(8 * width),
  ];
  return (slots, items, factors) =>
    scope.kernels.addTerms(
      out.pointer,
      slots,
      sources.length,
      items,
      factors,
      rows.pointer,
      count,
      width,
      columns.pointer,
      workspace,
    );
}

function addForm(
  out: CoreArray,
  open: OpenSpace,
  form: Form,
  { values, sampling, stride, components }: Samples,
): void {
  const { dimension, element, cells } = open.space;
  const terms = element.termsOf(form, sampling);
  withScope((scope) => {
    const { kernels } = scope;
    const add = termAdder(scope, out, terms);
    const [geometry, factors] = [1 + dimension * dimension, terms.count].map((each) =>
      scope.workspace(8 * BATCH * each),
    );
    for (let first = 0; first < cells; first += BATCH) {
      const count = Math.min(BATCH, cells - first);
      const batch = [
        factors,
        geometry,
        count,
        dimension,
        values.pointer + 8 * first * stride,
        stride,
        element.samplesIn(sampling),
      ] as const;
      kernels.cellGeometry(geometry, open.nodes, open.cells + 4 * first * (dimension + 1), count, dimension);
      if (form === 'stiffness') kernels.stiffnessFactors(...batch, components);
      else kernels.massFactors(...batch);
      add((form === 'load' ? open.unknowns : open.slots) + 4 * first * terms.sources.length, count, factors);
    }
  });
}

export function addStiffness(matrix: CoreSparse, open: OpenSpace, coefficient: Samples): CoreSparse {
  const { dimension, order, cells } = open.space;
  const { values, sampling, stride, components } = coefficient;
  if (dimension !== 2 || order > 1 || components > 1 || sampling !== 'cell')
    addForm(matrix.values, open, 'stiffness', coefficient);
  else {
    withScope(({ kernels }) => {
      for (let first = 0; first < cells; first += 16 * BATCH)
        kernels.addLinearStiffness(
          matrix.values.pointer,
          open.slots + 36 * first,
          open.nodes,
          open.cells + 12 * first,
          Math.min(16 * BATCH, cells - first),
          values.pointer + 8 * first * stride,
          stride,
        );
    });
  }
  return matrix;
}

export function addMass(matrix: CoreSparse, open: OpenSpace, coefficient: Samples): CoreSparse {
  addForm(matrix.values, open, 'mass', coefficient);
  return matrix;
}

export function addLoad(vector: CoreArray, open: OpenSpace, source: Samples): CoreArray {
  addForm(vector, open, 'load', source);
  return vector;
}
