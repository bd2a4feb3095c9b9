import { formatShape, toDense } from '../../common/arrays.js';
import { checkChoice, checkFields } from '../../common/checks.js';
import { invalidInput, WellposedError } from '../../common/errors.js';
import type { MatrixInput } from '../../common/shapes.js';
import { viewOf } from '../binary/bytes.js';
import { latin1Bytes } from '../binary/strings.js';
import { TAG } from './directory.js';

export interface TiffOptions {
  /** Default `'float32'`, which ImageJ opens; `'float64'` keeps every bit. */
  type?: 'float32' | 'float64';
}

const HEADER_BYTES = 8;
const MAX_FILE_BYTES = 0xffffffff;
const SHORT = 3;
const LONG = 4;

type Field = [tag: number, type: number, value: number];

/** One uncompressed strip of grey floats. Tags must ascend. */
function pageFields(rows: number, columns: number, sampleBytes: number, offset: number): Field[] {
  return [
    [TAG.width, LONG, columns],
    [TAG.height, LONG, rows],
    [TAG.bitsPerSample, SHORT, 8 * sampleBytes],
    [TAG.compression, SHORT, 1],
    [TAG.photometric, SHORT, 1],
    [TAG.stripOffsets, LONG, offset],
    [TAG.samplesPerPixel, SHORT, 1],
    [TAG.rowsPerStrip, LONG, rows],
    [TAG.stripByteCounts, LONG, rows * columns * sampleBytes],
    [TAG.sampleFormat, SHORT, 3],
  ];
}

const directoryBytes = (fields: Field[]): number => 2 + 12 * fields.length + 4;

function writeDirectory(view: DataView, start: number, fields: Field[], isLast: boolean): void {
  view.setUint16(start, fields.length, true);
  fields.forEach(([tag, type, value], index) => {
    const position = start + 2 + 12 * index;
    view.setUint16(position, tag, true);
    view.setUint16(position + 2, type, true);
    view.setUint32(position + 4, 1, true);
    view.setUint32(position + 8, value, true);
  });
  const end = start + directoryBytes(fields);
  view.setUint32(end - 4, isLast ? 0 : end, true);
}

/** A floating-point TIFF of an image, or of a stack [pages, rows, columns]. */
export function writeTiff(
  image: MatrixInput | readonly MatrixInput[],
  options: TiffOptions = {},
): Uint8Array<ArrayBuffer> {
  const { shape, data } = toDense('image', image);
  const { type = 'float32' } = checkFields('options', options, ['type']);
  const Samples =
    checkChoice('options.type', type, ['float32', 'float64']) === 'float32' ? Float32Array : Float64Array;
  if (data.length === 0 || shape.length < 2 || shape.length > 3) {
    throw invalidInput(
      `image has size ${formatShape(shape)}; expected rows×columns or pages×rows×columns, none 0`,
    );
  }
  const [pages, rows, columns] = shape.length === 2 ? [1, ...shape] : shape;
  const pageBytes = rows * columns * Samples.BYTES_PER_ELEMENT;
  const fieldsOf = (page: number): Field[] =>
    pageFields(rows, columns, Samples.BYTES_PER_ELEMENT, HEADER_BYTES + page * pageBytes);
  const directoryStart = (page: number): number =>
    HEADER_BYTES + pages * pageBytes + page * directoryBytes(fieldsOf(0));
  if (directoryStart(pages) > MAX_FILE_BYTES) {
    throw new WellposedError(
      'TOO_LARGE',
      `image is ${formatShape(shape)}, past the 4 GiB of a TIFF; use writeNpy`,
    );
  }

  const bytes = new Uint8Array(directoryStart(pages));
  const samples = new Samples(bytes.buffer, HEADER_BYTES, data.length);
  samples.set(data);
  const overflow = data.findIndex(
    (value, index) => Number.isFinite(value) && !Number.isFinite(samples[index]),
  );
  if (overflow >= 0) {
    throw invalidInput(
      `image holds ${data[overflow]}, which is too large for float32; set options.type to 'float64'`,
    );
  }
  const view = viewOf(bytes);
  bytes.set(latin1Bytes('II*\0'));
  view.setUint32(4, directoryStart(0), true);
  for (let page = 0; page < pages; page++)
    writeDirectory(view, directoryStart(page), fieldsOf(page), page === pages - 1);
  return bytes;
}
