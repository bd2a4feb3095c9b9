/**
 * Meshes and finite elements.
 * @module wellposed/fem
 */
export { evaluate } from '../evaluate.js';
export * from '../mesh/index.js';
export type { MeshEvaluation } from './field.js';
export { type PoissonOptions, type PoissonProblem, type PoissonResult, solvePoisson } from './poisson.js';
export * from './public-space.js';
export type * from './types.js';
