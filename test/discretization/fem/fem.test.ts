import { describe, expect, it } from 'vitest';
import { polygon } from 'wellposed';
import {
  boxMesh,
  condense,
  createSpace,
  evaluate,
  intervalMesh,
  rectangleMesh,
  refineMesh,
  solvePoisson,
} from 'wellposed/fem';
import { multiply, sparseCholesky, sparseMultiply } from 'wellposed/linalg';
import { expectError } from '../../support/expect-error.js';
import { HOLE, nodesOf, readBracket, total, trianglesOf } from '../../support/meshes.js';
import { dot, largest, randomVector, range, relativeDistance, rowsOf } from '../../support/numbers.js';

const bracket = await readBracket();
const energy = (matrix, values) => dot(values, sparseMultiply(matrix, values));

describe('the order of convergence', () => {
  // With A = [[2 + x, 0.5], [0.5, 1]] and u = eˣ·sin y, ∇·(A∇u) = (2 + x)·u + eˣ·cos y.
  const u = ([x, y]) => Math.exp(x) * Math.sin(y);
  const slopes = ([x, y]) => [u([x, y]), Math.exp(x) * Math.cos(y)];
  const flux = (point, [nx, ny]) => dot(slopes(point), [(2 + point[0]) * nx + 0.5 * ny, 0.5 * nx + ny]);
  const problem = {
    conductivity: { xx: ([x]) => 2 + x, xy: 0.5, yy: 1 },
    absorption: 3,
    source: (point) => (1 - point[0]) * u(point) - slopes(point)[1],
    parts: {
      back: { value: u },
      [HOLE]: {
        flux: (point, normal) => flux(point, normal) + 2 * (u(point) - 1),
        coefficient: 2,
        ambient: 1,
      },
    },
    elsewhere: { flux },
  };
  const fine = refineMesh(bracket);
  const points = trianglesOf(refineMesh(fine)).map(([a, b, c], cell) => {
    const [s, t] = randomVector(2, cell)
      .map((draw) => (1 + draw) / 2)
      .sort();
    return [0, 1].map((axis) => s * a[axis] + (t - s) * b[axis] + (1 - t) * c[axis]);
  });

  it.each([1, 2, 3])('of P%i is one more, and of its gradient as much', (order) => {
    const [coarser, finer] = [bracket, fine].map((mesh) => {
      const { value, gradient } = evaluate(solvePoisson({ ...problem, mesh }, { order }).field, points, {
        gradient: true,
      });
      return [
        relativeDistance(value, points.map(u)),
        relativeDistance(gradient.data, points.flatMap(slopes)),
      ];
    });
    expect(Math.abs(Math.log2(coarser[0] / finer[0]) - order - 1)).toBeLessThan(0.2);
    expect(Math.abs(Math.log2(coarser[1] / finer[1]) - order)).toBeLessThan(0.2);
  });

  it.each([
    ['intervals', intervalMesh, 16],
    ['tetrahedra', boxMesh, 6],
  ])('of %s is 2', (_, make, divisions) => {
    const exact = ([x, y = 0, z = 0]) => Math.exp(x + y - z);
    const errors = [divisions, 2 * divisions].map((count) => {
      const mesh = make({ divisions: count });
      const isSolid = mesh.nodes.columns === 3;
      const { field } = solvePoisson({
        mesh,
        conductivity: isSolid ? { xx: 2, yy: 1, zz: 1, xz: 0.5 } : 1.5,
        absorption: 1,
        source: (point) => (isSolid ? -2 : -0.5) * exact(point),
        parts: { right: { flux: (point) => 2.5 * exact(point), coefficient: 1 } },
        elsewhere: { value: exact },
      });
      return largest(nodesOf(mesh).map((point, node) => field.values[node] - exact(point)));
    });
    expect(Math.abs(Math.log2(errors[0] / errors[1]) - 2)).toBeLessThan(0.3);
  });
});

