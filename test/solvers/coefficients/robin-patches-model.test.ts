import { describe, expect, it } from 'vitest';
import { circle, evaluate, rectangleMesh, simulateRobinPatches } from 'wellposed';
import { range, relativeDistance } from '../../support/numbers.js';
import { patchDerivativeErrors } from '../../support/patch-derivatives.js';
import { DRIVE, square } from '../../support/patch-examples.js';

const { PI, cos, sin, tan, exp, log } = Math;
const readingsOf = (problem, points, options = {}) => {
  const { readings } = simulateRobinPatches({ ...problem, sensors: { value: { points } } }, options).readings
    .value;
  return readings.data ?? readings;
};

/** The face of a unit slab with q = 2 behind it, which takes a unit flux from time 0. Its modes have μ·tan μ = 2. */
function faceAt(time) {
  if (time <= 0) return 0;
  return range(60).reduce((value, mode) => {
    let [low, high] = [mode * PI, (mode + 0.5) * PI];
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (middle * tan(middle) < 2) low = middle;
      else high = middle;
    }
    return value - exp(-low * low * time) / (low * low * (0.5 + sin(2 * low) / (4 * low)));
  }, 1.5);
}
const slab = {
  mesh: rectangleMesh({ divisions: [16, 1] }),
  hidden: 'right',
  coefficient: 2,
  parts: { left: { flux: 1 } },
};
const [FACE, TIMES] = [[[0, 0.5]], [0.05, 0.3, 0.6, 2]];

describe('simulateRobinPatches', () => {
  it('gives the steady slab, with an ambient value, a conductivity and a source', () => {
    const parts = { left: { flux: 6 }, right: { ambient: 20 } };
    const { fields } = simulateRobinPatches({
      ...slab,
      parts,
      conductivity: 3,
      source: 4,
      sensors: { value: { points: FACE } },
    });
    expect(evaluate(fields[0], FACE).value[0]).toBeCloseTo(20 + 10 / 2 + 6 / 3 + 4 / 6, 9);
  });

  it('gives the field of a pipe', () => {
    const domain = {
      outer: circle({ radius: 1, tag: 'skin' }),
      holes: [circle({ radius: 0.5, tag: 'bore' })],
    };
    const problem = { domain, hidden: 'bore', coefficient: 2, parts: { skin: { flux: ([x]) => 1 + x } } };
    const angles = range(6);
    const found = readingsOf(
      problem,
      angles.map((angle) => [0.8 * cos(angle), 0.8 * sin(angle)]),
      { order: 2, size: 0.05 },
    );
    // With q·r = 1 at the bore, the first harmonic is r·cos θ alone.
    expect(
      relativeDistance(
        found,
        angles.map((angle) => 1 + log(1.6) + 0.8 * cos(angle)),
      ),
    ).toBeLessThan(2e-3);
  });

  it('integrates time exactly, with a capacity and from a warm start', () => {
    const transient = { times: TIMES.map((time) => 5 * time), initial: 20, capacity: 5 };
    const found = readingsOf({ ...slab, parts: { ...slab.parts, right: { ambient: 20 } }, transient }, FACE);
    expect(
      relativeDistance(
        found.map((value) => value - 20),
        TIMES.map(faceAt),
      ),
    ).toBeLessThan(1e-6);
  });

  it('follows a pulse, and leaves the surroundings unmodulated', () => {
    const modulation = { times: [0, 0.25, 0.25], values: [1, 1, 0] };
    const parts = { ...slab.parts, right: { ambient: 3 }, top: { coefficient: 1e-9, ambient: 3 } };
    const found = readingsOf({ ...slab, parts, transient: { times: TIMES, initial: 3, modulation } }, FACE);
    expect(
      relativeDistance(
        found,
        TIMES.map((time) => 3 + faceAt(time) - faceAt(time - 0.25)),
      ),
    ).toBeLessThan(1e-6);
  });

  it('takes backward Euler steps of order 1', () => {
    const [coarse, fine] = [0.02, 0.01].map(
      (step) =>
        readingsOf({ ...slab, transient: { times: 0.6, initial: 0 } }, FACE, { timeStep: step })[0] -
        faceAt(0.6),
    );
    expect(coarse / fine).toBeCloseTo(2, 1);
  });

  // Where the coefficient jumps, u goes as r·log r, which costs the error a factor of log h.
  it.each([
    ['h²', 1, () => 1],
    ['h²·log h across jumps', [1, 3, 0.5], log],
  ])('converges as %s, with breakpoints between the nodes', (_, coefficient, factorOf) => {
    const problem = { ...DRIVE, breakpoints: [0.613, 1.377], coefficient };
    const at = (divisions, order) =>
      readingsOf(
        { ...problem, mesh: square(divisions) },
        [
          [-0.5, 0],
          [0, 0.5],
          [0.5, -0.5],
        ],
        { order },
      );
    const exact = at(24, 3);
    const [coarse, fine] = [8, 32].map(
      (divisions) => relativeDistance(at(divisions, 1), exact) / factorOf(divisions),
    );
    expect(log(coarse / fine) / log(4)).toBeGreaterThan(1.8);
  });
});

describe('the derivatives of the misfit', () => {
  const around = range(12, PI / 6, 0.1).map((angle) => [cos(angle), sin(angle)]);
  const plate = {
    ...DRIVE,
    mesh: square(6),
    breakpoints: [0.55, 1.23],
    start: [1.4, 0.8, 2],
    points: range(7, 0.3, -0.9).flatMap((s) => [
      [-1, s],
      [s, 1],
    ]),
  };
  const modulation = (time) => 1 + sin(3 * time);
  const bodies = {
    steady: [plate, 1],
    'two patterns, an ambient value and a held wall': [
      { ...plate, parts: { right: { ambient: [1, ([, y]) => y] }, bottom: { value: 0.5 } } },
      2,
    ],
    'a modulated transient': [
      { ...plate, transient: { times: [0.4, 1], initial: ([x]) => x, modulation } },
      2,
    ],
    'a loop': [
      {
        domain: { outer: circle({ radius: 1 }), holes: [circle({ radius: 0.5, tag: 'bore' })] },
        hidden: 'bore',
        elsewhere: { flux: 1 },
        breakpoints: [2.9, 0.7, 1.6],
        start: [1, 2, 4],
        points: around,
      },
      1,
      { size: 0.3 },
    ],
  };

  it.each(
    Object.keys(bodies).flatMap((name) => [
      [name, 'least-squares'],
      [name, 'kohn-vogelius'],
    ]),
  )('match central differences: %s, %s', (name, misfit) => {
    const [{ points, ...body }, rows, options] = bodies[name];
    const readings = range(rows).map((row) => points.map((_, at) => (at === 3 ? NaN : 1 + cos(at + row))));
    const { gradient, jacobian, adjoint } = patchDerivativeErrors(
      { ...body, free: { breakpoints: true }, value: { points, readings } },
      { order: 2, misfit, ...options },
    );
    expect(gradient).toBeLessThan(1e-6);
    expect(adjoint).toBeLessThan(1e-12);
    if (misfit === 'least-squares') expect(jacobian).toBeLessThan(1e-6);
  });
});
