export { randomSeed } from './generator';
export * from './variates';
