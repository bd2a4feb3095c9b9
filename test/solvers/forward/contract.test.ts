// What every forward solver promises: memory, progress, reuse and clear refusals.
import { describe, expect, it } from 'vitest';
import * as wellposed from 'wellposed';
import { errorsOf, flat } from '../../support/fields.js';
import { randomVector, range, rowsOf } from '../../support/numbers.js';
import { hasWarning } from '../../support/warnings.js';

const { boundaryPoints, circle, cylinder, evaluate, polygon, sphere, WellposedError } = wellposed;
const {
  solveAxisymmetricElasticity: solid,
  solveAxisymmetricPotential: potential,
  solveBiharmonic: plate,
} = wellposed;
const { solveExteriorHelmholtz: exterior, solveInteriorHelmholtz: interior } = wellposed;
const [ball, can, disk] = [sphere({ radius: 1 }), cylinder({ radius: 1, height: 2 }), circle({ radius: 1 })];
const square = polygon({
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  tags: ['floor', null, 'lid', null],
});
const plane = (...direction) => ({ kind: 'plane', direction });
const echo = { body: ball, wavenumber: 5, condition: 'hard', incident: plane(1, 0, 1) };
const material = { youngsModulus: 1, poissonRatio: 0.3 };

describe('memory', () => {
  it('gives the same bits in batches of modes', () => {
    const problem = { ...echo, wavenumber: 50 };
    const whole = exterior(problem);
    const least =
      Number(/about ([\d.]+) MiB/.exec(caught(() => exterior(problem, { maxMemory: 1e6 })).message)[1]) *
      2 ** 20;
    expect(exterior(problem, { maxMemory: 1.02 * least })).toEqual(whole);
  });

  it.each([
    () => exterior({ ...echo, wavenumber: 1e5 }),
    () => exterior({ ...echo, body: can, wavenumber: 1e5 }),
    () => exterior({ ...echo, body: square, wavenumber: 1e7, incident: plane(1, 0) }),
    () => exterior({ ...echo, body: disk, incident: plane(1, 0) }, { nodes: 1e8 }),
    () => interior({ domain: disk, wavenumber: 1e12, data: 1 }),
    () => potential({ body: ball, data: 1 }, { rings: 1e9, angles: 1e9 }),
    () => potential({ body: can, data: 1 }, { angles: 1e9 }),
    () => potential({ body: ball, data: 1 }, { rings: 1e5, angles: 4, maxMemory: Infinity }),
    () => potential({ body: ball, data: 1 }, { sourceCount: 1e9 }),
    () =>
      interior(
        { domain: wellposed.torus({ radius: 2, tubeRadius: 1 }), wavenumber: 1, data: 1 },
        { holeSources: 1e9 },
      ),
    () => plate({ domain: square, load: 1 }, { nodes: 1e6 }),
    () =>
      exterior({
        body: ball,
        wavenumber: 1e8,
        value: { points: range(9, 1, 2).map((x) => [x, 0, 0]), readings: range(9) },
      }),
  ])('refuses %s at once, with what it would need', (solve) => {
    expect(caught(solve)).toMatchObject({
      code: 'TOO_LARGE',
      message: expect.stringMatching(/needs about [\d.e+]+ GiB/),
    });
  });

  it('keeps the best answer when a refinement would not fit', () => {
    const result = exterior({ ...echo, body: square, incident: plane(1, 0) }, { maxMemory: 1.2e7 });
    expect(result).toMatchObject({
      converged: false,
      warnings: [{ code: 'LARGE_MISFIT', message: expect.stringMatching(/maxMemory/) }],
    });
  });
});

function caught(action) {
  try {
    return action();
  } catch (error) {
    expect(error).toBeInstanceOf(WellposedError);
    return error;
  }
}

describe('a run', () => {
  const problem = { body: can, exterior: true, data: 1 };

  it('reports each attempt, and can be stopped at one', () => {
    let estimate;
    const result = potential(problem, {
      tolerance: 1e-12,
      onProgress: (progress) => ((estimate = progress.estimate()), 'stop'),
    });
    expect(result).toMatchObject({ stopReason: 'stopped', converged: false, iterations: 1, field: estimate });
    expect(result.history).toEqual([
      { residual: result.misfit, nodes: result.discretization.nodes, sources: result.discretization.sources },
    ]);
    expect(potential(problem, { tolerance: 1e-15, maxIterations: 2 })).toMatchObject({
      stopReason: 'max-iterations',
      iterations: 2,
    });
  });

  it('lets the data call the library, or throw', () => {
    const inner = potential({ body: ball, data: ([x]) => x }).field;
    const options = { rings: 12, angles: 12, offset: 1 };
    const data = (point) => evaluate(inner, [point]).value[0];
    expect(() => potential({ body: ball, data: () => JSON.parse('{') }, options)).toThrow(SyntaxError);
    expect(evaluate(potential({ body: ball, data }, options).field, [[0.5, 0, 0]]).value[0]).toBeCloseTo(
      0.5,
      3,
    );
  });

  it('gives zero for zero data', () => {
    for (const result of [
      potential({ body: can, data: 0 }),
      plate({ domain: disk, load: 0 }),
      interior({ domain: square, wavenumber: 1, data: 0 }),
    ]) {
      expect(result).toMatchObject({ misfit: 0, converged: true });
      expect(
        result.field.terms
          .flatMap(({ strengths }) => strengths.flatMap((own) => [...own]))
          .every((strength) => strength === 0),
      ).toBe(true);
    }
  });

  it('scales with its data', () => {
    for (const level of [1e-200, 1e200]) {
      expect(evaluate(potential({ body: can, data: level }).field, [[0, 0, 0]]).value[0] / level).toBeCloseTo(
        1,
        5,
      );
      expect(evaluate(plate({ domain: disk, value: level }).field, [[0, 0]]).value[0] / level).toBeCloseTo(
        1,
        5,
      );
    }
  });
});

