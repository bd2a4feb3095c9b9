export * from './scalar';
