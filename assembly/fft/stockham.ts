// Mixed-radix transforms that fit in cache.
import { rootOfUnity } from '../complex';
import { oddRadix, radix2, radix3, radix4, radix5 } from './butterflies';

/** Past this prime factor, Bluestein's convolution is faster than a butterfly. */
const LARGEST_RADIX = 61;

/** The radix of the next pass when `length` points remain; 0 if only large primes do. */
function nextRadix(length: i32): i32 {
  // Radices 4 and 5 come last, where they skip their twiddles.
  for (let radix = 7; radix <= LARGEST_RADIX && radix <= length; radix += 2) {
    if (radix % 3 != 0 && radix % 5 != 0 && length % radix == 0) return radix;
  }
  if (length % 3 == 0) return 3;
  if (ctz(length) & 1) return 2;
  if (length % 4 == 0) return 4;
  return length % 5 == 0 ? 5 : 0;
}

export function hasSmallFactors(length: i32): bool {
  for (let radix = nextRadix(length); radix != 0; radix = nextRadix(length)) length /= radix;
  return length == 1;
}

// The table has a record a pass: 16 bytes with the radix and the number of groups, the radix's roots, the twiddles.
@inline
function recordBytes(radix: usize, groups: usize): usize {
  return (1 + radix + groups * (radix - 1)) << 4;
}

export function stockhamTableBytes(length: i32): usize {
  let bytes: usize = 0;
  while (length > 1) {
    const radix = nextRadix(length);
    length /= radix;
    bytes += recordBytes(radix, length);
  }
  return bytes;
}

export function buildStockhamTable(table: usize, length: i32): void {
  while (length > 1) {
    const radix = nextRadix(length);
    const groups = length / radix;
    store<i32>(table, radix);
    store<i32>(table, groups, 4);
    table += 16;
    for (let k = 0; k < radix; k++, table += 16) v128.store(table, rootOfUnity(k, radix));
    for (let p = 0; p < groups; p++) {
      for (let j = 1; j < radix; j++, table += 16) v128.store(table, rootOfUnity(p * j, length));
    }
    length = groups;
  }
}

/**
 * Transforms `lanes` sequences at once, stored as [point][lane] of interleaved complex numbers.
 * The passes alternate between `data` and `spare`; returns the one that holds the result.
 */
export function stockham(table: usize, length: i32, lanes: i32, data: usize, spare: usize): usize {
  let span = (<usize>lanes) << 4;
  for (let groups = <usize>length; groups > 1;) {
    const radix = <usize>load<i32>(table);
    groups = <usize>load<i32>(table, 4);
    const twiddles = table + ((1 + radix) << 4);
    if (radix == 4) radix4(data, spare, groups, span, twiddles);
    else if (radix == 5) radix5(data, spare, groups, span, twiddles);
    else if (radix == 2) radix2(data, spare, groups, span, twiddles);
    else if (radix == 3) radix3(data, spare, groups, span, twiddles);
    else oddRadix(radix, table + 16, data, spare, groups, span, twiddles);
    const result = spare;
    spare = data;
    data = result;
    span *= radix;
    table += recordBytes(radix, groups);
  }
  return data;
}
