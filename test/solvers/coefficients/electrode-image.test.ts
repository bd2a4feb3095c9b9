import { describe, expect, it } from 'vitest';
import {
  evaluate,
  imageFromElectrodes,
  polygon,
  prepareElectrodeImage,
  rectangleMesh,
  simulateElectrodes,
} from 'wellposed';
import { diskMesh } from 'wellposed/fem';
import {
  jacobianError,
  onCircle,
  pairsOf,
  ringOf,
  spots,
  wavesOf,
  withoutDriven,
} from '../../support/electrode-examples.js';
import { expectError } from '../../support/expect-error.js';
import { largest, range, relativeDistance } from '../../support/numbers.js';
import { blobsOf, distance } from '../../support/tanks.js';

const times = (matrix, factor) => ({ ...matrix, data: matrix.data.map((entry) => factor * entry) });

/** One blob of the right sign for each spot, within `reach` of its centre. */
function expectSpots(result, all, reach) {
  const blobs = blobsOf(result);
  expect(blobs).toHaveLength(all.length);
  for (const [center, , conductivity] of all) {
    const own = blobs.filter(({ sign }) => sign === Math.sign(conductivity - 1));
    expect(Math.min(...own.map(({ centroid }) => distance(centroid, center)))).toBeLessThan(reach);
  }
}

const SPOT = [[0.4, 0.2], 0.25, 0.5];
const disk = {
  mesh: diskMesh({ radius: 1, size: 0.1 }),
  electrodes: { points: onCircle(12, 1), width: 0.25 },
  currents: pairsOf(12, 3),
  measurements: pairsOf(12),
};
const simulation = { ...disk, conductivity: spots(SPOT), baselineConductivity: 1, contactImpedance: 0.05 };
const { readings } = simulateElectrodes({
  ...simulation,
  mesh: diskMesh({ radius: 1, size: 0.07 }),
  noise: 1e-4,
});
const problem = { ...disk, ...readings };

