/** Short enough to pass as the arguments of one call. */
const BATCH = 8192;

/** UTF-16 code units or whole code points as a string. What is neither becomes U+FFFD. */
export function fromCodes(codes: ArrayLike<number>): string {
  let text = '';
  for (let start = 0; start < codes.length; start += BATCH) {
    const batch: number[] = [];
    for (let index = start; index < Math.min(start + BATCH, codes.length); index++) {
      batch.push(codes[index] >>> 0 > 0x10ffff ? 0xfffd : codes[index] >>> 0);
    }
    text += String.fromCodePoint(...batch);
  }
  return text;
}

/** One character a byte. */
export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BATCH)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + BATCH));
  return text;
}

export const latin1Bytes = (text: string): Uint8Array =>
  Uint8Array.from(text, (character) => character.charCodeAt(0));

export const utf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** UTF-8 text up to the first zero byte. */
export function zeroTerminated(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return utf8(end < 0 ? bytes : bytes.subarray(0, end));
}
