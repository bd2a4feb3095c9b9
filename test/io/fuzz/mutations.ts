// Seeded ways to spoil a file. Each takes bytes and a source of whole numbers below a bound.
import { crc32 } from 'node:zlib';

export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

const pick = (list, random) => list[random(list.length)];
const splice = (bytes, at, removed, inserted) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);

/** Binary formats pad with zeros, so a place near other bytes is more often a field. */
function busyPlace(bytes, random) {
  let at = random(random(2) ? bytes.length : Math.min(bytes.length, 4096));
  for (let tries = 0; tries < 8 && bytes[at] === 0; tries++) at = random(bytes.length);
  return Math.max(0, at - random(2) * random(4));
}

const SIZES = [
  0,
  1,
  2,
  127,
  255,
  65535,
  65536,
  1e6,
  1.6e7,
  2e8,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
  2 ** 32,
  2 ** 53,
  -1,
];
const TOKENS = [
  ...'"\'\\,;|\t\n\r #%!/*-+.:=()[]{}$0e\0\ufeff\u2212“',
  ...[
    '""',
    '/*',
    '//',
    '\n\n',
    'NaN',
    '1e999',
    '1,5',
    '1.0D-3',
    'null',
    '__proto__',
    'sep=;\n',
    '\\u12',
    '\nTotal',
  ],
];

function changeByte(bytes, random) {
  const at = busyPlace(bytes, random);
  return splice(bytes, at, 1, [
    pick([random(256), bytes[at] ^ (1 << random(8)), bytes[at] + 1, bytes[at] - 1], random),
  ]);
}

function writeSize(bytes, random) {
  const width = pick([2, 4, 4, 8], random);
  const field = Buffer.from(
    BigInt64Array.of(BigInt(pick([...SIZES, random(bytes.length)], random))).buffer,
  ).subarray(0, width);
  return splice(bytes, busyPlace(bytes, random), width, random(4) ? field : field.reverse());
}

/** One offset in the place of another makes loops and shared parts. */
function copyField(bytes, random) {
  const from = busyPlace(bytes, random) & ~3;
  const field = bytes.subarray(from, from + pick([4, 8, 32], random));
  return splice(bytes, busyPlace(bytes, random) & ~3, field.length, field);
}

function spellSize(bytes, random) {
  const numbers = [...bytes.toString('latin1', 0, 4096).matchAll(/\d+/g)];
  const number = pick(numbers, random);
  return number
    ? splice(bytes, number.index, number[0].length, String(pick([...SIZES, '9'.repeat(400)], random)))
    : bytes;
}

const truncate = (bytes, random) => bytes.subarray(0, random(bytes.length));
const remove = (bytes, random) => splice(bytes, random(bytes.length), 1 + random(16), []);
const insertToken = (bytes, random) =>
  splice(bytes, random(bytes.length + 1), random(2), pick(TOKENS, random));

/** A long run of one short piece finds work that grows faster than the file. */
function repeat(bytes, random) {
  const at = random(bytes.length);
  const tokens = Array.from({ length: 1 + random(3) }, () => pick(TOKENS, random)).join('');
  const piece = random(2) ? Buffer.from(tokens) : bytes.subarray(at, at + 1 + random(12));
  const length = random(60) === 0 ? 150_000 : 300;
  return piece.length > 0
    ? splice(bytes, at, 0, Buffer.alloc(length - (length % piece.length), piece))
    : bytes;
}

export const BINARY = [
  changeByte,
  changeByte,
  changeByte,
  writeSize,
  writeSize,
  writeSize,
  copyField,
  copyField,
  spellSize,
  truncate,
  remove,
];
export const TEXT = [changeByte, insertToken, insertToken, insertToken, spellSize, truncate, remove, repeat];

export function mutate(sample, mutations, random) {
  let bytes = Buffer.from(sample);
  for (let left = pick([1, 1, 2, 3, 6], random); left > 0; left--)
    bytes = pick(mutations, random)(bytes, random);
  return bytes;
}

/** Without sound checksums, a changed PNG would never get past its first check. */
export function mendPngChecksums(bytes) {
  for (let at = 8; at + 12 <= bytes.length;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    if (end + 4 > bytes.length) break;
    bytes.writeUInt32BE(crc32(bytes.subarray(at + 4, end)), end);
    at = end + 4;
  }
  return bytes;
}
