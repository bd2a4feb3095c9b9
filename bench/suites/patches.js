// The solver for Robin patches: the card's examples, and ten times their unknowns or readings.
import { recoverRobinPatches, simulateRobinPatches } from 'wellposed';
import { range } from '../../test/support/numbers.js';
import { DRIVE, patches, square } from '../../test/support/patch-examples.js';
import { timedSolve } from '../solves.js';

const TRUTH = patches(1, -0.2, 2, 0.4, 1);
const [LINEAR, PAPER] = [{ order: 1 }, { order: 1, misfit: 'kohn-vogelius' }];
const FREE = { breakpoints: [0.7, 1.2], free: { breakpoints: true } };

/** The square with `divisions` to a side, and `sensors` on each of three walls. */
const example =
  ({ divisions, sensors = 200, transient, ...changes }, options) =>
  () => {
    const body = { ...DRIVE, breakpoints: TRUTH.breakpoints, transient };
    const points = range(sensors, 2 / sensors, 1 / sensors - 1).flatMap((s) => [
      [-1, s],
      [s, 1],
      [s, -1],
    ]);
    const { readings } = simulateRobinPatches({
      ...body,
      ...TRUTH,
      mesh: square(17),
      sensors: { value: { points, noise: 0.01 } },
    });
    const problem = { ...body, ...readings, mesh: square(divisions), ...changes };
    return () => recoverRobinPatches(problem, options);
  };
const warming = (count) => ({
  divisions: 40,
  sensors: 20,
  transient: { times: range(count, 2 / count, 2 / count), initial: 0 },
});
const snapshot = { divisions: 40, transient: { times: 10, initial: 0 } };

export const cases = [
  ['6561 unknowns, 600 readings', { divisions: 80 }, LINEAR],
  ['64,516 unknowns', { divisions: 253 }, LINEAR],
  ['6000 readings', { divisions: 80, sensors: 2000 }, LINEAR],
  ['unknown breakpoints, default order', { divisions: 80, ...FREE }],
  ['Kohn–Vogelius, 1681 unknowns', { divisions: 40 }, PAPER],
  ['Kohn–Vogelius, 16,641 unknowns', { divisions: 128 }, PAPER],
  ['a snapshot after 1000 steps, 1681 unknowns', snapshot, { ...LINEAR, timeStep: 0.01 }],
  ['a record of 20 times', warming(20), LINEAR],
  ['a record of 200 times', warming(200), LINEAR],
].map(([label, setting, options]) => timedSolve(`Robin patches, ${label}`, example(setting, options)));
