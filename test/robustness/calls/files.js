import { solveProblem } from 'wellposed';
import { readTable, writeJson, writeNpy } from 'wellposed/io';
import { plotCurves } from 'wellposed/plot';
import { tikhonov } from 'wellposed/regularize';
import { range } from '../../support/numbers.js';
import { each } from './rows.js';

const bytesOf = (...lines) => new TextEncoder().encode(lines.join('\n'));
const image = [
  [1, 2],
  [3, 5],
];
const mesh = {
  nodes: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  cells: [0, 1, 2],
};
const operator = range(8).map((row) => range(6).map((column) => 1 / (1 + (row - column) ** 2)));
const problem = { operator, data: operator.map((row, index) => row[2] + (index % 2) / 50) };
const file = { version: 1, solver: 'variationalBayes', problem };
const curve = { x: [0, 1, 2], y: [1, 3, 2], std: 0.1 };
const small = { width: 240, height: 180 };
const options = {};

export const fileCalls = {
  readArrays: () => ({ bytes: writeNpy(image), options }),
  readSparse: () => ({
    bytes: bytesOf('%%MatrixMarket matrix coordinate real general', '2 2 1', '1 2 3'),
    options,
  }),
  readMesh: () => ({
    bytes: bytesOf(
      ...'$MeshFormat,2.2 0 8,$EndMeshFormat,$Nodes,3,1 0 0 0,2 1 0 0,3 0 1 0,$EndNodes,$Elements,1,1 2 0 1 2 3,$EndElements'.split(
        ',',
      ),
    ),
    options,
  }),
  readTable: () => ({ content: 'x,y\n1,2\n3,4\n', options }),
  columnOf: () => ({ table: readTable('x,y\n1,2\n3,4\n'), column: 1 }),
  readJson: () => ({ content: '{ "x": 1 }' }),
  readProblem: () => ({
    content: writeJson({ ...file, problem: { ...problem, operator: { file: 'a.npy' } } }),
    options: { open: () => writeNpy(operator) },
  }),
  readResult: () => ({ content: writeJson(solveProblem(file)) }),
  writeJson: () => ({ value: { x: 1 } }),
  writeNpy: () => ({ array: image }),
  writeCsv: () => ({ table: image, options }),
  ...each('writePng writeTiff', () => ({ image, options })),
  writeVtu: () => ({ content: { mesh, pointData: { heat: [1, 2, 3] } } }),

  plotCurves: () => ({ curves: [curve], options }),
  plotImage: () => ({ image, options }),
  plotField: () => ({ field: { mesh, nodal: [1, 2, 3] }, options: small }),
  plotFit: () => ({ data: { readings: curve.y, fitted: curve.x }, options }),
  plotShapes: () => ({ shapes: [{ points: mesh.nodes }], options }),
  plotConvergence: () => ({ result: { history: [{ residual: 1 }, { residual: 0.1 }] }, options }),
  ...each('plotGcv plotLCurve', () => ({
    result: tikhonov(problem, { regularization: 'gcv' }).curve,
    options,
  })),
  plotPanels: () => ({ figures: [plotCurves(curve, small)], options }),
  plotResult: () => ({ solver: file.solver, problem, result: solveProblem(file).result }),
  toSvg: () => ({ figure: plotCurves(curve, small) }),
  toPng: () => ({ figure: plotCurves(curve, small), options }),

  createPool: () => ({ options: { size: 1 } }),
};
