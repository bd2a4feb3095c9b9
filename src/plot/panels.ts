import { checkFields, checkInteger } from '../common/checks.js';
import { unexpected } from '../common/errors.js';
import { sumOf } from '../numerics/lists.js';
import { checkFigure } from './check-figure.js';
import type { Figure, Mark } from './figure.js';
import type { PanelOptions } from './types.js';

/** Several figures as one, row by row. */
export function plotPanels(figures: readonly Figure[], options: PanelOptions = {}): Figure {
  if (!Array.isArray(figures) || figures.length === 0)
    throw unexpected('figures', figures, 'a list of at least one figure');
  const panels = Array.from(figures, (figure, index) => checkFigure(`figures[${index}]`, figure));
  const { columns = panels.length <= 3 ? panels.length : Math.ceil(Math.sqrt(panels.length)) } = checkFields(
    'options',
    options,
    ['columns'],
  );
  checkInteger('options.columns', columns, 1);
  const [widths, heights]: number[][] = [[], []];
  const cellOf = (index: number): number[] => [Math.floor(index / columns), index % columns];
  panels.forEach(({ width, height }, index) => {
    const [row, column] = cellOf(index);
    widths[column] = Math.max(widths[column] ?? 0, width);
    heights[row] = Math.max(heights[row] ?? 0, height);
  });
  const marks = panels.map((panel, index): Mark => {
    const [row, column] = cellOf(index);
    const offset: [number, number] = [sumOf(widths.slice(0, column)), sumOf(heights.slice(0, row))];
    return { kind: 'group', marks: panel.marks, offset };
  });
  const title = [...new Set(panels.map((panel) => panel.title))].join('; ');
  return { version: 1, width: sumOf(widths), height: sumOf(heights), title, marks };
}
