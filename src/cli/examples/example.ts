// What an example is, and the pieces that examples share.
import type { Matrix } from '../../common/shapes.js';
import { writeCsv } from '../../io/index.js';
import type { ResultOf, SolverName } from '../../solvers/problem-types.js';
import { columnsOf, tableOf } from '../columns.js';

export interface Example<Name extends SolverName> {
  story: string;
  /** As the file has them, with references and formulas. */
  problem: object;
  options?: object;
  files: Record<string, Uint8Array>;
  /** Relative to the truth, which only the example knows. `measure` says of what. */
  errorOf(result: ResultOf<Name>): number;
  measure: string;
}

export type Examples<Name extends SolverName> = { [Own in Name]: () => Example<Own> };

export const READINGS = 'readings.csv';

export const range = (length: number, step = 1, first = 0): number[] =>
  Array.from({ length }, (_, index) => first + step * index);

export const pointsOf = ({ rows, columns, data }: Matrix): number[][] =>
  range(rows).map((row) => [...data.subarray(row * columns, (row + 1) * columns)]);

/** A table as an instrument might write it, to seven digits. */
export function csvOf(columns: Record<string, ArrayLike<number>>): Uint8Array {
  const table = tableOf(Object.values(columns));
  const data = table.data.map((value) => (Math.abs(value) < 1e-13 ? 0 : Number(value.toPrecision(7))));
  return writeCsv({ ...table, data }, { names: Object.keys(columns) });
}

export const readingsAt = (
  points: Matrix,
  readings: Record<string, ArrayLike<number>>,
): Record<string, Uint8Array> => ({
  [READINGS]: csvOf({ ...columnsOf(points), ...readings }),
});

/** The sensors whose readings are a column of the table, or with several patterns a list of its columns. */
export const channelOf = (column: string | string[], noise: number): object => ({
  points: { file: READINGS, columns: ['x', 'y'] },
  readings:
    typeof column === 'string'
      ? { file: READINGS, column }
      : { file: READINGS, columns: column, transpose: true },
  noise,
});

/** The numbers that simulated sensors read. */
export function valuesOf(channel: { readings: unknown } | undefined): Float64Array {
  const readings = channel?.readings as Float64Array | Matrix;
  return 'data' in readings ? readings.data : readings;
}
