export * from './history';
export * from './march';
export * from './series';
