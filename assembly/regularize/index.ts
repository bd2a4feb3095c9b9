export * from './bounds';
export * from './filters';
export * from './scaling';
