// The legend lies below the axes, where it can hide nothing.
import type { Mark } from '../figure.js';
import { BAND_OPACITY, TICK_SIZE } from '../style.js';
import { shortened, widthOf } from '../text/text.js';
import { DASH, type Layer, LINE_WIDTH } from './layers.js';
import { ringOf, textAt } from './marks.js';

export const LEGEND_ROW = 17;
const [SWATCH, GAP, SPACING] = [20, 5, 14];
/** Kept free in the last row, to say how many entries did not fit. */
const REST_WIDTH = 100;

interface Entry {
  label: string;
  swatch: Mark[];
}

function swatchOf({ style, color, weight }: Layer): Mark[] {
  const line: Mark = { kind: 'path', runs: [[0, 0, SWATCH, 0]], stroke: color, width: weight ?? LINE_WIDTH };
  const dot: Mark = { kind: 'dots', centers: [SWATCH / 2, 0], radius: 2.3, fill: color };
  if (style === 'points') return [{ ...dot, centers: [SWATCH - 5, 0], radius: weight ?? dot.radius }];
  return style === 'line-points' ? [line, dot] : [style === 'dashed' ? { ...line, dash: [...DASH] } : line];
}

/** Layers with one label share an entry. */
function entriesOf(layers: Layer[]): Entry[] {
  const swatches = new Map<string, Mark[]>();
  for (const layer of layers) {
    const { label, band, bandLabel, color } = layer;
    const patch: Mark = {
      kind: 'path',
      runs: [ringOf([0, -5, SWATCH, 10])],
      fill: color,
      opacity: BAND_OPACITY,
    };
    if (label && !swatches.has(label))
      swatches.set(label, [...(band && !bandLabel ? [patch] : []), ...swatchOf(layer)]);
    if (band && bandLabel && !swatches.has(bandLabel)) swatches.set(bandLabel, [patch]);
  }
  return Array.from(swatches, ([label, swatch]) => ({ label, swatch }));
}

const widthOfEntry = ({ label }: Entry): number => SWATCH + GAP + widthOf(label, TICK_SIZE) + SPACING;
const widthOfRow = (row: Entry[]): number => row.reduce((sum, entry) => sum + widthOfEntry(entry), -SPACING);

export function legendRows(layers: Layer[], room: number, mostRows: number): Entry[][] {
  const rows: Entry[][] = [];
  for (const { label, swatch } of entriesOf(layers)) {
    const entry = { label: shortened(label, TICK_SIZE, room - SWATCH - GAP), swatch };
    const row = rows.at(-1);
    if (row && widthOfRow([...row, entry]) <= room) row.push(entry);
    else rows.push([entry]);
  }
  if (rows.length <= mostRows) return rows;
  const last = rows[mostRows - 1];
  let rest = rows.splice(mostRows).flat().length;
  for (; last.length > 0 && widthOfRow(last) > room - REST_WIDTH; rest++) last.pop();
  last.push({ label: `and ${rest} more`, swatch: [] });
  return rows;
}

/** Each row is centred on `middle`, as far as a figure of this `width` allows. */
export function legendMarks(rows: Entry[][], middle: number, top: number, width: number): Mark[] {
  return rows.flatMap((row, index) => {
    const length = widthOfRow(row);
    let left = Math.max(6, Math.min(middle - length / 2, width - 6 - length));
    return row.map((entry): Mark => {
      const offset: [number, number] = [Math.round(left), top + LEGEND_ROW * index + 8];
      left += widthOfEntry(entry);
      return {
        kind: 'group',
        offset,
        marks: [...entry.swatch, textAt(entry.label, SWATCH + GAP, 4, TICK_SIZE, 'start')],
      };
    });
  });
}
