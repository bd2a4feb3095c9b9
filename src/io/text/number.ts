// The spellings of a number in a cell.
import type { DecimalMark } from './options.js';

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const MISSING = /^([-+]?nan|na|#?n\/a|<na>|null|none|)$/i;
const INFINITE = /^[-+]?(inf|infinity|∞)$/i;
/** The minus sign, and the dashes that word processors put in its place. */
const MINUS = /[\u2212\u2010-\u2013\ufe63\uff0d]/g;
/** The full-width ASCII of East Asian keyboards. Normalising any more would turn 10² into 102. */
const FULL_WIDTH = /[\uff01-\uff5e]+/g;

export const narrow = (text: string): string => text.replace(FULL_WIDTH, (run) => run.normalize('NFKC'));

/** Digits may be grouped in threes by the other mark, an apostrophe or a space. */
const GROUPED: Record<DecimalMark, RegExp> = {
  '.': /^[-+]?([1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?|\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i,
  ',': /^[-+]?([1-9]\d{0,2}([.'’\s]\d{3})+(,\d+)?|\d+(,\d+)?|,\d+)([ed][-+]?\d+)?$/i,
};

/** The value of a trimmed cell: NaN if it is empty or marked missing, undefined if it is no number. */
export function parseNumber(cell: string, decimal: DecimalMark): number | undefined {
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  const text = narrow(cell.replace(MINUS, '-'));
  if (GROUPED[decimal].test(text)) {
    const ungrouped = text.replace(decimal === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
    return Number(ungrouped.replace(',', '.').replace(/d/i, 'e'));
  }
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return MISSING.test(text) ? NaN : undefined;
}

/** Whether a cell is empty, marked missing, or a number under either decimal mark. */
export const isValue = (cell: string): boolean =>
  (parseNumber(cell, '.') ?? parseNumber(cell, ',')) !== undefined;

export const isFilledValue = (cell: string): boolean => cell !== '' && isValue(cell);

export const isWord = (cell: string): boolean => !isValue(cell);
