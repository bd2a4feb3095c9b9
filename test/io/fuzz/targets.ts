// Each parser, with sound samples of its format.
import { readdirSync, readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import * as io from '../../../src/io/index.js';
import { bytesOfText, fixture, fixturesFolder, ramp } from '../support.js';
import { BINARY, mendPngChecksums, TEXT } from './mutations.js';

const UNSOUND = ['nested.mat', 'jpeg.tif', 'zeros.mat'];
const fixtures = (pattern) =>
  readdirSync(fixturesFolder)
    .filter((name) => pattern.test(name) && !UNSOUND.includes(name))
    .map(fixture);
const mesh = (name) => readFileSync(new URL(`../mesh/${name}.msh`, fixturesFolder));
const texts = (...contents) => [
  ...contents.map((text) => bytesOfText(text)),
  bytesOfText(`\ufeff${contents[0]}`, 'utf16le'),
];

/** The variables of a compressed MAT file laid bare, so that changes reach them. */
function uncompressed(mat) {
  const file = Buffer.from(mat);
  const parts = [file.subarray(0, 128)];
  for (let at = 128; at < file.length; at += 8 + file.readUInt32LE(at + 4))
    parts.push(inflateSync(file.subarray(at + 8, at + 8 + file.readUInt32LE(at + 4))));
  return Buffer.concat(parts);
}

function readColumns(bytes) {
  const table = io.readTable(bytes);
  io.columnOf(table, table.names.at(-1) || table.columns - 1);
  return table;
}

const image = ramp([5, 7]);
const npy = io.writeNpy(image);
const plainTables = [
  io.writeCsv(image),
  ...texts(
    'Run 4\r\nx;T\r\nmm;°C\r\n1,5;−2\r\n;\r\n2,5;1,0D-3\r\n',
    '# x u\n0.5 1 # first\n1.5 NaN\n',
    ',0,1\n0,"1,250.5",2\n1,3,\n',
    'x\n1.5\n2\n',
  ),
];
const labelledTables = texts(
  'Gain,2\nwhen,id,x (mm),note,u\n2024-05-01,"a, ""b""",1.5,,2\n2024-05-02,c,,loose,4\nEnd\n',
  '"x" "u"\n"a" 1.5 2\n"b" 3 4\n',
);
const result = {
  a: [1, -0, NaN],
  b: Float32Array.of(0.1, Infinity),
  c: BigInt64Array.of(-1n),
  d: { type: 'number', value: '\n' },
};
const square =
  '1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n$Elements\n2\n1 1 2 1 1 1 2\n2 3 2 2 1 1 2 3 4\n$EndElements\n';
const square4 =
  '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 1 0\n1 0 0 0 1 1 0 1 7 0\n$EndEntities\n$Nodes\n1 3 1 3\n2 1 0 3\n' +
  '1\n2\n3\n0 0 0\n1 0 0\n0 1 0\n$EndNodes\n$Elements\n1 1 1 1\n2 1 2 1\n1 1 2 3\n$EndElements\n';

const arrays = (name, runs, samples, mend?) => ({
  name,
  runs,
  samples,
  mend,
  read: io.readArrays,
  mutations: BINARY,
});
const text = (name, runs, samples, read) => ({ name, runs, samples, read, mutations: TEXT });

/** `runs` are those of the quick test. */
export const TARGETS = [
  arrays('NPY', 500, [npy, io.writeNpy({ re: [1, 2], im: [3, 4] }), ...fixtures(/npy$/)]),
  arrays('NPZ', 400, [
    zipSync({ 'a.npy': npy, 'b/c.npy': npy }, { mtime: '2020-01-01' }),
    ...fixtures(/npz$/),
  ]),
  arrays('MAT v4 and v5', 800, [uncompressed(fixture('v5.mat')), ...fixtures(/^v[45].*mat$/)]),
  arrays('MAT v7.3', 150, fixtures(/^v73/)),
  arrays('HDF5', 150, fixtures(/h5$/)),
  arrays('TIFF', 600, [io.writeTiff(ramp([2, 3, 4])), ...fixtures(/tif$/)]),
  arrays('PNG', 600, [io.writePng(image, { depth: 16 }), ...fixtures(/png$/)], mendPngChecksums),
  text('tables as arrays', 500, plainTables, io.readArrays),
  text('tables with names', 600, [...labelledTables, ...plainTables], readColumns),
  text(
    'JSON',
    1000,
    texts(io.writeJson(result), '// note\n{ "a": [1.5e3, true, /* b */ null,], "\\u00b5": {}, }'),
    io.readJson,
  ),
  text(
    'Matrix Market',
    500,
    texts(
      '%%MatrixMarket matrix coordinate real general\n% note\n3 4 3\n1 1 1.5\n2 4 -2\n3 2 1e-3\n',
      '%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n',
      '%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n',
    ),
    io.readSparse,
  ),
  text(
    'Gmsh text',
    400,
    texts(
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 "wall"\n$EndPhysicalNames\n$Nodes\n4\n${square}`,
      square4,
    ),
    io.readMesh,
  ),
  {
    name: 'Gmsh binary',
    runs: 100,
    samples: ['bracket-22-binary', 'bracket-41-binary'].map(mesh),
    read: io.readMesh,
    mutations: BINARY,
  },
];
