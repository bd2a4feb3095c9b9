export * from './matrix-vector';
