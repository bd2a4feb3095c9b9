export * from './arithmetic';
export * from './order';
export * from './projected-step';
export * from './reductions';
export * from './transpose';
