export type * from './figure.js';
export { plotPanels } from './panels.js';
