export { greenWorkspaceBytes } from './layout';
export * from './rows';
export * from './sites';
