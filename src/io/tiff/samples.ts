// How the samples of a page are encoded, and their decoding.
import { interleavePlanes } from '../binary/bytes.js';
import { isReadable, type NumberType, swapBytes, unpackBits, viewNumbers } from '../binary/numbers.js';
import { UnsupportedVariable } from '../failures.js';
import type { Directory } from './directory.js';

const KINDS: Record<number, NumberType['kind'] | undefined> = {
  1: 'unsigned',
  2: 'signed',
  3: 'float',
  4: 'unsigned',
};
const PREDICTOR = { none: 1, horizontal: 2, floatingPoint: 3 };
const YCBCR = 6;

interface Encoding {
  bits: number;
  type: NumberType;
  predictor: number;
}

export function readEncoding(directory: Directory): Encoding {
  const refuse = (found: string): UnsupportedVariable =>
    new UnsupportedVariable(
      `a TIFF with ${found} is not read; save it as 8-bit, 16-bit or float grey or RGB`,
    );
  const [depths, formats] = [directory.list('bitsPerSample') ?? [1], directory.list('sampleFormat') ?? [1]];
  if (new Set(depths).size > 1 || new Set(formats).size > 1) throw refuse('channels of different types');
  if (directory.number('photometric', 1) === YCBCR) throw refuse('YCbCr colours');
  if (directory.number('fillOrder', 1) !== 1) throw refuse('reversed bit order');
  const [bits, kind] = [depths[0], KINDS[formats[0]]];
  if (!kind) throw refuse(`sample format ${formats[0]}`);
  const type = { kind, size: bits / 8, littleEndian: directory.file.littleEndian };
  const isPacked = kind === 'unsigned' && bits > 0 && bits < 16;
  if (!isReadable(type) && !isPacked) throw refuse(`${bits}-bit ${kind} samples`);
  const predictor = directory.number('predictor', PREDICTOR.none);
  if (predictor !== PREDICTOR.none && (!isReadable(type) || !Object.values(PREDICTOR).includes(predictor))) {
    throw refuse(`predictor ${predictor} on ${bits}-bit samples`);
  }
  return { bits, type, predictor };
}

/** Adds to each little-endian integer of `size` bytes the one `step` bytes before it, wrapping around. */
function accumulate(row: Uint8Array, size: number, step: number): void {
  for (let start = step; start < row.length; start += size) {
    for (let index = start, sum = 0; index < start + size; index++) {
      sum = (sum >> 8) + row[index] + row[index - step];
      row[index] = sum;
    }
  }
}

/** The samples of `rows` rows of pixels with `channels` samples each. Changes `bytes`. */
export function decodeSamples(
  bytes: Uint8Array,
  { bits, type, predictor }: Encoding,
  rows: number,
  columns: number,
  channels: number,
): ArrayLike<number> {
  if (!isReadable(type)) return unpackBits(bytes, bits, rows, columns * channels);
  if (predictor === PREDICTOR.none) return viewNumbers(bytes, type);
  const { size } = type;
  const isHorizontal = predictor === PREDICTOR.horizontal;
  const result = isHorizontal && !type.littleEndian ? swapBytes(bytes, size) : bytes;
  const rowBytes = columns * channels * size;
  for (let start = 0; start < result.length; start += rowBytes) {
    const row = result.subarray(start, start + rowBytes);
    if (isHorizontal) accumulate(row, size, channels * size);
    else {
      // The row holds differences of bytes, in planes from the most significant byte down.
      accumulate(row, 1, channels);
      interleavePlanes(row.slice(), size, row);
    }
  }
  return viewNumbers(result, { ...type, littleEndian: isHorizontal });
}
