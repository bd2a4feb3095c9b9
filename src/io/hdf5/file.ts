// The superblock, and the addresses and lengths whose widths it sets.
// Field order throughout this folder is that of the HDF5 File Format Specification, version 3.
import { Cursor } from '../binary/cursor.js';
import { latin1 } from '../binary/strings.js';
import { damaged, truncated, unreadable } from '../failures.js';

export const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';

/** What the format stores as all ones: an address not yet allocated, or an extent without limit. */
export const UNDEFINED = Infinity;

/** The superblock is at the start, or after a user block of 512, 1024, 2048, … bytes. */
export function findSuperblock(bytes: Uint8Array): number | undefined {
  for (let position = 0; position < bytes.length; position = Math.max(512, 2 * position)) {
    if (latin1(bytes.subarray(position, position + HDF5_SIGNATURE.length)) === HDF5_SIGNATURE)
      return position;
  }
  return undefined;
}

function readOptional(cursor: Cursor, size: number): number {
  const field = cursor.take(size);
  return field.every((byte) => byte === 255) ? UNDEFINED : cursor.over(field).unsigned(size);
}

export class Hdf5File {
  readonly format: string;
  readonly addressSize: number;
  readonly lengthSize: number;
  readonly rootAddress: number;
  /** Addresses count from the superblock. */
  readonly #content: Cursor;

  constructor(bytes: Uint8Array, format: string) {
    const start = findSuperblock(bytes);
    if (start === undefined) throw truncated(format, 'no HDF5 data follows its header');
    this.format = format;
    this.#content = new Cursor(bytes.subarray(start), format);
    const superblock = this.at(HDF5_SIGNATURE.length);
    const version = superblock.unsigned(1);
    if (version > 3) throw unreadable(`HDF5 superblock version ${version} is not read; expected 0 to 3`);
    [this.addressSize, this.lengthSize] = superblock.skip(version < 2 ? 4 : 0).take(2);
    if (![this.addressSize, this.lengthSize].every((size) => size === 2 || size === 4 || size === 8)) {
      throw damaged(
        format,
        `its addresses and lengths have ${this.addressSize} and ${this.lengthSize} bytes`,
      );
    }
    const base = this.address(superblock.skip([9, 13, 1, 1][version]));
    const size = start + this.address(superblock.skip(this.addressSize)) - base;
    if (size > bytes.length) throw truncated(format, `it has ${bytes.length} of its ${size} bytes`);
    this.rootAddress = this.address(superblock.skip(version < 2 ? this.addressSize + this.lengthSize : 0));
  }

  at(address: number): Cursor {
    return this.#content.at(address);
  }

  address(cursor: Cursor): number {
    return readOptional(cursor, this.addressSize);
  }

  length(cursor: Cursor): number {
    return readOptional(cursor, this.lengthSize);
  }

  /** Like `at`, for one walk over a structure, in which meeting an address twice means a loop. */
  walker(): (address: number) => Cursor {
    const seen = new Set<number>();
    return (address) => {
      if (seen.has(address)) throw damaged(this.format, `its structure loops at address ${address}`);
      seen.add(address);
      return this.at(address);
    };
  }
}
