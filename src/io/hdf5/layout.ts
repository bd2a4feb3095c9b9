// The layout message, which says where a dataset's elements are.
import type { Cursor } from '../binary/cursor.js';
import { UnsupportedVariable } from '../failures.js';
import { type Hdf5File, UNDEFINED } from './file.js';

const COMPACT = 0;
const CONTIGUOUS = 1;
const CHUNKED = 2;
/** By their number in the message, each with the bytes of parameters that its own header repeats. */
const INDEXES = [
  ['btree1', 0],
  ['single', 0],
  ['implicit', 0],
  ['fixed-array', 1],
  ['extensible-array', 5],
  ['btree2', 6],
] as const;

export interface ChunkedLayout {
  kind: 'chunked';
  chunkShape: number[];
  index: (typeof INDEXES)[number][0];
  address: number;
  /** Whether chunks that overhang the dataset skip the filters. */
  hasRawEdges?: boolean;
  /** Of a lone filtered chunk, which has no index to hold them. */
  single?: { size: number; skippedFilters: number };
}

/** `content` is missing where nothing was ever written. */
type Layout = { kind: 'whole'; content?: Cursor } | ChunkedLayout;

const whole = (file: Hdf5File, address: number): Layout => ({
  kind: 'whole',
  content: address === UNDEFINED ? undefined : file.at(address),
});

const compact = (message: Cursor, sizeWidth: number): Layout => ({
  kind: 'whole',
  content: message.over(message.take(message.unsigned(sizeWidth))),
});

/** The last extent of a stored chunk shape is the size of an element. */
const chunkShapeOf = (message: Cursor, count: number, width: number): number[] =>
  message.unsignedList(count, width).slice(0, -1);

function readEarlyLayout(file: Hdf5File, message: Cursor): Layout {
  const [count, storage] = message.take(7);
  if (storage === COMPACT) return compact(message.skip(4 * count), 4);
  const address = file.address(message);
  if (storage === CONTIGUOUS) return whole(file, address);
  return { kind: 'chunked', index: 'btree1', address, chunkShape: chunkShapeOf(message, count, 4) };
}

function readIndexedLayout(file: Hdf5File, message: Cursor): Layout {
  const [flags, count, width] = message.take(3);
  const chunkShape = chunkShapeOf(message, count, width);
  const number = message.unsigned(1);
  if (number >= INDEXES.length) throw new UnsupportedVariable(`HDF5 chunk index ${number} is not read`);
  const [index, parameterBytes] = INDEXES[number];
  const single = flags & 2 ? { size: file.length(message), skippedFilters: message.unsigned(4) } : undefined;
  const address = file.address(message.skip(parameterBytes));
  return { kind: 'chunked', index, address, chunkShape, hasRawEdges: (flags & 1) !== 0, single };
}

export function readLayout(file: Hdf5File, message: Cursor): Layout {
  const version = message.unsigned(1);
  if (version < 3) return readEarlyLayout(file, message);
  if (version > 4) {
    throw new UnsupportedVariable(
      `HDF5 layout version ${version} is not read; save with libver='v110' or earlier`,
    );
  }
  const storage = message.unsigned(1);
  if (storage === COMPACT) return compact(message, 2);
  if (storage === CONTIGUOUS) return whole(file, file.address(message));
  if (storage !== CHUNKED)
    throw new UnsupportedVariable('a virtual HDF5 dataset; read its source files instead');
  if (version === 4) return readIndexedLayout(file, message);
  const count = message.unsigned(1);
  const address = file.address(message);
  return { kind: 'chunked', index: 'btree1', address, chunkShape: chunkShapeOf(message, count, 4) };
}
