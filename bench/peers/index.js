export * as np from 'numpy-ts';
export { default as bessel } from 'bessel';
