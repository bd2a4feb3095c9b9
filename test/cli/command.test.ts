import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, it } from 'vitest';
import { reconstruct } from '../../src/index.js';
import { readArrays, writeCsv, writeNpy } from '../../src/io/index.js';
import { wellposed } from '../support/command.js';
import { dataPath, hasData } from '../support/data.js';
import { fan, mapped, parallel, scanOf } from '../support/tomography.js';

const folder = mkdtempSync(join(tmpdir(), 'wellposed-'));
afterAll(() => rmSync(folder, { recursive: true }));
const run = (line, ...more) => wellposed(folder, ...line.split(' '), ...more);
const save = (name, bytes) => writeFileSync(join(folder, name), bytes);
const load = async (name) => (await readArrays(readFileSync(join(folder, name)))).data;

const { sinogram, geometry } = scanOf(fan(24, { offset: -0.05 }), 0.01);
const FAN = '--cell-width 0.075 --offset -0.05 --source-distance 3 --detector-distance 2';
save('scan.npy', writeNpy(sinogram));
save(
  'both.npz',
  zipSync({
    'a.npy': writeNpy(sinogram),
    'b.npy': writeNpy(sinogram),
    'turn.npy': writeNpy(geometry.degrees),
  }),
);
save('angles.csv', writeCsv(geometry.degrees));
save('cut.npy', writeNpy(sinogram).subarray(0, 500));

describe('wellposed reconstruct', () => {
  it("writes the library's image in each format, and only the summary to standard output", async () => {
    const { status, stdout, stderr } = run(
      `reconstruct scan.npy --degrees 0:15:345 ${FAN} --out a.npy --out a.png --out a.tif --out a.csv --json`,
    );
    const expected = reconstruct({ sinogram, geometry });
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      method: 'tv',
      regularization: expected.regularization,
      iterations: expected.iterations,
    });
    for (const name of ['a.npy', 'a.csv']) expect((await load(name)).data).toEqual(expected.image.data);
    for (const name of ['a.png', 'a.tif']) expect((await load(name)).shape).toEqual([48, 48]);
  });

  it.each(['turn', 'angles.csv', '0:14.99:345'])('takes angles as %s', async (spec) => {
    expect(
      run(`reconstruct both.npz --variable b --degrees ${spec} ${FAN} --method fbp --out b.npy`).status,
    ).toBe(0);
    expect((await load('b.npy')).data).toEqual(
      reconstruct({ sinogram, geometry }, { method: 'fbp' }).image.data,
    );
  });

  it('notices raw counts, and reconstructs a stack or one slice of it', async () => {
    const raw = (gain) => mapped(scanOf(parallel(30)).sinogram, (value) => 900 * Math.exp(-gain * value));
    save('stack.npy', writeNpy([raw(1), raw(2)]));
    const line = 'reconstruct stack.npy --degrees 0:6:174 --method fbp';
    expect(run(`${line} --out all.npy`).stderr).toMatch(/COUNTS_ASSUMED/);
    run(`${line} --slice 1 --out one.npy`);
    expect((await load('all.npy')).shape).toEqual([2, 48, 48]);
    expect((await load('one.npy')).data).toEqual((await load('all.npy')).data.slice(48 * 48));
  });

  it.each([
    ['scan.npy --out x.npy', /add --degrees or --radians/],
    ['scan.npy --degrees 0:1:47 --out x.npy', /24×48 but there are 48 angles; transpose it or set layout/],
    ['scan.npy --degrees 0:0:9 --out x.npy', /does not lead from 0 to 9/],
    ['scan.npy --degrees theta --out x.npy', /not first:step:last, a file, or a variable/],
    [
      'scan.npy --degrees 0:15:345 --source-distance 3 --out x.npy',
      /needs --detector-distance and --cell-width/,
    ],
    ['scan.npy --degrees 0:15:345 --cell-width 0,5 --out x.npy', /decimal point/],
    ['scan.npy --degrees 0:15:345 --max-memory 10k --out x.npy', /maxMemory/],
    ['scan.npy --degrees 0:15:345 --out ./scan.npy', /would overwrite the input/],
    ['scan.npy --degrees 0:15:345 --out x.jpg', /unknown ending/],
    ['scan.npy --degrees 0:15:345 --out no/x.npy', /does not exist/],
    ['scan.npy --degrees 0:15:345', /--out/],
    ['scan.npy --degrees 0:15:345 --max-iterations 0 --out x.npy', /--max-iterations is 0/],
    ['both.npz --degrees turn --out x.npy', /choose with --variable among a \(24×48\), b/],
    ['cut.npy --degrees 0:15:345 --out x.npy', /cut\.npy: .*truncated/],
    ['absent.npy --out x.npy', /cannot read absent\.npy/],
  ])('exits 2 for %s', (words, message) => {
    const { status, stdout, stderr } = run(`reconstruct ${words}`);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout, readdirSync(folder).filter((name) => name.startsWith('x.'))]).toEqual([
      2,
      '',
      [],
    ]);
  });

  it.skipIf(!hasData).each([
    ['tooth.h5', 296],
    ['tooth.npz', 296],
    ['htc2022_ta_30deg_v73.mat', 279.5],
  ])('needs no geometry flags for %s', (name, cell) => {
    const { stdout } = run(
      'reconstruct --method fbp --size 64 --out real.npy --json',
      dataPath(`ct/${name}`),
    );
    for (const { axis } of JSON.parse(stdout).slices) expect(Math.abs(axis.cell - cell)).toBeLessThan(1);
  });
});

describe('wellposed', () => {
  it('inspects a file', () => {
    expect(run('inspect both.npz').stdout).toMatch(/^turn +real +24 +0 to 345, sum 4140$/m);
    expect(JSON.parse(run('inspect angles.csv --json').stdout).entries).toMatchObject([
      { name: 'data', shape: [24, 1], max: 345 },
    ]);
  });

  it('shows control characters in names as text', () => {
    save('odd.npz', zipSync({ '\x1b[2J.npy': writeNpy([1]) }));
    expect(run('inspect odd.npz').stdout).toMatch(/^\\x1b\[2J/);
  });

  it('has help, and refuses an unknown command', () => {
    expect(run('reconstruct --help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--source-distance'),
    });
    expect(run('reconstrcut')).toMatchObject({ status: 2, stderr: expect.stringContaining('reconstruct') });
  });
});
