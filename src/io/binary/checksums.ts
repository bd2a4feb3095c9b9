let crcTable: Int32Array | undefined;

function crcOfByte(_: number, byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
}

/** The checksum of PNG chunks and zip members. */
export function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= new Int32Array(256).map(crcOfByte));
  let remainder = -1;
  for (let index = 0; index < bytes.length; index++) {
    remainder = table[(remainder ^ bytes[index]) & 255] ^ (remainder >>> 8);
  }
  return ~remainder >>> 0;
}

/** The checksum of zlib streams. */
export function adler32(bytes: Uint8Array): number {
  // Over 2048 bytes both sums stay below 2^31.
  const block = 2048;
  let sum = 1;
  let sumOfSums = 0;
  for (let start = 0; start < bytes.length; start += block) {
    const end = Math.min(start + block, bytes.length);
    for (let index = start; index < end; index++) sumOfSums += sum += bytes[index];
    sum %= 65521;
    sumOfSums %= 65521;
  }
  return sumOfSums * 65536 + sum;
}

/** Whether `checksum` is HDF5's Fletcher-32, over big-endian words. Its halves count modulo 65535. */
export function matchesFletcher32(bytes: Uint8Array, checksum: number): boolean {
  let sum = 0;
  let sumOfSums = 0;
  for (let index = 0; index < bytes.length; index += 2) {
    sum = (sum + bytes[index] * 256 + (index + 1 < bytes.length ? bytes[index + 1] : 0)) % 65535;
    sumOfSums = (sumOfSums + sum) % 65535;
  }
  return (checksum & 65535) % 65535 === sum && (checksum >>> 16) % 65535 === sumOfSums;
}
