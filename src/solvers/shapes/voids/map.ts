// The change of a unit disk's map from current to potential, in the modes cos kθ/√π and sin kθ/√π for k = 1, 2, … in turn.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import {
  type Difference,
  type ElectrodeScheme,
  entriesAt,
  writePairs,
} from '../../../discretization/sensors/electrode-scheme.js';
import { pow } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../../numerics/linalg/core/pivoted-qr.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { CoreQr } from '../../../numerics/linalg/core/qr.js';
import { downloaded, entriesOf, uploaded } from '../../../numerics/linalg/core/transfer.js';
import { decompose, solveDecomposed } from '../../../numerics/regularize/decomposition.js';
import { scaleColumns, scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, divideEntries, multiplyEntries, scale } from '../../../numerics/vector.js';

export const MODES = 24;
/** The change of a mode is expected to be this share of the one before. */
const DECAY = 0.8;
const FEWEST_READINGS = 8;

export interface Arc {
  angle: number;
  width: number;
}

/** The mean of each mode over each arc, an arc a row. An arc without width is a point. */
export function modesOver(scope: Scope, arcs: readonly Arc[], orders: number): CoreMatrix {
  const out = CoreMatrix.uninitialized(scope, arcs.length, 2 * orders);
  withScope((inner) => {
    const ks = CoreMatrix.over(
      inner.copyOf(Array.from({ length: orders }, (_, index) => index + 1)),
      1,
      orders,
    );
    const [angles, halves] = [
      arcs.map(({ angle }) => angle),
      arcs.map(({ width }) => Math.max(width / 2, 1e-12)),
    ].map((own) => entriesOf(inner, product(inner, CoreMatrix.over(inner.copyOf(own)), ks)));
    const { length } = angles;
    const [cosines, sines, means] = [0, 1, 2].map(() => inner.uninitialized(length));
    inner.kernels.sinCosEntries(angles.pointer, length, sines.pointer, cosines.pointer);
    inner.kernels.sinEntries(halves.pointer, length, means.pointer);
    divideEntries(means, means, halves);
    [cosines, sines].forEach((part, index) => {
      multiplyEntries(part, part, means);
      new CoreMatrix(out.pointer + 8 * index, length, 1, 2).set(CoreMatrix.over(part));
    });
  });
  return out.scale(1 / Math.sqrt(Math.PI));
}

export const orderOf = (mode: number): number => 1 + (mode >> 1);

/** What a change of each contact does to the present readings. */
function contactChanges(scope: Scope, scheme: ElectrodeScheme, { present }: Difference): CoreMatrix {
  const [channels, patterns] = scheme.open(scope);
  const out = CoreMatrix.uninitialized(scope, present.length, scheme.electrodes);
  for (let electrode = 0; electrode < scheme.electrodes; electrode++) {
    const [column, read, driven] = [out, channels, patterns].map((own) =>
      own.block(0, electrode, own.rows, 1),
    );
    writePairs(scope, column, present, read, driven);
  }
  return out;
}

/** The symmetric change that is likeliest under a prior that falls with k, whatever the contacts did. */
export class MapChange {
  /** The unknowns are the upper triangle, each entry over its prior deviation. */
  private readonly entries: { row: number; column: number; deviation: number }[] = [];
  private readonly solution: Float64Array;
  /** Orthonormal columns, and the share of each that the readings decide. The prior's mean has the rest. */
  private readonly directions: Matrix;
  private readonly shares: Float64Array;

  constructor(
    scope: Scope,
    scheme: ElectrodeScheme,
    arcs: readonly Arc[],
    difference: Difference,
    resistivity: number,
  ) {
    const [{ all, present }, { entries }] = [difference, this];
    for (let row = 0; row < MODES; row++)
      for (let column = row; column < MODES; column++) {
        const deviation = pow(DECAY, orderOf(row) + orderOf(column)) * (row === column ? Math.SQRT2 : 1);
        entries.push({ row, column, deviation });
      }
    const [modes, unknowns] = [modesOver(scope, arcs, MODES / 2), entries.length];
    const [channels, patterns] = scheme.open(scope).map((own) => product(scope, own, modes));
    const system = CoreMatrix.uninitialized(scope, present.length, unknowns + 1);
    const design = writePairs(scope, system.block(0, 0, system.rows, unknowns), present, channels, patterns);
    scaleColumns(design, scope.copyOf(entries.map(({ deviation }) => deviation)));
    const data = entriesAt(scope, all, present);
    scale(data, 1 / resistivity, data);
    system.block(0, unknowns, system.rows, 1).set(CoreMatrix.over(data));

    const { qr, rank } = CorePivotedQr.factor(scope, contactChanges(scope, scheme, difference), 1e-9);
    const readings = system.rows - rank;
    if (readings < FEWEST_READINGS)
      throw invalidInput(
        `changes of the contacts could explain all but ${readings} of the readings; add patterns or channels`,
      );
    qr.applyQ(system, 'adjoint');
    // The triangle holds all that the fit needs of the rows.
    const { r } = CoreQr.factor(scope, system.block(rank, 0, readings, system.columns));
    const [decomposition, solution] = [
      decompose(scope, r.block(0, 0, r.rows, unknowns).clone(scope), readings, undefined),
      scope.uninitialized(unknowns),
    ];
    const { gains } = solveDecomposed(
      scope,
      decomposition,
      r.block(0, unknowns, r.rows, 1).clone(scope),
      { readings, noise: undefined },
      { regularization: 'marginal-likelihood', isTruncated: false },
      CoreMatrix.over(solution),
    );
    multiplyEntries(gains, gains, decomposition.values);
    [this.solution, this.shares] = [solution.copy(), gains.copy()];
    this.directions = downloaded(scope, decomposition.right);
  }

  /** What the readings leave open is 0, or else as in `expected`. */
  estimate(expected?: Matrix): Matrix {
    const solution = expected ? this.solutionAbout(expected) : this.solution;
    const data = new Float64Array(MODES * MODES);
    this.entries.forEach(({ row, column, deviation }, index) => {
      data[row * MODES + column] = data[column * MODES + row] = deviation * solution[index];
    });
    return { rows: MODES, columns: MODES, data };
  }

  private solutionAbout({ data }: Matrix): Float64Array {
    return withScope((scope) => {
      const directions = uploaded(scope, this.directions);
      const mean = scope.copyOf(
        this.entries.map(({ row, column, deviation }) => data[row * MODES + column] / deviation),
      );
      const decided = product(scope, directions, CoreMatrix.over(mean), 'transpose');
      addProduct(CoreMatrix.over(mean), -1, directions, scaleRows(decided, scope.copyOf(this.shares)));
      combine(mean, 1, mean, 1, scope.copyOf(this.solution));
      return mean.copy();
    });
  }
}
