// node examples/conductivity.js [FOLDER]: fibres that curve round a hole.
import { circle, evaluate, recoverConductivity, simulateConductivity } from 'wellposed';
import { plotField, plotShapes } from 'wellposed/plot';
import { save } from './save.js';

const [outer, hole] = [circle({ radius: 1 }), circle({ center: [0.3, 0], radius: 0.25, tag: 'hole' })];
/** @type {import('wellposed').ConductivityBody} */
const body = {
  domain: { outer, holes: [hole] },
  parts: { hole: 'insulated' },
  elsewhere: { value: [([x]) => x, ([, y]) => y, ([x, y]) => x * y, ([x, y]) => x * x - y * y] },
};
/** @type {Record<'xx' | 'xy' | 'yy', (point: number[]) => number>} */
const conductivity = {
  xx: ([, y]) => 1 + 2 * y * y,
  xy: ([x, y]) => -2 * (x - 0.3) * y,
  yy: ([x]) => 1 + 2 * (x - 0.3) ** 2,
};
const grid = { rows: 64, columns: 64, pixelSize: 2 / 64 };
const { readings } = simulateConductivity({ ...body, conductivity, sensors: { flux: { grid, noise: 0.1 } } });
const { tensor } = recoverConductivity({ ...body, ...readings });

const places = Array.from({ length: 81 }, (_, at) => [
  0.22 * ((at % 9) - 4),
  0.22 * (Math.floor(at / 9) - 4),
]).filter(([x, y]) => Math.hypot(x, y) < 0.92 && Math.hypot(x - 0.3, y) > 0.3);
const turns = Array.from({ length: 21 }, (_, step) => (Math.PI * step) / 10);
/**
 * The images of small circles under the tensor, with gaps between them.
 * @param {ArrayLike<number>[]} parts xx, xy and yy at each place.
 */
const ellipses = ([xx, xy, yy]) =>
  places.flatMap(([x, y], at) => [
    ...turns.map((turn) => {
      const [u, v] = [0.03 * Math.cos(turn), 0.03 * Math.sin(turn)];
      return [x + xx[at] * u + xy[at] * v, y + xy[at] * u + yy[at] * v];
    }),
    [NaN, NaN],
  ]);
const names = /** @type {const} */ (['xx', 'xy', 'yy']);

save(
  'conductivity.svg',
  plotShapes(
    [
      { shape: { outer, holes: [hole] }, role: 'boundary' },
      { points: ellipses(names.map((name) => evaluate(tensor[name], places).value)), role: 'estimate' },
      { points: ellipses(names.map((name) => places.map(conductivity[name]))), role: 'truth' },
    ],
    { title: 'The tensor as ellipses' },
  ),
  plotField(tensor.xy, { title: 'Its part xy, as recovered', colorLabel: 'conductivity', samples: 120 }),
);
