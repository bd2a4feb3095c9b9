// Writes PNG files: a signature and then chunks, each a length, a four-letter type, content and a checksum.
import { zlibSync } from 'fflate';
import { crc32 } from './crc32.js';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

export interface Chunk {
  type: string;
  content: Uint8Array;
}

/** Rows from the top down, big-endian: grey, or red, green, blue and perhaps opacity. */
export interface Pixels {
  rows: number;
  columns: number;
  channels: 1 | 3 | 4;
  depth: 8 | 16;
  bytes: Uint8Array;
}

const FILTER_ABOVE = 2;
const COLOR_TYPES = { 1: 0, 3: 2, 4: 6 };

const codesOf = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

export function writeChunks(chunks: Chunk[]): Uint8Array<ArrayBuffer> {
  let position = PNG_SIGNATURE.length;
  const file = new Uint8Array(chunks.reduce((length, { content }) => length + 12 + content.length, position));
  const view = new DataView(file.buffer);
  file.set(codesOf(PNG_SIGNATURE));
  for (const { type, content } of chunks) {
    const end = position + 8 + content.length;
    view.setUint32(position, content.length);
    file.set(codesOf(type), position + 4);
    file.set(content, position + 8);
    view.setUint32(end, crc32(file.subarray(position + 4, end)));
    position = end + 4;
  }
  return file;
}

export function encodePng({ rows, columns, channels, depth, bytes }: Pixels): Uint8Array<ArrayBuffer> {
  const width = (columns * channels * depth) / 8;
  const lines = new Uint8Array(rows * (1 + width));
  // Differences from the row above compress better.
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    lines[to++] = FILTER_ABOVE;
    for (const end = from + width; from < end; from++)
      lines[to++] = bytes[from] - (row > 0 ? bytes[from - width] : 0);
  }
  const header = new Uint8Array(13);
  new DataView(header.buffer).setUint32(0, columns);
  new DataView(header.buffer).setUint32(4, rows);
  header.set([depth, COLOR_TYPES[channels]], 8);
  return writeChunks([
    { type: 'IHDR', content: header },
    { type: 'IDAT', content: zlibSync(lines) },
    { type: 'IEND', content: new Uint8Array(0) },
  ]);
}
