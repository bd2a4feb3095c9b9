import { formatShape, sizeOf } from '../../common/arrays.js';
import { utf8 } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { numericEntry, UNNAMED } from '../entry.js';
import { truncated } from '../failures.js';
import { type Directory, readDirectories } from './directory.js';
import { openPage, type Page } from './page.js';

const IS_PREVIEW = 1;

/** ImageJ gives a large stack one directory, with the other pages' pixels right after those of the first. */
function openImageJStack(directory: Directory, limits: Collection): Page[] {
  const description = utf8(directory.bytes('description'));
  const count = Number(/^ImageJ=.*?\nimages=(\d+)/s.exec(description)?.[1] ?? 1);
  const first = openPage(directory);
  if (count <= 1 || directory.number('compression', 1) !== 1) return [first];
  const pageBytes = Math.ceil((sizeOf(first.shape) * directory.number('bitsPerSample', 1)) / 8);
  if (directory.number('stripOffsets') + count * pageBytes > directory.file.bytes.length) {
    throw truncated('TIFF', `it is too short for the ${count} images that ImageJ declared`);
  }
  limits.checkVariables(count);
  limits.checkRoom(count * (1024 + 64 * directory.bytes('stripOffsets').length));
  return Array.from({ length: count }, (_, page) => openPage(directory, page * pageBytes));
}

function addStack(into: Collection, name: string, pages: Page[]): void {
  const { shape } = pages[0];
  const size = sizeOf(shape);
  for (const { byteCount } of pages) into.countDecompressed(byteCount);
  into.reserve(8 * pages.length * size);
  const data = new Float64Array(pages.length * size);
  pages.forEach((page, index) => page.decodeInto(data.subarray(index * size, (index + 1) * size), into));
  into.add(name, numericEntry(pages.length === 1 ? shape : [pages.length, ...shape], data));
}

export function readTiff(bytes: Uint8Array, into: Collection): void {
  const directories = readDirectories(bytes);
  const isPreview = (directory: Directory): boolean =>
    (directory.number('subfileType', 0) & IS_PREVIEW) !== 0;
  const previews = directories.every(isPreview) ? [] : directories.filter(isPreview);
  const images =
    previews.length === 0 ? directories : directories.filter((directory) => !isPreview(directory));
  const pages =
    images.length === 1 ? openImageJStack(images[0], into) : images.map((image) => openPage(image));
  if (new Set(pages.map(({ shape }) => formatShape(shape))).size === 1) addStack(into, UNNAMED, pages);
  else pages.forEach((page, index) => addStack(into, `${UNNAMED}.${index}`, [page]));
  previews.forEach((preview, index) => {
    const name = `preview.${index}`;
    into.variable(name, () => addStack(into, name, [openPage(preview)]));
  });
}
