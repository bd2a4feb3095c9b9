// The matrix H from coefficients to readings, and its normal equations.
import { type CoreArray, type Scope, withScopeSteps } from '../../../../../bindings/scope.js';
import type { Task } from '../../../../common/driver.js';
import { linesOf } from '../../../../discretization/rays/lines.js';
import { readingCount, type Scan } from '../../../../discretization/rays/scan.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { addGram, addProduct } from '../../../../numerics/linalg/core/products.js';
import type { CoreOperator } from '../../../../numerics/operator.js';
import { RandomStream } from '../../../../numerics/random/stream.js';
import { scale } from '../../../../numerics/vector.js';
import type { Centred, Observations } from '../observations.js';
import type { LinearForward } from '../problem.js';
import type { CasBasis } from './basis.js';
import type { LayerStack } from './stack.js';
import { Synthesis } from './synthesis.js';

export const BLOCK_ROWS = 256;

export interface Design {
  rows: number;
  /** Writes the rows from `first` on to a contiguous block. */
  write(block: CoreMatrix, first: number): void;
}

/** Points, or chords; `probes` has a column for each. */
function analyticDesign({ kernels }: Scope, { wavenumbers, size }: CasBasis, probes: CoreMatrix): Design {
  const { pointer, columns: rows } = probes;
  return {
    rows,
    write: (block, first) =>
      kernels.casDesignRows(
        block.pointer,
        wavenumbers.pointer,
        size,
        pointer + 8 * first,
        rows,
        block.rows,
        probes.rows > 2,
      ),
  };
}

function chordsOf(scope: Scope, { domain }: CasBasis, scan: Scan): CoreMatrix {
  const { side, height, width } = domain;
  const [lines, chords] = [
    linesOf(scope, scan, side, true),
    CoreMatrix.uninitialized(scope, 5, readingCount(scan)),
  ];
  scan.radians.forEach((angle, view) =>
    scope.kernels.cutLinesToBox(
      chords.pointer + 8 * view * scan.cells,
      chords.stride,
      lines.pointer,
      scan.cells,
      angle,
      height,
      width,
    ),
  );
  chords.block(4, 0, 1, chords.columns).scale(side);
  return chords;
}

/** Applies an operator on the cells to each basis function. */
export function* operatorDesign(
  scope: Scope,
  { size }: CasBasis,
  cells: Synthesis,
  operator: CoreOperator,
): Task<Design> {
  const { rows } = operator;
  const [columns, unit, field] = [rows * size, size, cells.count].map((length) =>
    scope.uninitialized(length),
  );
  for (let k = 0; k < size; k++) {
    unit.fill(0).part(k, 1).fill(1);
    operator.apply(cells.apply(unit, field), columns.part(k * rows, rows));
    yield;
  }
  const transposed = CoreMatrix.over(columns, size, rows);
  return {
    rows,
    write: (block, first) => void block.set(transposed.block(0, first, size, block.rows), 'transpose'),
  };
}

export function* linearDesign(scope: Scope, basis: CasBasis, forward: LinearForward): Task<Design> {
  if (forward.kind === 'operator')
    return yield* operatorDesign(scope, basis, new Synthesis(scope, basis), forward.source.open(scope));
  if (forward.kind === 'rays') return analyticDesign(scope, basis, chordsOf(scope, basis, forward.scan));
  return analyticDesign(
    scope,
    basis,
    CoreMatrix.over(scope.copyOf(forward.places.data), 2, forward.places.columns),
  );
}

function* eachBlock(
  design: Design,
  size: number,
  height: number,
  use: (block: CoreMatrix, first: number) => void,
): Task<void> {
  yield* withScopeSteps(function* (scope): Task<void> {
    const room = CoreMatrix.uninitialized(scope, Math.min(height, design.rows), size);
    for (let first = 0; first < design.rows; first += height) {
      const block = room.block(0, 0, Math.min(height, design.rows - first), size);
      design.write(block, first);
      use(block, first);
      yield;
    }
  });
}

/** The readings that each series gives. */
export function* predict(scope: Scope, design: Design, series: CoreArray[]): Task<CoreArray[]> {
  const readings = series.map(() => scope.zeros(design.rows));
  yield* eachBlock(design, series[0].length, BLOCK_ROWS, ({ pointer, rows, columns }, first) =>
    series.forEach((own, index) =>
      scope.kernels.addMatrixVector(
        readings[index].pointer + 8 * first,
        1,
        pointer,
        columns,
        rows,
        columns,
        own.pointer,
      ),
    ),
  );
  return readings;
}

/** Writes G = HᵀWᵀWH and b = HᵀWᵀW(y − H·level) to the stack. */
export function formNormalEquations(
  stack: LayerStack,
  design: Design,
  observations: Observations,
  data: CoreArray,
  level: number | undefined,
): Task<Centred> {
  const { basis, gram, load } = stack;
  return withScopeSteps(function* (scope): Task<Centred> {
    const [one, rough, readings] = [
      scope.zeros(basis.size),
      scope.uninitialized(basis.size),
      scope.clone(data),
    ];
    basis.constantOf(one).fill(1);
    scale(rough, 1 / Math.sqrt(basis.size), new RandomStream(scope, 0).normal(rough));
    const [ofOne, ofRough] = yield* predict(scope, design, [one, rough]);
    const centred = observations.centre(readings, ofOne, ofRough, level);
    gram.clear();
    load.fill(0);
    yield* eachBlock(
      design,
      basis.size,
      observations.isCorrelated ? design.rows : BLOCK_ROWS,
      (block, first) => {
        addGram(gram, 1, observations.whitenRows(block, first), 'adjoint');
        addProduct(
          CoreMatrix.over(load),
          1,
          block,
          CoreMatrix.over(readings.part(first, block.rows)),
          'transpose',
        );
      },
    );
    gram.mirrorLower();
    return centred;
  });
}
