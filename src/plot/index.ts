/**
 * Figures, as SVG or PNG.
 * @module wellposed/plot
 */
export { plotConvergence } from './convergence.js';
export { plotCurves } from './curves.js';
export { plotField } from './field.js';
export type { Figure } from './figure.js';
export { plotFit } from './fit.js';
export { plotImage } from './image.js';
export { plotPanels } from './panels.js';
export { plotGcv, plotLCurve } from './regularization.js';
export { toPng } from './render/png.js';
export { toSvg } from './render/svg.js';
export { plotResult } from './result.js';
export { plotShapes } from './shapes.js';
export type * from './types.js';