describe('imageFromElectrodes', () => {
  const result = imageFromElectrodes(problem);

  it('finds a spot, its contrast and the background', () => {
    expectSpots(result, [SPOT], 0.04);
    expect(evaluate(result.field, [SPOT[0]]).value[0]).toBeLessThan(-0.4);
    expect(result.background.conductivity).toBeCloseTo(1, 1);
    expect(result.background.contactImpedance / 0.05).toBeCloseTo(1, 0);
    expect(result.change).toHaveLength(disk.mesh.nodes.rows);
    expect(result).toMatchObject({ converged: true, stopReason: 'direct', warnings: [] });
  });

  it.each([4, 3])('has the Jacobian of the forward model, with %i electrodes', (count) => {
    const square = {
      mesh: rectangleMesh({ divisions: 6 }),
      electrodes: ['left', 'top', 'right', 'bottom'].slice(0, count),
      currents: pairsOf(count),
      measurements: wavesOf(count),
    };
    const own = simulateElectrodes({
      ...square,
      conductivity: spots(SPOT),
      baselineConductivity: 1,
      contactImpedance: 0.1,
    });
    expect(jacobianError({ ...square, ...own.readings })).toBeLessThan(1e-5);
  });

  it('loses no digits to patterns that are nearly the same', () => {
    const currents = pairsOf(12).map((row) => row.map((own, at) => (at ? row[0] + 1e-6 * own : own)));
    const own = simulateElectrodes({ ...simulation, currents }).readings;
    const [first, second] = [1, 3].map((factor) =>
      imageFromElectrodes({
        ...disk,
        currents,
        voltages: times(own.voltages, factor),
        baseline: times(own.baseline, factor),
      }),
    );
    expect(relativeDistance(first.change, second.change)).toBeLessThan(1e-6);
    expect(first.residual).toBeLessThan(0.05);
  });

  it('fits contacts as poor as those on dry skin', () => {
    const poor = simulateElectrodes({ ...simulation, contactImpedance: 20 }).readings;
    const { background } = imageFromElectrodes({ ...disk, ...poor });
    expect(background.contactImpedance / 20).toBeCloseTo(1, 1);
    expect(background.conductivity).toBeCloseTo(1, 1);
  });

  it('does not depend on units', () => {
    const other = imageFromElectrodes({
      ...disk,
      mesh: { ...disk.mesh, nodes: times(disk.mesh.nodes, 1000) },
      electrodes: { points: onCircle(12, 1000), width: 250 },
      currents: disk.currents.map((row) => row.map((current) => 1e-3 * current)),
      voltages: times(readings.voltages, 1e3),
      baseline: times(readings.baseline, 1e3),
    });
    expect(relativeDistance(other.change, result.change)).toBeLessThan(1e-5);
    expect(other.background.conductivity / result.background.conductivity / 1e-6).toBeCloseTo(1, 6);
  });

  it('drops the readings of driven electrodes, and counts reciprocal ones once', () => {
    const adjacent = { ...disk, currents: pairsOf(12) };
    const own = simulateElectrodes({ ...simulation, ...adjacent, noise: 1e-5 }).readings;
    const voltages = withoutDriven(own.voltages, adjacent);
    const image = imageFromElectrodes({ ...adjacent, ...own, voltages });
    expect(image.independentReadings).toBe((12 * 9) / 2);
    expect(image.warnings.map(({ code }) => code)).toEqual(['MISSING_READINGS']);
    expect(image.fitted.voltages.data.map((fit) => Number(Number.isNaN(fit)))).toEqual(
      voltages.data.map((voltage) => Number(Number.isNaN(voltage))),
    );
    expectSpots(image, [SPOT], 0.05);
  });

  it('reads a flat list as one pattern after another', () => {
    const voltages = range(144).map((at) => readings.voltages.data[12 * (at % 12) + Math.floor(at / 12)]);
    expect(imageFromElectrodes({ ...problem, voltages })).toEqual(result);
  });

  it('says so when nothing has changed, or the baseline is of another body', () => {
    const still = imageFromElectrodes({ ...problem, voltages: readings.baseline });
    expect(largest(still.change)).toBe(0);
    const noise = simulateElectrodes({ ...simulation, conductivity: 1, noise: 1e-3 }).readings;
    expect(largest(imageFromElectrodes({ ...disk, ...noise }).change)).toBeLessThan(0.01);
    const { warnings } = imageFromElectrodes({ ...problem, currents: pairsOf(12, 5) });
    expect(warnings.map(({ code }) => code)).toContain('BASELINE_MISFIT');
  });

  it('takes a weight, and flags the floor of its own', () => {
    const heavy = imageFromElectrodes(problem, { regularization: 0.1 });
    expect(heavy.regularization).toEqual({ value: 0.1, rule: 'given', atFloor: false });
    expect(heavy.residual).toBeGreaterThan(result.residual);
    const exact = simulateElectrodes({ ...simulation, conductivity: ([x]) => 1 + 1e-3 * x }).readings;
    expect(imageFromElectrodes({ ...disk, ...exact }).regularization).toEqual({
      value: 5e-6,
      rule: 'marginal-likelihood',
      atFloor: true,
    });
  });

  it('images a box from electrodes along one side', () => {
    const ground = {
      domain: polygon({
        points: [
          [-2, -1.5],
          [2, -1.5],
          [2, 0],
          [-2, 0],
        ],
      }),
      electrodes: { points: range(12, 0.3, -1.65).map((x) => [x, 0]), width: 0.1 },
      currents: pairsOf(12),
      measurements: pairsOf(12),
    };
    const spot = [[0.5, -0.4], 0.2, 3];
    const own = simulateElectrodes({
      ...ground,
      conductivity: spots(spot),
      baselineConductivity: 1,
      contactImpedance: 0.05,
      noise: 1e-4,
    });
    expectSpots(imageFromElectrodes({ ...ground, ...own.readings }), [spot], 0.1);
  });

  it.each([
    [{ currents: pairsOf(11) }, /currents is 11×11; expected a row for each of the 12/],
    [{ currents: pairsOf(12).map((row) => row.map(Math.abs)) }, /column 0 of currents sums to 2/],
    [{ measurements: pairsOf(12).map((row) => row.map(() => 1)) }, /measurements makes no difference/],
    [
      { measurements: pairsOf(12).map((row) => row.map((entry) => 1e200 * entry)) },
      /measurements has entries/,
    ],
    [{ voltages: [1, 2, 3] }, /voltages has size 3; expected 12×12/],
    [{ voltages: times(readings.voltages, NaN) }, /voltages and baseline/],
    [{ voltages: times(readings.voltages, Infinity) }, /voltages.*Infinity/],
    [{ baseline: times(readings.baseline, 0) }, /baseline reaches only 0/],
    [{ baseline: times(readings.baseline, -1) }, /no positive conductivity fits baseline/],
    [{ electrodes: { points: onCircle(12, 1), width: 0.6 } }, /overlap/],
    [{ electrodes: { points: onCircle(12, 2), width: 0.2 } }, /electrodes.points\[0\] lies 1 off/],
    [{ electrodes: { points: onCircle(5000, 1), width: 1e-4 } }, /electrodes has 5000 entries/],
    [{ electrodes: ringOf(12) }, /electrodes.degrees is for a domain that is a circle/],
    [{ grid: { rows: 4, columns: 4, pixelSize: 0.1, center: [9, 9] } }, /no pixel of grid/],
    [{ noise: 1 }, /noise/],
  ])('refuses bad input %#', (change, message) => {
    expectError(() => imageFromElectrodes({ ...problem, ...change }), 'INVALID_INPUT', message);
  });

  it('refuses what would not fit in memory', () => {
    expectError(() => imageFromElectrodes(problem, { maxMemory: 1e5 }), 'TOO_LARGE', /maxMemory/);
  });

  it('counts only the readings that are present against its memory', () => {
    const baseline = readings.baseline.data.map((own, at) => (at % 13 ? NaN : own));
    const [small, options] = [
      { ...problem, grid: { rows: 8, columns: 8, pixelSize: 0.25 } },
      { maxMemory: 1.3e6 },
    ];
    expectError(() => imageFromElectrodes(small, options), 'TOO_LARGE', /144 readings/);
    const few = { ...small, baseline: { ...readings.baseline, data: baseline } };
    expect(imageFromElectrodes(few, options).independentReadings).toBe(12);
  });

  describe('prepared', () => {
    const { voltages, ...setUp } = problem;

    it('gives the same bits, as readings go missing and come back', () => {
      const { solve } = prepareElectrodeImage(setUp);
      for (const lost of [-1, 5, 6, 7, 8, 9, 5, -1]) {
        const frame = {
          voltages: { ...voltages, data: voltages.data.map((own, at) => (at === lost ? NaN : own)) },
        };
        expect(solve(frame).change).toEqual(imageFromElectrodes({ ...setUp, ...frame }).change);
      }
    });

    it('shares nothing with its input or its results, and outlives an error', () => {
      const own = structuredClone(setUp);
      const { solve } = prepareElectrodeImage(own);
      const first = solve({ voltages });
      for (const array of [
        own.baseline.data,
        own.mesh.nodes.data,
        first.points.data,
        first.field.mesh.nodes.data,
      ])
        array.fill(0);
      expectError(() => solve({ voltages: [] }), 'INVALID_INPUT', /voltages/);
      expect(solve({ voltages })).toEqual(result);
    });

    it('lets onProgress call it again', () => {
      const inner = [];
      const { solve } = prepareElectrodeImage(setUp, {
        onProgress({ estimate }) {
          if (inner.push(estimate()) === 1) solve({ voltages: readings.baseline });
        },
      });
      expect(solve({ voltages })).toEqual(result);
      expect(inner[0]).toEqual(result.field);
    });
  });
});
