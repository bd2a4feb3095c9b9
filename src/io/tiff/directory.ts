// The chain of directories in a TIFF or BigTIFF file: one a page, each a table of tagged fields.
import { Cursor } from '../binary/cursor.js';
import { damaged, truncated } from '../failures.js';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  sampleFormat: 339,
};
type TagName = keyof typeof TAG;

/** The bytes of one value, by the number of its type. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const BIG_TIFF = 43;

export class Directory {
  readonly file: Cursor;
  readonly #fields = new Map<number, { size: number; bytes: Uint8Array }>();

  /** Leaves the cursor on the offset of the next directory. */
  constructor(cursor: Cursor, offsetSize: number) {
    this.file = cursor.at(0);
    for (let left = cursor.unsigned(offsetSize === 8 ? 8 : 2); left > 0; left--) {
      const [tag, type] = cursor.unsignedList(2, 2);
      const size = TYPE_SIZES[type] ?? 0;
      const length = size * cursor.unsigned(offsetSize);
      const slot = cursor.over(cursor.take(offsetSize));
      // Unused fields are taken too, so that a cut in any of them is noticed.
      const bytes = (length <= offsetSize ? slot : cursor.at(slot.unsigned(offsetSize))).take(length);
      if (length > 0) this.#fields.set(tag, { size, bytes });
    }
  }

  list(name: TagName): number[] | undefined {
    const field = this.#fields.get(TAG[name]);
    return field && this.file.over(field.bytes).unsignedList(field.bytes.length / field.size, field.size);
  }

  /** A field without a `fallback` is required. */
  number(name: TagName, fallback?: number): number {
    const value = this.list(name)?.[0] ?? fallback;
    if (value === undefined) throw damaged('TIFF', `a page does not give its ${name}`);
    return value;
  }

  bytes(name: TagName): Uint8Array {
    return this.#fields.get(TAG[name])?.bytes ?? new Uint8Array(0);
  }
}

export function readDirectories(bytes: Uint8Array): Directory[] {
  let cursor = new Cursor(bytes, 'TIFF', bytes[0] === 'I'.charCodeAt(0), 2);
  const offsetSize = cursor.unsigned(2) === BIG_TIFF ? 8 : 4;
  cursor.skip(offsetSize - 4);
  const directories = new Map<number, Directory>();
  let tableBytes = 0;
  for (let offset = cursor.unsigned(offsetSize); offset !== 0; offset = cursor.unsigned(offsetSize)) {
    if (directories.has(offset)) throw damaged('TIFF', 'its pages form a loop');
    cursor = cursor.at(offset);
    const directory = new Directory(cursor, offsetSize);
    directories.set(offset, directory);
    // Pages that shared their tables would take time out of all proportion to the file.
    tableBytes +=
      cursor.position -
      offset +
      (directory.bytes('stripOffsets').length + directory.bytes('tileOffsets').length) / 2;
    if (tableBytes > bytes.length) throw damaged('TIFF', 'the directories of its pages overlap');
  }
  if (directories.size === 0) throw truncated('TIFF', 'no page follows its header');
  return [...directories.values()];
}
