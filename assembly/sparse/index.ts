export * from './assembly';
export * from './compress';
export * from './minimum-degree';
export * from './multifrontal';
export * from './products';
export * from './substitution';
export { findSupernodes, layOutSupernodes, listRows, mapEntries } from './supernodes';
export * from './symbolic';
