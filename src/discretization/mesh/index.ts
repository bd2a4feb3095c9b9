export { createMesh } from './check.js';
export { refineMesh } from './refine.js';
export * from './structured.js';
export { diskMesh, type Grading, triangulate, type TriangulateOptions } from './triangulate.js';
export type * from './types.js';
