import type { Chunk } from '../../common/png.js';
import { concatenate } from '../binary/bytes.js';
import { Cursor } from '../binary/cursor.js';
import { checkExpansion, inflateZlib, MAX_DEFLATE_RATIO } from '../binary/inflate.js';
import { unpackBits } from '../binary/numbers.js';
import type { Collection } from '../collection.js';
import { type Entry, numericEntry, UNNAMED } from '../entry.js';
import { damaged, truncated } from '../failures.js';
import { readChunks } from './chunks.js';
import { unfilterRow } from './unfilter.js';

const PALETTE = 3;
const CHANNELS_OF_COLOR_TYPE: Record<number, number | undefined> = { 0: 1, 2: 3, [PALETTE]: 1, 4: 2, 6: 4 };
/** The passes of an interlaced image: first row, first column, row step, column step. */
const INTERLACED = [
  [0, 0, 8, 8],
  [0, 4, 8, 8],
  [4, 0, 8, 4],
  [0, 2, 4, 4],
  [2, 0, 4, 2],
  [0, 1, 2, 2],
  [1, 0, 2, 1],
];
const PROGRESSIVE = [[0, 0, 1, 1]];

interface Header {
  rows: number;
  columns: number;
  channels: number;
  depth: number;
  hasPalette: boolean;
  isInterlaced: boolean;
}

function readHeader({ type, content }: Chunk): Header {
  if (type !== 'IHDR') throw damaged('PNG', `it starts with a ${type} chunk instead of its header`);
  const fields = new Cursor(content, 'PNG', false);
  const [columns, rows] = fields.unsignedList(2, 4);
  const [depth, colorType, , , interlace] = fields.take(5);
  const channels = CHANNELS_OF_COLOR_TYPE[colorType];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth) || rows * columns === 0) {
    throw damaged(
      'PNG',
      `it declares ${rows}×${columns} pixels of colour type ${colorType} and depth ${depth}`,
    );
  }
  return { rows, columns, channels, depth, hasPalette: colorType === PALETTE, isInterlaced: interlace !== 0 };
}

function readSamples(header: Header, stream: Uint8Array, limits: Collection): Float64Array {
  const { rows, columns, channels, depth } = header;
  const passes = (header.isInterlaced ? INTERLACED : PROGRESSIVE)
    .filter(([top, left]) => top < rows && left < columns)
    .map(([top, left, down, across]) => {
      const width = Math.ceil((columns - left) / across);
      return { top, left, down, across, width, rowBytes: Math.ceil((width * channels * depth) / 8) };
    });
  const size = passes.reduce(
    (sum, pass) => sum + Math.ceil((rows - pass.top) / pass.down) * (1 + pass.rowBytes),
    0,
  );
  checkExpansion('PNG', stream.length, size, MAX_DEFLATE_RATIO);
  limits.reserve(8 * rows * columns * channels);
  limits.checkRoom(size);
  const lines = new Cursor(inflateZlib('PNG', stream, size), 'PNG');
  if (lines.remaining < size) throw truncated('PNG', `its pixels have ${lines.remaining} of ${size} bytes`);

  const samples = new Float64Array(rows * columns * channels);
  for (const { top, left, down, across, width, rowBytes } of passes) {
    let previous: Uint8Array = new Uint8Array(rowBytes);
    for (let row = top; row < rows; row += down) {
      const filter = lines.unsigned(1);
      const line = lines.take(rowBytes);
      unfilterRow(filter, line, previous, Math.ceil((channels * depth) / 8));
      previous = line;
      const values = unpackBits(line, depth, 1, width * channels);
      for (let pixel = 0; pixel < width; pixel++) {
        const target = (row * columns + left + pixel * across) * channels;
        for (let channel = 0; channel < channels; channel++) {
          samples[target + channel] = values[pixel * channels + channel];
        }
      }
    }
  }
  return samples;
}

/** One channel if every colour is an opaque grey, four if the palette has opacities, and otherwise three. */
function applyPalette(header: Header, indices: Float64Array, chunks: Chunk[], limits: Collection): Entry {
  const [palette, opacities] = ['PLTE', 'tRNS'].map(
    (name) => chunks.find(({ type }) => type === name)?.content,
  );
  if (!palette || indices.some((index) => 3 * index + 3 > palette.length)) {
    throw damaged('PNG', 'a pixel has no colour in the palette');
  }
  const isGrey = palette.every((level, index) => level === palette[index - (index % 3)]);
  const channels = opacities ? 4 : isGrey ? 1 : 3;
  limits.reserve(8 * (channels - 1) * indices.length);
  const colors = new Float64Array(channels * indices.length);
  indices.forEach((index, pixel) => {
    for (let channel = 0; channel < channels; channel++) {
      colors[pixel * channels + channel] =
        channel < 3 ? palette[3 * index + channel] : (opacities?.[index] ?? 255);
    }
  });
  return imageEntry({ ...header, channels }, colors);
}

function imageEntry({ rows, columns, channels }: Header, samples: Float64Array): Entry {
  return numericEntry(channels === 1 ? [rows, columns] : [rows, columns, channels], samples);
}

export function readPng(bytes: Uint8Array, into: Collection): void {
  const chunks = readChunks(bytes);
  const header = readHeader(chunks[0]);
  const stream = concatenate(chunks.filter(({ type }) => type === 'IDAT').map(({ content }) => content));
  const samples = readSamples(header, stream, into);
  into.add(
    UNNAMED,
    header.hasPalette ? applyPalette(header, samples, chunks, into) : imageEntry(header, samples),
  );
  if (chunks.some(({ type }) => type === 'fdAT')) {
    const reason = 'the later frames of an animated PNG are not read; save the stack as a TIFF';
    into.add('frames', { kind: 'unsupported', reason });
  }
}
