// fflate, with the bounds and the checksum that it leaves to its caller.
import { Inflate, inflateSync } from 'fflate';
import { WellposedError } from '../../common/errors.js';
import type { Collection } from '../collection.js';
import { damaged, truncated } from '../failures.js';
import { concatenate, viewOf } from './bytes.js';
import { adler32 } from './checksums.js';

/** No deflate stream expands by more. */
export const MAX_DEFLATE_RATIO = 1032;
/** The input given to the decoder between checks of the memory limit. */
const STREAM_STEP = 16384;

function decoding<Result>(format: string, decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    if (error instanceof WellposedError) throw error;
    throw damaged(format, 'its compressed data is truncated or invalid', error);
  }
}

/** Refuses a declared size that the stored bytes cannot expand to. */
export function checkExpansion(format: string, stored: number, declared: number, maxRatio: number): void {
  if (declared <= stored * maxRatio) return;
  throw truncated(
    format,
    `it declares ${declared} bytes of data, which the ${stored} bytes stored cannot hold`,
  );
}

/** A raw deflate stream that expands to at most `limit` bytes. */
export function inflateRaw(format: string, stream: Uint8Array, limit: number): Uint8Array {
  // fflate drops what does not fit; the spare byte shows that there was more.
  const out = new Uint8Array(Math.min(limit, stream.length * MAX_DEFLATE_RATIO) + 1);
  const bytes = decoding(format, () => inflateSync(stream, { out }));
  if (bytes.length === out.length)
    throw damaged(format, 'its compressed data does not have the declared size');
  return bytes;
}

function unwrapZlib(
  format: string,
  stream: Uint8Array,
  inflate: (body: Uint8Array) => Uint8Array,
): Uint8Array {
  if (stream.length < 8 || (stream[0] & 15) !== 8)
    throw damaged(format, 'its compressed data has no zlib header');
  const bytes = inflate(stream.subarray(2, -4));
  if (adler32(bytes) === viewOf(stream).getUint32(stream.length - 4)) return bytes;
  throw damaged(format, 'its compressed data fails its checksum');
}

/** A zlib stream that expands to at most `limit` bytes. */
export function inflateZlib(format: string, stream: Uint8Array, limit: number): Uint8Array {
  return unwrapZlib(format, stream, (body) => inflateRaw(format, body, limit));
}

/** A zlib stream of undeclared size, expanded while the memory limit allows. */
export function inflateZlibWithin(format: string, stream: Uint8Array, limits: Collection): Uint8Array {
  return unwrapZlib(format, stream, (body) => {
    const parts: Uint8Array[] = [];
    let size = 0;
    const decoder = new Inflate((part) => {
      limits.checkRoom((size += part.length));
      parts.push(part);
    });
    for (let start = 0; start < body.length; start += STREAM_STEP) {
      const end = start + STREAM_STEP;
      decoding(format, () => decoder.push(body.subarray(start, end), end >= body.length));
    }
    return concatenate(parts);
  });
}
