import { describe, expect, it } from 'vitest';
import { circle, diskMesh, ellipse, findVoids, simulateElectrodes } from 'wellposed';
import { pairsOf, ringOf, wavesOf, withoutDriven } from '../../support/electrode-examples.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';
import { distance } from '../../support/tanks.js';

const domain = circle({ radius: 1 });
const setUpOf = (count, gap = 1) => ({
  domain,
  electrodes: ringOf(count),
  currents: pairsOf(count, gap),
  measurements: pairsOf(count),
});

/** By finite elements. Each of `discs` is a type, a centre and a radius. */
function problemOf(setUp, discs, noise = 1e-4) {
  const conductivity = (point) =>
    ({ cavity: 1e-4, floating: 1e4 })[
      discs.find(([, center, radius]) => distance(point, center) < radius)?.[0]
    ] ?? 1;
  const simulation = { ...setUp, conductivity, baselineConductivity: 1, contactImpedance: 0.2, noise };
  return { ...setUp, ...simulateElectrodes(simulation, { order: 1, size: 0.04 }).readings };
}

function expectDiscs({ voids }, discs, reach) {
  expect(voids).toHaveLength(discs.length);
  for (const [type, center, radius] of discs) {
    const own = voids.find(({ centroid }) => distance(centroid, center) < reach);
    expect(own?.type).toBe(type);
    expect(Math.abs(Math.sqrt(own.area / Math.PI) - radius)).toBeLessThan(reach);
    expect(distance(own.centroid, center)).toBeLessThan(3 * Math.hypot(...own.std.centroid));
  }
}

const CAVITY = ['cavity', [0.3, -0.35], 0.24];
const METAL = ['floating', [-0.4, 0.3], 0.18];
const problem = problemOf(setUpOf(16), [CAVITY, METAL]);

describe('findVoids from electrodes', () => {
  const result = findVoids(problem);

  it('counts, classifies and places a cavity and a piece of metal', () => {
    expectDiscs(result, [CAVITY, METAL], 0.02);
    expect(result.counts.map(({ count }) => count).slice(0, 3)).toEqual([0, 1, 2]);
    expect(result.background.conductivity).toBeCloseTo(1, 1);
    expect(relativeDistance(result.fitted.value, result.pairs.value.readings.data)).toBeLessThan(0.01);
    expect(result).toMatchObject({ converged: true, warnings: [], regularization: { rule: 'plateau' } });
  });

  it.each([
    ['8 electrodes', setUpOf(8), [CAVITY]],
    [
      'currents in every electrode at once',
      { ...setUpOf(16), currents: wavesOf(16), measurements: wavesOf(16) },
      [CAVITY, METAL],
    ],
    ['a small cavity near the wall', setUpOf(16, 3), [['cavity', [-0.5, -0.55], 0.1]]],
    [
      'uneven electrodes',
      {
        ...setUpOf(14, 3),
        electrodes: { degrees: range(14).map((at) => 22 * at + 4 * (at % 3)), width: range(14, 0.005, 0.1) },
      },
      [METAL],
    ],
  ])('is not drawn to the centre with %s', (_, setUp, discs) => {
    expectDiscs(findVoids(problemOf(setUp, discs)), discs, 0.025);
  });

  it('needs no readings of driven electrodes', () => {
    const opposite = problemOf(setUpOf(16, 8), [CAVITY]);
    const own = findVoids({ ...opposite, voltages: withoutDriven(opposite.voltages, opposite) });
    expectDiscs(own, [CAVITY], 0.02);
    expect(own.warnings.map(({ code }) => code)).toEqual(['MISSING_READINGS']);
  });

  it('is blind to a change of the contacts', () => {
    const [voltages, baseline] = [range(16, 0.02, 0.2), 0.2].map(
      (contactImpedance) =>
        simulateElectrodes({ ...setUpOf(16), conductivity: 1, contactImpedance }, { order: 1 }).readings
          .voltages,
    );
    const { voids, warnings } = findVoids({ ...problem, voltages, baseline });
    expect(voids).toEqual([]);
    expect(warnings.map(({ code }) => code)).toEqual(['NO_SIGNAL']);
  });

  it('works in any place and unit', () => {
    const center = [300, -50];
    const points = problem.electrodes.degrees.map((degrees) =>
      [Math.cos, Math.sin].map((part, axis) => center[axis] + 140 * part((degrees * Math.PI) / 180)),
    );
    const { voids } = findVoids({
      ...problem,
      domain: circle({ center, radius: 140 }),
      electrodes: { points, width: 140 * problem.electrodes.width },
    });
    voids.forEach(({ centroid, area }, index) => {
      const own = result.voids[index];
      expect(
        distance(
          centroid,
          own.centroid.map((along, axis) => center[axis] + 140 * along),
        ),
      ).toBeLessThan(0.01);
      expect(area / own.area / 140 ** 2).toBeCloseTo(1, 3);
    });
  });

  it('takes the count and types, and warns when too few are allowed', () => {
    const told = findVoids({
      ...problem,
      voids: [{ type: 'floating' }, { type: 'cavity', center: [0.2, -0.2] }],
    });
    expect(told.voids.map(({ type }) => type)).toEqual(['floating', 'cavity']);
    expectDiscs(told, [CAVITY, METAL], 0.02);
    const capped = findVoids(problem, { maxVoids: 1 });
    expect(capped.voids).toHaveLength(1);
    expect(capped.warnings.find(({ code }) => code === 'LARGE_MISFIT').message).toMatch(/maxVoids/);
  });

  it.each([1, 12, 25])('stops after %i steps', (steps) => {
    const own = findVoids(problem, {
      onProgress: ({ iteration }) => (iteration === steps ? 'stop' : undefined),
    });
    expect(own).toMatchObject({ stopReason: 'stopped', iterations: steps, converged: false });
    expect(own.voids.length).toBeGreaterThan(0);
  });

  it.each([
    [{ domain: ellipse({ semiAxes: [1, 2] }) }, {}, /domain must be a circle/],
    [{ mesh: diskMesh({ radius: 1, size: 0.5 }) }, {}, /takes no mesh/],
    [setUpOf(6), {}, /6 electrodes; expected at least 8/],
    [{ electrodes: { ...ringOf(16), width: 1 } }, {}, /overlap/],
    [{ voids: [{ type: 'grounded' }] }, {}, /voids\[0\].type/],
    [{ baseline: undefined }, {}, /baseline/],
    [{ baseline: problem.baseline.data.map((voltage) => 1e-300 * voltage) }, {}, /baseline reaches only/],
    [{}, { method: 'radii' }, /options.method/],
    [{}, { regularization: 'gcv' }, /options.regularization/],
  ])('refuses bad input %#', (change, options, message) => {
    expectError(() => findVoids({ ...problem, ...change }, options), 'INVALID_INPUT', message);
  });
});
