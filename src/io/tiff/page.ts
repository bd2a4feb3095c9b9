// One page of a TIFF, stored in blocks: tiles, or strips, which are tiles as wide as the page.
import { checkExpansion } from '../binary/inflate.js';
import type { Collection } from '../collection.js';
import { damaged, truncated } from '../failures.js';
import { codecFor } from './compression.js';
import type { Directory } from './directory.js';
import { decodeSamples, readEncoding } from './samples.js';

export interface Page {
  /** [rows, columns], or [rows, columns, channels]. */
  shape: number[];
  /** What its blocks decompress to. */
  byteCount: number;
  decodeInto(target: Float64Array, limits: Collection): void;
}

interface Grid {
  rows: number;
  columns: number;
  channels: number;
  blockRows: number;
  blockColumns: number;
  /** 1 where each channel has blocks of its own. */
  blockChannels: number;
  isTiled: boolean;
}

interface Block {
  top: number;
  left: number;
  channel: number;
  stored: Uint8Array;
}

function readGrid(directory: Directory): Grid {
  const [rows, columns] = [directory.number('height'), directory.number('width')];
  const channels = directory.number('samplesPerPixel', 1);
  const isTiled = directory.list('tileWidth') !== undefined;
  const blockRows = isTiled
    ? directory.number('tileHeight')
    : Math.min(rows, directory.number('rowsPerStrip', rows));
  const blockColumns = directory.number('tileWidth', columns);
  if (rows * columns * channels * blockRows * blockColumns === 0)
    throw damaged('TIFF', 'a page has no pixels');
  const blockChannels = directory.number('planarConfiguration', 1) === 2 ? 1 : channels;
  return { rows, columns, channels, blockRows, blockColumns, blockChannels, isTiled };
}

function listBlocks(directory: Directory, grid: Grid, shift: number): Block[] {
  const offsets = directory.list('tileOffsets') ?? directory.list('stripOffsets') ?? [];
  const lengths = directory.list('tileByteCounts') ?? directory.list('stripByteCounts') ?? [];
  const across = Math.ceil(grid.columns / grid.blockColumns);
  const perChannel = across * Math.ceil(grid.rows / grid.blockRows);
  const count = (perChannel * grid.channels) / grid.blockChannels;
  const listed = Math.min(offsets.length, lengths.length);
  if (listed < count) throw truncated('TIFF', `a page lists ${listed} of its ${count} strips or tiles`);
  return offsets.slice(0, count).map((offset, index) => ({
    top: Math.floor((index % perChannel) / across) * grid.blockRows,
    left: (index % across) * grid.blockColumns,
    channel: Math.floor(index / perChannel),
    stored: directory.file.at(offset + shift).take(lengths[index]),
  }));
}

/** Copies the part of a block that lies inside the page. */
function placeBlock(
  grid: Grid,
  { top, left, channel }: Block,
  samples: ArrayLike<number>,
  target: Float64Array,
): void {
  const { columns, channels, blockColumns, blockChannels } = grid;
  const length = Math.min(blockColumns, columns - left) * blockChannels;
  const step = channels / blockChannels;
  for (let row = 0; row < Math.min(grid.blockRows, grid.rows - top); row++) {
    const from = row * blockColumns * blockChannels;
    const to = ((top + row) * columns + left) * channels + channel;
    for (let index = 0; index < length; index++) target[to + index * step] = samples[from + index];
  }
}

/** Checks that the file can hold the page, without decoding it. `shift` is added to the offsets of its blocks. */
export function openPage(directory: Directory, shift = 0): Page {
  const grid = readGrid(directory);
  const { rows, columns, channels, blockRows, blockColumns, blockChannels } = grid;
  const blocks = listBlocks(directory, grid, shift);
  const codec = codecFor(directory.number('compression', 1));
  const encoding = readEncoding(directory);
  const rowBytes = Math.ceil((blockColumns * blockChannels * encoding.bits) / 8);
  // The last strip may stop at the bottom of the page or be padded, as tiles always are.
  const rowsOf = ({ top }: Block): number => (grid.isTiled ? blockRows : Math.min(blockRows, rows - top));
  for (const block of blocks)
    checkExpansion('TIFF', block.stored.length, rowsOf(block) * rowBytes, codec.maxRatio);
  return {
    shape: channels === 1 ? [rows, columns] : [rows, columns, channels],
    byteCount: blocks.length * blockRows * rowBytes,
    decodeInto(target, limits) {
      limits.checkRoom(blockRows * rowBytes);
      for (const block of blocks) {
        const size = rowsOf(block) * rowBytes;
        const bytes = codec.expand(block.stored, blockRows * rowBytes).subarray(0, size);
        if (bytes.length < size)
          throw truncated('TIFF', `a strip or tile has ${bytes.length} of its ${size} bytes`);
        placeBlock(
          grid,
          block,
          decodeSamples(bytes, encoding, rowsOf(block), blockColumns, blockChannels),
          target,
        );
      }
    },
  };
}
