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
