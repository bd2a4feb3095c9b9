// The numbers and lines of a Gmsh file, which switches between text and binary within itself.
import { describe, type WellposedError } from '../../common/errors.js';
import { viewOf } from '../binary/bytes.js';
import { latin1 } from '../binary/strings.js';
import { truncated, unreadable } from '../failures.js';
import { decodeText } from '../text/decode.js';
import { parseNumber } from '../text/number.js';

export const FORMAT = 'Gmsh';
const [LINE_FEED, SPACE, ZERO] = [10, 32, 48];

export class Source {
  /** Set once the header says that the numbers are binary. */
  binary?: { littleEndian: boolean; sizeBytes: number };
  section = 'header';
  private position = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  /** The next line that is not blank; undefined at the end. */
  line(): string | undefined {
    const { bytes } = this;
    this.skipSpace();
    if (this.position >= bytes.length) return undefined;
    const found = bytes.indexOf(LINE_FEED, this.position);
    const own = bytes.subarray(this.position, found < 0 ? bytes.length : found);
    this.position += own.length + 1;
    return (
      own.every((byte) => byte < 128) || own.some((byte) => byte < 9) ? latin1(own) : decodeText(own)
    ).trim();
  }

  /** As text, also in a binary file. */
  textNumber(): number {
    const { bytes } = this;
    this.skipSpace();
    const start = this.position;
    let whole = 0;
    for (; this.position < bytes.length && bytes[this.position] > SPACE; this.position++) {
      const digit = bytes[this.position] - ZERO;
      whole = digit >= 0 && digit <= 9 ? 10 * whole + digit : NaN;
    }
    if (this.position >= bytes.length) throw this.cutShort();
    if (whole < 1e15) return whole;
    const word = latin1(bytes.subarray(start, Math.min(this.position, start + 400)));
    const value = word.includes(',') ? undefined : parseNumber(word, '.');
    if (value === undefined) throw this.fault(describe(word), 'a number with a decimal point');
    return value;
  }

  real(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.binary.littleEndian) : this.textNumber();
  }

  integer(): number {
    return this.binary
      ? this.view.getInt32(this.take(4), this.binary.littleEndian)
      : this.whole(this.textNumber());
  }

  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.integer();
    return Number(this.view.getBigUint64(this.take(8), this.binary.littleEndian));
  }

  /** Refuses a count of things, each of some numbers, that the rest of the file cannot hold. */
  count(count: number, numbers: number): number {
    if (this.whole(count) < 0) throw this.fault(String(count), 'a count');
    if (count * numbers * 2 <= this.bytes.length - this.position) return count;
    throw truncated(
      FORMAT,
      `its ${this.section} declares ${count} entries, which the ${this.bytes.length - this.position} bytes that remain cannot hold`,
    );
  }

  /** Passes over the rest of the section. */
  skipSection(): void {
    for (let line = this.line(); !line?.endsWith(this.endMark); line = this.line())
      if (line === undefined) throw this.cutShort();
  }

  endSection(): void {
    const line = this.line();
    if (line === undefined || (this.endMark.startsWith(line) && line !== this.endMark)) throw this.cutShort();
    if (line !== this.endMark)
      throw this.fault(describe(line), `${this.endMark}, after as many entries as it declares`);
  }

  fault(found: string, expected: string): WellposedError {
    const lines = this.bytes
      .subarray(0, this.position - 1)
      .reduce((count, byte) => count + Number(byte === LINE_FEED), 1);
    return unreadable(
      `${this.binary ? `byte ${this.position}` : `line ${lines}`} of the ${FORMAT} file, in its ${this.section}, has ${found}; expected ${expected}`,
    );
  }

  private get endMark(): string {
    return `$End${this.section.slice(1)}`;
  }

  private whole(value: number): number {
    if (Number.isSafeInteger(value)) return value;
    throw this.fault(String(value), 'a whole number');
  }

  private cutShort(): WellposedError {
    return truncated(FORMAT, `it ends inside its ${this.section}`);
  }

  private skipSpace(): void {
    while (this.bytes[this.position] <= SPACE) this.position++;
  }

  private take(bytes: number): number {
    if (this.position + bytes > this.bytes.length) throw this.cutShort();
    return (this.position += bytes) - bytes;
  }
}
