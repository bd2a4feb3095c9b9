// A dataset's elements as numbers, strings or references, in the order stored.
import { sizeOf } from '../../common/arrays.js';
import { Cursor } from '../binary/cursor.js';
import { decodeNumbers, decodePairs } from '../binary/numbers.js';
import { zeroTerminated } from '../binary/strings.js';
import type { Collection } from '../collection.js';
import { damaged } from '../failures.js';
import type { Dataset } from './dataset.js';
import { unsupportedType } from './datatype.js';
import { readGlobalHeap } from './heaps.js';

/** The real parts, and the imaginary ones if there are any. */
export function readNumbers(dataset: Dataset, limits: Collection): Float64Array[] {
  const { type, shape } = dataset;
  if (type.kind !== 'real' && type.kind !== 'complex') throw unsupportedType(type.kind);
  const resultBytes = (type.kind === 'real' ? 8 : 16) * sizeOf(shape);
  const bytes = dataset.readBytes(limits, resultBytes);
  return type.kind === 'real' ? [decodeNumbers(bytes, type.number)] : decodePairs(bytes, type.number);
}

/** The addresses of the objects referred to. */
export function readReferences(dataset: Dataset, limits: Collection): number[] {
  limits.checkVariables(sizeOf(dataset.shape));
  const elements = new Cursor(dataset.readBytes(limits), dataset.file.format);
  return elements.unsignedList(sizeOf(dataset.shape), dataset.type.size);
}

/** Gives the string at an index. */
export function stringReader(dataset: Dataset, limits: Collection): (index: number) => string {
  const { file, type } = dataset;
  const elements = new Cursor(dataset.readBytes(limits), file.format);
  const heaps = new Map<number, Map<number, Uint8Array>>();
  return (index) => {
    const element = elements.at(index * type.size);
    if (type.kind !== 'heap-string') return zeroTerminated(element.take(type.size));
    if (element.unsigned(4) === 0) return '';
    const address = file.address(element);
    const heap = heaps.get(address) ?? readGlobalHeap(file, address);
    heaps.set(address, heap);
    const bytes = heap.get(element.unsigned(4));
    if (!bytes) throw damaged(file.format, 'a string is missing from its heap');
    return zeroTerminated(bytes);
  };
}
