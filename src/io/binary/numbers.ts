// Stored numbers of any width and byte order, as float64.

export interface NumberType {
  kind: 'signed' | 'unsigned' | 'float';
  /** In bytes. */
  size: number;
  littleEndian: boolean;
}

type Widen = (buffer: ArrayBufferLike, offset: number, count: number) => ArrayLike<number>;

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const finite = (exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent)) / (1 << 25);
  const magnitude = exponent < 31 ? finite : fraction === 0 ? Infinity : NaN;
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** Each takes aligned little-endian bytes. 64-bit integers round to the nearest float64. */
const WIDEN: Record<string, Widen | undefined> = {
  signed1: (...place) => new Int8Array(...place),
  signed2: (...place) => new Int16Array(...place),
  signed4: (...place) => new Int32Array(...place),
  signed8: (...place) => Float64Array.from(new BigInt64Array(...place), Number),
  unsigned1: (...place) => new Uint8Array(...place),
  unsigned2: (...place) => new Uint16Array(...place),
  unsigned4: (...place) => new Uint32Array(...place),
  unsigned8: (...place) => Float64Array.from(new BigUint64Array(...place), Number),
  float2: (...place) => new Float64Array(new Uint16Array(...place)).map(fromHalf),
  float4: (...place) => new Float32Array(...place),
  float8: (...place) => new Float64Array(...place),
};

export const isReadable = ({ kind, size }: NumberType): boolean => WIDEN[kind + size] !== undefined;

/** A copy with the bytes of each element reversed. */
export function swapBytes(bytes: Uint8Array, size: number): Uint8Array {
  const swapped = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; start += size) {
    for (let index = 0; index < size; index++) swapped[start + index] = bytes[start + size - 1 - index];
  }
  return swapped;
}

/** The numbers of a readable type, as a view of `bytes` where that is possible: copy before keeping them. */
export function viewNumbers(bytes: Uint8Array, { kind, size, littleEndian }: NumberType): ArrayLike<number> {
  let native = bytes;
  if (!littleEndian && size > 1) native = swapBytes(bytes, size);
  else if (bytes.byteOffset % size !== 0) native = bytes.slice();
  return (WIDEN[kind + size] as Widen)(native.buffer, native.byteOffset, Math.floor(bytes.length / size));
}

export const decodeNumbers = (bytes: Uint8Array, type: NumberType): Float64Array =>
  new Float64Array(viewNumbers(bytes, type));

/** The real and the imaginary parts of complex numbers stored in pairs. */
export function decodePairs(bytes: Uint8Array, type: NumberType): Float64Array[] {
  const pairs = viewNumbers(bytes, type);
  return [0, 1].map((part) => {
    const values = new Float64Array(pairs.length / 2);
    for (let index = 0; index < values.length; index++) values[index] = pairs[2 * index + part];
    return values;
  });
}

/** Unsigned samples of up to 24 bits, packed from the high bit down, in rows that each start on a byte. */
export function unpackBits(bytes: Uint8Array, bits: number, rows: number, rowLength: number): Uint32Array {
  const samples = new Uint32Array(rows * rowLength);
  let position = 0;
  for (let row = 0; row < rows; row++) {
    let window = 0;
    let held = 0;
    for (let index = 0; index < rowLength; index++) {
      for (; held < bits; held += 8) window = (window << 8) | bytes[position++];
      held -= bits;
      samples[row * rowLength + index] = (window >>> held) & ((1 << bits) - 1);
    }
  }
  return samples;
}
