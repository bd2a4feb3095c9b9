export * from './sweeps';
export * from './voids';
