// The unknowns of a linear fit: blocks of sources, and how their strengths follow from the columns.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { concatenate } from '../../common/arrays.js';
import type { Matrix } from '../../common/shapes.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../numerics/linalg/core/products.js';
import { complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { scaleColumns, scaleRows } from '../../numerics/regularize/scaling.js';
import { fillMatrix } from '../green/matrix.js';
import type { Probes } from '../green/probes.js';
import { type SourceGroup, type Term, termOf, widthOf } from '../green/terms.js';

export interface Block extends SourceGroup {
  /** Sources × columns. Without it each source has columns of its own. */
  mixing?: Matrix;
  /** What each column is multiplied by: its prior standard deviation, up to one factor. */
  scales: number[];
}

export interface Design {
  blocks: Block[];
  /** Writes what each row reads of each column. */
  fill(matrix: CoreMatrix): void;
}

export const blockOf = (group: SourceGroup, scale = 1): Block => ({
  ...group,
  scales: new Array<number>(widthOf(group)).fill(scale),
});

export const columnsOf = (blocks: readonly Block[]): number =>
  blocks.reduce((total, { scales }) => total + scales.length, 0);

const scalesOf = (blocks: readonly Block[]): Float64Array => concatenate(blocks.map(({ scales }) => scales));

const mixingOf = (scope: Scope, { rows, columns, data }: Matrix, isComplex: boolean): CoreMatrix =>
  CoreMatrix.uninitialized(scope, rows, columns, isComplex).set(
    CoreMatrix.over(scope.copyOf(data), rows, columns),
  );

export function fillBlocks(matrix: CoreMatrix, blocks: readonly Block[], probes: Probes): CoreMatrix {
  let left = 0;
  for (const block of blocks) {
    const own = matrix.block(0, left, probes.count, block.scales.length);
    withScope((scope) => {
      if (block.mixing) {
        const sources = CoreMatrix.uninitialized(scope, own.rows, block.mixing.rows, own.isComplex);
        fillMatrix(sources, [block], probes);
        addProduct(own.clear(), 1, sources, mixingOf(scope, block.mixing, own.isComplex));
      } else fillMatrix(own, [block], probes);
      scaleColumns(own, scope.copyOf(block.scales));
    });
    left += own.columns;
  }
  return matrix;
}

export const plainDesign = (blocks: Block[], probes: Probes): Design => ({
  blocks,
  fill: (matrix) => fillBlocks(matrix, blocks, probes),
});

export const blockMatrix = (
  scope: Scope,
  blocks: readonly Block[],
  probes: Probes,
  isComplex: boolean,
): CoreMatrix =>
  fillBlocks(CoreMatrix.uninitialized(scope, probes.count, columnsOf(blocks), isComplex), blocks, probes);

/** From a row for each column to a row for each strength. */
export function strengthsOf(scope: Scope, blocks: readonly Block[], coefficients: CoreMatrix): CoreMatrix {
  const { columns, isComplex } = coefficients;
  const scaled = scaleRows(coefficients.clone(scope), scope.copyOf(scalesOf(blocks)));
  const out = CoreMatrix.zeros(
    scope,
    blocks.reduce((total, block) => total + widthOf(block), 0),
    columns,
    isComplex,
  );
  let [from, to] = [0, 0];
  for (const block of blocks) {
    const [source, target] = [
      scaled.block(from, 0, block.scales.length, columns),
      out.block(to, 0, widthOf(block), columns),
    ];
    if (block.mixing) addProduct(target, 1, mixingOf(scope, block.mixing, isComplex), source);
    else target.set(source);
    [from, to] = [from + source.rows, to + target.rows];
  }
  return out;
}

/** `coefficients` is a column. */
export function termsOfBlocks(blocks: readonly Block[], coefficients: CoreMatrix): Term[] {
  const { re, im } = withScope((scope) => complexEntriesOf(strengthsOf(scope, blocks, coefficients)));
  let first = 0;
  return blocks.map((block) => {
    const { length } = block.seeds;
    const planes = coefficients.isComplex
      ? [re, im].map((part) => part.slice(first, first + length))
      : Array.from({ length: widthOf(block) / length }, (_, part) =>
          re.slice(first + part * length, first + (part + 1) * length),
        );
    first += widthOf(block);
    return termOf(block, planes);
  });
}
