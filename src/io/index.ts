export type { Mesh } from '../discretization/mesh/types.js';
export type { Entry } from './entry.js';
export { readMesh, type ReadMeshOptions } from './gmsh/read-mesh.js';
export { readSparse, type ReadSparseOptions } from './matrix-market/read-sparse.js';
export { writeNpy } from './numpy/write-npy.js';
export { type PngOptions, writePng } from './png/write-png.js';
export { readArrays, type ReadOptions } from './read-arrays.js';
export { writeCsv } from './text/write-csv.js';
export { type TiffOptions, writeTiff } from './tiff/write-tiff.js';
