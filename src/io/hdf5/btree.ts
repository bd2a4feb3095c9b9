// Lists the records of both kinds of B-tree. Every record is wanted, so keys are never compared.
import type { Cursor } from '../binary/cursor.js';
import { damaged } from '../failures.js';
import { type Hdf5File, UNDEFINED } from './file.js';

/** The signature, version, type and checksum of a version 2 node. */
const NODE_OVERHEAD = 10;
const MAX_DEPTH = 16;

/** The leaves' children in a version 1 tree, each with the key before it. */
export function listBtree1(file: Hdf5File, root: number, keySize: number): { key: Cursor; child: number }[] {
  const visit = file.walker();
  const records = [];
  const addresses = [root];
  for (const address of addresses) {
    const node = visit(address).expect('TREE').skip(1);
    const level = node.unsigned(1);
    const count = node.unsigned(2);
    node.skip(2 * file.addressSize);
    for (let index = 0; index < count; index++) {
      const key = node.over(node.take(keySize));
      const child = file.address(node);
      if (level > 0) addresses.push(child);
      else records.push({ key, child });
    }
  }
  return records;
}

function bytesToCount(largest: number): number {
  let size = 1;
  for (let limit = 256; limit <= largest; limit *= 256) size++;
  return size;
}

/** The records of a version 2 tree, in no particular order. */
export function listBtree2(file: Hdf5File, address: number): Cursor[] {
  const header = file.at(address).expect('BTHD').skip(2);
  const [nodeSize, recordSize, depth] = [4, 2, 2].map((size) => header.unsigned(size));
  if (recordSize === 0 || depth > MAX_DEPTH) throw damaged(file.format, 'a B-tree has an impossible size');
  const root = { address: file.address(header.skip(2)), count: header.unsigned(2), level: depth };

  // A pointer counts its child's records and, above level 1, all below it, in as few bytes as could be needed.
  let capacity = Math.floor((nodeSize - NODE_OVERHEAD) / recordSize);
  const countSize = bytesToCount(capacity);
  const totalSizes = [0];
  for (let level = 1; level < depth; level++) {
    const pointerSize = file.addressSize + countSize + totalSizes[level - 1];
    const perNode = Math.floor((nodeSize - NODE_OVERHEAD - pointerSize) / (recordSize + pointerSize));
    capacity = (perNode + 1) * capacity + perNode;
    totalSizes.push(bytesToCount(capacity));
  }

  const visit = file.walker();
  const records: Cursor[] = [];
  const nodes = root.address === UNDEFINED ? [] : [root];
  for (const { address: nodeAddress, count, level } of nodes) {
    const node = visit(nodeAddress)
      .expect(level > 0 ? 'BTIN' : 'BTLF')
      .skip(2);
    for (let index = 0; index < count; index++) records.push(node.over(node.take(recordSize)));
    for (let index = 0; level > 0 && index <= count; index++) {
      nodes.push({ address: file.address(node), count: node.unsigned(countSize), level: level - 1 });
      node.skip(totalSizes[level - 1]);
    }
  }
  return records;
}
