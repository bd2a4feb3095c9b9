export * from './back-projection';
export * from './ellipses';
export * from './entries';
export * from './filter';
export * from './lines';
export { raysAdjoint, raysForward } from './projection';
export { sheetBytes } from './sheet';
export * from './tracing';
