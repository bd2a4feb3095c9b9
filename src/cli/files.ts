import { accessSync, constants, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { invalidInput, WellposedError } from '../common/errors.js';
import type { Entry } from '../io/entry.js';
import { readArrays, type ReadOptions } from '../io/read-arrays.js';

export type Entries = Record<string, Entry>;

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it does not exist',
  EEXIST: 'a file has that name',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'it is read-only',
  ENOSPC: 'the disk is full',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB',
};

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export const readBytes = (path: string, name = path): Promise<Uint8Array> =>
  readFile(path).catch((error: unknown) => {
    throw invalidInput(`cannot read ${name}: ${causeOf(error)}`);
  });

/** Puts a file's name before the message of any refusal. */
export async function naming<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof WellposedError
      ? new WellposedError(error.code, `${path}: ${error.message}`)
      : error;
  }
}

export async function readEntries(path: string, options?: ReadOptions): Promise<Entries> {
  const bytes = await readBytes(path);
  return naming(path, () => readArrays(bytes, options));
}

/** The format that an output's ending names. */
export function formatIn<Format>(formats: Map<string, Format>, path: string): Format {
  const format = formats.get(extname(path).toLowerCase());
  if (format) return format;
  throw invalidInput(`--out ${path} has an unknown ending; expected ${[...formats.keys()].join(', ')}`);
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw invalidInput(`cannot make the folder ${path}: ${causeOf(error)}`);
  }
}

export function exists(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Refuses, before any work, an output that cannot be written or that is one of the inputs under any name. */
export function checkOutput(path: string, inputs: string[]): void {
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw invalidInput(`cannot write into the folder ${dirname(path)}: ${causeOf(error)}`);
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return;
  if (existing.isDirectory()) throw invalidInput(`cannot write ${path}: it is a folder`);
  const input = inputs
    .filter(exists)
    .find((other) => statSync(other).ino === existing.ino && statSync(other).dev === existing.dev);
  if (input !== undefined)
    throw invalidInput(`--out ${path} would overwrite the input ${input}; choose another name`);
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, bytes: Uint8Array): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, bytes);
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw new WellposedError('ABORTED', `cannot write ${path}: ${causeOf(error)}`);
  }
}
