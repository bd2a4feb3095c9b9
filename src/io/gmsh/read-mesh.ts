// From the content of a Gmsh file to a mesh of simplices.
import { checkFields } from '../../common/checks.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkMaxMemory } from '../../common/solver.js';
import { boundsOf, readMeshInput, withoutUnusedNodes } from '../../discretization/mesh/check.js';
import type { Mesh } from '../../discretization/mesh/types.js';
import { toBytes } from '../binary/bytes.js';
import { latin1 } from '../binary/strings.js';
import { damaged, foreign, truncated, unreadable } from '../failures.js';
import { maxDeclaredSize, tooLarge } from '../limits.js';
import { decodeText } from '../text/decode.js';
import { type Block, type Content, readSections } from './sections.js';
import { FORMAT, Source } from './source.js';

export interface ReadMeshOptions {
  /** The bytes allowed for the mesh and its reading. Default 2 GiB. */
  maxMemory?: number;
}

const EXPECTED = 'a Gmsh mesh, which starts with $MeshFormat';
const BYTES_A_BYTE = 8;
/** An axis along which the mesh reaches no further than this share of its width is left out. */
const FLAT = 1e-9;

/** Text in any encoding becomes UTF-8 with plain line ends. */
function sourceOf(bytes: Uint8Array): Source {
  const start = latin1(bytes.subarray(0, 4096));
  if (start.startsWith('\x1f\x8b')) throw foreign('compressed with gzip', 'decompress it first', EXPECTED);
  if (/\$MeshFormat\s+[\d.]+ +1 /.test(start)) return new Source(bytes);
  const text = decodeText(bytes, EXPECTED);
  if (/^[^\S\n]*\$MeshFormat/m.test(text)) return new Source(new TextEncoder().encode(`${text}\n`));
  if ('$MeshFormat'.startsWith(text.trim())) throw truncated(FORMAT, 'it ends inside its header');
  throw /^\s*\$NOD/.test(text)
    ? foreign("in Gmsh's format 1", 'save it again with -format msh41', EXPECTED)
    : foreign('other text', 'Gmsh converts most meshes', EXPECTED);
}

/** The coordinates along which the cells reach. */
function nodesOf({ coordinates }: Content, used: readonly number[], dimension: number): Mesh['nodes'] {
  const stray = coordinates.findIndex((value) => !Number.isFinite(value));
  if (stray >= 0) throw damaged(FORMAT, `a node has the coordinate ${coordinates[stray]}`);
  const reached = new Float64Array(3 * used.length).map(
    (_, index) => coordinates[3 * used[Math.floor(index / 3)] + (index % 3)],
  );
  const extents = boundsOf({ rows: used.length, columns: 3, data: reached }).map(([low, high]) => high - low);
  const wide = [0, 1, 2].filter((axis) => extents[axis] > FLAT * Math.max(...extents));
  if (wide.length > dimension) {
    const found = dimension === 2 ? 'a surface in space' : 'lines alone';
    throw unreadable(
      `the ${FORMAT} file has ${found}; expected a plane or a solid mesh. If it has physical groups, the ${dimension === 2 ? 'volume' : 'surface'} needs one too`,
    );
  }
  const axes = wide.length === dimension ? wide : [0, 1, 2].slice(0, dimension);
  const rows = coordinates.length / 3;
  return {
    rows,
    columns: dimension,
    data: new Float64Array(rows * dimension).map(
      (_, index) => coordinates[3 * Math.floor(index / dimension) + axes[index % dimension]],
    ),
  };
}

/** Along the diagonal that leaves the smaller triangle larger, which lies within the quadrilateral. */
function halves([a, b, c, d]: number[], coordinates: readonly number[]): number[][] {
  const normal = (...corners: number[]): number[] => {
    const [u, v] = [1, 2].map((end) =>
      [0, 1, 2].map((axis) => coordinates[3 * corners[end] + axis] - coordinates[3 * corners[0] + axis]),
    );
    return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  };
  const agreement = ([first, second]: number[][]): number =>
    normal(...first).reduce((sum, part, axis) => sum + part * normal(...second)[axis], 0);
  const [one, other] = [
    [
      [a, b, c],
      [a, c, d],
    ],
    [
      [a, b, d],
      [b, c, d],
    ],
  ];
  return agreement(other) > 1.001 * Math.abs(agreement(one)) || agreement(one) <= 0 ? other : one;
}

