// A PNG file is a signature and then chunks: a length, a four-letter type, content and a checksum.
import { concatenate, viewOf } from '../binary/bytes.js';
import { crc32 } from '../binary/checksums.js';
import { Cursor } from '../binary/cursor.js';
import { latin1Bytes } from '../binary/strings.js';
import { damaged } from '../failures.js';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

export interface Chunk {
  type: string;
  content: Uint8Array;
}

export function readChunks(bytes: Uint8Array): Chunk[] {
  const file = new Cursor(bytes, 'PNG', false).expect(PNG_SIGNATURE);
  const chunks: Chunk[] = [];
  while (chunks.at(-1)?.type !== 'IEND') {
    const checked = file.take(4 + file.unsigned(4));
    const type = file.over(checked).text(4);
    if (file.unsigned(4) !== crc32(checked)) throw damaged('PNG', `its ${type} chunk fails its checksum`);
    chunks.push({ type, content: checked.subarray(4) });
  }
  return chunks;
}

function frame({ type, content }: Chunk): Uint8Array {
  const bytes = concatenate([new Uint8Array(4), latin1Bytes(type), content, new Uint8Array(4)]);
  viewOf(bytes).setUint32(0, content.length);
  viewOf(bytes).setUint32(bytes.length - 4, crc32(bytes.subarray(4, -4)));
  return bytes;
}

export const writeChunks = (chunks: Chunk[]): Uint8Array<ArrayBuffer> =>
  concatenate([latin1Bytes(PNG_SIGNATURE), ...chunks.map(frame)]);
