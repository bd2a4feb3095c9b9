export * from './assembly';
export * from './minimum-degree';
export * from './multifrontal';
export * from './products';
export * from './substitution';
export * from './supernodes';
export * from './symbolic';
