export { conjugateGradient } from './conjugate-gradient.js';
export { dotTest, type DotTestOptions, type DotTestResult } from './dot-test.js';
export { gmres, type GmresOptions } from './gmres.js';
export { lanczos, type LanczosOptions, type LanczosResult } from './lanczos.js';
export { lsqr, type LsqrOptions } from './lsqr.js';
export type * from './types.js';
