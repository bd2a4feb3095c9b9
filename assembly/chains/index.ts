export { recordDraw } from './record';
export * from './summary';
