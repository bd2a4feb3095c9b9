import { describe, expect, it } from 'vitest';
import { circle, evaluate, maskMesh, recoverConductivity, refineMesh, simulateConductivity } from 'wellposed';
import { conductivityDerivativeErrors } from '../../support/conductivity-derivatives.js';
import { asTensor, DRIVES, square, tensorError } from '../../support/conductivity-examples.js';
import { expectError } from '../../support/expect-error.js';
import { centroidOf, HOLE, readBracket, trianglesOf } from '../../support/meshes.js';
import { median, randomVector, range, relativeDistance } from '../../support/numbers.js';
import { codesOf } from '../../support/warnings.js';

const fibres = (x, y) => [2 + x / 2, 0.4 * Math.sin(x + y), 1 + (y * y) / 4];
const centres = (mesh) => trianglesOf(mesh).map(centroidOf);
const grid = { rows: 40, columns: 40, pixelSize: 0.05 };

/** The readings come from a mesh twice as fine. */
function problemOf(body, partsAt, flux = { grid, noise: 0.01 }) {
  const { readings } = simulateConductivity({
    ...body,
    mesh: refineMesh(body.mesh),
    conductivity: asTensor(partsAt),
    sensors: { flux },
  });
  return { ...body, ...readings };
}

const plate = { mesh: square(6), elsewhere: { value: DRIVES } };
const usual = problemOf(plate, fibres);
const errorOf = ({ tensor }, partsAt, mesh = plate.mesh) => tensorError(tensor, partsAt, centres(mesh));

describe('simulateConductivity', () => {
  it('gives the flux of a field that the elements hold exactly', () => {
    // With A = [[2, 1], [1, 3]], u = x² + xy has ∇·A∇u = 6.
    const points = [
      [0.3, -0.2],
      [-0.9, 0.7],
    ];
    const { x, y } = simulateConductivity({
      mesh: square(3),
      elsewhere: { value: ([x, y]) => x * x + x * y },
      source: -6,
      conductivity: { xx: 2, xy: 1, yy: 3 },
      sensors: { flux: { points } },
    }).readings.flux;
    expect(
      relativeDistance(
        [...x.data, ...y.data],
        [...points.map(([x, y]) => 5 * x + 2 * y), ...points.map(([x, y]) => 5 * x + y)],
      ),
    ).toBeLessThan(1e-12);
  });
});

