// Writes a result in the format that a file's ending names.
import { writeCsv, writeJson, writeNpy, writeVtu } from '../io/index.js';
import { type Figure, toPng, toSvg } from '../plot/index.js';
import type { ResultFile } from '../solvers/problem-types.js';
import { columnsOf, type Sheet, tableOf } from './columns.js';
import { formatIn } from './files.js';

/** The sheet and the figure are made when a format asks for them. */
export interface Solved {
  file: ResultFile;
  sheet(): Sheet;
  figure(): Figure;
}

const encoded = (text: string): Uint8Array => new TextEncoder().encode(text);

const allColumns = ({ points, columns }: Sheet): Record<string, ArrayLike<number>> => ({
  ...(points && columnsOf(points)),
  ...columns,
});

function csvOf(sheet: Sheet): Uint8Array {
  const [{ images }, columns] = [sheet, allColumns(sheet)];
  if (images) return writeCsv(images[images.length >> 1]);
  const names = Object.keys(columns);
  const table = tableOf(Object.values(columns));
  return table.rows > 0 ? writeCsv(table, { names }) : encoded(`${names.join(',')}\n`);
}

function npyOf(sheet: Sheet): Uint8Array {
  const { images, shape, columns } = sheet;
  if (images) return writeNpy(images.length === 1 ? images[0] : images);
  if (shape) return writeNpy(Object.values(columns).map((data) => ({ shape, data })));
  return writeNpy(tableOf(Object.values(allColumns(sheet))));
}

function vtuOf({ points, mesh, images, shape, extent, columns }: Sheet): Uint8Array {
  if (images) return writeVtu({ image: images.length === 1 ? images[0] : images, extent });
  if (shape)
    return writeVtu({ image: { shape, data: Object.values(columns)[0] }, extent, cellData: columns });
  if (mesh) return writeVtu({ mesh, pointData: columns });
  return writeVtu({ points: points ?? tableOf(Object.values(columns).slice(0, 1)), pointData: columns });
}

const FORMATS = new Map<string, (solved: Solved) => Uint8Array>([
  ['.json', ({ file }) => encoded(writeJson(file))],
  ['.csv', ({ sheet }) => csvOf(sheet())],
  ['.npy', ({ sheet }) => npyOf(sheet())],
  ['.vtu', ({ sheet }) => vtuOf(sheet())],
  ['.svg', ({ figure }) => encoded(toSvg(figure()))],
  ['.png', ({ figure }) => toPng(figure())],
]);

export const resultFormatOf = (path: string): ((solved: Solved) => Uint8Array) => formatIn(FORMATS, path);
