// The unknowns that are sought, among all the operator's columns.
import { toFlat, withNumericFlags } from '../../../common/arrays.js';
import { invalidInput } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import { toFiniteVector } from '../../../common/upload.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import type { Posterior } from '../posterior/types.js';

export class Support {
  /** For each column its unknown, or −1. */
  readonly unknowns: Int32Array;
  /** For each unknown its column. */
  readonly columns: Int32Array;
  readonly isWhole: boolean;

  constructor(given: unknown, count: number) {
    const inside =
      given === undefined
        ? undefined
        : toFiniteVector('support', toFlat('support', withNumericFlags(given)), count);
    let size = 0;
    this.unknowns = new Int32Array(count).map((_, column) => (inside?.[column] === 0 ? -1 : size++));
    this.columns = this.unknowns.map((_, column) => column).filter((column) => this.unknowns[column] >= 0);
    this.isWhole = size === count;
    if (size === 0) throw invalidInput('support is 0 everywhere; expected at least one unknown');
  }

  /** With zeros outside. */
  spread(values: Float64Array): Float64Array {
    return this.isWhole
      ? values
      : Float64Array.from(this.unknowns, (unknown) => (unknown < 0 ? 0 : values[unknown]));
  }

  /** An operator on all the columns, as one on the unknowns. */
  narrow(source: OperatorSource): OperatorSource {
    if (this.isWhole) return source;
    const sizes = { rows: source.rows, columns: this.columns.length };
    return {
      ...sizes,
      bytes: source.bytes + 12 * source.columns,
      open: (scope) => {
        const [whole, all, places] = [
          source.open(scope),
          scope.uninitialized(source.columns),
          scope.integersOf(this.columns),
        ];
        return {
          ...sizes,
          apply(x, out) {
            CoreMatrix.over(all.fill(0)).scatterRows(CoreMatrix.over(x), places.pointer);
            whole.apply(all, out);
          },
          adjoint(y, out) {
            whole.adjoint(y, all);
            CoreMatrix.over(out).gatherRows(CoreMatrix.over(all), places.pointer);
          },
        };
      },
    };
  }

  spreadPosterior(posterior: Posterior): Posterior {
    if (this.isWhole) return posterior;
    const spread = { ...posterior };
    for (const name of ['mean', 'std', 'lower', 'upper'] as const)
      spread[name] = this.spread(posterior[name]);
    const { samples, covariance } = posterior;
    if (samples) spread.samples = this.spreadRows(samples, samples.rows, (row) => row);
    if (covariance)
      spread.covariance = this.spreadRows(covariance, this.unknowns.length, (row) => this.columns[row]);
    return spread;
  }

  private spreadRows(matrix: Matrix, rows: number, placeOf: (row: number) => number): Matrix {
    const columns = this.unknowns.length;
    const data = new Float64Array(rows * columns);
    for (let row = 0; row < matrix.rows; row++)
      data.set(this.spread(matrix.data.subarray(row * matrix.columns)), placeOf(row) * columns);
    return { rows, columns, data };
  }
}
