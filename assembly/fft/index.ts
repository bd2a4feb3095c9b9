export { fftPlanBytes, fftBuildPlan, fftWorkspaceBytes } from './plan';
export { fftColumns, fftRows } from './transform';
export * from './real';
export * from './cosine';
export { fftFastLength } from './smooth';
export * from './modes';
