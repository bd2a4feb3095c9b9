import { crc32 } from '../../common/crc32.js';
import { type Chunk, PNG_SIGNATURE } from '../../common/png.js';
import { Cursor } from '../binary/cursor.js';
import { damaged } from '../failures.js';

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
