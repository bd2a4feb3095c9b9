// The filters that chunks pass through on their way to the file.
import { interleavePlanes, padding, viewOf } from '../binary/bytes.js';
import { matchesFletcher32 } from '../binary/checksums.js';
import type { Cursor } from '../binary/cursor.js';
import { inflateZlib } from '../binary/inflate.js';
import { zeroTerminated } from '../binary/strings.js';
import { damaged, UnsupportedVariable } from '../failures.js';

const CHECKSUM_BYTES = 4;
const FIRST_PLUGIN_ID = 256;
const UNREAD_NAMES: Record<number, string | undefined> = { 4: 'szip', 5: 'nbit', 6: 'scaleoffset' };

/** Undoes one filter; the result may have at most `limit` bytes. */
export type Filter = (format: string, bytes: Uint8Array, limit: number) => Uint8Array;

function unshuffle(bytes: Uint8Array, elementSize: number): Uint8Array {
  // Bytes after the last whole element stay in place.
  const elements = bytes.slice();
  if (elementSize <= bytes.length) interleavePlanes(bytes, elementSize, elements);
  return elements;
}

const stripChecksum: Filter = (format, bytes) => {
  const data = bytes.subarray(0, -CHECKSUM_BYTES);
  if (bytes.length >= CHECKSUM_BYTES && matchesFletcher32(data, viewOf(bytes).getUint32(data.length, true)))
    return data;
  throw damaged(format, 'a chunk fails its Fletcher-32 checksum');
};

/** A control byte below 32 precedes literal bytes; any other starts the length and distance of a repeat. */
const expandLzf: Filter = (format, bytes, limit) => {
  const output = new Uint8Array(limit);
  let written = 0;
  for (let position = 0; position < bytes.length;) {
    const control = bytes[position++];
    const isLiteral = control < 32;
    const length = isLiteral
      ? control + 1
      : (control >> 5) + 2 + (control >> 5 === 7 ? bytes[position++] : 0);
    const source = isLiteral ? bytes : output;
    const start = isLiteral ? position : written - ((control & 31) << 8) - bytes[position] - 1;
    position += isLiteral ? length : 1;
    if (!(start >= 0 && position <= bytes.length && written + length <= limit)) {
      throw damaged(format, 'its LZF data is invalid');
    }
    for (let index = 0; index < length; index++) output[written++] = source[start + index];
  }
  return output.subarray(0, written);
};

function filterFor(id: number, name: string, parameters: number[]): Filter {
  if (id === 1) return inflateZlib;
  if (id === 2) return (_, bytes) => unshuffle(bytes, parameters[0]);
  if (id === 3) return stripChecksum;
  if (id === 32000) return expandLzf;
  throw new UnsupportedVariable(
    `the HDF5 filter '${UNREAD_NAMES[id] ?? (name || id)}' is not read; save with gzip, LZF or no compression`,
  );
}

export function readFilters(message: Cursor | undefined): Filter[] {
  if (!message) return [];
  const [version, count] = message.take(2);
  message.skip(version === 1 ? 6 : 0);
  return Array.from({ length: count }, () => {
    const id = message.unsigned(2);
    const nameLength = version === 1 || id >= FIRST_PLUGIN_ID ? message.unsigned(2) : 0;
    const parameterCount = message.skip(2).unsigned(2);
    const name = zeroTerminated(message.take(nameLength));
    const parameters = message.unsignedList(parameterCount, 4);
    message.skip(version === 1 ? padding(4 * parameterCount, 8) : 0);
    return filterFor(id, name, parameters);
  });
}

export function undoFilters(format: string, filters: Filter[], stored: Uint8Array, size: number): Uint8Array {
  const chunk = filters.reduceRight((bytes, undo) => undo(format, bytes, size + CHECKSUM_BYTES), stored);
  if (chunk.length !== size) throw damaged(format, `a chunk has ${chunk.length} bytes instead of ${size}`);
  return chunk;
}
