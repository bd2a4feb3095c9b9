import { describe, expect, it } from 'vitest';
import { circle, createMesh, evaluate, rectangleMesh, simulateElectrodes } from 'wellposed';
import { concentricVoltages, pairsOf, ringOf, spots } from '../../support/electrode-examples.js';
import { expectError } from '../../support/expect-error.js';
import { range, relativeDistance } from '../../support/numbers.js';

describe('simulateElectrodes', () => {
  const bar = {
    mesh: rectangleMesh({ divisions: 3 }),
    electrodes: ['left', 'right'],
    currents: [[2], [-2]],
    measurements: [[1], [-1]],
  };

  it("gives a bar the sum of its own resistance and its contacts'", () => {
    const { readings: own, fields } = simulateElectrodes({
      ...bar,
      conductivity: { xx: 4, xy: 0, yy: 9 },
      contactImpedance: [0.1, 0.3],
    });
    expect(own.voltages.data[0]).toBeCloseTo(2 * (0.25 + 0.1 + 0.3), 12);
    expect(evaluate(fields[0], [[0, 0.5]]).value[0]).toBeCloseTo(0.65 - 0.2, 12);
  });

  it('meets the series of a disk, whose poor contacts spread the current evenly', () => {
    const setUp = { electrodes: ringOf(8), currents: pairsOf(8), measurements: pairsOf(8, 2) };
    const conductivity = spots([[0, 0], 0.5, 1 / 3]);
    const { voltages, baseline } = simulateElectrodes(
      {
        ...setUp,
        domain: circle({ radius: 1 }),
        conductivity,
        baselineConductivity: 1,
        contactImpedance: 1000,
      },
      { size: 0.06 },
    ).readings;
    const [after, before] = [0.5, 0].map((contrast) => concentricVoltages(setUp, 0.5, contrast).flat());
    expect(
      relativeDistance(
        voltages.data.map((voltage, at) => voltage - baseline.data[at]),
        after.map((voltage, at) => voltage - before[at]),
      ),
    ).toBeLessThan(0.01);
  });

  it('is reciprocal, whatever the tensor and the contacts', () => {
    const { data } = simulateElectrodes({
      mesh: rectangleMesh({ divisions: 5 }),
      electrodes: ['left', 'top', 'right', 'bottom'],
      currents: pairsOf(4),
      measurements: pairsOf(4),
      conductivity: { xx: ([x, y]) => 2 + x * y, xy: ([x]) => x / 2, yy: ([, y]) => 1 + y },
      contactImpedance: [0.1, 0.02, 0.7, 0],
    }).readings.voltages;
    expect(
      relativeDistance(
        data,
        data.map((_, at) => data[4 * (at % 4) + (at >> 2)]),
      ),
    ).toBeLessThan(1e-8);
  });

  it.each([1, 2, 3])('converges at twice the order %i of its elements', (order) => {
    const [coarse, fine] = [4, 8].map((divisions) => {
      const problem = { ...bar, mesh: rectangleMesh({ divisions }), contactImpedance: 0.5 };
      const { voltages } = simulateElectrodes(
        { ...problem, conductivity: ([x]) => 1 + x },
        { order },
      ).readings;
      return Math.abs(voltages.data[0] - 2 * (Math.LN2 + 1));
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(2 * order - 0.3);
  });

  it('converges at second order where electrodes meet', () => {
    const voltagesAt = (divisions, order) =>
      simulateElectrodes(
        {
          mesh: rectangleMesh({ divisions }),
          electrodes: ['left', 'top', 'right'],
          currents: pairsOf(3),
          measurements: pairsOf(3),
          conductivity: ([x, y]) => 1 + x * y,
          contactImpedance: 1,
        },
        { order },
      ).readings.voltages.data;
    const exact = voltagesAt(32, 3);
    const [coarse, fine] = [8, 16].map((divisions) => relativeDistance(voltagesAt(divisions, 1), exact));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.7);
  });

  it('cuts electrodes into a mesh, and carries its values over', () => {
    const mesh = rectangleMesh({ divisions: 2 });
    const cut = {
      ...bar,
      mesh,
      electrodes: {
        points: [
          [0, 0.3],
          [1, 0.7],
        ],
        width: 0.2,
      },
      contactImpedance: 1e4,
    };
    const nodal = range(mesh.nodes.rows).map((node) => 1 + mesh.nodes.data[2 * node]);
    const [byNodes, byFunction] = [{ nodal }, ([x]) => 1 + x].map(
      (conductivity) => simulateElectrodes({ ...cut, conductivity }, { order: 1 }).readings.voltages.data[0],
    );
    expect(byNodes).toBeCloseTo(byFunction, 4);
    expect(byNodes / ((2 * 2e4) / 0.2)).toBeCloseTo(1, 4);
  });

  it('draws its noise from the seed', () => {
    const [first, again, other] = [1, 1, 2].map(
      (seed) => simulateElectrodes({ ...bar, conductivity: 1, noise: 0.1 }, { seed }).readings,
    );
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it.each([
    [{ contactImpedance: -1 }, /contactImpedance/],
    [{ contactImpedance: [1, 2, 3] }, /contactImpedance/],
    [{ electrodes: ['left', 'left'] }, /electrodes 0 and 1 overlap/],
    [{ electrodes: ['left'] }, /electrodes has 1 entries/],
    [{ conductivity: 1e-290, currents: [[1e50], [-1e50]] }, /overflow/],
  ])('refuses %j', (change, message) => {
    expectError(() => simulateElectrodes({ ...bar, conductivity: 1, ...change }), 'INVALID_INPUT', message);
  });

  it('names a mesh in two pieces', () => {
    const mesh = createMesh({
      nodes: [
        [0, 0],
        [1, 0],
        [0, 1],
        [2, 0],
        [3, 0],
        [2, 1],
      ],
      cells: [
        [0, 1, 2],
        [3, 4, 5],
      ],
    });
    const apart = {
      ...bar,
      mesh,
      electrodes: [
        [0, 1],
        [3, 4],
      ],
      conductivity: 1,
      contactImpedance: 1,
    };
    expectError(() => simulateElectrodes(apart), 'SINGULAR', /one piece/);
  });
});