describe('arrays of data', () => {
  const sampled = (shape, counts, data) => rowsOf(boundaryPoints(shape, counts).points).map(data);
  const shaped = (values, width) =>
    range(values.length / width).map((row) => values.slice(row * width, (row + 1) * width));

  it('take their sizes from their shape, with a condition for each ring', () => {
    const data = shaped(
      sampled(ball, { rings: 36, angles: 30 }, ([x, , z]) => (z > 0 ? 2 : 1) * x * z),
      30,
    );
    const result = potential({
      body: ball,
      data,
      condition: range(36).map((ring) => (ring < 18 ? 'neumann' : 'dirichlet')),
    });
    expect(result.converged).toBe(true);
    expect(evaluate(result.field, [[0.5, 0, 0.5]]).value[0]).toBeCloseTo(0.25, 7);
    const moved = solid({
      body: ball,
      material,
      data: shaped(
        sampled(ball, { rings: 30, angles: 24 }, ([x, y]) => [y, x, 1]),
        24,
      ),
    });
    expect(errorsOf(evaluate(moved.field, [[0.1, 0.2, 0]]).value, [0.2, 0.1, 1]).largest).toBeLessThan(1e-6);
  });

  it('cover any curve, and each of several', () => {
    const domain = { outer: wellposed.ellipse({ semiAxes: [2, 1.5] }), holes: [circle({ radius: 0.5 })] };
    const data = shaped(
      sampled(domain, { nodes: 120 }, ([x]) => Math.cos(x)),
      120,
    );
    expect(evaluate(interior({ domain, wavenumber: 1, data }).field, [[1, 0]]).value.re[0]).toBeCloseTo(
      Math.cos(1),
      6,
    );
  });

  it('are not trusted where they are rough, or fitted exactly', () => {
    expect(hasWarning(plate({ domain: disk, value: randomVector(64) }), 'LARGE_MISFIT')).toBe(true);
    const data = shaped(
      [...randomVector(12).reduce((all, level) => [...all, ...Array(30).fill(level)], [])],
      30,
    );
    expect(hasWarning(potential({ body: ball, data }), 'LARGE_MISFIT')).toBe(true);
    expect(hasWarning(potential({ body: ball, data }, { method: 'collocation' }), 'MISFIT_UNCHECKED')).toBe(
      true,
    );
  });
});

describe('a prepared solver', () => {
  it.each([
    [
      'ExteriorHelmholtz',
      { body: ball, wavenumber: 5, condition: 'hard' },
      [{ incident: plane(0, 0, 1) }, { incident: plane(1, 2, 0) }, { data: 1 }],
      [0, 2, 0],
    ],
    [
      'ExteriorHelmholtz',
      { body: disk, wavenumber: 5, condition: 'soft' },
      [{ incident: plane(0, 1) }, { incident: plane(1, 2) }],
      [0, 2],
    ],
    [
      'InteriorHelmholtz',
      { domain: ball, wavenumber: 2 },
      [{ data: 1 }, { data: ([x, y]) => x * y }],
      [0.5, 0.5, 0],
    ],
    [
      'AxisymmetricPotential',
      { body: can },
      [{ data: ([x]) => x * x }, { data: ([, y]) => y }],
      [0.5, 0.5, 0],
    ],
    [
      'AxisymmetricElasticity',
      { body: ball, material },
      [{ data: ([x]) => [x * x, 0, 0] }, { data: [1, 2, 3] }],
      [0.5, 0.5, 0],
    ],
    [
      'Biharmonic',
      { domain: square },
      [{ parts: { lid: { normalDerivative: 1 } } }, { load: 100 }],
      [0.5, 0.5],
    ],
  ])('for %s reuses its nodes, and agrees with single solves', (name, problem, loads, point) => {
    const { solve } = wellposed[`prepare${name}`](problem);
    const results = loads.map(solve);
    results.forEach((result, index) => {
      expect(result).toMatchObject({
        converged: true,
        discretization: results[0].discretization,
        ...(index > 0 && { iterations: 1 }),
      });
      const [kept, single] = [result, wellposed[`solve${name}`]({ ...problem, ...loads[index] })].map(
        ({ field }) => flat(evaluate(field, [point]).value),
      );
      expect(errorsOf({ data: kept }, single).share).toBeLessThan(1e-5);
    });
  });

  it('starts afresh for data that its nodes cannot carry', () => {
    const { solve } = wellposed.prepareAxisymmetricPotential({ body: ball });
    const [plain, rippled] = [1, ([x, y]) => Math.exp(4 * x) * Math.cos(4 * y)].map((data) =>
      solve({ data }),
    );
    expect(rippled.converged).toBe(true);
    expect(rippled.discretization.angles).toBeGreaterThan(plain.discretization.angles);
  });

  it('does not let a load change the conditions', () => {
    const { solve } = wellposed.prepareAxisymmetricPotential({ body: can });
    expect(() => solve({ parts: { top: { condition: 'neumann', data: 1 } } })).toThrow(
      /unknown field 'condition'/,
    );
  });
});

