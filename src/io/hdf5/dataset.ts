// Datasets and attributes: their shape, their type and the bytes of their elements.
import { formatShape, sizeOf } from '../../common/arrays.js';
import { padding } from '../binary/bytes.js';
import type { Cursor } from '../binary/cursor.js';
import { zeroTerminated } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { damaged, UnsupportedVariable } from '../failures.js';
import { checkRank, maxDeclaredSize } from '../limits.js';
import { listChunks } from './chunks.js';
import { type Datatype, readDatatype } from './datatype.js';
import { type Hdf5File, UNDEFINED } from './file.js';
import { readFilters } from './filters.js';
import { readLayout } from './layout.js';
import { type Hdf5Object, MESSAGE, messageOf, messagesOf } from './object.js';

const NULL_DATASPACE = 2;

export interface Dataset {
  file: Hdf5File;
  shape: number[];
  type: Datatype;
  /** The elements in row-major order; possibly a view of the file. `kept` bytes are reserved for what is made of them. */
  readBytes(limits: Collection, kept?: number): Uint8Array;
}

function readDataspace(file: Hdf5File, message: Cursor): { shape: number[]; maxShape: number[] } {
  const [version, rank, flags, kind] = message.take(4);
  if (version === 1) message.skip(4);
  else if (kind === NULL_DATASPACE) return { shape: [0], maxShape: [0] };
  checkRank(rank);
  const shape = message.unsignedList(rank, file.lengthSize);
  if (!shape.every(Number.isSafeInteger)) throw damaged(file.format, 'a dataset has an impossible shape');
  return { shape, maxShape: flags & 1 ? shape.map(() => file.length(message)) : shape };
}

function readFillValue(object: Hdf5Object): Uint8Array | undefined {
  let message = messageOf(object, MESSAGE.fillValue);
  if (message) {
    const isDefined = message.unsigned(1) < 3 ? message.take(3)[2] !== 0 : (message.unsigned(1) & 0x20) !== 0;
    if (!isDefined) return undefined;
  } else message = messageOf(object, MESSAGE.oldFillValue);
  return message?.take(message.unsigned(4));
}

/** Elements that were never written have the dataset's fill value, by the format's definition. */
function filledBytes(object: Hdf5Object, size: number, limits: Collection): Uint8Array {
  limits.checkRoom(size);
  const bytes = new Uint8Array(size);
  const fill = readFillValue(object);
  if (fill?.some((byte) => byte !== 0)) {
    bytes.set(fill);
    for (let done = fill.length; done < size; done *= 2) bytes.copyWithin(done, 0, done);
  }
  return bytes;
}

export function openDataset(object: Hdf5Object): Dataset {
  const { file } = object;
  const [space, datatype, layoutMessage] = [MESSAGE.dataspace, MESSAGE.datatype, MESSAGE.layout].map((type) =>
    messageOf(object, type),
  );
  if (datatype && !space) throw new UnsupportedVariable('a named HDF5 type, which holds no values');
  if (!space || !datatype || !layoutMessage)
    throw damaged(file.format, 'a dataset lacks its shape, type or layout');
  if (messageOf(object, MESSAGE.externalFiles)) {
    throw new UnsupportedVariable(
      'an HDF5 dataset whose values are in other files; copy them in with h5repack',
    );
  }
  const { shape, maxShape } = readDataspace(file, space);
  const type = readDatatype(datatype);
  const layout = readLayout(file, layoutMessage);
  const filters = readFilters(messageOf(object, MESSAGE.filters));
  const size = sizeOf(shape) * type.size;
  // Unchunked data is checked against the file here, before any memory is reserved for it.
  const stored = layout.kind === 'whole' && size > 0 ? layout.content?.take(size) : undefined;
  const readBytes = (limits: Collection, kept = 0): Uint8Array => {
    if (stored || size === 0) {
      limits.reserve(kept);
      return stored ?? new Uint8Array(0);
    }
    const chunks =
      layout.kind === 'chunked' && layout.address !== UNDEFINED
        ? listChunks({ file, shape, maxShape, elementSize: type.size, layout, filters }, limits)
        : undefined;
    // Long strings count as several numbers each.
    const numbersEach = Math.max(1, type.size / 8);
    if (sizeOf(shape) * numbersEach > maxDeclaredSize((chunks?.elementCount ?? 0) * numbersEach)) {
      throw new UnsupportedVariable(
        `an HDF5 dataset of ${formatShape(shape)} that is almost all unwritten is not read; save the written part`,
      );
    }
    limits.reserve(kept);
    const bytes = filledBytes(object, size, limits);
    chunks?.copyInto(bytes);
    return bytes;
  };
  return { file, shape, type, readBytes };
}

/** The attributes in an object's header. Each is parsed on request, since others may be of unsupported types. */
export function readAttributes(object: Hdf5Object): Map<string, () => Dataset> {
  const { file } = object;
  const attributes = new Map<string, () => Dataset>();
  for (const message of messagesOf(object, MESSAGE.attribute)) {
    const [version] = message.take(2);
    const sizes = message.unsignedList(3, 2);
    message.skip(version === 3 ? 1 : 0);
    const [name, datatype, space] = sizes.map((size) =>
      message.take(size + (version === 1 ? padding(size, 8) : 0)),
    );
    attributes.set(zeroTerminated(name), () => {
      const { shape } = readDataspace(file, message.over(space));
      const type = readDatatype(message.over(datatype));
      const bytes = message.at(message.position).take(sizeOf(shape) * type.size);
      return { file, shape, type, readBytes: () => bytes };
    });
  }
  return attributes;
}
