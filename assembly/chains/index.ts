export * from './record';
export * from './summary';
