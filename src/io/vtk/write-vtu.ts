import { sizeOf } from '../../common/arrays.js';
import { checkFields } from '../../common/checks.js';
import { describe, invalidInput } from '../../common/errors.js';
import type { MatrixInput, VectorInput } from '../../common/shapes.js';
import type { MeshInput } from '../../discretization/mesh/types.js';
import { bytesOf, concatenate } from '../binary/bytes.js';
import { latin1Bytes } from '../binary/strings.js';
import { type Field, readFields } from './fields.js';
import { cloudGeometry, type Geometry, imageGeometry, meshGeometry } from './geometry.js';

type RealInput = VectorInput | readonly RealInput[];

/** A number, a row or a square matrix for each point or cell; a complex array; or the parts of a symmetric tensor. */
export type VtuField =
  | RealInput
  | { re: RealInput; im: RealInput }
  | (Record<'xx' | 'xy' | 'yy', VectorInput> & Partial<Record<'xz' | 'yz' | 'zz', VectorInput>>);

/** Exactly one of `mesh`, `points` and `image`. */
export interface VtuContent {
  mesh?: MeshInput;
  /** A row of 1 to 3 coordinates for each. */
  points?: MatrixInput;
  /** `[rows, columns]` or `[pages, rows, columns]`. Its pixels become the cell field `image`. */
  image?: RealInput;
  /** The image's outer edges: `[left, right, bottom, top]`, and two more for a stack; flat or in pairs. */
  extent?: VectorInput;
  pointData?: Record<string, VtuField | undefined>;
  cellData?: Record<string, VtuField | undefined>;
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const ROLES = { Scalars: 1, Vectors: 3, Tensors: 9 };

/** As bytes, because a large array passes the longest string. */
function base64(bytes: Uint8Array): Uint8Array {
  const digits = latin1Bytes(BASE64);
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = (bytes[from] << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = digits[(group >> shift) & 63];
  }
  return text.fill('='.charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
}

const escape = (name: string): string =>
  name.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Binary, since VTK's reader of text stops at NaN. The data follow their length in bytes. */
function dataArray(
  type: string,
  name: string,
  array: ArrayBufferView,
  components = 1,
): (string | Uint8Array)[] {
  const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
  return [
    `<DataArray type="${type}" Name="${escape(name)}"${width} format="binary">`,
    base64(concatenate([bytesOf(BigUint64Array.of(BigInt(array.byteLength))), bytesOf(array)])),
    '</DataArray>\n',
  ];
}

/** The first field of each kind is the one that ParaView shows at first. */
function fieldSection(tag: string, fields: Field[]): (string | Uint8Array)[] {
  const seen = new Set<string>();
  const repeated = fields.find(({ name }) => seen.size === seen.add(name).size);
  if (repeated) throw invalidInput(`two fields have the name ${describe(repeated.name)}; rename one`);
  const roles = Object.entries(ROLES).map(([role, count]) => {
    const field = fields.find(({ components }) => components === count);
    return field ? ` ${role}="${escape(field.name)}"` : '';
  });
  const arrays = fields.flatMap(({ name, data, components }) => dataArray('Float64', name, data, components));
  return [`<${tag}${roles.join('')}>\n`, ...arrays, `</${tag}>\n`];
}

function geometryOf({ mesh, points, image, extent }: VtuContent): Geometry {
  const count = [mesh, points, image].filter((given) => given !== undefined).length;
  if (count !== 1) throw invalidInput(`content has ${count} of mesh, points and image; expected exactly one`);
  if (image !== undefined) return imageGeometry(image, extent);
  if (extent !== undefined) throw invalidInput('content has an extent but no image; remove it');
  return mesh === undefined ? cloudGeometry(points) : meshGeometry(mesh);
}

/** A VTK unstructured grid (`.vtu`) for ParaView, with every number as float64, bit for bit. */
export function writeVtu(content: VtuContent): Uint8Array<ArrayBuffer> {
  checkFields('content', content, ['mesh', 'points', 'image', 'extent', 'pointData', 'cellData']);
  const { points, connectivity, corners, cellType, pointShape, cellShape } = geometryOf(content);
  const pointFields = readFields('pointData', content.pointData, pointShape, 'points');
  const cellFields = [{ image: content.image }, content.cellData].flatMap((fields) =>
    readFields('cellData', fields, cellShape, 'cells'),
  );
  const cellCount = sizeOf(cellShape);
  const parts = [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n',
    `<UnstructuredGrid>\n<Piece NumberOfPoints="${sizeOf(pointShape)}" NumberOfCells="${cellCount}">\n`,
    ...fieldSection('PointData', pointFields),
    ...fieldSection('CellData', cellFields),
    '<Points>\n',
    ...dataArray('Float64', 'Points', points, 3),
    '</Points>\n<Cells>\n',
    ...dataArray('Int32', 'connectivity', connectivity),
    ...dataArray(
      'Int32',
      'offsets',
      new Int32Array(cellCount).map((_, cell) => corners * (cell + 1)),
    ),
    ...dataArray('UInt8', 'types', new Uint8Array(cellCount).fill(cellType)),
    '</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ];
  const encoder = new TextEncoder();
  return concatenate(parts.map((part) => (typeof part === 'string' ? encoder.encode(part) : part)));
}
