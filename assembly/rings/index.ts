export * from './harmonics';
export * from './small-modes';
export * from './spectra';
