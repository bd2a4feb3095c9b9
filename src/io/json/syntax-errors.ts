// Where a JSON text goes wrong, and what its author probably meant.
import { describe, type WellposedError } from '../../common/errors.js';
import { errorAt } from '../text/position.js';

/** What the parser was looking for. A separator is a comma or the closing bracket. */
type Wanted = 'a value' | 'a key' | "':'" | "',' or ']'" | "',' or '}'" | 'the end of the text';

export const SMART_QUOTE = /[‘’‚“”„«»]/;
const DECIMAL_COMMA = 'write the number with a decimal point, not a comma';

function mendOfValue(before: string, word: string): string | undefined {
  if (/^(true|false|null|none|undefined)$/i.test(word)) return 'write true, false or null, in lower case';
  if (/^[-+]?(nan|inf|infinity)$/i.test(word)) return 'write NaN, Infinity or -Infinity';
  if (/^[\u2212\u2010-\u2014]/.test(word)) return "write the minus sign as '-'";
  if (/^-?0\d/.test(word)) return /\d,$/.test(before) ? DECIMAL_COMMA : 'remove the leading zero';
  if (/^[-+.\d]/.test(word))
    return 'write a number like -0.5 or 1.5e-3, with no unit, or text in double quotes';
  if (word === ',') return 'remove the extra comma, or put a value before it';
  return /^\p{L}/u.test(word) ? 'put text in double quotes' : undefined;
}

function mendOf(wanted: Wanted, before: string, word: string): string | undefined {
  if (word.startsWith("'")) return 'use double quotes, not single quotes';
  if (SMART_QUOTE.test(word[0])) return 'replace the smart quotes with straight double quotes (")';
  if (word.startsWith('```')) return 'remove the Markdown fence';
  if (word.startsWith('#')) return 'start a comment with //';
  if (wanted === 'a value') return mendOfValue(before, word);
  if (wanted === 'a key') {
    if (/^\d/.test(word) && /\d,$/.test(before)) return DECIMAL_COMMA;
    if (word === ',') return 'remove the extra comma';
    return /^[\p{L}\d_$]/u.test(word) ? 'put the key in double quotes' : undefined;
  }
  if (wanted === "':'") return 'put a colon between the key and its value';
  if (wanted === 'the end of the text') return 'a file holds one value, so check that the brackets match';
  if (word === ';') return 'separate values with commas, and write numbers with a decimal point';
  if (word === ']' || word === '}') return 'check that the brackets match';
  if (word === ':') return 'check that the brackets and quotes before it match';
  if (before.endsWith('"') && /^\p{L}/u.test(word)) return 'write a quote inside text as \\"';
  return /^["{[\d-]|^(true|false|null)/.test(word) ? 'a comma is missing before it' : undefined;
}

export function syntaxError(text: string, position: number, wanted: Wanted): WellposedError {
  if (position >= text.length)
    return errorAt(
      text,
      position,
      `the text ends where ${wanted} should be; is the file empty or truncated?`,
    );
  const [word] = /^("[^"\r\n]*"?|[^\s,:;[\]{}"]+|[^])/.exec(text.slice(position, position + 60)) as string[];
  const mend = mendOf(wanted, text.slice(Math.max(0, position - 2), position), word);
  return errorAt(
    text,
    position,
    `found ${describe(word)} where ${wanted} should be${mend ? `; ${mend}` : ''}`,
  );
}
