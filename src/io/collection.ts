import { formatBytes, requireMemory } from '../common/memory-budget.js';
import type { Entry } from './entry.js';
import { UnsupportedVariable } from './failures.js';
import { MAX_NESTING, MAX_VARIABLES, maxDecompressedBytes, tooLarge } from './limits.js';

/** What an entry costs beyond its numbers. Counting it bounds files of very many empty variables. */
const ENTRY_BYTES = 512;

/** The entries read from one file so far, and the limits on what they may take. */
export class Collection {
  readonly #entries = new Map<string, Entry>();
  readonly #maxMemory: number;
  readonly #copies = new Map<string, number>();
  readonly #maxDecompressed: number;
  #decompressed = 0;
  #variables = 0;
  #usedBytes = 0;
  #depth = 0;

  constructor(maxMemory: number, fileBytes: number) {
    this.#maxDecompressed = maxDecompressedBytes(fileBytes);
    this.#maxMemory = maxMemory;
  }

  /** Call before allocating a temporary buffer. */
  checkRoom(bytes: number): void {
    const mend = 'raise options.maxMemory, or save only the part that is needed';
    requireMemory('reading the file', this.#usedBytes + bytes, this.#maxMemory, mend);
  }

  /** Call before allocating what the result keeps. */
  reserve(bytes: number): void {
    this.checkRoom(bytes);
    this.#usedBytes += bytes;
  }

  /** Call before decompressing a block. */
  countDecompressed(bytes: number): void {
    if ((this.#decompressed += bytes) <= this.#maxDecompressed) return;
    throw tooLarge(
      `the file decompresses to over ${formatBytes(this.#maxDecompressed)}, more than one of its size can hold; copy or save it again`,
    );
  }

  /** Call before listing what will become variables. */
  checkVariables(count: number): void {
    if (this.#variables + count <= MAX_VARIABLES) return;
    throw tooLarge(
      `the file has over ${MAX_VARIABLES} variables, cells and strings; save them as a few arrays`,
    );
  }

  #addVariables(count: number): void {
    this.checkVariables(count);
    this.reserve(count * ENTRY_BYTES);
    this.#variables += count;
  }

  /** Two variables can have one dotted name (HDF5 `a/b` and `a.b`); the later is then `a.b#2`. */
  add(name: string, entry: Entry): void {
    let unique = name;
    for (let copy = this.#copies.get(name) ?? 2; this.#entries.has(unique); this.#copies.set(name, ++copy))
      unique = `${name}#${copy}`;
    this.#entries.set(unique, entry);
  }

  /** One string is a text entry; several are numbered like the cells of a cell array. */
  addStrings(name: string, count: number, stringAt: (index: number) => string): void {
    this.#addVariables(count);
    if (count === 0) this.add(name, { kind: 'text', text: '' });
    for (let index = 0; index < count; index++) {
      const text = stringAt(index);
      this.reserve(2 * text.length);
      this.add(count === 1 ? name : `${name}.${index}`, { kind: 'text', text });
    }
  }

  /** Reads one variable, or a member of one, so that its being unsupported spares the others. */
  variable(name: string, read: () => void): void {
    if (this.#depth === MAX_NESTING) {
      throw tooLarge(`'${name.slice(0, 40)}…' is nested over ${MAX_NESTING} levels deep; save it flatter`);
    }
    this.#addVariables(1);
    this.reserve(2 * name.length);
    this.#depth++;
    try {
      read();
    } catch (error) {
      if (!(error instanceof UnsupportedVariable)) throw error;
      this.add(name, { kind: 'unsupported', reason: error.message });
    } finally {
      this.#depth--;
    }
  }

  toRecord(): Record<string, Entry> {
    return Object.fromEntries(this.#entries);
  }
}