describe('a space', () => {
  const mesh = {
    ...rectangleMesh({ to: [2, 1], divisions: [4, 3] }),
    regions: { lower: range(8), upper: range(16, 1, 8) },
  };

  it.each([1, 2, 3])('of order %i integrates its own polynomials exactly', (order) => {
    const space = createSpace(mesh, { order });
    const power = Float64Array.from(rowsOf(space.points()), ([x]) => x ** order);
    const integral = (degree) => 2 ** (degree + 1) / (degree + 1);
    const nodal = { nodal: nodesOf(mesh).map(([x]) => 1 + x) };
    expect(energy(space.mass(), power)).toBeCloseTo(integral(2 * order), 10);
    for (const xx of [nodal, ([x]) => 1 + x])
      expect(energy(space.stiffness({ xx, xy: 0.1, yy: 7 }), power)).toBeCloseTo(
        order * order * (integral(2 * order - 2) + integral(2 * order - 1)),
        9,
      );
    expect(
      energy(
        space.robin('top', ([x]) => x),
        power,
      ),
    ).toBeCloseTo(integral(2 * order + 1), 10);
    expect(dot(space.load(nodal), power)).toBeCloseTo(integral(order) + integral(order + 1), 10);
    expect(
      dot(
        space.boundaryLoad(undefined, (_, [nx]) => nx),
        power,
      ),
    ).toBeCloseTo(2 ** order, 10);
    expect(sparseMultiply(space.interpolation([[0.37, 0.81]]), power)[0]).toBeCloseTo(0.37 ** order, 12);
    expect(space.unknownsOn(['left', 'top'])).toHaveLength(7 * order + 1);
  });

  it('takes values by region and by cell, and assembles in place', () => {
    const space = createSpace(mesh);
    const byRegion = space.stiffness({ regions: { lower: 5, upper: 2 } });
    const out = space.mass();
    expect(space.stiffness({ cellwise: range(24).map((cell) => (cell < 8 ? 5 : 2)) }, { out })).toBe(out);
    expect(out).toEqual(byRegion);
    expect(
      relativeDistance(space.stiffness(([, y]) => (y < 1 / 3 ? 5 : 2)).values, byRegion.values),
    ).toBeLessThan(1e-14);
  });

  it.each([1, 3])('of order %i gives a bar its resistance between electrodes', (order) => {
    const space = createSpace(mesh, { order });
    const matrix = space.electrodes(['left', 'right'], [0.1, 0.3], 4);
    matrix.values[matrix.values.length - 1] += 1;
    const potentials = sparseCholesky(matrix).solve(
      range(space.size + 2).map((row) => Number(row === space.size)),
    );
    expect(potentials.at(-2) - potentials.at(-1)).toBeCloseTo(0.1 + 0.3 + 2 / 4, 10);
  });

  it('locates points in any dimension, and not in a hole', () => {
    for (const own of [intervalMesh({ divisions: 7 }), bracket, boxMesh({ divisions: 3 })]) {
      const { columns } = own.nodes;
      const data = randomVector(50 * columns, 2).map(
        (draw, index) => (columns === 2 ? [1.5, 0.5][index % 2] : 0.5) + 0.5 * draw,
      );
      const { cells, coordinates } = createSpace(own).locate({ rows: 50, columns, data });
      const rebuilt = data.map((_, index) => {
        const point = Math.floor(index / columns);
        return total(
          range(columns + 1).map(
            (vertex) =>
              coordinates.data[point * (columns + 1) + vertex] *
              own.nodes.data[own.cells[cells[point] * (columns + 1) + vertex] * columns + (index % columns)],
          ),
        );
      });
      expect(relativeDistance(rebuilt, data)).toBeLessThan(1e-13);
      expect(Math.min(...coordinates.data)).toBeGreaterThanOrEqual(0);
    }
    const space = createSpace(bracket);
    const { value, outside, warnings } = evaluate(space.field(new Float64Array(space.size).fill(3)), [
      [0.65, 0.65],
      [1.5, 1.5],
      [1 - Math.SQRT1_2, 1 - Math.SQRT1_2],
    ]);
    expect([[...outside], [...value], warnings[0].code]).toEqual([
      [1, 1, 0],
      [NaN, NaN, expect.closeTo(3, 12)],
      'OUTSIDE_DOMAIN',
    ]);
  });

  it('condenses onto a boundary without changing the energy', () => {
    const space = createSpace(bracket, { order: 2 });
    const [stiffness, kept] = [space.stiffness(), space.unknownsOn('inner')];
    const { matrix, extension } = condense(stiffness, kept);
    const trace = randomVector(kept.length);
    const whole = multiply(extension, trace);
    expect(dot(trace, multiply(matrix, trace))).toBeCloseTo(energy(stiffness, whole), 10);
    expect(largest(sparseMultiply(stiffness, whole).filter((_, row) => !kept.includes(row)))).toBeLessThan(
      1e-12,
    );
  });
});

describe('solvePoisson', () => {
  const domain = polygon({
    points: [
      [0, 0],
      [3, 0],
      [3, 1],
      [0, 1],
    ],
    tags: [null, 'right', null, 'left'],
  });

  it('takes a domain, patterns, samples and a floating potential', () => {
    const samples = {
      points: [
        [3, 0.2],
        [3, 0.7],
      ],
      values: [2, 2],
    };
    const { fields } = solvePoisson({
      domain,
      parts: { left: { flux: [-1, -2] }, right: { flux: [1, samples] } },
    });
    const drops = fields
      .map(
        (field) =>
          evaluate(field, [
            [0, 0.5],
            [3, 0.5],
          ]).value,
      )
      .map(([left, right]) => right - left);
    expect(drops).toEqual([expect.closeTo(3, 9), expect.closeTo(6, 9)]);
  });

  it('reads a field that was stored in its first format', () => {
    const stored = {
      version: 1,
      equation: 'finite-element',
      mesh: {
        nodes: [
          [0, 0],
          [1, 0],
          [0, 1],
          [1, 1],
        ],
        cells: [0, 1, 2, 1, 3, 2],
      },
      order: 2,
      isContinuous: true,
      values: [0, 1, 0, 1, 0.25, 0, 0.25, 0.25, 1],
    };
    expect([
      ...evaluate(stored, [
        [0.2, 0.3],
        [0.9, 0.6],
      ]).value,
    ]).toEqual([expect.closeTo(0.04, 12), expect.closeTo(0.81, 12)]);
  });

  it.each([
    [{ parts: { left: { flux: 1 } } }, 'INVALID_INPUT', /nowhere to go/],
    [{ parts: { lef: 'grounded' } }, 'INVALID_INPUT', /did you mean 'left'/],
    [{ mesh: bracket }, 'INVALID_INPUT', /either mesh or domain/],
    [{ conductivity: ([x]) => 1 - x, elsewhere: 'grounded' }, 'INVALID_INPUT', /conductivity at .* above 0/],
    [{ conductivity: { xx: 1, xy: 3, yy: 1 }, elsewhere: 'grounded' }, 'SINGULAR', /positive definite/],
    [{ source: { nodal: [1, 2] }, elsewhere: 'grounded' }, 'INVALID_INPUT', /source.nodal/],
  ])('refuses %o', (fields, code, message) =>
    expectError(() => solvePoisson({ domain, ...fields }), code, message),
  );
});
