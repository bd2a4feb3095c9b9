export * from './arithmetic';
export * from './reductions';