it.each([
  [() => potential({ body: disk, data: 1 }), /not a body of revolution/],
  [() => potential({ body: ball }), /nothing drives the field/],
  [() => potential({ body: ball, data: () => NaN }), /data returned NaN at \(/],
  [() => potential({ body: ball, data: () => {} }), /data returned nothing/],
  [() => potential({ body: ball, data: { re: 1, im: 1 } }), /data is complex/],
  [() => potential({ body: ball, data: range(100) }), /size 100; expected rings × angles/],
  [
    () =>
      potential({
        body: ball,
        data: [
          [1, 2, 3],
          [4, NaN, 6],
        ],
      }),
    /entry 4 of data is NaN/,
  ],
  [() => potential({ body: ball, data: 1, condition: { value: 0 } }), /says nothing/],
  [() => potential({ body: ball, data: 1, condition: ['neumann'] }), /data is not an array/],
  [() => potential({ body: can, parts: { tpo: { data: 1 } } }), /'tpo', which tags no part.*'top'/],
  [() => potential({ body: ball, data: 1, jumps: [[0.5, 0]] }), /jumps\[0\] is 0.5 away/],
  [
    () => potential({ body: ball, data: 1 }, { rings: 16, angles: 16, rotation: 0.5 }),
    /singular for an even count/,
  ],
  [
    () => potential({ body: ball, data: 1 }, { sourceScale: 0.5 }),
    /sourceScale puts a source at .* where the field is wanted/,
  ],
  [
    () => potential({ body: sphere({ radius: 1, innerRadius: 0.2 }), data: 1 }, { offset: 0.3 }),
    /across the axis/,
  ],
  [() => potential({ body: ball, data: 1 }, { offset: 1, sourceScale: 2 }), /both place the sources/],
  [() => potential({ body: ball, data: 1 }, { nodes: 10 }), /unknown field 'nodes'/],
  [
    () => potential({ body: ball, data: 1 }, { rings: 9, sourceCount: 6, factorization: 'lu' }),
    /9 rows for 6 unknowns/,
  ],
  [() => potential({ body: ball, data: 1 }, null), /options is null/],
  [() => potential(), /problem is missing/],
  [
    () => solid({ body: ball, material: { youngsModulus: 1, poissonRatio: 0.5 }, data: [0, 0, 1] }),
    /between −1 and 0.5/,
  ],
  [() => solid({ body: ball, material, data: () => 1 }), /expected three finite numbers/],
  [() => exterior({ ...echo, condition: undefined }), /condition is missing/],
  [() => exterior({ ...echo, condition: 'rigid' }), /'soft', 'dirichlet', 'hard'/],
  [() => exterior({ ...echo, condition: { impedance: -1 } }), /real part of at least 0/],
  [() => exterior({ ...echo, wavenumber: 0 }), /wavenumber is 0/],
  [() => exterior({ ...echo, incident: plane(0, 0, 0) }), /expected a direction/],
  [() => exterior({ ...echo, incident: plane(1, 0) }), /length 2; expected 3/],
  [() => exterior({ ...echo, incident: { kind: 'point', position: [0, 0, 0.5] } }), /outside the body/],
  [
    () => exterior({ ...echo, body: sphere({ radius: 1, innerRadius: 0.5 }) }),
    /cannot be reached from outside/,
  ],
  [() => interior({ domain: disk, wavenumber: 1, data: 1 }, { method: 'knots', offset: 1 }), /only in holes/],
  [
    () =>
      interior({
        domain: {
          points: rowsOf(boundaryPoints(disk, { nodes: 9 }).points),
          normals: range(9).map((n) => [-Math.cos(0.7 * n), -Math.sin(0.7 * n)]),
        },
        wavenumber: 1,
        data: 1,
      }),
    /point into the shape/,
  ],
  [() => plate({ domain: ball, load: 1 }), /expected a plane shape/],
  [() => plate({ domain: disk, value: range(8), normalDerivative: range(9) }), /differ in size/],
  [() => plate({ domain: square, load: 1 }, { method: 'graded' }), /a circle with two jumps/],
  [() => plate({ domain: disk, pointLoads: [{ position: [2, 0], force: 1 }] }), /inside the domain/],
])('refuses %s', (solve, message) => {
  expect(caught(solve)).toMatchObject({ code: 'INVALID_INPUT', message: expect.stringMatching(message) });
});