describe('recoverConductivity', () => {
  it.each([
    ['gradient', 'full'],
    ['total-variation', 'diagonal'],
    ['l2', 'isotropic'],
    ['gradient', 'scaled'],
  ])('has the derivatives of its objective: %s, %s', (penalty, model) => {
    const problem = {
      ...usual,
      prior: { xx: 2, xy: 0.3, yy: 1 },
      parts: { top: { coefficient: 2, flux: 1 } },
      source: 1,
    };
    const exact = conductivityDerivativeErrors(problem, { penalty, model, method: 'newton' });
    expect(Math.max(exact.gradient, exact.curvature, exact.asymmetry)).toBeLessThan(1e-6);
    expect(conductivityDerivativeErrors(problem, { penalty, model }).asymmetry).toBeLessThan(1e-10);
  });

  it('recovers fibres in a bracket from Gmsh, with an insulated hole', async () => {
    const mesh = await readBracket();
    const body = {
      mesh,
      parts: { [HOLE]: 'insulated' },
      elsewhere: { value: DRIVES.toSpliced(3, 1, ([x, y]) => x * x - y * y) },
    };
    const problem = problemOf(body, fibres, {
      grid: { rows: 70, columns: 70, pixelSize: 2 / 70, center: [1, 1] },
      noise: 0.03,
    });
    const result = recoverConductivity(problem);
    expect(errorOf(result, fibres, mesh)).toBeLessThan(0.02);
    expect([result.converged, codesOf(result)]).toEqual([true, []]);
  });

  it('takes a domain, or a mask with images', () => {
    const { mesh, ...body } = plate;
    const domain = circle({ radius: 1 });
    const { readings } = simulateConductivity(
      { ...body, domain, conductivity: asTensor(fibres), sensors: { flux: { grid, noise: 0.01 } } },
      { size: 0.1 },
    );
    expect(
      tensorError(
        recoverConductivity({ ...body, domain, ...readings }, { size: 0.3 }).tensor,
        fibres,
        centres(mesh).filter(([x, y]) => x * x + y * y < 0.8),
      ),
    ).toBeLessThan(0.02);

    const masked = maskMesh(
      range(8).map((row) => range(8).map((column) => Number(row > 2 || column < 5))),
      { pixelSize: 0.25 },
    );
    const { flux, ...rest } = problemOf({ ...body, mesh: masked }, fibres);
    const images = ({ data }) =>
      range(5).map((pattern) => ({
        rows: 40,
        columns: 40,
        data: data.slice(1600 * pattern, 1600 * (pattern + 1)),
      }));
    expect(
      errorOf(
        recoverConductivity({ ...rest, flux: { ...flux, x: images(flux.x), y: images(flux.y) } }),
        fibres,
        masked,
      ),
    ).toBeLessThan(0.02);
  });

  it('gives the axes of its tensor, and the fields that fit', () => {
    const result = recoverConductivity(problemOf(plate, () => [2, 1, 2]));
    expect(median([...result.degrees])).toBeCloseTo(45, 0);
    expect(median([...result.anisotropy])).toBeCloseTo(3, 1);
    expect(evaluate(result.fields[0], [[0.2, 0.3]]).value[0]).toBeCloseTo(0.5, 2);
    expect(result.path).toContainEqual({
      regularization: result.regularization.value,
      residual: result.residual,
    });
  });

  it.each([
    ['isotropic', (x) => [2 + x, 0, 2 + x], 1, {}],
    ['diagonal', (x, y) => [2 + x, 0, 3 - y], 3, {}],
    ['scaled', (x) => [2, 0.5, 1].map((part) => part * (2 + x)), 1, { prior: { xx: 2, xy: 0.5, yy: 1 } }],
  ])('needs fewer patterns with the model %s', (model, partsAt, patterns, more) => {
    const problem = problemOf({ ...plate, elsewhere: { value: DRIVES.slice(0, patterns) } }, partsAt);
    expect(errorOf(recoverConductivity({ ...problem, ...more }, { model }), partsAt)).toBeLessThan(0.03);
  });

  it('falls back on a blind rule if the mesh cannot reach the noise', () => {
    const problem = problemOf(plate, fibres, { grid, noise: 1e-5 });
    const result = recoverConductivity(problem, { regularization: 'discrepancy' });
    expect([result.regularization.rule, codesOf(result)]).toEqual(['plateau', ['DISCREPANCY_OUT_OF_REACH']]);
    expect(errorOf(result, fibres)).toBeLessThan(0.02);
  });

  it('weighs scattered points', () => {
    const [across, up] = [1, 2].map((seed) => randomVector(1500, seed));
    const problem = problemOf(plate, fibres, { points: range(1500).map((at) => [across[at], up[at]]) });
    const isStray = (index) => index % 5 === 0;
    const x = {
      ...problem.flux.x,
      data: problem.flux.x.data.map((own, at) => (isStray(at) ? 2 * own : own)),
    };
    const [alike, weighed] = [undefined, range(1500).map((at) => (isStray(at) ? 1e-9 : 1))].map((weights) =>
      errorOf(recoverConductivity({ ...problem, flux: { ...problem.flux, x, weights } }), fibres),
    );
    expect(weighed).toBeLessThan(0.02);
    expect(alike).toBeGreaterThan(0.05);
  });

  it('maps where the readings decide nothing', () => {
    const [x, y] = [usual.flux.x, usual.flux.y].map((own) => ({
      ...own,
      data: own.data.map((value, index) => (index % 40 < 13 ? NaN : value)),
    }));
    const result = recoverConductivity({ ...usual, flux: { ...usual.flux, x, y } });
    const sides = [-1, 1].map((side) =>
      centres(plate.mesh).flatMap(([across], cell) => (side * across > 0.4 ? result.determinacy[cell] : [])),
    );
    expect(Math.max(...sides[0])).toBe(0);
    expect(Math.min(...sides[1])).toBeGreaterThan(0.05);
    expect(codesOf(result)).toEqual(['MISSING_READINGS', 'UNDETERMINED']);
  });

  it('gives the same answer in other units', () => {
    const { nodes } = plate.mesh;
    const [x, y] = [usual.flux.x, usual.flux.y].map((own) => ({
      ...own,
      data: own.data.map((value) => 1e-6 * value),
    }));
    const scaled = recoverConductivity({
      mesh: { ...plate.mesh, nodes: { ...nodes, data: nodes.data.map((value) => 1000 * value + 5000) } },
      elsewhere: {
        value: DRIVES.map((drive) => (point) => 20 * drive(point.map((value) => value / 1000 - 5))),
      },
      flux: { grid: { ...grid, pixelSize: 50, center: [5000, 5000] }, x, y, noise: 1e-8 },
    });
    expect(
      relativeDistance(
        scaled.tensor.xy.values.map((value) => 2e4 * value),
        recoverConductivity(usual).tensor.xy.values,
      ),
    ).toBeLessThan(1e-3);
  });

  it('takes injected currents, whose scale a start must fix', () => {
    const currents = [
      ([,], [across]) => across,
      (_, [, up]) => up,
      ([x, y], [across, up]) => x * across - y * up,
      ([x, y], [across, up]) => y * across + x * up,
    ];
    const problem = problemOf({ mesh: plate.mesh, elsewhere: { flux: currents } }, fibres);
    expectError(() => recoverConductivity(problem), 'INVALID_INPUT', /scale of the conductivity/);
    const { tensor, residual } = recoverConductivity({ ...problem, start: 1.5 });
    const factor = evaluate(tensor.xx, [[0, 0]]).value[0] / 2;
    expect(residual).toBeLessThan(0.03);
    expect(
      tensorError(tensor, (x, y) => fibres(x, y).map((part) => factor * part), centres(plate.mesh)),
    ).toBeLessThan(0.1);
  });

  it("follows the same path by the paper's Newton method", () => {
    const [gauss, newton] = ['gauss-newton', 'newton'].map((method) =>
      recoverConductivity(usual, { method, penalty: 'l2', regularization: 1e-3 }),
    );
    expect(relativeDistance(newton.tensor.xx.values, gauss.tensor.xx.values)).toBeLessThan(0.01);
  });

  it('stops when asked, with the estimate that it showed', () => {
    let shown;
    const result = recoverConductivity(usual, {
      onProgress: ({ iteration, estimate }) => iteration === 2 && (shown = estimate()) && 'stop',
    });
    expect([result.stopReason, result.tensor]).toEqual(['stopped', shown]);
  });

  it('warns of few patterns, and of readings that fit no tensor', () => {
    expect(
      codesOf(recoverConductivity(problemOf({ ...plate, elsewhere: { value: DRIVES.slice(0, 3) } }, fibres))),
    ).toContain('FEW_PATTERNS');
    expect(
      codesOf(
        recoverConductivity({ ...usual, elsewhere: { value: DRIVES.toSpliced(0, 2, DRIVES[1], DRIVES[0]) } }),
      ),
    ).toContain('LARGE_MISFIT');
  });

  it('refuses bad input by name', () => {
    const negated = ({ data, ...size }) => ({ ...size, data: data.map((value) => -value) });
    const refusals = [
      [problemOf({ ...plate, elsewhere: { value: DRIVES[0] } }, fibres), {}, /one pattern/],
      [{ ...usual, elsewhere: { value: DRIVES.slice(1) } }, {}, /flux.x has size 5×1600.*4 patterns/],
      [
        { ...usual, flux: { ...usual.flux, x: negated(usual.flux.x), y: negated(usual.flux.y) } },
        {},
        /negate a current/,
      ],
      [{ ...usual, flux: { ...usual.flux, grid: { ...grid, center: [9, 9] } } }, {}, /no pixel/],
      [{ ...usual, lower: 2, upper: 1 }, {}, /upper is 1/],
      [{ ...usual, start: { xx: 1, xy: 2, yy: 1 } }, {}, /not positive definite/],
      [usual, { model: 'scaled' }, /no prior/],
      [usual, { penalti: 'l2' }, /did you mean 'penalty'/],
      [
        { ...usual, flux: { ...usual.flux, noise: undefined } },
        { regularization: 'discrepancy' },
        /no noise/,
      ],
    ];
    for (const [problem, options, message] of refusals)
      expectError(() => recoverConductivity(problem, options), 'INVALID_INPUT', message);
    expectError(() => recoverConductivity(usual, { maxMemory: 1e5 }), 'TOO_LARGE', /maxMemory/);
  });
});
