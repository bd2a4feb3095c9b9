// The directory of a zip archive. fflate's unzip checks neither sizes nor checksums.
import type { Collection } from '../collection.js';
import { crc32 } from '../../common/crc32.js';
import { Cursor } from '../binary/cursor.js';
import { checkExpansion, inflateRaw, MAX_DEFLATE_RATIO } from '../binary/inflate.js';
import { utf8 } from '../binary/strings.js';
import { damaged, truncated, UnsupportedVariable } from '../failures.js';

const FORMAT = 'NPZ';
const END_RECORD = 0x06054b50;
const END_RECORD_BYTES = 22;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_BYTES = 20;
const ZIP64_FIELD = 1;
/** In place of a size or an offset that is in the Zip64 field. */
const OVERFLOWED = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

interface ZipMember {
  name: string;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  stored: Uint8Array;
}

function findDirectory(file: Cursor): { count: number; offset: number } {
  const last = file.bytes.length - END_RECORD_BYTES;
  for (let position = last; position >= Math.max(0, last - 65535); position--) {
    if (file.at(position).unsigned(4) !== END_RECORD) continue;
    const end = file.at(position + 10);
    const [count, , offset, commentLength] = [2, 4, 4, 2].map((size) => end.unsigned(size));
    end.skip(commentLength);
    const locator = file.at(position - ZIP64_LOCATOR_BYTES);
    if (locator.position < 0 || locator.unsigned(4) !== ZIP64_LOCATOR) return { count, offset };
    const wideEnd = file.at(locator.skip(4).unsigned(8)).expect('PK\x06\x06').skip(28);
    return { count: wideEnd.unsigned(8), offset: wideEnd.skip(8).unsigned(8) };
  }
  throw truncated('NPZ or zip', 'the directory at its end is missing');
}

function widen(values: number[], extra: Cursor): number[] {
  while (extra.remaining >= 4) {
    const id = extra.unsigned(2);
    const field = extra.over(extra.take(extra.unsigned(2)));
    if (id === ZIP64_FIELD) return values.map((value) => (value === OVERFLOWED ? field.unsigned(8) : value));
  }
  return values;
}

function readMember(directory: Cursor): ZipMember {
  const [flags, method] = directory.expect('PK\x01\x02').skip(4).unsignedList(2, 2);
  const [checksum, narrowStoredSize, narrowSize] = directory.skip(4).unsignedList(3, 4);
  const [nameLength, extraLength, commentLength] = directory.unsignedList(3, 2);
  const narrowOffset = directory.skip(8).unsigned(4);
  const name = utf8(directory.take(nameLength));
  const extra = directory.over(directory.take(extraLength));
  directory.skip(commentLength);
  const [size, storedSize, offset] = widen([narrowSize, narrowStoredSize, narrowOffset], extra);
  const local = directory.at(offset).expect('PK\x03\x04').skip(22);
  const stored = local.skip(local.unsigned(2) + local.unsigned(2)).take(storedSize);
  return { name, isEncrypted: (flags & 1) !== 0, method, checksum, size, stored };
}

export function listZip(bytes: Uint8Array): ZipMember[] {
  const file = new Cursor(bytes, FORMAT);
  const { count, offset } = findDirectory(file);
  const directory = file.at(offset);
  const members: ZipMember[] = [];
  while (members.length < count) members.push(readMember(directory));
  if (members.reduce((sum, { stored }) => sum + stored.length, 0) > bytes.length)
    throw damaged(FORMAT, 'its members overlap');
  return members.filter(({ name }) => !name.endsWith('/'));
}

export function extract(member: ZipMember, limits: Collection): Uint8Array {
  const { name, method, size, stored } = member;
  if (member.isEncrypted || (method !== STORED && method !== DEFLATED)) {
    const found = member.isEncrypted ? 'an encrypted zip member' : `zip compression method ${method}`;
    throw new UnsupportedVariable(`${found} is not read; save it with numpy.savez_compressed`);
  }
  let bytes = stored;
  if (method === DEFLATED) {
    checkExpansion(FORMAT, stored.length, size, MAX_DEFLATE_RATIO);
    limits.checkRoom(size);
    bytes = inflateRaw(FORMAT, stored, size);
  }
  if (crc32(bytes) !== member.checksum) throw damaged(FORMAT, `'${name}' fails its checksum`);
  return bytes;
}
