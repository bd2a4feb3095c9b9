/**
 * Every solver as a promise, on a pool of threads.
 * @module wellposed/workers
 */
export { createPool } from './pool.js';
export type * from './types.js';
