export * from './assembly';
export * from './basis';
export { cellGeometry, orientCells } from './geometry';
export * from './locate';
export * from './pattern';
export * from './point-fields';
export * from './tensors';
export * from './topology';
