// node examples/patches.js: a poor contact under a heated plate, in output/.
import { recoverRobinPatches, rectangleMesh, simulateRobinPatches } from 'wellposed';
import { plotCurves, plotField, plotPanels } from 'wellposed/plot';
import { save } from './save.js';

/** @param {number} divisions */
const meshOf = (divisions) => rectangleMesh({ to: [0.2, 0.04], divisions: [5 * divisions, divisions] });
const body = { hidden: 'bottom', conductivity: 16, parts: { top: { flux: 2e4 }, bottom: { ambient: 20 } } };
const truth = { breakpoints: [0.07, 0.125], coefficient: [2000, 400, 1500] };
const points = Array.from({ length: 40 }, (_, index) => [0.005 * (index + 0.5), 0.04]);
const { readings } = simulateRobinPatches({
  ...body,
  ...truth,
  mesh: meshOf(7),
  sensors: { value: { points, noise: 0.3 } },
});
const guess = { breakpoints: [0.05, 0.15], free: { breakpoints: true } };
const result = recoverRobinPatches({ ...body, ...readings, ...guess, mesh: meshOf(4) });

/** @param {Iterable<number>} values */
const twice = (values) => [...values].flatMap((value) => [value, value]);
/** @param {Iterable<number>} ends @param {Iterable<number>} values */
const steps = (ends, values) => ({ x: [0, ...twice(ends), result.length], y: twice(values) });

const profile = plotCurves(
  [
    { ...steps(truth.breakpoints, truth.coefficient), role: 'truth' },
    { ...steps(result.breakpoints.positions, result.coefficient), std: twice(result.std), role: 'estimate' },
  ],
  { title: 'Contact along the underside', xLabel: 'position (m)', yLabel: 'W/(m²·K)' },
);
const field = plotField(result.fields[0], { title: 'Temperature', colorLabel: '°C' });
save('robin-patches.svg', plotPanels([profile, field], { columns: 1 }));
