// Problems on a mesh.
import { toMatrix } from '../../common/arrays.js';
import {
  circle,
  formula,
  polygon,
  relativeError,
  simulateConductivity,
  simulateElectrodes,
  simulateReactionRate,
  simulateRobinPatches,
} from '../../index.js';
import { writeCsv } from '../../io/index.js';
import { hypot } from '../../numerics/elementary.js';
import {
  channelOf,
  csvOf,
  type Examples,
  pointsOf,
  range,
  READINGS,
  readingsAt,
  valuesOf,
} from './example.js';

export const materialExamples: Examples<
  'recoverRobinPatches' | 'recoverConductivity' | 'recoverReactionRate' | 'imageFromElectrodes'
> = {
  recoverRobinPatches() {
    const domain = polygon({
      points: [
        [0, 0],
        [4, 0],
        [4, 1],
        [0, 1],
      ],
      tags: ['face', null, 'back', null],
    });
    const body = { domain, hidden: 'back', breakpoints: [1, 2, 3], parts: { face: { flux: 1 } } };
    const [truth, sensors] = [
      [1, 1, 3, 0.5],
      {
        points: toMatrix(
          'points',
          range(32, 0.125, 0.0625).map((x) => [x, 0]),
        ),
        noise: 0.005,
      },
    ];
    const { readings } = simulateRobinPatches({ ...body, coefficient: truth, sensors: { value: sensors } });
    return {
      story: 'A heated plate has four panels at its back, and each may lose heat at its own rate.',
      problem: { ...body, value: channelOf('temperature', sensors.noise) },
      files: readingsAt(sensors.points, { temperature: valuesOf(readings.value) }),
      errorOf: ({ coefficient }) => relativeError(coefficient, truth),
      measure: 'of the coefficients',
    };
  },

  recoverReactionRate() {
    const body = { domain: circle({ radius: 1 }), fractionalOrder: 0.6, initial: 1, source: 1 };
    const [truth, times, probe] = [
      formula('1.5 + sin(6 * t)'),
      range(200, 0.005, 0.005),
      { points: [[0.2, 0]], noise: 0.001 },
    ];
    const { readings } = simulateReactionRate({
      ...body,
      rate: truth,
      sensors: { value: { ...probe, times } },
    });
    return {
      story:
        'A substance spreads slowly through a gel, and decays at a rate that changes. One probe logs its concentration.',
      problem: {
        ...body,
        value: {
          ...probe,
          times: { file: READINGS, column: 'time' },
          readings: { file: READINGS, column: 'concentration' },
        },
      },
      files: { [READINGS]: csvOf({ time: times, concentration: valuesOf(readings.value) }) },
      errorOf: ({ rate }) =>
        relativeError(
          rate,
          times.map((time) => truth(time)),
        ),
      measure: 'of the rate',
    };
  },

  recoverConductivity() {
    const [domain, drives, noise] = [circle({ radius: 1 }), ['x', 'y', 'x * y', 'x^2 - y^2'], 0.03];
    const truth = { xx: formula('2'), xy: formula('x * y'), yy: formula('1 + x^2') };
    const steps = range(40, 0.05, -0.975);
    const points = toMatrix(
      'points',
      steps.flatMap((x) => steps.flatMap((y) => (hypot(x, y) < 0.98 ? [[x, y]] : []))),
    );
    const { flux } = simulateConductivity({
      domain,
      elsewhere: { value: drives.map((text) => formula(text)) },
      conductivity: truth,
      sensors: { flux: { points, noise } },
    }).readings;
    const names = (axis: string): string[] => drives.map((_, pattern) => `flux ${axis} ${pattern + 1}`);
    const columns = (['x', 'y'] as const).flatMap((axis) =>
      pointsOf(flux[axis]).map((values, pattern) => [names(axis)[pattern], values]),
    );
    const [x, y] = ['x', 'y'].map((axis) => ({ file: READINGS, columns: names(axis), transpose: true }));
    return {
      story:
        'The flux within a disk under four drives gives its conductivity, which depends on place and direction.',
      problem: {
        domain,
        elsewhere: { value: drives.map((text) => ({ formula: text })) },
        flux: { points: { file: READINGS, columns: ['x', 'y'] }, x, y, noise },
      },
      files: readingsAt(points, Object.fromEntries(columns)),
      errorOf({ tensor, points: nodes }) {
        const parts = ['xx', 'xy', 'yy'] as const;
        return relativeError(
          parts.flatMap((part) => [...tensor[part].values]),
          parts.flatMap((part) => pointsOf(nodes).map((node) => truth[part](node))),
        );
      },
      measure: 'of the tensor',
    };
  },

  imageFromElectrodes() {
    const [count, spot] = [16, [0.4, 0.3]];
    const neighbours = range(count).map((electrode) =>
      range(count).map((pair) => Number(electrode === pair) - Number(electrode === (pair + 1) % count)),
    );
    const tank = {
      domain: circle({ radius: 1 }),
      electrodes: { degrees: range(count, 360 / count), width: 0.15 },
    };
    const { voltages, baseline = voltages } = simulateElectrodes({
      ...tank,
      currents: neighbours,
      measurements: neighbours,
      conductivity: formula(`1 - 0.5 * step(0.2 - hypot(x - ${spot[0]}, y - ${spot[1]}))`),
      baselineConductivity: 1,
      contactImpedance: 0.01,
      noise: 1e-4,
    }).readings;
    const pairs = { file: 'pairs.csv' };
    return {
      story: 'Sixteen electrodes round a tank, driven and read in pairs, see a poor conductor appear.',
      problem: {
        ...tank,
        currents: pairs,
        measurements: pairs,
        voltages: { file: 'voltages.csv' },
        baseline: { file: 'baseline.csv' },
      },
      files: {
        'pairs.csv': writeCsv(neighbours),
        'voltages.csv': writeCsv(voltages),
        'baseline.csv': writeCsv(baseline),
      },
      errorOf({ points, change }) {
        const [x, y] = pointsOf(points)[change.indexOf(Math.min(...change))];
        return hypot(x - spot[0], y - spot[1]);
      },
      measure: 'of its place, over the radius',
    };
  },
};
