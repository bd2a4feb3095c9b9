import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { afterAll, describe, expect, it } from 'vitest';
import * as library from 'wellposed';
import { columnOf, readArrays, readProblem, readResult, readTable } from 'wellposed/io';
import schema from 'wellposed/problem.schema.json' with { type: 'json' };
import { createPool } from 'wellposed/workers';
import { SOLVER_NAMES } from '../../src/solvers/names.js';
import { inTemporaryFolder, main, wellposed } from '../support/command.js';

const pool = createPool({ size: 2 });
afterAll(() => pool.close());
const validate = new Ajv({ strict: false }).compile(schema);

/** Runs `work` in a folder that holds a solver's example. */
const withExample = (solver, work) =>
  inTemporaryFolder((folder) => {
    expect(wellposed(folder, 'example', solver, '--out', '.').status).toBe(0);
    const read = (name) => readFileSync(join(folder, name));
    const change = (name, from, to) =>
      writeFileSync(join(folder, name), String(read(name)).replace(from, to));
    return work({
      folder,
      read,
      change,
      solve: (...words) => wellposed(folder, 'solve', 'problem.json', ...words),
    });
  });

describe('the example of', () => {
  it.each(SOLVER_NAMES)(
    '%s fits the schema, and gives the same bits by library, command and pool',
    (solver) =>
      withExample(solver, async ({ read, solve }) => {
        expect(validate(JSON.parse(read('problem.json'))), JSON.stringify(validate.errors)).toBe(true);
        const { status, stdout, stderr } = solve(
          ...['json', 'csv', 'npy', 'vtu', 'svg', 'png'].flatMap((ending) => ['--out', `found.${ending}`]),
        );
        expect(status, stderr).toBe(0);
        expect(stdout).not.toMatch(/NaN|undefined/);

        const { problem, options } = (await readProblem(read('problem.json'), { open: read })).file;
        const pooled = pool[solver](problem, options);
        const result = library[solver](problem, options);
        expect(await pooled).toEqual(result);
        expect(readResult(read('found.json'))).toEqual({ version: 1, solver, result });

        const [table, { data: array }] = [
          readTable(read('found.csv'), { skipColumns: [] }),
          await readArrays(read('found.npy')),
        ];
        expect(table.data.every(Number.isFinite)).toBe(true);
        if (array.shape.length === 2) expect(table.data).toEqual(array.data);
        expect(String(read('found.vtu'))).toMatch(/NumberOfPoints="[1-9]/);
        expect(String(read('found.svg'))).toMatch(/^<svg.*<\/svg>\s*$/s);
        expect((await readArrays(read('found.png'))).data.shape[0]).toBeGreaterThan(200);
      }),
  );
});

describe('the schema', () => {
  const file = (problem, options) => ({
    version: 1,
    solver: 'solveBiharmonic',
    problem: { domain: { kind: 'circle', radius: 1 }, ...problem },
    options,
  });
  it('takes a curve without its defaults', () => expect(validate(file({}, { tolerance: 1e-3 }))).toBe(true));
  it.each([
    file({ lod: 1 }),
    file({}, { method: 'magic' }),
    file({ domain: { kind: 'circle' } }),
    file({ value: { fil: 'a.csv' } }),
    { ...file(), version: 2 },
  ])('refuses a wrong file (%#)', (wrong) => expect(validate(wrong)).toBe(false));
});

describe('solve', () => {
  it('reads a table and a problem as a European spreadsheet and editor save them', () =>
    withExample('recoverRobinProfile', ({ folder, read, change, solve }) => {
      const clean = solve('--json').stdout;
      const rows = String(read('readings.csv')).trim().split('\n').slice(1);
      const spelled = rows.map((row) => row.replaceAll(',', ';').replaceAll('.', ',').replaceAll('-', '−'));
      const text = [
        '\ufeffPipe 7, north bay',
        '',
        ' X ; Y ; Temperature ',
        'mm;mm;°C',
        ...spelled,
        ';;',
        '',
      ].join('\r\n');
      writeFileSync(join(folder, 'readings.csv'), Buffer.from(text, 'utf16le'));
      change('problem.json', /^\{(.*)\}\s*$/s, '\ufeff{ // the north bay\n$1,}');
      expect(solve('--json')).toMatchObject({ stdout: clean, stderr: '' });
    }));

  it('drops a missing reading, and names its line', () =>
    withExample('recoverRobinProfile', ({ change, solve }) => {
      change('readings.csv', /^((?:.*\n){4}.*,).*/, '$1');
      const { status, stderr } = solve();
      expect(status).toBe(0);
      expect(stderr).toMatch(
        /readings.csv: the column 'temperature' has no number at line 5.*1 of 48 readings/s,
      );
    }));

  it('names the cause of bad input, and writes nothing', () =>
    withExample('recoverRobinGraded', ({ folder, read, change, solve }) => {
      symlinkSync('readings.csv', join(folder, 'link.csv'));
      const before = readdirSync(folder);
      const refused = (message, ...words) => {
        const { status, stderr } = solve('--out', 'found.json', ...words);
        expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
        expect(stderr).not.toMatch(/\n\s+at /);
      };
      for (const input of ['problem.json', 'readings.csv', 'link.csv'])
        refused(/would overwrite the input/, '--out', input);
      refused(/unknown ending/, '--out', 'found.xlsx');
      refused(/gives none/, '--at', 'readings.csv');
      for (const [name, from, to, message] of [
        ['problem.json', '"hidden"', '"hiden"', /did you mean 'hidden'/],
        [
          'problem.json',
          '"options": {}',
          '"options": { "metod": 1 }',
          /options has the unknown field 'metod'; did you mean/,
        ],
        ['problem.json', 'Graded"', 'Grade"', /did you mean 'recoverRobinGraded'/],
        ['problem.json', '"version": 1', '"version": 2, "more": 1', /update wellposed/],
        [
          'problem.json',
          '"temperature"',
          '"temprature"',
          /readings.csv \(problem.value.readings\).*did you mean 'temperature'/,
        ],
        ['problem.json', '"readings.csv"', '"none.csv"', /none.csv.*does not exist/],
        ['problem.json', 'exp(', 'exb(', /problem.conductivity.*did you mean 'exp'/],
        ['problem.json', '"back",', '"back"', /problem.json: line \d+, column \d+/],
        ['readings.csv', /\n(.*\n.*),.*/, '\n$1,4O.2', /line 3, column 3/],
      ]) {
        const original = read(name);
        change(name, from, to);
        refused(message);
        writeFileSync(join(folder, name), original);
      }
      expect(readdirSync(folder)).toEqual(before);
      expect(wellposed(folder, 'example', 'findVoids', '--out', '.')).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/exists/),
      });
    }));

  it("gives a field at the user's points", () =>
    withExample('solveBiharmonic', ({ folder, read, solve }) => {
      writeFileSync(join(folder, 'gauges.csv'), 'name,Y,X\nA,0,0.5\nB,3,0\n');
      expect(solve('--at', 'gauges.csv', '--out', 'found.csv').stderr).toMatch(/outside/);
      expect([...columnOf(readTable(read('found.csv')), 'value')]).toEqual([expect.closeTo(0.5625, 10), NaN]);
    }));

  it('resumes chains from a result file, with the bits of an unbroken run on one thread', () =>
    withExample('variationalBayes', ({ read, change, solve }) => {
      change(
        'problem.json',
        '"options": {}',
        '"options": { "method": "gibbs", "chains": 3, "burnIn": 100, "draws": 900 }',
      );
      const unbroken = solve('--json', '--workers', '1').stdout;
      change('problem.json', '900', '400');
      solve('--out', 'first.json', '--workers', '2');
      expect(readResult(read('first.json')).result.chain.draws).toBe(1200);
      change(
        'problem.json',
        '400',
        '900, "resume": { "file": "first.json", "variable": "result.chain.saved" }',
      );
      const [{ result: resumed }, { result }] = [solve('--json', '--workers', '3').stdout, unbroken].map(
        (text) => readResult(text),
      );
      expect([resumed.mean, resumed.lower, resumed.chain]).toEqual([result.mean, result.lower, result.chain]);
    }));

  it('stops on Ctrl-C, and leaves no file', () =>
    withExample('reconstruct', async ({ folder, change }) => {
      change(
        'problem.json',
        '"options": {}',
        '"options": { "regularization": 1e-9, "tolerance": 1e-300, "maxIterations": 1e9 }',
      );
      const before = readdirSync(folder);
      // The signal is sent once the command has a worker.
      const notice = `data:text/javascript,process.on('worker',()=>console.log('solving'))`;
      const child = spawn(
        process.execPath,
        ['--import', notice, main, 'solve', 'problem.json', '--out', 'found.json'],
        { cwd: folder },
      );
      await once(child.stdout, 'data');
      child.kill('SIGINT');
      const [[message], [code]] = await Promise.all([once(child.stderr, 'data'), once(child, 'close')]);
      expect([String(message), code, readdirSync(folder)]).toEqual([
        'error: interrupted; nothing was written\n',
        1,
        before,
      ]);
    }));
});

it('list has a line for each solver', () =>
  expect(
    wellposed('.', 'list')
      .stdout.trim()
      .split('\n')
      .map((line) => line.split(' ')[0]),
  ).toEqual(SOLVER_NAMES));

it('demo solves every example, and writes a page that needs no other file', () =>
  inTemporaryFolder((folder) => {
    const rows = JSON.parse(wellposed(folder, 'demo', '--json').stdout);
    expect(rows.map(({ solver }) => solver)).toEqual(SOLVER_NAMES);
    // Images of a phantom with a thin skull are the roughest.
    const barOf = (solver) =>
      /^reconstruct|Propagation/.test(solver) ? 0.4 : /Cauchy|^(?!solve)/.test(solver) ? 0.15 : 1e-6;
    expect(rows.filter(({ solver, error }) => !(error < barOf(solver)))).toEqual([]);
    const page = readFileSync(join(folder, 'wellposed-demo.html'), 'utf8');
    expect(page.match(/<h2/g)).toHaveLength(SOLVER_NAMES.length);
    expect(page).not.toMatch(/(src|href)="(?!data:|#)/);
  }));
