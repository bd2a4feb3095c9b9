// What `{ "file": … }` stands for in a problem file.
import { checkBoolean, checkChoice, checkFields, isRecord } from '../../common/checks.js';
import { describe, invalidInput, unexpected, type Warning } from '../../common/errors.js';
import type { ShapedArray } from '../../common/shapes.js';
import { latin1 } from '../binary/strings.js';
import { detectFormat } from '../detect.js';
import type { Entry } from '../entry.js';
import { readMesh } from '../gmsh/read-mesh.js';
import { readJson } from '../json/read-json.js';
import { readSparse } from '../matrix-market/read-sparse.js';
import { readArrays } from '../read-arrays.js';
import { columnOf } from '../text/column-of.js';
import { type ReadOptions, TABLE_OPTIONS, type TableOptions } from '../text/options.js';
import { readTable } from '../text/read-table.js';

export interface Reference extends TableOptions {
  file: string;
  column?: string | number;
  columns?: readonly (string | number)[];
  variable?: string;
  transpose?: boolean;
}

const PICKERS = ['column', 'columns', 'variable'] as const;

export function checkReference(path: string, given: object): Reference {
  const reference = checkFields(path, given as Reference, [
    'file',
    ...PICKERS,
    'transpose',
    ...TABLE_OPTIONS,
  ]);
  const { file, columns, variable = '', transpose = false } = reference;
  if (typeof file !== 'string' || file === '') throw unexpected(`${path}.file`, file, "a file's name");
  if (typeof variable !== 'string') throw unexpected(`${path}.variable`, variable, 'a name');
  if (columns !== undefined && !(Array.isArray(columns) && columns.length > 0))
    throw unexpected(`${path}.columns`, columns, 'a list of headers, or of numbers from 0');
  checkBoolean(`${path}.transpose`, transpose);
  const pickers = PICKERS.filter((name) => reference[name] !== undefined);
  if (pickers.length > 1) throw invalidInput(`${path} has both ${pickers[0]} and ${pickers[1]}; give one`);
  return reference;
}

function transposed({ shape, data }: ShapedArray): ShapedArray {
  if (shape.length !== 2) throw invalidInput(`it has ${shape.length} axes; transpose takes a matrix`);
  const [rows, columns] = shape;
  const entry = (_: number, index: number): number =>
    data[(index % rows) * columns + Math.floor(index / rows)];
  return { shape: [columns, rows], data: new Float64Array(data.length).map(entry) };
}

function fromTable(
  bytes: Uint8Array,
  reference: Reference,
  options: ReadOptions,
  warnings: Warning[],
): unknown {
  const table = readTable(bytes, options);
  warnings.push(...table.warnings.filter(({ code }) => code === 'FOOTER'));
  const picked = (reference.columns ?? [reference.column as string | number]).map((column) => {
    const values = columnOf(table, column);
    const lines = table.lines.filter((_, row) => Number.isNaN(values[row]));
    if (lines.length > 0)
      warnings.push({
        code: 'MISSING_CELLS',
        message: `the column ${describe(column)} has no number at line ${lines[0]}${lines.length > 1 ? `, nor at ${lines.length - 1} more` : ''}`,
      });
    return values;
  });
  if (!reference.columns) return picked[0];
  const data = new Float64Array(picked.length * table.rows);
  picked.forEach((values, index) => data.set(values, index * table.rows));
  const rowEach = { shape: [picked.length, table.rows], data };
  return reference.transpose ? rowEach : transposed(rowEach);
}

function fromEntries(entries: Record<string, Entry>, { variable, transpose }: Reference): unknown {
  const names = Object.keys(entries);
  if (names.length === 0) throw invalidInput('it holds no arrays');
  const entry =
    entries[checkChoice('variable', variable ?? (names.length === 1 ? names[0] : undefined), names)];
  if (entry.kind === 'unsupported') throw invalidInput(`it cannot be read: ${entry.reason}`);
  if (transpose && entry.kind !== 'real')
    throw invalidInput(`it is ${entry.kind}; transpose takes a real matrix`);
  if (entry.kind === 'text') return entry.text;
  if (entry.kind === 'complex') return { shape: entry.shape, re: entry.re, im: entry.im };
  if (entry.kind === 'sparse') {
    const { rows, columns, rowStarts, columnIndices, values } = entry;
    return { rows, columns, rowStarts, columnIndices, values };
  }
  if (entry.data.length === 1) return entry.data[0];
  return transpose ? transposed(entry) : { shape: entry.shape, data: entry.data };
}

function fromJson(bytes: Uint8Array, variable: string | undefined): unknown {
  return (variable?.split('.') ?? []).reduce((value: unknown, key) => {
    if (!isRecord(value) && !Array.isArray(value)) throw invalidInput(`it has nothing at '${variable}'`);
    return (value as Record<string, unknown>)[checkChoice('a part of variable', key, Object.keys(value))];
  }, readJson(bytes));
}

/** The format is told from the content. */
export async function readReference(
  bytes: Uint8Array,
  reference: Reference,
  maxMemory: number,
  warnings: Warning[],
): Promise<unknown> {
  const settings = Object.entries(reference).filter(([key]) => TABLE_OPTIONS.includes(key));
  const options = { ...Object.fromEntries(settings), maxMemory };
  // Without byte-order marks and the zeros of UTF-16.
  const start = latin1(bytes.subarray(0, 4096))
    .replace(/[^\n -~]/g, '')
    .trimStart();
  const isPicked = reference.column !== undefined || reference.columns !== undefined;
  const [isMesh, isSparse] = [/^\s*\$MeshFormat/m.test(start), /^%%MatrixMarket/i.test(start)];
  const isJson = /\.jsonc?$/i.test(reference.file) || /^\{\s*"/.test(start);
  if ((isMesh || isSparse || isJson) && (isPicked || reference.transpose || (reference.variable && !isJson)))
    throw invalidInput(
      `it is no table or array; leave out ${isJson ? 'column, columns and transpose' : 'all but file'}`,
    );
  if (isMesh) return readMesh(bytes, { maxMemory });
  if (isSparse) return readSparse(bytes, { maxMemory });
  if (isJson) return fromJson(bytes, reference.variable);
  if (isPicked) return fromTable(bytes, reference, options, warnings);
  if (reference.variable !== undefined && detectFormat(bytes) === 'text')
    throw invalidInput('it is a table; name its column with column, not with variable');
  return fromEntries(await readArrays(bytes, options), reference);
}
