export { hankel01Entries } from './bessel-zero-one';
export * from './entries';
