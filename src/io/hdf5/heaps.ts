// The heaps that hold link names (local), links (fractal) and strings of variable length (global).
import { padding } from '../binary/bytes.js';
import type { Cursor } from '../binary/cursor.js';
import { zeroTerminated } from '../binary/strings.js';
import { damaged, UnsupportedVariable } from '../failures.js';
import type { Hdf5File } from './file.js';

/** Gives the string at an offset. */
export function openLocalHeap(file: Hdf5File, address: number): (offset: number) => string {
  const header = file.at(address).expect('HEAP').skip(4);
  const size = file.length(header);
  const bytes = file.at(file.address(header.skip(file.lengthSize))).take(size);
  return (offset) => zeroTerminated(bytes.subarray(offset));
}

/** The objects of one collection, by index. */
export function readGlobalHeap(file: Hdf5File, address: number): Map<number, Uint8Array> {
  const header = file.at(address).expect('GCOL').skip(4);
  const headerSize = 8 + file.lengthSize;
  const collection = header.over(header.take(file.length(header) - headerSize));
  const objects = new Map<number, Uint8Array>();
  while (collection.remaining >= headerSize) {
    const index = collection.unsigned(2);
    if (index === 0) break;
    const size = file.length(collection.skip(6));
    objects.set(index, collection.take(size));
    collection.skip(padding(size, 8));
  }
  return objects;
}

/** Gives a cursor on the object that a heap ID names. */
export function openFractalHeap(file: Hdf5File, address: number): (id: Cursor) => Cursor {
  const header = file.at(address).expect('FRHP').skip(3);
  const isFiltered = header.unsigned(2) > 0;
  const width = header.skip(5 + 10 * file.lengthSize + 2 * file.addressSize).unsigned(2);
  const [firstBlockSize, maxDirectSize] = header.unsignedList(2, file.lengthSize);
  const offsetSize = Math.ceil(header.unsigned(2) / 8);
  const root = file.address(header.skip(2));
  const isRootDirect = header.unsigned(2) === 0;
  if (width === 0 || firstBlockSize === 0) throw damaged(file.format, 'a heap has blocks of no size');

  return (id) => {
    if (isFiltered || id.unsigned(1) !== 0) {
      throw new UnsupportedVariable('an HDF5 group with compressed or outsized links is not read');
    }
    const visit = file.walker();
    let offset = id.unsigned(offsetSize);
    let block = root;
    for (let isDirect = isRootDirect; !isDirect;) {
      // An indirect block has rows of `width` children, whose size doubles from the third row on.
      let row = 0;
      let size = firstBlockSize;
      for (; offset >= width * size; row++) {
        offset -= width * size;
        if (row > 0) size *= 2;
      }
      const children = visit(block)
        .expect('FHIB')
        .skip(1 + file.addressSize + offsetSize);
      block = file.address(children.skip((row * width + Math.floor(offset / size)) * file.addressSize));
      offset %= size;
      isDirect = size <= maxDirectSize;
    }
    return visit(block)
      .expect('FHDB')
      .at(block + offset);
  };
}
