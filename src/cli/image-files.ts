// Writes images in the format that a file's ending names.
import type { Matrix } from '../common/shapes.js';
import { writeCsv, writeNpy, writePng, writeTiff } from '../io/index.js';
import { formatIn } from './files.js';

interface Format {
  holdsStacks: boolean;
  encode(images: Matrix[]): Uint8Array;
}

const whole = (images: Matrix[]): Matrix | Matrix[] => (images.length === 1 ? images[0] : images);
const middle = (images: Matrix[]): Matrix => images[images.length >> 1];

const TIFF: Format = { holdsStacks: true, encode: (images) => writeTiff(whole(images)) };
const FORMATS = new Map<string, Format>([
  ['.npy', { holdsStacks: true, encode: (images) => writeNpy(whole(images)) }],
  ['.tif', TIFF],
  ['.tiff', TIFF],
  ['.png', { holdsStacks: false, encode: (images) => writePng(middle(images)) }],
  ['.csv', { holdsStacks: false, encode: (images) => writeCsv(middle(images)) }],
]);

export const formatOf = (path: string): Format => formatIn(FORMATS, path);
