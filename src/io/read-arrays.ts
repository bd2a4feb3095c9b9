import { checkFields } from '../common/checks.js';
import { WellposedError } from '../common/errors.js';
import { checkMaxMemory } from '../common/solver.js';
import { toBytes } from './binary/bytes.js';
import { Collection } from './collection.js';
import { detectFormat, type Format } from './detect.js';
import { type Entry, UNNAMED } from './entry.js';
import { damaged } from './failures.js';
import { readHdf5 } from './hdf5/read-hdf5.js';
import { readMat4 } from './matlab/version4.js';
import { readMat5 } from './matlab/version5.js';
import { readMat73 } from './matlab/version73.js';
import { readNpy } from './numpy/read-npy.js';
import { readNpz } from './numpy/read-npz.js';
import { readPng } from './png/read-png.js';
import { checkTableOptions, type ReadOptions, TABLE_OPTIONS, type TableOptions } from './text/options.js';
import { readCsv } from './text/read-csv.js';
import { readTiff } from './tiff/read-tiff.js';

export type { ReadOptions };

const READERS: Record<Format, (bytes: Uint8Array, into: Collection, options: TableOptions) => void> = {
  NPY: (bytes, into) => readNpy(bytes, into, UNNAMED),
  NPZ: readNpz,
  'MAT v4': readMat4,
  'MAT v5': readMat5,
  'MAT v7.3': readMat73,
  HDF5: readHdf5,
  TIFF: readTiff,
  PNG: readPng,
  text: readCsv,
};

/**
 * Reads every variable of an NPY, NPZ, MAT, HDF5, TIFF, PNG or CSV file, telling the format from the content.
 * Names are dotted (`exchange.data`, `cells.0`), and a file's only unnamed array is `data`.
 */
export async function readArrays(
  bytes: ArrayBufferView | ArrayBufferLike,
  options: ReadOptions = {},
): Promise<Record<string, Entry>> {
  const content = toBytes(bytes);
  checkFields('options', options, ['maxMemory', ...TABLE_OPTIONS]);
  checkTableOptions(options);
  const collection = new Collection(checkMaxMemory(options.maxMemory), content.length);
  const format = detectFormat(content);
  try {
    READERS[format](content, collection, options);
  } catch (error) {
    if (error instanceof WellposedError) throw error;
    if (error instanceof RangeError && /allocat|memory|typed array length/i.test(error.message)) {
      const message = `the arrays of the ${format} file do not fit in this runtime's memory; save a smaller part`;
      throw new WellposedError('TOO_LARGE', message, { cause: error });
    }
    throw damaged(format, 'its parts contradict each other', error);
  }
  return collection.toRecord();
}
