export * from './bessel-zero-one';
export * from './entries';
