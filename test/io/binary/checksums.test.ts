import { crc32 as referenceCrc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crc32 } from '../../../src/common/crc32.js';
import { adler32 } from '../../../src/io/binary/checksums.js';

test("CRC-32 and Adler-32 agree with zlib's, also where the sums are largest", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 5000, size: 'max' }), (bytes) => {
    const stream = deflateSync(bytes);
    expect(crc32(bytes)).toBe(referenceCrc32(bytes));
    expect(adler32(bytes)).toBe(stream.readUInt32BE(stream.length - 4));
  });
  fc.assert(property, { numRuns: 15, examples: [[new Uint8Array(100_000).fill(255)]] });
});
