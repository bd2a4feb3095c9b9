// Problems on a mesh.
import { toMatrix } from '../../common/arrays.js';
import { circle, formula, relativeError, simulateConductivity, simulateElectrodes } from '../../index.js';
import { writeCsv } from '../../io/index.js';
import { hypot } from '../../numerics/elementary.js';
import { type Examples, pointsOf, range, READINGS, readingsAt } from './example.js';

export const materialExamples: Examples<'recoverConductivity' | 'imageFromElectrodes'> = {
  recoverConductivity() {
    const [domain, drives, noise] = [circle({ radius: 1 }), ['x', 'y', 'x * y', 'x^2 - y^2'], 0.03];
    const truth = { xx: formula('2'), xy: formula('x * y'), yy: formula('1 + x^2') };
    const steps = range(40, 0.05, -0.975);
    const points = toMatrix('points', steps.flatMap((x) => steps.flatMap((y) => (hypot(x, y) < 0.98 ? [[x, y]] : []))));
    const { flux } = simulateConductivity({
      domain,
      elsewhere: { value: drives.map((text) => formula(text)) },
      conductivity: truth,
      sensors: { flux: { points, noise } },
    }).readings;
    const names = (axis: string): string[] => drives.map((_, pattern) => `flux ${axis} ${pattern + 1}`);
    const columns = (['x', 'y'] as const).flatMap((axis) => pointsOf(flux[axis]).map((values, pattern) => [names(axis)[pattern], values]));
    const [x, y] = ['x', 'y'].map((axis) => ({ file: READINGS, columns: names(axis), transpose: true }));
    return {
      story: 'The flux within a disk under four drives gives its conductivity, which depends on place and direction.',
      problem: {
        domain,
        elsewhere: { value: drives.map((text) => ({ formula: text })) },
        flux: { points: { file: READINGS, columns: ['x', 'y'] }, x, y, noise },
      },
      files: readingsAt(points, Object.fromEntries(columns)),
      errorOf({ tensor, points: nodes }) {
        const parts = ['xx', 'xy', 'yy'] as const;
        return relativeError(parts.flatMap((part) => [...tensor[part].values]), parts.flatMap((part) => pointsOf(nodes).map((node) => truth[part](node))));
      },
      measure: 'of the tensor',
    };
  },

  imageFromElectrodes() {
    const [count, spot] = [16, [0.4, 0.3]];
    const neighbours = range(count).map((electrode) => range(count).map((pair) => Number(electrode === pair) - Number(electrode === (pair + 1) % count)));
    const tank = { domain: circle({ radius: 1 }), electrodes: { degrees: range(count, 360 / count), width: 0.15 } };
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
      problem: { ...tank, currents: pairs, measurements: pairs, voltages: { file: 'voltages.csv' }, baseline: { file: 'baseline.csv' } },
      files: { 'pairs.csv': writeCsv(neighbours), 'voltages.csv': writeCsv(voltages), 'baseline.csv': writeCsv(baseline) },
      errorOf({ points, change }) {
        const [x, y] = pointsOf(points)[change.indexOf(Math.min(...change))];
        return hypot(x - spot[0], y - spot[1]);
      },
      measure: 'of its place, over the radius',
    };
  },
};
