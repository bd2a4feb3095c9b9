import { describe, expect, it } from 'vitest';
import { createSpace } from 'wellposed/fem';
import { readMesh } from 'wellposed/io';
import { dataBytes, hasData } from '../support/data.js';
import { areaOf, fixtureBytes, HOLE, lengthOf, readBracket, total, trianglesOf } from '../support/meshes.js';
import { relativeDistance, uniformStream } from '../support/numbers.js';

const bracket = await readBracket();
const FORMATS = ['bracket-41', 'bracket-41-binary', 'bracket-22', 'bracket-22-binary'];
const file = (nodes, elements) =>
  Buffer.from(
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${nodes.join('\n')}\n$EndNodes\n$Elements\n${elements.length}\n${elements.join('\n')}\n$EndElements\n`,
  );
const SQUARE = ['10 0 0 5', '20 1 0 5', '30 1 1 5', '40 0 1 5', '50 2 0 5'];

describe('readMesh', () => {
  it.each(FORMATS)('reads %s with its names and tags', async (name) => {
    const mesh = await readMesh(fixtureBytes(name));
    expect(Object.keys(mesh.boundaries).sort()).toEqual(['7', 'back', 'inner', HOLE]);
    expect([lengthOf(mesh, 'inner'), lengthOf(mesh, '7')]).toEqual([
      expect.closeTo(2, 9),
      expect.closeTo(2, 9),
    ]);
    expect(total(trianglesOf(mesh).map(areaOf))).toBeCloseTo(2 + Math.PI / 4 - Math.PI * 0.0225, 2);
    expect([mesh.regions.steel.length, mesh.regions[12].length]).toEqual([
      mesh.cells.length / 3,
      mesh.cells.length / 3,
    ]);
    expect(relativeDistance(trianglesOf(mesh).flat(2), trianglesOf(bracket).flat(2))).toBeLessThan(1e-14);
  });

  it('keeps the corners of curved tetrahedra', async () => {
    const space = createSpace(await readMesh(fixtureBytes('wedge')));
    expect([total(space.load(1)), total(space.boundaryLoad('mantle', 1))]).toEqual([
      expect.closeTo(Math.PI / 4, 1),
      expect.closeTo(Math.PI / 2, 1),
    ]);
  });

  it('drops unused nodes, turns triangles round, and splits a dented quadrilateral within it', async () => {
    const mesh = await readMesh(file(SQUARE, ['1 2 0 10 30 20', '2 1 2 3 1 10 20', '3 1 2 4 1 20 50']));
    expect([
      mesh.nodes.rows,
      trianglesOf(mesh).map(areaOf),
      mesh.boundaries[3].length,
      mesh.boundaries[4].length,
    ]).toEqual([3, [0.5], 2, 0]);
    const dented = await readMesh(file(['1 0 0 0', '2 1 0.8 0', '3 2 0 0', '4 1 1 0'], ['1 3 0 1 2 3 4']));
    expect(total(trianglesOf(dented).map(areaOf))).toBeCloseTo(0.2, 12);
  });

  it('reads text as editors save it', async () => {
    const text = fixtureBytes('bracket-41').toString();
    const forms = [
      Buffer.from(`\ufeff${text.replaceAll('\n', ' \r\n')}`),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      Buffer.from(text.trimEnd(), 'latin1'),
      Buffer.from(`$Comments\nmine\n$EndComments\n${text}`),
    ];
    for (const form of forms) expect(await readMesh(form)).toEqual(bracket);
  });

  it.each([
    [file(SQUARE, ['1 2 0 10 20 30', '77 2 0 10 20 50']), /element 77 .* degenerate/],
    [file(SQUARE, ['5 2 0 10 20 31']), /element 5 has the node 31/],
    [file(SQUARE, ['1 5 0 10 20 30 40 10 20 30 40']), /hexahedra/],
    [file(SQUARE, ['1 1 0 10 20', '2 1 0 20 30']), /lines alone.*surface needs one/],
    [file(['1 0 0,5 0'], []), /line 6 .* '0,5'; expected a number with a decimal point/],
    [file(SQUARE, []), /no elements/],
    [Buffer.from('$MeshFormat\n4 0 8\n$EndMeshFormat\n'), /format 4; expected 2.2 or 4.1/],
    [
      Buffer.from('$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n'),
      /declares 2000000000 entries/,
    ],
    [Buffer.from('solid part\n'), /expected a Gmsh mesh/],
  ])('refuses bad file %#', (bytes, message) =>
    expect(readMesh(bytes)).rejects.toMatchObject({
      code: 'UNSUPPORTED_FORMAT',
      message: expect.stringMatching(message),
    }),
  );

  it.each(FORMATS)('refuses %s when it is cut short, and never crashes when it is damaged', async (name) => {
    const [bytes, next] = [fixtureBytes(name), uniformStream(3)];
    for (let trial = 0; trial < 40; trial++) {
      const place = Math.floor(next() * (bytes.length - 2));
      await expect(readMesh(bytes.subarray(0, place))).rejects.toMatchObject({ code: 'UNSUPPORTED_FORMAT' });
      const outcome = await readMesh(Uint8Array.from(bytes).with(place, Math.floor(256 * next()))).then(
        () => 'read',
        ({ code }) => code,
      );
      expect(['read', 'UNSUPPORTED_FORMAT']).toContain(outcome);
    }
  });

  it.skipIf(!hasData).each([
    ['annulus', 60, 98, 0.7352671039, ['exter', 'inter']],
    ['square', 109, 184, 1, ['left', 'right', 'top']],
    ['internal', 158, 274, 1, ['top', 'bottom', 'left', 'right', 'internal']],
    ['cylinder_stokes', 171, 293, 48.45047094, []],
    ['mixedtriquad', 56, 88, 0.06244934989, ['boundary']],
    ['KIT4_mesh_coarse', 2493, 4728, 3.140994534, ['Elektrode1', 'Elektrode16', 'No-Elektrode']],
  ])('reads the sample %s', async (name, nodes, cells, area, names) => {
    const mesh = await readMesh(dataBytes(`mesh/${name}.msh`));
    expect([mesh.nodes.rows, mesh.cells.length / 3]).toEqual([nodes, cells]);
    const areas = trianglesOf(mesh).map(areaOf);
    // The published area of the mixed mesh is that of its 16 triangles.
    expect(total(name === 'mixedtriquad' ? areas.slice(0, 16) : areas) / area).toBeCloseTo(1, 8);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(Object.keys(mesh.boundaries)).toEqual(expect.arrayContaining(names));
  });
});
