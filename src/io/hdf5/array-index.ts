// The fixed and extensible arrays that list chunks in files saved with libver='latest'.
import type { Cursor } from '../binary/cursor.js';
import { damaged } from '../failures.js';
import { type Hdf5File, UNDEFINED } from './file.js';

const CHECKSUM_BYTES = 4;

/** Receives each stored record with its position in the array. */
type RecordVisitor = (record: Cursor, position: number) => void;

/** Records from position `first` on, which are split into pages when there are more than `pageLength`. */
interface Block {
  recordSize: number;
  first: number;
  count: number;
  pageLength: number;
  isPageWritten: (page: number) => boolean;
}

const hasBit = (bitmap: Uint8Array, bit: number): boolean => (bitmap[bit >> 3] & (0x80 >> (bit & 7))) !== 0;

function visitRecords(
  cursor: Cursor,
  recordSize: number,
  first: number,
  count: number,
  visit: RecordVisitor,
): void {
  for (let index = 0; index < count; index++) visit(cursor.over(cursor.take(recordSize)), first + index);
}

function visitBlock(cursor: Cursor, block: Block, visit: RecordVisitor): void {
  const { recordSize, first, count, pageLength } = block;
  if (count <= pageLength) return visitRecords(cursor, recordSize, first, count, visit);
  cursor.skip(CHECKSUM_BYTES);
  for (let page = 0; page * pageLength < count; page++) {
    const length = Math.min(pageLength, count - page * pageLength);
    const records = cursor.over(cursor.take(length * recordSize + CHECKSUM_BYTES));
    if (block.isPageWritten(page))
      visitRecords(records, recordSize, first + page * pageLength, length, visit);
  }
}

function pageLengthOf(file: Hdf5File, bits: number): number {
  if (bits > 30) throw damaged(file.format, `a chunk index has pages of 2^${bits} records`);
  return 1 << bits;
}

export function visitFixedArray(file: Hdf5File, address: number, visit: RecordVisitor): void {
  const header = file.at(address).expect('FAHD').skip(2);
  const [recordSize, pageBits] = header.take(2);
  const count = file.length(header);
  const blockAddress = file.address(header);
  if (blockAddress === UNDEFINED) return;
  const block = file
    .at(blockAddress)
    .expect('FADB')
    .skip(2 + file.addressSize);
  const pageLength = pageLengthOf(file, pageBits);
  const bitmap = block.take(count > pageLength ? Math.ceil(count / pageLength / 8) : 0);
  const isPageWritten = (page: number): boolean => hasBit(bitmap, page);
  visitBlock(block, { recordSize, first: 0, count, pageLength, isPageWritten }, visit);
}

/**
 * The first records are in the index block. Then come levels of data blocks, whose length and number double in
 * turn. The index block points to the data blocks of the low levels, and to a secondary block for each other level.
 */
export function visitExtensibleArray(file: Hdf5File, address: number, visit: RecordVisitor): void {
  const header = file.at(address).expect('EAHD').skip(2);
  const [recordSize, positionBits, inlineCount, firstLength, minPointers, pageBits] = header.take(6);
  const total = header.unsignedList(6, file.lengthSize)[4];
  const indexAddress = file.address(header);
  if (indexAddress === UNDEFINED) return;
  const pageLength = pageLengthOf(file, pageBits);
  const enter = file.walker();
  const open = (at: number, signature: string): Cursor =>
    enter(at)
      .expect(signature)
      .skip(2 + file.addressSize + Math.ceil(positionBits / 8));
  const index = enter(indexAddress)
    .expect('EAIB')
    .skip(2 + file.addressSize);
  visitRecords(index, recordSize, 0, inlineCount, visit);

  for (let level = 0, start = inlineCount; start < total && level < positionBits; level++) {
    const blockCount = 1 << (level >> 1);
    const count = firstLength * (1 << ((level + 1) >> 1));
    const first = start;
    start += blockCount * count;
    const pageCount = count > pageLength ? count / pageLength : 0;
    let pointers = index;
    let bitmap: Uint8Array | undefined;
    if (blockCount >= minPointers) {
      const secondary = file.address(index);
      if (secondary === UNDEFINED) continue;
      pointers = open(secondary, 'EASB');
      bitmap = pointers.take(blockCount * Math.ceil(pageCount / 8));
    }
    for (let block = 0; block < blockCount; block++) {
      const at = file.address(pointers);
      if (at === UNDEFINED) continue;
      const isPageWritten = (page: number): boolean => !bitmap || hasBit(bitmap, block * pageCount + page);
      visitBlock(
        open(at, 'EADB'),
        { recordSize, first: first + block * count, count, pageLength, isPageWritten },
        visit,
      );
    }
  }
}
