export * from './crossings';
export * from './sweeps';
export * from './voids';
