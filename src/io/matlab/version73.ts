// MAT version 7.3: HDF5 with the axes reversed and MATLAB's classes in attributes.
import { sizeOf } from '../../common/arrays.js';
import { columnMajorPositions } from '../binary/order.js';
import type { Collection } from '../collection.js';
import { damaged } from '../failures.js';
import { type Dataset, openDataset, readAttributes } from '../hdf5/dataset.js';
import { follow, type Link, listLinks, openRoot } from '../hdf5/group.js';
import { type Hdf5Object, readObject } from '../hdf5/object.js';
import { readNumbers, readReferences, stringReader } from '../hdf5/values.js';
import { checkRank } from '../limits.js';
import { addSparse, patternFromColumns } from './sparse.js';
import { addCharacters, addNumeric, elementName, emptyEntry, unsupportedClass } from './values.js';

const PLAIN_CLASSES = /^(double|single|u?int(8|16|32|64)|logical|char|cell|struct|canonical empty)$/;
/** The targets of references and the insides of objects, which are reached through the variables. */
const INTERNAL_GROUPS = ['#refs#', '#subsystem#'];

function matlabShape({ shape }: Dataset): number[] {
  return [...shape.toReversed(), 1, 1].slice(0, Math.max(2, shape.length));
}

/** The objects that a dataset refers to, in MATLAB's row-major order. */
function referents(into: Collection, dataset: Dataset): Hdf5Object[] {
  const addresses = readReferences(dataset, into);
  return Array.from(columnMajorPositions(matlabShape(dataset)), (position) =>
    readObject(dataset.file, addresses[position]),
  );
}

function readSparse(into: Collection, name: string, group: Hdf5Object, rows: number): void {
  const links = listLinks(group) ?? [];
  // A matrix of zeros has neither 'ir' nor 'data'.
  const [[rowIndices], [columnStarts], parts] = ['ir', 'jc', 'data'].map((member) => {
    const link = links.find((candidate) => candidate.name === member);
    return link ? readNumbers(openDataset(follow(group, link)), into) : [new Float64Array(0)];
  });
  addSparse(into, name, patternFromColumns(name, rows, rowIndices, columnStarts), parts);
}

/** In a struct array each field is a classless dataset of references, one for each element. */
function isArrayField(field: Hdf5Object): boolean {
  return (
    !readAttributes(field).has('MATLAB_class') &&
    !listLinks(field) &&
    openDataset(field).type.kind === 'reference'
  );
}

function readStruct(into: Collection, name: string, group: Hdf5Object, links: Link[]): void {
  if (links.length === 0) return into.add(name, emptyEntry([0, 0]));
  for (const link of links) {
    const field = follow(group, link);
    const elements = isArrayField(field) ? referents(into, openDataset(field)) : [field];
    elements.forEach((element, index) => {
      readVariable(into, `${elementName(name, index, elements.length)}.${link.name}`, () => element);
    });
  }
}

function readDataset(into: Collection, name: string, dataset: Dataset, className: string): void {
  const shape = matlabShape(dataset);
  if (dataset.type.kind === 'reference') {
    referents(into, dataset).forEach((cell, index) => readVariable(into, `${name}.${index}`, () => cell));
  } else if (className === 'char') addCharacters(into, name, shape, readNumbers(dataset, into)[0]);
  else addNumeric(into, name, shape, readNumbers(dataset, into));
}

/** An empty array stores its size in place of its values. */
function readEmpty(into: Collection, name: string, dataset: Dataset, className: string): void {
  checkRank(sizeOf(dataset.shape));
  const shape = Array.from(readNumbers(dataset, into)[0]);
  if (className === 'char') into.add(name, { kind: 'text', text: '' });
  else if (sizeOf(shape) === 0 || className === 'struct') into.add(name, emptyEntry(shape));
  else throw damaged('MAT', `'${name}' is marked empty but has the size ${shape.slice(0, 8).join('×')}`);
}

function readVariable(into: Collection, name: string, open: () => Hdf5Object): void {
  into.variable(name, () => {
    const object = open();
    const attributes = readAttributes(object);
    const numberOf = (attribute: string): number | undefined => {
      const value = attributes.get(attribute)?.();
      return value && readNumbers(value, into)[0][0];
    };
    const classAttribute = attributes.get('MATLAB_class')?.();
    const className = classAttribute ? stringReader(classAttribute, into)(0) : 'double';
    if (!PLAIN_CLASSES.test(className)) throw unsupportedClass(className);
    const sparseRows = numberOf('MATLAB_sparse');
    const links = listLinks(object);
    if (sparseRows !== undefined) readSparse(into, name, object, sparseRows);
    else if (links) readStruct(into, name, object, links);
    else if (numberOf('MATLAB_empty')) readEmpty(into, name, openDataset(object), className);
    else readDataset(into, name, openDataset(object), className);
  });
}

export function readMat73(bytes: Uint8Array, into: Collection): void {
  const { root, links } = openRoot(bytes, 'MAT');
  for (const link of links) {
    if (!INTERNAL_GROUPS.includes(link.name)) readVariable(into, link.name, () => follow(root, link));
  }
}
