export * from './modes';
export * from './spans';