/** Calls back with the rows of each simplex of some dimension. */
function forEachSimplex(
  content: Content,
  dimension: number,
  visit: (rows: number[], number: number, block: Block) => void,
): void {
  for (const block of content.blocks.filter(({ kind }) => kind.dimension === dimension)) {
    const { corners } = block.kind;
    block.numbers.forEach((number, index) => {
      const rows = block.corners.slice(index * corners, (index + 1) * corners).map((node) => {
        const row = content.rows.get(node);
        if (row === undefined)
          throw damaged(FORMAT, `element ${number} has the node ${node}, which is not listed`);
        return row;
      });
      for (const simplex of corners > dimension + 1 ? halves(rows, content.coordinates) : [rows])
        visit(simplex, number, block);
    });
  }
}

/** Lists for each physical group, under its name or else its tag. */
class Groups {
  readonly lists = new Map<string, number[]>();

  constructor(
    private readonly names: Content['names'],
    dimension: number,
  ) {
    for (const [key, name] of names) if (key.startsWith(`${dimension} `)) this.lists.set(name, []);
  }

  add({ groups, kind }: Block, members: number[]): void {
    for (const tag of groups.filter(Boolean)) {
      const name = this.names.get(`${kind.dimension} ${tag}`) ?? String(tag);
      this.lists
        .set(name, this.lists.get(name) ?? [])
        .get(name)
        ?.push(...members);
    }
  }
}

/**
 * Reads Gmsh's formats 2.2 and 4.1, as text or binary. It drops unused nodes, turns clockwise triangles round, splits
 * quadrilaterals, and keeps only the corners of curved elements.
 */
export async function readMesh(
  bytes: ArrayBufferView | ArrayBufferLike,
  options: ReadMeshOptions = {},
): Promise<Mesh> {
  const maxMemory = checkMaxMemory(checkFields('options', options, ['maxMemory']).maxMemory);
  const file = toBytes(bytes);
  requireMemory('reading the file', BYTES_A_BYTE * file.length, maxMemory, 'raise options.maxMemory');
  const content = readSections(sourceOf(file));
  const dimension = content.blocks.reduce(
    (most, { kind, numbers }) => (numbers.length > 0 ? Math.max(most, kind.dimension) : most),
    0,
  );
  if (dimension === 0)
    throw unreadable(
      `the ${FORMAT} file has no elements, or is truncated before them; mesh the geometry before saving`,
    );

  const memberships = content.blocks.reduce(
    (sum, { groups, corners }) => sum + groups.length * corners.length,
    0,
  );
  if (memberships > maxDeclaredSize(file.length / BYTES_A_BYTE))
    throw tooLarge(
      `the physical groups of the ${FORMAT} file list ${memberships} nodes in all; save it with fewer groups`,
    );

  const [regions, boundaries] = [
    new Groups(content.names, dimension),
    new Groups(content.names, dimension - 1),
  ];
  const [cells, numbers]: number[][] = [[], []];
  // Format 2 lists a cell once for each of its groups.
  const seen =
    content.entities.size === 0 &&
    content.blocks.filter(({ kind }) => kind.dimension === dimension).length > 1
      ? new Map<string, number>()
      : undefined;
  forEachSimplex(content, dimension, (rows, number, block) => {
    const key = seen ? rows.join() : '';
    const cell = seen?.get(key) ?? numbers.push(number) - 1;
    if (cell * rows.length === cells.length) cells.push(...rows);
    seen?.set(key, cell);
    regions.add(block, [cell]);
  });
  forEachSimplex(content, dimension - 1, (rows, _, block) => boundaries.add(block, rows));

  const [facets, members] = [boundaries, regions].map(({ lists }) =>
    Object.fromEntries([...lists].map(([name, list]) => [name, new Uint32Array(list)])),
  );
  const given = {
    nodes: nodesOf(content, cells, dimension),
    cells: new Uint32Array(cells),
    boundaries: facets,
    regions: members,
  };
  const refuse = (cell: number): Error =>
    unreadable(
      `element ${numbers[cell]} of the ${FORMAT} file is degenerate: its nodes enclose nothing; remove it, or mesh again`,
    );
  return withoutUnusedNodes(readMeshInput('mesh', given, refuse));
}
