import { Matrix, MatrixTransposeView } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { toMatrix, toVector } from '../../src/common/arrays.js';
import { expectError } from '../support/expect-error.js';

describe('array input', () => {
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
  ];

  it.each([
    ['a list of rows', rows],
    ['typed rows', rows.map((row) => Uint16Array.from(row))],
    ['a matrix', { rows: 2, columns: 3, data: Float32Array.from(rows.flat()) }],
    ['a file entry', { kind: 'real', shape: [2, 3], data: BigInt64Array.from(rows.flat(), BigInt) }],
    ['ml-matrix', new Matrix(rows)],
    ['a view of ml-matrix', new MatrixTransposeView(new Matrix(rows).transpose())],
  ])('reads %s', (_, input) => {
    expect(toMatrix('A', input)).toEqual({ rows: 2, columns: 3, data: Float64Array.from(rows.flat()) });
  });

  it('names what is wrong, and where', () => {
    const cycle = [];
    cycle.push(cycle);
    expectError(() => toMatrix('A', [[1, 2], [3]]), 'INVALID_INPUT', /A\[1\] has size 1/);
    expectError(() => toMatrix('A', [[1, '2']]), 'INVALID_INPUT', /A\[0\]\[1\] is '2'/);
    expectError(() => toMatrix('A', { rows: 2, columns: 2, data: [1] }), 'INVALID_INPUT', /declared 2×2/);
    expectError(() => toMatrix('A', cycle), 'INVALID_INPUT', /nested too deeply/);
    expectError(() => toVector('b', [1, null]), 'INVALID_INPUT', /b\[1\] is null/);
    expectError(() => toVector('b', rows), 'INVALID_INPUT', /single row or column/);
  });
});
