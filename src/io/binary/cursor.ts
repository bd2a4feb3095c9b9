import { damaged, unreadable } from '../failures.js';
import { latin1 } from './strings.js';

/** Reads fields one after another. Every read is checked against the end, and none copies. */
export class Cursor {
  readonly bytes: Uint8Array;
  /** The format's name, for messages. */
  readonly format: string;
  readonly littleEndian: boolean;
  position: number;

  constructor(bytes: Uint8Array, format: string, littleEndian = true, position = 0) {
    this.bytes = bytes;
    this.format = format;
    this.littleEndian = littleEndian;
    this.position = position;
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Another cursor on the same bytes. */
  at(position: number): Cursor {
    return new Cursor(this.bytes, this.format, this.littleEndian, position);
  }

  /** A cursor of the same format and byte order on other bytes. */
  over(bytes: Uint8Array): Cursor {
    return new Cursor(bytes, this.format, this.littleEndian);
  }

  skip(length: number): this {
    if (!(length >= 0 && this.position >= 0 && length <= this.remaining)) {
      throw unreadable(
        `the ${this.format} file is truncated or damaged: a part needs ${length} bytes where ` +
          `${Math.max(0, this.remaining)} remain; copy or download it again`,
      );
    }
    this.position += length;
    return this;
  }

  take(length: number): Uint8Array {
    this.skip(length);
    return this.bytes.subarray(this.position - length, this.position);
  }

  /** An unsigned integer of `size` bytes, exact below 2^53. */
  unsigned(size: number): number {
    const start = this.position;
    this.skip(size);
    let value = 0;
    for (let index = 0; index < size; index++) {
      value = value * 256 + this.bytes[start + (this.littleEndian ? size - 1 - index : index)];
    }
    return value;
  }

  unsignedList(count: number, size: number): number[] {
    const list = this.over(this.take(count * size));
    return Array.from({ length: count }, () => list.unsigned(size));
  }

  text(length: number): string {
    return latin1(this.take(length));
  }

  expect(signature: string): this {
    if (this.text(signature.length) === signature) return this;
    throw damaged(this.format, `the marker ${JSON.stringify(signature)} is not where it should be`);
  }
}
