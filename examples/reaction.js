// node examples/reaction.js: a decay rate from one well in an aquifer, in output/.
import { intervalMesh, recoverReactionRate, simulateReactionRate } from 'wellposed';
import { plotCurves, plotPanels } from 'wellposed/plot';
import { save } from './save.js';

// Metres, days and milligrams a litre.
/** @type {import('wellposed').ReactionBody} */
const aquifer = { fractionalOrder: 0.7, diffusivity: 4, initial: ([x]) => 50 * Math.exp(-(x * x) / 200) };
/** @param {number} day */
const truth = (day) => 0.05 + 0.15 * Math.exp(-(((day - 18) / 4) ** 2));
const times = Array.from({ length: 120 }, (_, sample) => (sample + 1) / 4);

const { readings } = simulateReactionRate({
  ...aquifer,
  mesh: intervalMesh({ to: 100, divisions: 500 }),
  rate: truth,
  sensors: { value: { points: [6], times, noise: 0.2 } },
});
const { rate, std, fitted } = recoverReactionRate({
  ...aquifer,
  mesh: intervalMesh({ to: 100, divisions: 200 }),
  ...readings,
});

const figure = plotPanels([
  plotCurves(
    [
      { x: times, y: readings.value.readings.data, role: 'readings' },
      { x: times, y: fitted.value.data, role: 'estimate', label: 'fit' },
    ],
    { title: 'The record of one well', xLabel: 'day', yLabel: 'concentration' },
  ),
  plotCurves(
    [
      { x: times, y: rate, std, role: 'estimate' },
      { x: times, y: times.map(truth), role: 'truth' },
    ],
    { title: 'The decay rate', xLabel: 'day', yLabel: 'rate' },
  ),
]);
save('reaction-rate.svg', figure);
