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
