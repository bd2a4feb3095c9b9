// The lossless compression schemes of TIFF.
import { inflateZlib, MAX_DEFLATE_RATIO } from '../binary/inflate.js';
import { damaged, UnsupportedVariable } from '../failures.js';

interface Codec {
  /** The most that one stored byte expands to. */
  maxRatio: number;
  /** Up to `size` bytes, which the caller may change. */
  expand(stored: Uint8Array, size: number): Uint8Array;
}

const LZW_CLEAR = 256;
const LZW_END = 257;
const LZW_CODES = 4096;

/** Each code stands for a stretch of the output so far, so the table holds only where each stretch is. */
function expandLzw(stored: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Uint32Array(LZW_CODES);
  const lengths = new Uint16Array(LZW_CODES);
  let nextCode = LZW_END + 1;
  let [written, previousLength, position, window, held] = [0, 0, 0, 0, 0];
  while (written < size) {
    const width = Math.min(12, 32 - Math.clz32(nextCode + 1));
    for (; held < width && position < stored.length; held += 8) window = (window << 8) | stored[position++];
    held -= width;
    const code = (window >>> held) & ((1 << width) - 1);
    if (held < 0 || code === LZW_END) break;
    if (code === LZW_CLEAR) {
      nextCode = LZW_END + 1;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && nextCode < LZW_CODES) {
      starts[nextCode] = written - previousLength;
      lengths[nextCode++] = previousLength + 1;
    }
    if (code >= nextCode) throw damaged('TIFF', 'its LZW data is invalid');
    previousLength = code < LZW_CLEAR ? 1 : Math.min(lengths[code], size - written);
    if (code < LZW_CLEAR) output[written++] = code;
    else
      for (let index = 0; index < previousLength; index++) output[written++] = output[starts[code] + index];
  }
  return output.subarray(0, written);
}

function expandPackBits(stored: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let written = 0;
  for (let position = 0; position + 1 < stored.length && written < size;) {
    const control = stored[position++];
    if (control < 128) {
      const literal = stored.subarray(position, position + Math.min(control + 1, size - written));
      output.set(literal, written);
      written += literal.length;
      position += literal.length;
    } else if (control > 128) {
      output.fill(stored[position++], written, written + 257 - control);
      written += 257 - control;
    }
  }
  return output.subarray(0, written);
}

const UNREAD_NAMES: Record<number, string | undefined> = {
  2: 'CCITT',
  3: 'CCITT',
  4: 'CCITT',
  6: 'JPEG',
  7: 'JPEG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50000: 'Zstandard',
  50001: 'WebP',
};

export function codecFor(compression: number): Codec {
  if (compression === 1) return { maxRatio: 1, expand: (stored, size) => stored.slice(0, size) };
  if (compression === 5) return { maxRatio: LZW_CODES, expand: expandLzw };
  if (compression === 32773) return { maxRatio: 64, expand: expandPackBits };
  if (compression === 8 || compression === 32946) {
    return { maxRatio: MAX_DEFLATE_RATIO, expand: (stored, size) => inflateZlib('TIFF', stored, size) };
  }
  throw new UnsupportedVariable(
    `TIFF compression ${UNREAD_NAMES[compression] ?? compression} is not read; save it with LZW, deflate or none`,
  );
}
