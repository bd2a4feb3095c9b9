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
