export * from './cholesky';
export * from './matrix-vector';
export { addPanelProduct } from './microkernel';
export * from './multiply';
export * from './triangular';
