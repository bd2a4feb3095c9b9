import type { Command } from 'commander';
import { formatShape } from '../common/arrays.js';
import type { Entry } from '../io/entry.js';
import type { ReadOptions } from '../io/read-arrays.js';
import { readEntries } from './files.js';
import { describedScans } from './scan-formats.js';
import { print, printable, printJson } from './terminal.js';
import { readingOptions, readOptionsIn } from './values.js';

interface Statistics {
  min: number | null;
  max: number | null;
  sum: number;
  nonFinite: number;
}

type Summary = {
  name: string;
  kind: Entry['kind'];
  shape?: number[];
  text?: string;
  reason?: string;
  nonzeros?: number;
  imaginary?: Statistics;
} & Partial<Statistics>;

/** Of the finite entries. */
function statisticsOf(values: Float64Array): Statistics {
  let [min, max, sum, nonFinite] = [Infinity, -Infinity, 0, 0];
  for (const value of values) {
    if (Number.isFinite(value)) [min, max, sum] = [Math.min(min, value), Math.max(max, value), sum + value];
    else nonFinite++;
  }
  return min > max ? { min: null, max: null, sum, nonFinite } : { min, max, sum, nonFinite };
}

function summaryOf(name: string, entry: Entry): Summary {
  const { kind } = entry;
  if (kind === 'real') return { name, kind, shape: entry.shape, ...statisticsOf(entry.data) };
  if (kind === 'complex')
    return { name, kind, shape: entry.shape, ...statisticsOf(entry.re), imaginary: statisticsOf(entry.im) };
  if (kind === 'sparse')
    return {
      name,
      kind,
      shape: [entry.rows, entry.columns],
      nonzeros: entry.values.length,
      ...statisticsOf(entry.values),
    };
  return { name, ...entry };
}

function describeValues({ min, max, sum, nonFinite }: Partial<Statistics>): string {
  const show = (value: unknown): number => Number(Number(value).toPrecision(10));
  const finite =
    min === null
      ? []
      : [min === max && sum === min ? `${show(min)}` : `${show(min)} to ${show(max)}, sum ${show(sum)}`];
  return [...finite, ...(nonFinite ? [`${nonFinite} not finite`] : [])].join(', ') || 'empty';
}

function describeContent(summary: Summary): string {
  const { text, reason, nonzeros, imaginary } = summary;
  if (text !== undefined) return `'${text.length > 60 ? `${text.slice(0, 60)}…` : text}'`;
  if (imaginary) return `re ${describeValues(summary)}; im ${describeValues(imaginary)}`;
  return reason ?? `${nonzeros === undefined ? '' : `${nonzeros} nonzeros, `}${describeValues(summary)}`;
}

async function inspect(path: string, flags: ReadOptions & { json?: boolean }): Promise<void> {
  const entries = await readEntries(path, readOptionsIn(flags));
  const summaries = Object.entries(entries).map(([name, entry]) => summaryOf(name, entry));
  const scan = describedScans(entries).at(0)?.format;
  if (flags.json) {
    printJson({ file: path, scan, entries: summaries });
    return;
  }
  const rows = summaries.map((summary) =>
    [
      summary.name,
      summary.kind,
      summary.shape ? formatShape(summary.shape) : '',
      describeContent(summary),
    ].map(printable),
  );
  const widths = [0, 1, 2].map((column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  for (const row of rows) print(row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  '));
  if (rows.length === 0) print('The file holds no arrays.');
  if (scan) print(`\nThis is a ${scan} scan: wellposed reconstruct needs no geometry flags for it.`);
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('List the arrays in a file, with their shapes and ranges.')
    .argument('<file>', 'NPY, NPZ, MAT, HDF5, TIFF, PNG or CSV')
    .option('--json', 'print the list as JSON')
    .action(inspect);
  for (const option of readingOptions()) command.addOption(option);
}
