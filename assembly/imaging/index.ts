export * from './haar';
export * from './similarity';
export * from './total-variation';
export * from './undecimated-haar';
