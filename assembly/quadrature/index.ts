export * from './gauss-legendre';
