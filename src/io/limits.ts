// What a file may hold, besides `maxMemory`. The table in docs/files.md states these.
import { WellposedError } from '../common/errors.js';

/** Of JSON lists and objects, MATLAB cells and structs, and HDF5 groups. */
export const MAX_NESTING = 64;
/** Cells and strings count one each. */
export const MAX_VARIABLES = 1_000_000;
/** NumPy's own limit. */
export const MAX_RANK = 64;
/** Just under the longest string that V8 makes. */
const MAX_TEXT_BYTES = 500_000_000;
// Text is parsed in JavaScript's heap, whose exhaustion ends the process and cannot be caught.
export const MAX_TABLE_LINES = 4_000_000;
export const MAX_TABLE_CELLS = 20_000_000;
export const MAX_JSON_VALUES = 50_000_000;
/** Keys, lists and objects. */
export const MAX_JSON_PARTS = 5_000_000;

/** What a file may decompress to in all. No codec reaches it, unless parts share their stored bytes. */
export const maxDecompressedBytes = (fileBytes: number): number => 0x1000000 + 4096 * fileBytes;

/** The size that a sparse or partly written array may declare, if the file stores `stored` of its numbers. */
export const maxDeclaredSize = (stored: number): number => Math.max(0x1000000, 16 * stored);

export const tooLarge = (message: string): WellposedError => new WellposedError('TOO_LARGE', message);

export function checkTextSize(length: number): void {
  if (length <= MAX_TEXT_BYTES) return;
  throw tooLarge(`the text is over ${MAX_TEXT_BYTES / 1e6} MB long; save its large arrays as NPY files`);
}

export function checkRank(rank: number): void {
  if (rank > MAX_RANK) throw tooLarge(`an array has ${rank} axes; expected at most ${MAX_RANK}`);
}
