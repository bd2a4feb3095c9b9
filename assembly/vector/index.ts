export * from './arithmetic';
export * from './reductions';
export * from './transpose';
