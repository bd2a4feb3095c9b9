export * from './entries';
export * from './scalar';
