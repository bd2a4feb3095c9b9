export * from './history';
export * from './modes';
