export { createPool } from './pool.js';
export type * from './types.js';
