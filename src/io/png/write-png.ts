import { toMatrix } from '../../common/arrays.js';
import { checkFields, checkNumber } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { encodePng } from '../../common/png.js';
import type { MatrixInput } from '../../common/shapes.js';
import { viewOf } from '../binary/bytes.js';

export interface PngOptions {
  /** The values shown as black and as white; those beyond are clipped. Default: the least and greatest finite value. */
  range?: readonly [low: number, high: number];
  /** Bits a pixel. Default 8. */
  depth?: 8 | 16;
}

function finiteRange(values: Float64Array): number[] {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 0];
}

function checkRange(range: unknown): number[] {
  if (!Array.isArray(range) || range.length !== 2) throw unexpected('options.range', range, '[low, high]');
  const [low, high] = [0, 1].map((end) => checkNumber(`options.range[${end}]`, range[end]));
  if (low >= high) throw invalidInput(`options.range is [${low}, ${high}]; expected low below high`);
  return [low, high];
}

/** A grey PNG of an image whose row 0 is its top. NaN is black, and so is a constant image without a `range`. */
export function writePng(image: MatrixInput, options: PngOptions = {}): Uint8Array<ArrayBuffer> {
  const { rows, columns, data } = toMatrix('image', image);
  const { range, depth = 8 } = checkFields('options', options, ['range', 'depth']);
  if (depth !== 8 && depth !== 16) throw unexpected('options.depth', depth, '8 or 16');
  const [low, high] = range === undefined ? finiteRange(data) : checkRange(range);
  // Halving keeps the width of the widest ranges finite.
  const scale = Number.isFinite(high - low) ? 1 : 0.5;
  const white = (1 << depth) - 1;
  const bytes = new Uint8Array((data.length * depth) / 8);
  const view = viewOf(bytes);
  for (let index = 0; index < data.length; index++) {
    const fraction = (scale * data[index] - scale * low) / (scale * high - scale * low);
    const level = fraction > 0 ? Math.round(white * Math.min(fraction, 1)) : 0;
    if (depth === 8) view.setUint8(index, level);
    else view.setUint16(2 * index, level);
  }
  return encodePng({ rows, columns, channels: 1, depth, bytes });
}
