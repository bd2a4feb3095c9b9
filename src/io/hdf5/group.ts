// The members of a group, in any of the three ways that they are stored.
import type { Cursor } from '../binary/cursor.js';
import { utf8 } from '../binary/strings.js';
import { damaged, UnsupportedVariable } from '../failures.js';
import { listBtree1, listBtree2 } from './btree.js';
import { Hdf5File, UNDEFINED } from './file.js';
import { openFractalHeap, openLocalHeap } from './heaps.js';
import { type Hdf5Object, MESSAGE, messageOf, messagesOf, readObject } from './object.js';

/** A hard link has an address, a soft link a path, and a link to another file neither. */
export interface Link {
  name: string;
  address?: number;
  path?: string;
}

const HARD = 0;
const SOFT = 1;
const CACHED_SOFT_LINK = 2;
/** The HDF5 library's own limit on the soft links in one look-up. */
const MAX_SOFT_LINKS = 16;

function readLink(file: Hdf5File, message: Cursor): Link {
  const flags = message.skip(1).unsigned(1);
  const type = flags & 8 ? message.unsigned(1) : HARD;
  message.skip((flags & 4 ? 8 : 0) + (flags & 16 ? 1 : 0));
  const name = utf8(message.take(message.unsigned(1 << (flags & 3))));
  if (type === HARD) return { name, address: file.address(message) };
  return type === SOFT ? { name, path: utf8(message.take(message.unsigned(2))) } : { name };
}

function symbolTableLinks(file: Hdf5File, table: Cursor): Link[] {
  const leaves = listBtree1(file, file.address(table), file.lengthSize);
  const stringAt = openLocalHeap(file, file.address(table));
  const visit = file.walker();
  return leaves.flatMap(({ child }) => {
    const node = visit(child).expect('SNOD').skip(2);
    return Array.from({ length: node.unsigned(2) }, () => {
      const name = stringAt(file.length(node));
      const address = file.address(node);
      const [cacheType, , pathOffset] = node.unsignedList(6, 4);
      return cacheType === CACHED_SOFT_LINK ? { name, path: stringAt(pathOffset) } : { name, address };
    });
  });
}

function denseLinks(file: Hdf5File, info: Cursor): Link[] {
  const hasOrder = info.skip(1).unsigned(1) & 1;
  const heapAddress = file.address(info.skip(hasOrder ? 8 : 0));
  if (heapAddress === UNDEFINED) return [];
  const objectOf = openFractalHeap(file, heapAddress);
  // A record is the hash of the name, then the heap ID.
  return listBtree2(file, file.address(info)).map((record) => readLink(file, objectOf(record.skip(4))));
}

/** A group's links in the order of their names, or undefined for an object that is no group. */
export function listLinks(object: Hdf5Object): Link[] | undefined {
  const { file } = object;
  const table = messageOf(object, MESSAGE.symbolTable);
  if (table) return symbolTableLinks(file, table);
  const info = messageOf(object, MESSAGE.linkInfo);
  if (!info) return undefined;
  const compactLinks = messagesOf(object, MESSAGE.link).map((message) => readLink(file, message));
  return [...compactLinks, ...denseLinks(file, info)].sort((first, second) =>
    first.name < second.name ? -1 : 1,
  );
}

/** The object that a link of `group` leads to. */
export function follow(group: Hdf5Object, link: Link, softLinks = { count: 0 }): Hdf5Object {
  const { file } = group;
  const { address, path } = link;
  if (address !== undefined) return readObject(file, address);
  if (path === undefined)
    throw new UnsupportedVariable('a link to another HDF5 file; read that file instead');
  let object = path.startsWith('/') ? readObject(file, file.rootAddress) : group;
  softLinks.count++;
  for (const name of path.split('/').filter((step) => step !== '' && step !== '.')) {
    const next = listLinks(object)?.find((candidate) => candidate.name === name);
    if (!next || softLinks.count > MAX_SOFT_LINKS) {
      throw new UnsupportedVariable(`an HDF5 link to '${path}', which leads to nothing`);
    }
    object = follow(object, next, softLinks);
  }
  return object;
}

export function openRoot(bytes: Uint8Array, format: string): { root: Hdf5Object; links: Link[] } {
  const file = new Hdf5File(bytes, format);
  const root = readObject(file, file.rootAddress);
  const links = listLinks(root);
  if (!links) throw damaged(format, 'it has no root group');
  return { root, links };
}
