/**
 * Readers and writers of files.
 * @module wellposed/io
 */
export type { Mesh } from '../discretization/mesh/types.js';
export type { Entry } from './entry.js';
export { readMesh, type ReadMeshOptions } from './gmsh/read-mesh.js';
export { readJson } from './json/read-json.js';
export { writeJson } from './json/write-json.js';
export { readSparse, type ReadSparseOptions } from './matrix-market/read-sparse.js';
export { writeNpy } from './numpy/write-npy.js';
export { type PngOptions, writePng } from './png/write-png.js';
export {
  type ReadProblem,
  readProblem,
  type ReadProblemOptions,
  readResult,
} from './problems/read-problem.js';
export { readArrays, type ReadOptions } from './read-arrays.js';
export { columnOf } from './text/column-of.js';
export { readTable, type Table, type TextColumn } from './text/read-table.js';
export { type CsvOptions, writeCsv } from './text/write-csv.js';
export { type TiffOptions, writeTiff } from './tiff/write-tiff.js';
export { type VtuContent, type VtuField, writeVtu } from './vtk/write-vtu.js';
