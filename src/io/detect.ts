// Tells a file's format from its first bytes.
import { latin1 } from './binary/strings.js';
import { foreign, truncated, unreadable } from './failures.js';
import { findSuperblock, HDF5_SIGNATURE } from './hdf5/file.js';
import { isMat4 } from './matlab/version4.js';
import { MAT_HEADER_BYTES } from './matlab/version5.js';
import { NPY_SIGNATURE } from './numpy/read-npy.js';
import { PNG_SIGNATURE } from '../common/png.js';

export type Format = 'NPY' | 'NPZ' | 'MAT v4' | 'MAT v5' | 'MAT v7.3' | 'HDF5' | 'TIFF' | 'PNG' | 'text';

const SIGNATURES: [string, Format][] = [
  [NPY_SIGNATURE, 'NPY'],
  ['PK\x03\x04', 'NPZ'],
  ['PK\x05\x06', 'NPZ'],
  [PNG_SIGNATURE, 'PNG'],
  [HDF5_SIGNATURE, 'HDF5'],
  ['II*\0', 'TIFF'],
  ['MM\0*', 'TIFF'],
  ['II+\0', 'TIFF'],
  ['MM\0+', 'TIFF'],
];

const LOSSLESS = 'save the image as PNG or TIFF';

/** Files that people mistake for data: how each starts, what it is, and the mend. */
const FOREIGN: [start: string | RegExp, found: string, mend?: string][] = [
  ['%PDF-', 'a PDF document'],
  ['\xff\xd8\xff', 'a JPEG image', LOSSLESS],
  [/^GIF8[79]a/, 'a GIF image', LOSSLESS],
  ['\x1f\x8b', 'compressed with gzip', 'decompress it first'],
  ['\xd0\xcf\x11\xe0', 'an Office document such as XLS', 'save the sheet as CSV'],
  [/^.{128}DICM/s, 'a DICOM image', LOSSLESS],
  ['version https://git-lfs', 'a Git LFS pointer, not the data', "fetch the data with 'git lfs pull'"],
  [
    /^\s*<(!doctype|html|\?xml|svg)/i,
    'an HTML or XML page',
    'if it was downloaded, use the link to the raw file',
  ],
  [/^\s*(\{\s*"|\[\s*[[{"\d-][^\]\n]*[,\n])/, 'JSON', 'read it with readJson'],
  ['%%MatrixMarket', 'a Matrix Market matrix', 'read it with readSparse'],
  ['$MeshFormat', 'a Gmsh mesh', 'read it with readMesh'],
  ['# Created by Octave', "in Octave's text format", 'save it with -v7'],
];

function matVersion(start: string): Format | undefined {
  const mark = start.slice(MAT_HEADER_BYTES - 4, MAT_HEADER_BYTES);
  if (mark === '\0\x01IM' || mark === '\x01\0MI') return 'MAT v5';
  if (mark === '\0\x02IM' || mark === '\x02\0MI') return 'MAT v7.3';
  return undefined;
}

function refuseCutSignature(start: string): void {
  const evidence = `it ends after ${start.length} bytes, inside its header`;
  const cut = SIGNATURES.find(([signature]) => signature.startsWith(start));
  if (cut) throw truncated(cut[1], evidence);
  const isMat = ['MATLAB 5.0 MAT-file', 'MATLAB 7.3 MAT-file', 'MATLAB 7.0 MAT-file'].some((title) =>
    title.startsWith(start.slice(0, title.length)),
  );
  if (isMat && start.length < MAT_HEADER_BYTES) throw truncated('MAT', evidence);
}

/** What has no signature is taken for text, whose decoder refuses binary data. */
export function detectFormat(bytes: Uint8Array, expected?: string): Format {
  if (bytes.length === 0)
    throw unreadable('the file is empty: it was never written, or truncated to 0 bytes');
  const start = latin1(bytes.subarray(0, 256));
  const format = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1] ?? matVersion(start);
  if (format) return format;
  if (findSuperblock(bytes) !== undefined) return 'HDF5';
  refuseCutSignature(start);
  for (const [pattern, found, mend] of FOREIGN) {
    if (typeof pattern === 'string' ? start.startsWith(pattern) : pattern.test(start))
      throw foreign(found, mend, expected);
  }
  return isMat4(bytes) ? 'MAT v4' : 'text';
}
