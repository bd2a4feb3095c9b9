export * from './clouds';
export * from './segments';
