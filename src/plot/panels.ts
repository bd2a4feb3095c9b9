import { checkFields, checkInteger } from '../common/checks.js';
import { unexpected } from '../common/errors.js';
import type { Figure, Mark } from './figure.js';

export interface PanelOptions {
  /** By default up to three figures make one row, and more make a grid. */
  columns?: number;
}

/** Several figures as one, row by row. */
export function plotPanels(figures: readonly Figure[], options: PanelOptions = {}): Figure {
  if (!Array.isArray(figures) || figures.length === 0)
    throw unexpected('figures', figures, 'a list of figures');
  const { columns = figures.length } = checkFields('options', options, ['columns']);
  checkInteger('options.columns', columns, 1);
  const marks: Mark[] = [];
  let [width, height] = [0, 0];
  for (let first = 0; first < figures.length; first += columns) {
    let [left, bottom] = [0, height];
    for (const figure of figures.slice(first, first + columns)) {
      marks.push({ kind: 'group', marks: figure.marks, offset: [left, height] });
      [left, bottom] = [left + figure.width, Math.max(bottom, height + figure.height)];
    }
    [width, height] = [Math.max(width, left), bottom];
  }
  return { version: 1, width, height, title: figures.map(({ title }) => title).join('; '), marks };
}
