import { type Dense, formatShape, toDense } from '../../common/arrays.js';
import { isRecord } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { VectorInput } from '../../common/shapes.js';
import { bytesOf, concatenate, padding } from '../binary/bytes.js';
import { latin1Bytes } from '../binary/strings.js';
import { MAX_RANK } from '../limits.js';
import { NPY_SIGNATURE } from './read-npy.js';

type RealInput = VectorInput | readonly RealInput[];
interface ComplexInput {
  re: RealInput;
  im: RealInput;
  shape?: readonly number[];
  rows?: number;
  columns?: number;
}

const PREAMBLE_BYTES = 10;

/** The real and imaginary parts in pairs, under the shape of either. */
function interleave(array: Record<string, unknown>): Dense {
  const [re, im] = (['re', 'im'] as const).map((part) => toDense(`array.${part}`, array[part]));
  if (formatShape(re.shape) !== formatShape(im.shape)) {
    throw invalidInput(
      `array.re has size ${formatShape(re.shape)} but array.im has size ${formatShape(im.shape)}; expected the same`,
    );
  }
  const { shape, rows, columns } = array;
  const isShaped = shape !== undefined || rows !== undefined || columns !== undefined;
  const data = new Float64Array(2 * re.data.length);
  for (let index = 0; index < re.data.length; index++) {
    data[2 * index] = re.data[index];
    data[2 * index + 1] = im.data[index];
  }
  return {
    shape: isShaped ? toDense('array', { shape, rows, columns, data: re.data }).shape : re.shape,
    data,
  };
}

/** An NPY file of a real or complex array of any rank, as float64 or complex128, bit for bit. */
export function writeNpy(array: RealInput | ComplexInput): Uint8Array<ArrayBuffer> {
  const value: unknown = array;
  const isComplex = isRecord(value) && 're' in value;
  const { shape, data } = isComplex ? interleave(value) : toDense('array', value);
  if (shape.length > MAX_RANK)
    throw invalidInput(`array has rank ${shape.length}; expected at most ${MAX_RANK}`);
  const extents = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${isComplex ? '<c16' : '<f8'}', 'fortran_order': False, 'shape': (${extents}), }`;
  const header = `${fields}${' '.repeat(padding(PREAMBLE_BYTES + fields.length + 1, 64))}\n`;
  const versionAndLength = Uint8Array.of(1, 0, header.length & 255, header.length >> 8);
  return concatenate([latin1Bytes(NPY_SIGNATURE), versionAndLength, latin1Bytes(header), bytesOf(data)]);
}
