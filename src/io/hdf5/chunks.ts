// Finds the chunks of a dataset and assembles them.
import { sizeOf } from '../../common/arrays.js';
import type { Cursor } from '../binary/cursor.js';
import { checkExpansion, MAX_DEFLATE_RATIO } from '../binary/inflate.js';
import type { Collection } from '../collection.js';
import { damaged } from '../failures.js';
import { visitExtensibleArray, visitFixedArray } from './array-index.js';
import { listBtree1, listBtree2 } from './btree.js';
import { type Hdf5File, UNDEFINED } from './file.js';
import { type Filter, undoFilters } from './filters.js';
import type { ChunkedLayout } from './layout.js';

/** Roughly what a listed chunk takes in memory. */
const CHUNK_BYTES = 256;

interface ChunkedDataset {
  file: Hdf5File;
  shape: number[];
  maxShape: number[];
  elementSize: number;
  layout: ChunkedLayout;
  filters: Filter[];
}

interface Chunk {
  address: number;
  size: number;
  /** Bit k is set if filter k was not applied. */
  skippedFilters: number;
  /** The indices of its first element. */
  origin: number[];
}

/** Arrays number the chunks row-major over the largest shape allowed, an unlimited axis counting as the first. */
function originAt({ maxShape, layout: { chunkShape } }: ChunkedDataset, position: number): number[] {
  const slowest = Math.max(0, maxShape.indexOf(UNDEFINED));
  const origin = chunkShape.map(() => 0);
  let rest = position;
  for (let axis = origin.length - 1; axis >= 0; axis--) {
    if (axis === slowest) continue;
    const count = Math.ceil(maxShape[axis] / chunkShape[axis]);
    origin[axis] = (rest % count) * chunkShape[axis];
    rest = Math.floor(rest / count);
  }
  origin[slowest] = rest * chunkShape[slowest];
  return origin;
}

function visitChunks(dataset: ChunkedDataset, chunkSize: number, visit: (chunk: Chunk) => void): void {
  const { file, layout, maxShape } = dataset;
  const { address, chunkShape, index } = layout;
  const rank = chunkShape.length;
  const unfiltered = { size: chunkSize, skippedFilters: 0 };
  /** The width of the size field is whatever the other fields leave of the record. */
  const readRecord = (record: Cursor, bytesAfter: number): Omit<Chunk, 'origin'> => ({
    address: file.address(record),
    ...(record.remaining > bytesAfter
      ? { size: record.unsigned(record.remaining - bytesAfter - 4), skippedFilters: record.unsigned(4) }
      : unfiltered),
  });

  if (index === 'btree1') {
    for (const { key, child } of listBtree1(file, address, 16 + 8 * rank)) {
      const [size, skippedFilters] = key.unsignedList(2, 4);
      visit({ address: child, size, skippedFilters, origin: key.unsignedList(rank, 8) });
    }
  } else if (index === 'btree2') {
    for (const record of listBtree2(file, address)) {
      visit({
        ...readRecord(record, 8 * rank),
        origin: chunkShape.map((extent) => extent * record.unsigned(8)),
      });
    }
  } else if (index === 'single') {
    visit({ address, ...(layout.single ?? unfiltered), origin: chunkShape.map(() => 0) });
  } else if (index === 'implicit') {
    const count = sizeOf(maxShape.map((extent, axis) => Math.ceil(extent / chunkShape[axis])));
    file.at(address).skip(count * chunkSize);
    for (let position = 0; position < count; position++) {
      visit({ address: address + position * chunkSize, ...unfiltered, origin: originAt(dataset, position) });
    }
  } else {
    (index === 'fixed-array' ? visitFixedArray : visitExtensibleArray)(file, address, (record, position) => {
      visit({ ...readRecord(record, 0), origin: originAt(dataset, position) });
    });
  }
}

/** Copies the part of a chunk that lies inside the dataset. */
function placeChunk(dataset: ChunkedDataset, origin: number[], chunk: Uint8Array, target: Uint8Array): void {
  const { shape, elementSize } = dataset;
  const { chunkShape } = dataset.layout;
  const copy = (axis: number, outerSource: number, outerTarget: number): void => {
    const length = Math.min(chunkShape[axis], shape[axis] - origin[axis]);
    const from = outerSource * chunkShape[axis];
    const to = outerTarget * shape[axis] + origin[axis];
    if (axis === shape.length - 1) {
      target.set(chunk.subarray(from * elementSize, (from + length) * elementSize), to * elementSize);
    } else for (let index = 0; index < length; index++) copy(axis + 1, from + index, to + index);
  };
  copy(0, 0, 0);
}

/** The stored chunks that reach into a dataset. */
interface Chunks {
  /** How many elements they hold. */
  elementCount: number;
  /** `target` is the bytes of the whole dataset. */
  copyInto(target: Uint8Array): void;
}

/** Checks the chunks against the file, without decoding them. */
export function listChunks(dataset: ChunkedDataset, limits: Collection): Chunks {
  const { file, shape, layout, filters } = dataset;
  const { chunkShape } = layout;
  const chunkSize = sizeOf(chunkShape) * dataset.elementSize;
  if (chunkShape.length !== shape.length || shape.length === 0 || chunkSize === 0) {
    throw damaged(file.format, 'the chunks of a dataset do not fit its shape');
  }
  const chunks: Chunk[] = [];
  visitChunks(dataset, chunkSize, (chunk) => {
    if (chunk.address === UNDEFINED || !chunk.origin.every((start, axis) => start < shape[axis])) return;
    file.at(chunk.address).skip(chunk.size);
    checkExpansion(file.format, chunk.size, chunkSize, filters.length > 0 ? MAX_DEFLATE_RATIO : 1);
    limits.countDecompressed(chunkSize);
    limits.checkRoom(CHUNK_BYTES * chunks.push(chunk));
  });
  return {
    elementCount: chunks.length * sizeOf(chunkShape),
    copyInto(target) {
      if (chunks.length > 0) limits.checkRoom(target.length + chunkSize);
      for (const { address, size, skippedFilters, origin } of chunks) {
        const isRaw =
          layout.hasRawEdges && origin.some((start, axis) => start + chunkShape[axis] > shape[axis]);
        const applied = isRaw
          ? []
          : filters.filter((_, position) => (skippedFilters & (1 << position)) === 0);
        placeChunk(
          dataset,
          origin,
          undoFilters(file.format, applied, file.at(address).take(size), chunkSize),
          target,
        );
      }
    },
  };
}
