// node examples/layered.js: a signal with jumps and smooth parts, and a head from 45 views, in output/.
import { layeredGaussian, phantomSinogram, sheppLogan } from 'wellposed';
import { plotCurves, plotImage, plotPanels } from 'wellposed/plot';
import { save } from './save.js';

let seed = 123456789;
const uniform = () => (seed = (48271 * seed) % 0x7fffffff) / 0x7fffffff;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

const x = Array.from({ length: 200 }, (_, cell) => (cell + 0.5) / 200);
const truth = x.map((t) => (t < 0.3 ? 3 * t : t < 0.65 ? 2 + Math.sin(12 * t) / 2 : 0));
const data = truth.map((own) => own + 0.1 * normal());
const { mean, lower, upper, lengthScale } = layeredGaussian({ data, box: { from: 0, to: 1 } });

/** @type {import('wellposed').Geometry} */
const geometry = {
  kind: 'parallel',
  degrees: Array.from({ length: 45 }, (_, view) => 4 * view),
  cells: 64,
  cellWidth: 1,
};
const sinogram = phantomSinogram(sheppLogan(32), geometry, { samples: 4 }).data.map(
  (own) => own + 0.35 * normal(),
);
const head = layeredGaussian({ operator: { geometry }, data: sinogram });

const figure = plotPanels([
  plotCurves(
    [
      { x, y: data, role: 'readings' },
      { x, y: truth, role: 'truth' },
      { x, y: mean, lower, upper, role: 'estimate', label: 'mean', bandLabel: '95 % band' },
    ],
    { title: 'A noisy signal', xLabel: 'x' },
  ),
  plotCurves({ x, y: lengthScale }, { title: 'Its length scale', xLabel: 'x', yScale: 'log' }),
  plotImage({ shape: head.shape, data: head.mean }, { title: 'A head from 45 views', colorMap: 'gray' }),
  plotImage({ shape: head.shape, data: head.std }, { title: 'Its standard deviation', colorMap: 'magma' }),
]);
save('layered.png', figure);
