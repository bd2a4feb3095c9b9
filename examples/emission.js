// node examples/emission.js: an emission scan's activity and its deviation, in output/.
import { expectationPropagation, phantomImage, simulateCounts } from 'wellposed';
import { plotCurves, plotImage, plotPanels } from 'wellposed/plot';
import { save } from './save.js';

const SIZE = 96;
/** @param {number} count @param {(index: number) => number} of */
const list = (count, of) => Array.from({ length: count }, (_, index) => of(index));
/** @type {import('wellposed').Geometry} */
const geometry = {
  kind: 'parallel',
  degrees: list(60, (view) => 3 * view),
  cells: SIZE,
  cellWidth: 2 / SIZE,
};
const [grid, finer] = [SIZE, 3 * SIZE].map((rows) => ({ rows, columns: rows, pixelSize: 2 / rows }));
/** @type {import('wellposed').PhantomEllipse[]} */
const body = [
  { center: [0, 0], semiAxes: [0.85, 0.7], value: 1 },
  { center: [0.4, 0], semiAxes: [0.17, 0.17], value: 2 },
  { center: [-0.35, 0], semiAxes: [0.2, 0.35], value: -0.8 },
  { center: [0.1, 0.4], semiAxes: [0.08, 0.08], value: 2 },
];

const setUp = { attenuation: 60, background: 2 };
const activity = phantomImage(body, finer).data;
const { counts } = simulateCounts({ ...setUp, operator: { geometry, grid: finer }, activity }).readings;
const { mean, std } = expectationPropagation({ ...setUp, operator: { geometry, grid }, counts });

const truth = phantomImage(body, grid).data;
const panel = { width: 380, height: 320 };
/** @param {string} title @param {Float64Array} data @param {[number, number]} [range] */
const map = (title, data, range) =>
  plotImage(
    { rows: SIZE, columns: SIZE, data },
    { ...panel, title, range, colorMap: 'viridis', extent: [-1, 1, -1, 1] },
  );
/** @param {Float64Array} image */
const middleRow = (image) => image.subarray((SIZE * SIZE) / 2).subarray(0, SIZE);
const x = list(SIZE, (column) => (2 * column + 1) / SIZE - 1);
const figure = plotPanels([
  map('The activity', truth, [0, 3]),
  map('The mean', mean, [0, 3]),
  map('The standard deviation', std),
  plotCurves(
    [
      { x, y: middleRow(mean), std: middleRow(std), role: 'estimate' },
      { x, y: middleRow(truth), role: 'truth' },
    ],
    { ...panel, title: 'The middle row', yLabel: 'activity' },
  ),
]);
save('emission.png', figure);
