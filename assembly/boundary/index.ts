export * from './columns';
export * from './elements';
export * from './nystrom';
export * from './reciprocity';
