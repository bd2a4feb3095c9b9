// node examples/electrodes.js: plastic and metal in a tank with 16 electrodes, in output/.
import { circle, findVoids, imageFromElectrodes, simulateElectrodes } from 'wellposed';
import { plotField, plotPanels, plotShapes } from 'wellposed/plot';
import { save } from './save.js';

const all = Array.from({ length: 16 }, (_, index) => index);
/** @param {number} gap */
const pairs = (gap) =>
  all.map((row) => all.map((at) => Number(row === at) - Number(row === (at + gap) % 16)));
const tank = {
  domain: circle({ radius: 14 }),
  electrodes: { degrees: all.map((index) => 22.5 * index), width: 2.5 },
  currents: pairs(3),
  measurements: pairs(1),
};
const pieces = [
  { center: [5, 4], radius: 3.5, conductivity: 1e-4 },
  { center: [-5, -5], radius: 2.5, conductivity: 1e4 },
];
const { readings } = simulateElectrodes({
  ...tank,
  conductivity: ([x, y]) =>
    pieces.find(({ center: [u, v], radius }) => Math.hypot(x - u, y - v) < radius)?.conductivity ?? 1,
  baselineConductivity: 1,
  contactImpedance: 0.5,
  noise: 1e-3,
});
const problem = { ...tank, ...readings };
const [{ field }, { voids }] = [imageFromElectrodes(problem), findVoids(problem)];

const axes = { xLabel: 'x in cm', yLabel: 'y in cm' };
/** @type {import('wellposed/plot').ShapeSeries} */
const truth = { shape: pieces.map(({ center, radius }) => circle({ center, radius })), role: 'truth' };
const figure = plotPanels([
  plotField(field, { ...axes, title: 'imageFromElectrodes', colorLabel: 'relative change', shapes: [truth] }),
  plotShapes(
    [
      { shape: tank.domain, role: 'boundary' },
      truth,
      { shape: voids.map(({ curve }) => curve), role: 'estimate' },
    ],
    { ...axes, title: 'findVoids' },
  ),
]);
save('electrodes.png', figure);
