import { describe, expect, it } from 'vitest';
import { findPolygonalBoundary, simulatePolygonalBoundary } from 'wellposed';
import { hausdorff, PITTED_PLATE, polygonExample } from '../../support/corrosion-examples.js';
import { expectError } from '../../support/expect-error.js';
import { inspections } from '../../support/inspections.js';
import { range, relativeDistance, rowsOf } from '../../support/numbers.js';
import { STRETCH } from '../../support/similar.js';
import { codesOf } from '../../support/warnings.js';

const { bar, pipe } = inspections();
const measured = ({ body, sensors, vertices }) => ({
  ...body,
  ...simulatePolygonalBoundary({ ...body, sensors, vertices }).readings,
});
const barProblem = measured(bar);
const undercut = polygonExample('4.3');

describe('with no start', () => {
  it.each([false, true])('it finds a notch in an insulating wall, with lossOnly %s', (lossOnly) => {
    const { boundary, deepest, lostArea, warnings } = findPolygonalBoundary({ ...barProblem, lossOnly });
    expect(
      hausdorff(
        rowsOf(boundary),
        [[4, 1], ...bar.vertices, [0, 1]].sort(([a], [b]) => b - a),
      ),
    ).toBeLessThan(0.12);
    expect(Math.abs(deepest.loss - 0.45)).toBeLessThan(Math.min(0.06, 3 * deepest.std));
    expect(Math.abs(deepest.position - 2.3)).toBeLessThan(0.15);
    expect(Math.abs(lostArea.value - 0.2475)).toBeLessThan(3 * lostArea.std);
    expect(rowsOf(boundary).some(([, y]) => y > 1 + 1e-9)).toBe(!lossOnly);
    expect(warnings).toEqual([]);
  });

  it('it outlines a whole bore', () => {
    const vertices = [
      [2.6, 0],
      [1.2, 2.2],
      [-1.5, 2],
      [-2.5, -0.3],
      [-0.9, -2.4],
      [1.6, -1.9],
    ];
    const result = findPolygonalBoundary(
      measured({
        body: { ...pipe.body, parts: { outside: { flux: 1 } } },
        sensors: { value: { ...pipe.sensors.value, noise: 1e-3 } },
        vertices,
      }),
    );
    const closed = (points) => [...points, points[0]];
    expect(hausdorff(closed(rowsOf(result.boundary)), closed(vertices))).toBeLessThan(0.1);
  });

  it('it finds a sound wall sound', () => {
    const { vertices, deepest, lostArea } = findPolygonalBoundary(measured({ ...bar, vertices: [[2, 1]] }));
    expect([vertices.rows, deepest.loss]).toEqual([1, 0]);
    expect(lostArea.value).toBeCloseTo(0, 9);
  });
});

it('several patterns resolve more than one', () => {
  const { body, sensors, truth, curveError, problemOf } = polygonExample('4.2');
  const [one, four] = [1, 4].map((count) => {
    const value = range(count, 1, 1).map(
      (wave) =>
        ([x]) =>
          Math.sin((wave * Math.PI * x) / 2),
    );
    const driven = { ...body, parts: { ...body.parts, face: { value } } };
    const problem = measured({
      body: driven,
      sensors: { flux: { ...sensors, noise: 1e-4 } },
      vertices: truth,
    });
    return findPolygonalBoundary({ ...problem, vertices: problemOf().vertices }, { method: 'gauss-newton' });
  });
  expect(four.resolvedModes).toBeGreaterThan(one.resolvedModes);
  expect(curveError(four)).toBeLessThan(0.06);
});

it.each(['levenberg-marquardt', 'gauss-newton', 'landweber', 'brakhage'])(
  'in millimetres and off the origin, %s gives the same',
  (method) => {
    const moved = inspections(STRETCH, [12345, -6789]);
    const options = { method, maxIterations: 10 };
    const [first, second] = [barProblem, measured(moved.bar)].map((problem) =>
      findPolygonalBoundary({ ...problem, vertices: 5 }, options),
    );
    expect(
      relativeDistance(
        second.vertices.data,
        rowsOf(first.vertices).flatMap(([x, y]) => moved.at(x, y)),
      ),
    ).toBeLessThan(1e-6);
    expect(second.deepest.std / STRETCH / first.deepest.std).toBeCloseTo(1, 3);
  },
);

