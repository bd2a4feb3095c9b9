// Bytes to text, in the encodings that editors and spreadsheets save.
import { toBytes } from '../binary/bytes.js';
import { viewNumbers } from '../binary/numbers.js';
import { fromCodes, latin1 } from '../binary/strings.js';
import { foreign, truncated } from '../failures.js';
import { checkTextSize } from '../limits.js';
import { errorAt } from './position.js';

/** A file's bytes, or text that is already decoded. */
export type TextInput = string | ArrayBufferView | ArrayBufferLike;

export const toTextInput = (content: unknown): string | Uint8Array =>
  typeof content === 'string' ? content : toBytes(content);

/** Where Windows-1252 differs from Latin-1. Runtimes disagree on TextDecoder's table, or lack it. */
const WINDOWS_FROM_128 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';
/** Below this length a binary file may be a header cut short. */
const SHORTEST_HEADER = 20;
// eslint-disable-next-line no-control-regex -- control characters are what tells binary data from text
const BINARY = /[\0-\x08\x0e-\x1f]/;
const PIECE = 65536;
const DOS_END_MARK = '\x1a';

/** UTF-16 or UTF-32, by the byte-order mark or else by the zero bytes that digits and line ends leave. */
function wideEncoding(bytes: Uint8Array): { size: number; littleEndian: boolean } | undefined {
  const start = latin1(bytes.subarray(0, 4));
  if (start === '\xff\xfe\0\0' || start === '\0\0\xfe\xff') return { size: 4, littleEndian: bytes[0] !== 0 };
  if (/^(\xff\xfe|\xfe\xff)/.test(start)) return { size: 2, littleEndian: bytes[0] === 0xff };
  const sample = bytes.subarray(0, 4096);
  const [even, odd] = [0, 1].map(
    (parity) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length,
  );
  const isWide =
    sample.length >= 4 && Math.max(even, odd) > sample.length / 4 && Math.min(even, odd) < sample.length / 16;
  return isWide ? { size: 2, littleEndian: odd > even } : undefined;
}

/** A replacement lists all its matches first, and too many of them end the process. */
function inPieces(length: number, convert: (from: number, to: number) => string): string {
  return Array.from({ length: Math.ceil(length / PIECE) }, (_, piece) =>
    convert(piece * PIECE, (piece + 1) * PIECE),
  ).join('');
}

function decodeNarrow(whole: Uint8Array): string {
  // Binary data is refused by its start, so the rest need not be decoded.
  const bytes =
    whole.length > PIECE && BINARY.test(latin1(whole.subarray(0, PIECE)))
      ? whole.subarray(0, PIECE + 1)
      : whole;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Digits and delimiters are the same in all code pages, so a wrong guess affects only the labels.
    const start = latin1(bytes.subarray(0, 3)) === '\xef\xbb\xbf' ? 3 : 0;
    return inPieces(bytes.length - start, (from, to) =>
      latin1(bytes.subarray(start + from, start + to)).replace(
        /[\x80-\x9f]/g,
        (character) => WINDOWS_FROM_128[character.charCodeAt(0) - 128],
      ),
    );
  }
}

/** The characters as they were saved. Binary data is refused. */
export function decodeCharacters(bytes: string | Uint8Array, expected?: string): string {
  checkTextSize(bytes.length);
  if (typeof bytes === 'string') return bytes;
  const wide = wideEncoding(bytes);
  let text = wide ? fromCodes(viewNumbers(bytes, { kind: 'unsigned', ...wide })) : decodeNarrow(bytes);
  if (text.endsWith(DOS_END_MARK)) text = text.slice(0, -1);
  const control = text.search(BINARY);
  // Text with a stray control character, such as a terminal's colour code, has whole lines before it.
  if (
    control >= 0 &&
    text.lastIndexOf('\n', control) >= SHORTEST_HEADER &&
    !/[^\s -~]{3}/.test(text.slice(0, control))
  ) {
    const code = text.charCodeAt(control).toString(16).padStart(4, '0');
    throw errorAt(
      text,
      control,
      `the control character U+${code.toUpperCase()} is not text; remove it, unless the file is binary`,
    );
  }
  if (control >= 0) {
    throw foreign(
      bytes.length < SHORTEST_HEADER ? 'truncated or of an unknown format' : 'of an unknown binary format',
      undefined,
      expected,
    );
  }
  if (wide && bytes.length % wide.size !== 0)
    throw truncated(`UTF-${8 * wide.size} text`, 'it ends inside a character');
  return text;
}

/** The text without byte-order marks, with `\n` for every line end. */
export function decodeText(content: string | Uint8Array, expected?: string): string {
  const text = decodeCharacters(content, expected);
  if (!/[\ufeff\r\x85\u2028\u2029]/.test(text)) return text;
  // A piece does not end inside a line end.
  const edge = (at: number): number =>
    at + (text[at - 1] === '\r' ? (/^\r?\n/.exec(text.slice(at, at + 2))?.[0].length ?? 0) : 0);
  return inPieces(text.length, (from, to) =>
    text
      .slice(edge(from), edge(to))
      .split(/\r{1,2}\n|[\r\x85\u2028\u2029]/)
      .join('\n')
      .split('\ufeff')
      .join(''),
  );
}
