import { unexpected } from '../../common/errors.js';

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let position = 0;
  for (const part of parts) {
    whole.set(part, position);
    position += part.length;
  }
  return whole;
}

/** The bytes that bring a length up to a multiple of `alignment`. */
export const padding = (length: number, alignment: number): number =>
  (alignment - (length % alignment)) % alignment;

/** Gathers elements stored as planes (all first bytes, then all second bytes, …) into `target`. */
export function interleavePlanes(planes: Uint8Array, elementSize: number, target: Uint8Array): void {
  const count = Math.floor(planes.length / elementSize);
  for (let plane = 0; plane < elementSize; plane++) {
    for (let index = 0; index < count; index++) {
      target[index * elementSize + plane] = planes[plane * count + index];
    }
  }
}

/** Always a plain Uint8Array, because the `slice` of a Buffer does not copy. */
export function toBytes(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  // The tag, unlike instanceof, also knows the buffers of another frame or VM context.
  if (/ArrayBuffer]$/.test(Object.prototype.toString.call(value)))
    return new Uint8Array(value as ArrayBuffer);
  const example = 'await readFile(path) or await blob.arrayBuffer()';
  throw unexpected('bytes', value, `a file's content as a Uint8Array or ArrayBuffer, such as ${example}`);
}
