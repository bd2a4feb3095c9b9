// The sections of Gmsh's formats 2 and 4.1.
import { describe } from '../../common/errors.js';
import { unreadable } from '../failures.js';
import { FORMAT, type Source } from './source.js';

interface ElementKind {
  name: string;
  dimension: number;
  /** The first of its nodes, which are its corners. */
  corners: number;
  nodes: number;
}

/** Elements of one kind that belong to the same physical groups. */
export interface Block {
  kind: ElementKind;
  groups: number[];
  numbers: number[];
  /** The file's numbers of their corners. */
  corners: number[];
}

export interface Content {
  /** By dimension and tag, with a space between. */
  names: Map<string, string>;
  entities: Map<string, number[]>;
  /** From the file's number of a node to its row. */
  rows: Map<number, number>;
  /** x, y and z. */
  coordinates: number[];
  blocks: Block[];
}

/** For each shape, Gmsh's type of each order with its count of nodes. */
const SHAPES: [name: string, dimension: number, corners: number, types: Record<number, number>][] = [
  ['point', 0, 1, { 15: 1 }],
  ['line', 1, 2, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  ['triangle', 2, 3, { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  ['quadrilateral', 2, 4, { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25 }],
  ['tetrahedron', 3, 4, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
];
const LONGEST_SECTION_NAME = 256;
const SOLIDS: Record<number, string> = { 5: 'hexahedra', 6: 'prisms', 7: 'pyramids' };

function kindOf(type: number): ElementKind {
  const shape = SHAPES.find(([, , , types]) => type in types);
  if (shape) return { name: shape[0], dimension: shape[1], corners: shape[2], nodes: shape[3][type] };
  throw unreadable(
    `the ${FORMAT} file has ${SOLIDS[type] ?? `elements of type ${type}`}; expected lines, triangles, quadrilaterals or tetrahedra, so mesh it again without recombining`,
  );
}

function addNode(source: Source, { rows }: Content, number: number): void {
  if (rows.has(number)) throw source.fault(`node ${number} again`, 'each number once');
  rows.set(number, rows.size);
}

function addElement(block: Block, number: number, nextNode: () => number): void {
  block.numbers.push(number);
  for (let node = 0; node < block.kind.nodes; node++) {
    const own = nextNode();
    if (node < block.kind.corners) block.corners.push(own);
  }
}

/** A count that has a line of its own, as text. */
function countLine(source: Source, numbers: number): number {
  const line = source.line() ?? '0';
  if (!/^\d+$/.test(line)) throw source.fault(describe(line), 'a count');
  return source.count(Number(line), numbers);
}

function readNames(source: Source, { names }: Content): void {
  for (let left = countLine(source, 3); left > 0; left--) {
    const line = source.line() ?? '';
    const [, dimension, tag, name] = /^(\d)\s+(-?\d+)\s+"(.*)"$/.exec(line) ?? [];
    if (name === undefined) throw source.fault(describe(line), 'a dimension, a tag and a name in quotes');
    if (name !== '') names.set(`${dimension} ${Math.abs(Number(tag))}`, name);
  }
}

function readEntities(source: Source, { entities }: Content): void {
  const integers = (): number[] =>
    Array.from({ length: source.count(source.size(), 1) }, () => Math.abs(source.integer()));
  [0, 1, 2, 3]
    .map(() => source.count(source.size(), 5))
    .forEach((count, dimension) => {
      for (let entity = 0; entity < count; entity++) {
        const tag = source.integer();
        for (let bound = 0; bound < (dimension > 0 ? 6 : 3); bound++) source.real();
        entities.set(`${dimension} ${tag}`, [...new Set(integers())]);
        if (dimension > 0) integers();
      }
    });
}

function blockCount(source: Source): number {
  const [blocks] = [0, 1, 2, 3].map(() => source.size());
  return source.count(blocks, 4);
}

function readNodes4(source: Source, content: Content): void {
  for (let left = blockCount(source); left > 0; left--) {
    const [dimension, , isParametric] = [0, 1, 2].map(() => source.integer());
    const count = source.count(source.size(), 4);
    for (let node = 0; node < count; node++) addNode(source, content, source.size());
    for (let node = 0; node < count; node++) {
      content.coordinates.push(source.real(), source.real(), source.real());
      for (let parameter = 0; isParametric && parameter < Math.min(dimension, 3); parameter++) source.real();
    }
  }
}

function readElements4(source: Source, { entities, blocks }: Content): void {
  for (let left = blockCount(source); left > 0; left--) {
    const [dimension, entity, type] = [0, 1, 2].map(() => source.integer());
    const block: Block = {
      kind: kindOf(type),
      groups: entities.get(`${dimension} ${entity}`) ?? [],
      numbers: [],
      corners: [],
    };
    blocks.push(block);
    for (let count = source.count(source.size(), 2); count > 0; count--)
      addElement(block, source.size(), () => source.size());
  }
}

function readNodes2(source: Source, content: Content): void {
  for (let left = countLine(source, 4); left > 0; left--) {
    addNode(source, content, source.integer());
    content.coordinates.push(source.real(), source.real(), source.real());
  }
}

/** Binary elements come in runs that share their type and their count of tags. The first tag is the group. */
function readElements2(source: Source, { blocks }: Content): void {
  let [type, run, tags, lastType] = [0, 0, 0, NaN];
  for (let left = countLine(source, 4); left > 0; left--, run--) {
    if (source.binary && run <= 0) [type, run, tags] = [source.integer(), source.integer(), source.integer()];
    const number = source.integer();
    if (!source.binary) [type, tags] = [source.integer(), source.integer()];
    let group = 0;
    for (let tag = 0, count = source.count(tags, 1); tag < count; tag++) {
      const own = Math.abs(source.integer());
      if (tag === 0) group = own;
    }
    if (type !== lastType || group !== blocks[blocks.length - 1].groups[0])
      blocks.push({ kind: kindOf(type), groups: [group], numbers: [], corners: [] });
    lastType = type;
    addElement(blocks[blocks.length - 1], number, () => source.integer());
  }
}

type Readers = Record<string, (source: Source, content: Content) => void>;

/** Reads the header, and returns the readers of its version. */
function readFormat(source: Source): Readers {
  const line = source.line() ?? '';
  const [version, isBinary, sizeBytes] = line.split(/\s+/).map(Number);
  if (!(sizeBytes === 4 || sizeBytes === 8) || isBinary >>> 1 !== 0)
    throw source.fault(describe(line), "one like '4.1 0 8'");
  if (version !== 4.1 && !(version >= 2 && version < 3))
    throw unreadable(
      `the ${FORMAT} file has the format ${version}; expected 2.2 or 4.1, so save it again with -format msh41`,
    );
  if (isBinary) {
    source.binary = { littleEndian: true, sizeBytes };
    const one = source.integer();
    if (one !== 1 && one !== 0x1000000)
      throw source.fault('no binary 1', 'that mark of the byte order; was the file copied as text?');
    source.binary.littleEndian = one === 1;
  }
  return version < 3
    ? { $PhysicalNames: readNames, $Nodes: readNodes2, $Elements: readElements2 }
    : { $PhysicalNames: readNames, $Entities: readEntities, $Nodes: readNodes4, $Elements: readElements4 };
}

export function readSections(source: Source): Content {
  const content: Content = {
    names: new Map(),
    entities: new Map(),
    rows: new Map(),
    coordinates: [],
    blocks: [],
  };
  let readers: Readers = { $MeshFormat: () => void (readers = readFormat(source)) };
  for (let line = source.line(); line !== undefined; line = source.line()) {
    if (!line.startsWith('$')) continue;
    if (line.length > LONGEST_SECTION_NAME) throw source.fault(describe(line), 'the name of a section');
    if (line === '$PartitionedEntities') throw unreadable(`the ${FORMAT} mesh is partitioned; save it whole`);
    source.section = line;
    if (!Object.hasOwn(readers, line)) source.skipSection();
    else {
      readers[line](source, content);
      source.endSection();
    }
  }
  return content;
}