describe('the result', () => {
  it('keeps the order of the vertices, and frozen coordinates', () => {
    const problem = undercut.problemOf();
    const frozen = problem.vertices.map((_, index) => [index === 0, index === 0 || index === 5]);
    const [forward, backward] = [(list) => list, (list) => list.toReversed()].map((order) =>
      order(
        rowsOf(
          findPolygonalBoundary({ ...problem, vertices: order(problem.vertices), frozen: order(frozen) })
            .vertices,
        ),
      ),
    );
    expect(backward).toEqual(forward);
    expect([forward[0], forward[5][1]]).toEqual([[0.5, 1], 1]);
  });

  it('says that a vertex on a straight stretch may slide', () => {
    const { body, sensors } = PITTED_PLATE;
    const problem = measured({ body, sensors: { flux: { ...sensors, noise: 1e-4 } }, vertices: [[1, 1]] });
    const {
      vertexErrors: [{ ellipse, undetermined }],
      singularValues,
    } = findPolygonalBoundary({ ...problem, vertices: [[1, 1]] });
    expect(undetermined).toBe(1);
    expect(Math.sin((ellipse.degrees * Math.PI) / 180)).toBeCloseTo(0, 3);
    expect(ellipse.semiAxes[1]).toBeLessThan(1e-3);
    expect(singularValues[1] / singularValues[0]).toBeLessThan(1e-3);
  });

  it('maps the sensitivity: a pit shades its own flanks', () => {
    const { points, detectionLimit } = findPolygonalBoundary(undercut.problemOf()).sensitivity;
    const limitAt = (isThere) => detectionLimit[rowsOf(points).findIndex(isThere)];
    expect(limitAt(([, y]) => y > 0.85 && y < 0.99)).toBeGreaterThan(10 * limitAt(([, y]) => y < 0.55));
  });

  it('warns when the noise given is out of reach, and keeps the shape', () => {
    const problem = undercut.problemOf(0.001, 0);
    const result = findPolygonalBoundary({
      ...problem,
      flux: { ...problem.flux, noise: problem.flux.noise / 10 },
    });
    expect([result.converged, codesOf(result)]).toEqual([
      false,
      expect.arrayContaining(['DISCREPANCY_OUT_OF_REACH']),
    ]);
    expect(undercut.curveError(result)).toBeLessThan(0.1);
  });

  it('estimates the noise if there is none', () => {
    const problem = undercut.problemOf(0.001, 0);
    const result = findPolygonalBoundary({ ...problem, flux: { ...problem.flux, noise: undefined } });
    expect(Math.abs(Math.log(result.noise / problem.flux.noise))).toBeLessThan(0.5);
    expect(undercut.curveError(result)).toBeLessThan(0.1);
  });

  it('is the last estimate if the run is stopped', () => {
    let seen;
    const result = findPolygonalBoundary(barProblem, {
      onProgress: ({ iteration, estimate }) => ((seen = estimate()), iteration === 3 && 'stop'),
    });
    expect([result.stopReason, result.iterations, result.vertices]).toEqual(['stopped', 3, seen]);
  });
});

it.each([
  [
    {
      vertices: [
        [1, 0.5],
        [3, 0.9],
        [3, 0.5],
        [1, 0.9],
      ],
    },
    {},
    /cross itself/,
  ],
  [{ vertices: [[2, -1]] }, {}, /cross itself or another wall/],
  [
    {
      vertices: [
        [0, 1],
        [2, 0.5],
      ],
    },
    {},
    /has an end of the hidden wall/,
  ],
  [{ vertices: 0 }, {}, /vertices is 0/],
  [{ frozen: [[true, false]] }, {}, /frozen needs the vertices/],
  [{ vertices: [[2, 1]], frozen: [[true, true]] }, {}, /leave one free/],
  [{ vertices: [[2, 1]], frozen: [[true, false]] }, { merge: true }, /frozen vertices/],
  [{ hidden: ['left', 'right'] }, {}, /2 separate stretches/],
  [{}, { method: 'newton' }, /options.method/],
])('it refuses %o with %o', (changes, options, message) =>
  expectError(() => findPolygonalBoundary({ ...barProblem, ...changes }, options), 'INVALID_INPUT', message),
);
