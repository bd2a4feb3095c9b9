import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, solveProblem, WellposedError } from 'wellposed';
import { readProblem, readResult, writeNpy } from 'wellposed/io';
import { expectError } from '../support/expect-error.js';

const FILES = {
  'table.csv': 'x,y,T\n1,2,3\n4,5,6\n',
  'array.npy': writeNpy([
    [1, 2, 3],
    [4, 5, 6],
  ]),
  'sparse.mtx': '%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 7\n',
  'more.json': '{ "a": [{ "b": 8 }] }',
  'one.msh':
    '\ufeff$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n1\n1 2 2 1 1 1 2 3\n$EndElements\n',
};
const open = (name) => Buffer.from(FILES[name] ?? '');
const read = (problem, options = { open }) =>
  readProblem(JSON.stringify({ version: 1, solver: 'reconstruct', problem }), options);
const shaped = (shape, ...values) => ({ shape, data: Float64Array.from(values) });

describe('a reference', () => {
  it.each([
    [{ file: 'table.csv', column: 't' }, Float64Array.of(3, 6)],
    [{ file: 'table.csv', columns: ['T', 0] }, shaped([2, 2], 3, 1, 6, 4)],
    [{ file: 'table.csv', columns: ['T', 0], transpose: true }, shaped([2, 2], 3, 6, 1, 4)],
    [{ file: 'table.csv' }, shaped([2, 3], 1, 2, 3, 4, 5, 6)],
    [{ file: 'array.npy', transpose: true }, shaped([3, 2], 1, 4, 2, 5, 3, 6)],
    [{ file: 'sparse.mtx' }, expect.objectContaining({ rows: 2, values: Float64Array.of(7) })],
    [{ file: 'more.json', variable: 'a.0.b' }, 8],
    [{ file: 'one.msh' }, expect.objectContaining({ cells: Uint32Array.of(0, 1, 2) })],
  ])('%j is read, at any depth', async (reference, value) =>
    expect((await read({ list: [{ inner: reference }] })).file.problem.list[0].inner).toEqual(value),
  );

  it.each([
    [{ file: 'table.csv', colum: 'x' }, /problem.data has the unknown field 'colum'; did you mean/],
    [{ file: 'table.csv', column: 'x', columns: ['y'] }, /both column and columns/],
    [{ file: 'table.csv', variable: 'x' }, /name its column with column/],
    [{ file: 'table.csv', column: 'x', decimal: ';' }, /problem.data.decimal/],
    [{ file: 'array.npy', variable: 'dta' }, /did you mean 'data'/],
    [{ file: 'one.msh', column: 0 }, /no table or array/],
    [{ file: 'more.json', variable: 'a.constructor' }, /'constructor'/],
    [{ file: 3 }, /problem.data.file is 3/],
  ])('%j is refused', (data, message) => expect(read({ data })).rejects.toThrow(message));

  it('needs a way to open files', () =>
    expect(read({ data: { file: 'table.csv' } }, {})).rejects.toThrow(/no files can be opened/));

  it('is not a part that is named file', async () =>
    expect((await read({ parts: { file: 'grounded' } })).file.problem).toEqual({
      parts: { file: 'grounded' },
    }));

  it('gives a value or a refusal, whatever its fields', () => {
    const value = fc.oneof(
      fc.constantFrom('x', 'data', 'a.0', true, 0, 1, [0, 'y'], ','),
      fc.jsonValue({ maxDepth: 1 }),
    );
    const key = fc.constantFrom(
      'column',
      'columns',
      'variable',
      'transpose',
      'delimiter',
      'skipLines',
      'missing',
    );
    return fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...Object.keys(FILES), 'empty'),
        fc.dictionary(key, value, { maxKeys: 2 }),
        (file, fields) =>
          read({ data: { file, ...fields } }).then(
            ({ file }) => file.problem.data !== undefined,
            (error) => error instanceof WellposedError,
          ),
      ),
      { numRuns: 1000 },
    );
  });
});

describe('files of version 1', () => {
  const stored = (name) => readFileSync(new URL(`../fixtures/version-1/${name}`, import.meta.url));

  it('still solve, and their fields still evaluate', async () => {
    const { file } = await readProblem(stored('plate.json'), { open: stored });
    for (const { result } of [solveProblem(file), readResult(stored('plate-result.json'))])
      expect(evaluate(result.field, [[0.3, 0.2]]).value[0]).toBeCloseTo(0.06, 6);
  });

  it('still resume', async () => {
    const { file } = await readProblem(stored('chains.json'), { open: stored });
    const { resume, ...fresh } = file.options;
    expect(resume.steps).toBeLessThan(fresh.draws);
    const [resumed, unbroken] = [file, { ...file, options: fresh }].map((own) => solveProblem(own).result);
    expect(resumed.chain.draws).toBe(unbroken.chain.draws);
    resumed.mean.forEach((mean, index) => expect(mean).toBeCloseTo(unbroken.mean[index], 6));
  });

  it('are told from later ones', () =>
    expectError(() => readResult('{ "version": 2, "other": 1 }'), 'UNSUPPORTED_FORMAT', /update wellposed/));
});
