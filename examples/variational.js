// node examples/variational.js: a deblurred signal and a hidden wall's cooling, with their bands, in output/.
import { rectangleMesh, simulateHiddenWall, variationalBayes } from 'wellposed';
import { plotCurves, plotPanels } from 'wellposed/plot';
import { save } from './save.js';

/** @param {number} count */
const midpoints = (count) => Array.from({ length: count }, (_, index) => (index + 0.5) / count);

/**
 * @param {import('wellposed').VariationalResult} result
 * @param {number[]} x
 * @param {(x: number) => number} truth
 * @param {import('wellposed/plot').CurveOptions} labels
 */
const banded = ({ mean, lower, upper }, x, truth, labels) =>
  plotCurves(
    [
      { role: 'estimate', x, y: mean, lower, upper },
      { role: 'truth', x, y: x.map(truth) },
    ],
    labels,
  );

/** @param {number} t */
const steps = (t) => (t < 0.2 ? 0 : t < 0.5 ? 1 : t < 0.75 ? 0.3 : 0.7);
/** @param {number} count */
const blurOf = (count) =>
  midpoints(100).map((s) => midpoints(count).map((t) => (14 * Math.exp(-(((s - t) / 0.04) ** 2))) / count));
const fine = midpoints(400).map(steps);
const data = blurOf(400).map((row, at) =>
  row.reduce((sum, entry, column) => sum + entry * fine[column], 0.01 * Math.sin(at * at)),
);
const signal = variationalBayes({ operator: blurOf(80), data, penalty: 'first-difference', exponent: 1 });

/** @type {import('wellposed').HiddenWallBody} */
const plate = {
  mesh: rectangleMesh({ to: [100, 10], divisions: [50, 5] }),
  conductivity: 0.05,
  parts: { bottom: { flux: 0.1 }, top: { ambient: 20 } },
  hidden: 'top',
  unknown: 'coefficient',
};
/** @param {number} x */
const cooling = (x) => 0.005 - 0.003 * Math.exp(-(((x - 60) / 12) ** 2));
const points = midpoints(40).map((share) => [100 * share, 0]);
const sensors = { value: { points, noise: 0.05 } };
const { readings } = simulateHiddenWall({ ...plate, profile: ([x]) => cooling(x), sensors }).readings.value;
const wall = variationalBayes({ ...plate, value: { points, readings } });

const figure = plotPanels([
  banded(signal, midpoints(80), steps, {
    title: 'Deblurring with total variation',
    xLabel: 't',
    yLabel: 'x',
  }),
  banded(
    wall,
    Array.from(wall.mean, (_, knot) => wall.points.data[2 * knot]),
    cooling,
    {
      title: 'Cooling of a hidden wall',
      xLabel: 'x, mm',
      yLabel: 'W/(mm² K)',
    },
  ),
]);
save('variational-bayes.svg', figure);
