import { expect, test } from 'vitest';
import { writeVtu } from '../../../src/io/index.js';
import { expectError } from '../../support/expect-error.js';

const TYPES = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };

/** Every array of the file by its name, as it is spelt there. */
function arraysOf(content) {
  const text = Buffer.from(writeVtu(content)).toString();
  const arrays = [...text.matchAll(/<DataArray type="(\w+)" Name="([^"<]*)"[^>]*>([^<]*)</g)];
  return Object.fromEntries(
    arrays.map(([, type, name, encoded]) => {
      const bytes = Buffer.from(encoded, 'base64');
      expect(bytes.toString('base64')).toBe(encoded);
      expect(Number(bytes.readBigUInt64LE())).toBe(bytes.length - 8);
      return [name, [...new TYPES[type](Uint8Array.from(bytes.subarray(8)).buffer)]];
    }),
  );
}

const mesh = {
  nodes: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  cells: [0, 1, 2],
};

test('a triangle, with plane vectors and tensors set in space', () => {
  const pointData = {
    'a<"&': [1, NaN, -Infinity],
    flux: [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
  };
  const cellData = {
    full: [
      [
        [1, 2],
        [3, 4],
      ],
    ],
    symmetric: { xx: [1], xy: [2], yy: [3] },
    z: { re: [1], im: [2] },
  };
  expect(arraysOf({ mesh, pointData, cellData })).toEqual({
    'a&#60;&#34;&#38;': [1, NaN, -Infinity],
    flux: [1, 2, 0, 3, 4, 0, 5, 6, 0],
    full: [1, 2, 0, 3, 4, 0, 0, 0, 0],
    symmetric: [1, 2, 0, 2, 3, 0, 0, 0, 0],
    'z.re': [1],
    'z.im': [2],
    Points: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    connectivity: [0, 1, 2],
    offsets: [3],
    types: [5],
  });
});

test('intervals, tetrahedra and clouds', () => {
  expect(arraysOf({ mesh: { nodes: [[0], [1], [3]], cells: [0, 1, 1, 2] } })).toMatchObject({
    types: [3, 3],
    offsets: [2, 4],
  });
  const nodes = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  expect(arraysOf({ mesh: { nodes, cells: [0, 1, 2, 3] } })).toMatchObject({
    types: [10],
    Points: nodes.flat(),
  });
  expect(arraysOf({ points: nodes })).toMatchObject({ types: [1, 1, 1, 1], connectivity: [0, 1, 2, 3] });
});

test('row 0 of an image is at the top, and page 0 of a stack at the lowest z', () => {
  const cornersOf = ({ Points, connectivity }, from, to) =>
    connectivity.slice(from, to).map((point) => Points.slice(3 * point, 3 * point + 3).join(' '));
  const plane = arraysOf({
    image: [
      [1, 2],
      [3, 4],
    ],
    extent: [-1, 1, 0, 4],
  });
  expect(plane.image).toEqual([1, 2, 3, 4]);
  expect(cornersOf(plane, 4, 8)).toEqual(['0 2 0', '1 2 0', '1 4 0', '0 4 0']);
  const stack = arraysOf({ image: { shape: [2, 2, 1], data: [1, 2, 3, 4] } });
  expect(cornersOf(stack, 24, 32)).toEqual([
    '0 0 1',
    '1 0 1',
    '1 1 1',
    '0 1 1',
    '0 0 2',
    '1 0 2',
    '1 1 2',
    '0 1 2',
  ]);
});

test.each([
  [{}, /0 of mesh, points and image/],
  [{ mesh, pointData: { u: [1, 2] } }, /pointData.u has size 2; .* 3 points/],
  [{ mesh, cellData: { 'a\0': [1] } }, /printable/],
  [{ mesh, cellData: { k: { xx: [1], yy: [1] } } }, /cellData.k.xy is missing/],
  [{ mesh: { ...mesh, cells: [0, 1, 3] } }, /mesh.cells\[2\]/],
  [{ points: [[0, NaN]] }, /points\[0\]/],
  [{ image: [[1]], extent: [0, 1, 1, 0] }, /along y/],
  [{ image: [[1]], cellData: { image: [2] } }, /two fields/],
  [{ mesh, pointdata: {} }, /did you mean 'pointData'/],
])('%j is refused', (content, message) => expectError(() => writeVtu(content), 'INVALID_INPUT', message));
