// Parsers for the values of flags.
import { InvalidArgumentError, Option } from 'commander';
import { type ReadOptions, TABLE_OPTIONS } from '../io/text/options.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const BYTES_IN = { '': 1, k: 0x400, m: 0x100000, g: 0x40000000 };

/** The number that a word spells, if it spells one. */
export function numberIn(word: string): number | undefined {
  const plain = word.trim().replace('−', '-');
  return NUMBER.test(plain) ? Number(plain) : undefined;
}

/** A parser of a number or one of the given words. */
export function numberOr<Word extends string>(...words: Word[]): (text: string) => number | Word {
  return (text) => {
    const value = words.find((word) => word === text) ?? numberIn(text);
    if (value !== undefined) return value;
    throw new InvalidArgumentError(
      `Expected ${['a number with a decimal point', ...words.map((word) => `'${word}'`)].join(' or ')}.`,
    );
  };
}

export const toNumber = numberOr<never>();

export function toPositive(text: string): number {
  const value = toNumber(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('Expected a number above 0.');
}

export function toWhole(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number, 0 or more.');
}

export const toPositiveWhole = (text: string): number => toPositive(String(toWhole(text)));

export const toWholeList = (text: string): number[] => text.split(',').map(toWhole);

export function toBytes(text: string): number {
  const [, amount, prefix] = /^([\d.]+) ?([kmg]?)(?:i?b)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Expected a size such as 512M or 2G.');
  return toPositive(amount) * BYTES_IN[prefix.toLowerCase() as keyof typeof BYTES_IN];
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** The flags of `ReadOptions`, which settle what a text table leaves ambiguous. */
export function readingOptions(): Option[] {
  return [
    new Option('--delimiter <character>', "between the cells of a text table; 'tab' for a tab").argParser(
      (text) => (text === 'tab' ? '\t' : text),
    ),
    new Option('--decimal <mark>', 'the decimal mark of a text table').choices(['.', ',']),
    new Option('--skip-lines <count>', 'lines before the data of a text table').argParser(toWhole),
    new Option('--header-line <line>', 'the line that names the columns, from 1').argParser(toPositiveWhole),
    new Option('--last-line <line>', 'the last line of data, from 1').argParser(toPositiveWhole),
    new Option('--missing <mark>', 'a further mark of a missing reading; may be repeated').argParser(
      (text, earlier: (string | number)[] = []) => [...earlier, numberIn(text) ?? text],
    ),
    new Option('--skip-columns <list>', 'columns of a text table to leave out, from 0').argParser(
      toWholeList,
    ),
    new Option('--empty-rows <meaning>', 'what an empty line in a single column is').choices([
      'skip',
      'missing',
    ]),
  ].map((option) => option.helpGroup('Text tables:'));
}

export const readOptionsIn = (flags: ReadOptions): ReadOptions =>
  Object.fromEntries(
    Object.entries(flags).filter(([name]) => [...TABLE_OPTIONS, 'maxMemory'].includes(name)),
  );
