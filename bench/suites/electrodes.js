// Images and voids from electrodes, at the size of the measured tanks and at ten times their nodes or readings.
import {
  circle,
  diskMesh,
  findVoids,
  imageFromElectrodes,
  prepareElectrodeImage,
  simulateElectrodes,
} from 'wellposed';
import { onCircle, pairsOf, spots } from '../../test/support/electrode-examples.js';
import { range } from '../../test/support/numbers.js';
import { timedSolve } from '../solves.js';

const meshOf = (size) => diskMesh({ radius: 1, size });

/** Plastic and metal in a disk. Each of `gaps` drives every pair of electrodes that are so far apart. */
function tank(count, gaps) {
  const patterns = gaps.map((gap) => pairsOf(count, gap));
  const setUp = {
    electrodes: { points: onCircle(count, 1), width: Math.PI / count },
    currents: range(count).map((row) => patterns.flatMap((own) => own[row])),
    measurements: pairsOf(count),
  };
  const body = {
    ...setUp,
    mesh: meshOf(0.04),
    conductivity: spots([[-0.4, 0.2], 0.28, 1e-4], [[0.4, -0.2], 0.23, 1e4]),
    contactImpedance: 0.05,
  };
  return { body, setUp, ...simulateElectrodes({ ...body, baselineConductivity: 1, noise: 1e-3 }).readings };
}

const simulation = (count, gaps) => () => {
  const { body } = tank(count, gaps);
  return () => simulateElectrodes(body);
};

const voids = (count, gaps) => () => {
  const { setUp, voltages, baseline } = tank(count, gaps);
  return () => findVoids({ ...setUp, domain: circle({ radius: 1 }), voltages, baseline });
};

const image = (count, gaps, size) => () => {
  const [{ setUp, voltages, baseline }, mesh] = [tank(count, gaps), meshOf(size)];
  return () => imageFromElectrodes({ ...setUp, mesh, voltages, baseline });
};

const frame = (count, gaps, size) => () => {
  const { setUp, voltages, baseline } = tank(count, gaps);
  const { solve } = prepareElectrodeImage({ ...setUp, mesh: meshOf(size), baseline });
  return () => solve({ voltages });
};

const [SMALL, LARGE, MANY_READINGS] = [
  [16, range(5, 1, 1)],
  [32, [1, 5]],
  [32, range(20, 1, 1)],
];
const [COARSE, FINE] = [0.05, 0.0158];

export const cases = [
  timedSolve('voids, 16 electrodes, 1280 readings', voids(...SMALL), null, 500),
  timedSolve('voids, 32 electrodes, 2048 readings', voids(...LARGE), null, 500),
  timedSolve('voids, ten times the readings', voids(...MANY_READINGS), null, null, 3),
  timedSolve('image with its set-up, 16 electrodes', image(...SMALL, COARSE)),
  timedSolve('image with its set-up, 32 electrodes', image(...LARGE, COARSE)),
  timedSolve('image with its set-up, ten times the nodes', image(...LARGE, FINE), null, null, 3),
  timedSolve('image with its set-up, ten times the readings', image(...MANY_READINGS, COARSE), null, null, 3),
  timedSolve('a new frame, 16 electrodes', frame(...SMALL, COARSE), null, 5),
  timedSolve('a new frame, 32 electrodes', frame(...LARGE, COARSE), null, 5),
  timedSolve('a new frame, ten times the nodes', frame(...LARGE, FINE)),
  timedSolve('a new frame, ten times the readings', frame(...MANY_READINGS, COARSE)),
  timedSolve('simulation, 32 electrodes, quadratic elements', simulation(...LARGE)),
];
