// node examples/conductivity.js: fibres that curve round a hole, in output/.
import { circle, evaluate, recoverConductivity, simulateConductivity } from 'wellposed';
import { closed, draw, traced } from './drawing.js';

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
/**
 * The image of a small circle under the tensor.
 * @param {number[]} place
 * @param {number[]} parts
 */
const glyph = ([x, y], [xx, xy, yy]) =>
  closed(traced(circle({ radius: 0.035 }), 20).map(([u, v]) => [x + xx * u + xy * v, y + xy * u + yy * v]));
const found = [tensor.xx, tensor.xy, tensor.yy].map((field) => evaluate(field, places).value);
const { xx, xy, yy } = conductivity;

draw('conductivity', 'The tensor as ellipses, from four drives with noise 0.1', {
  band: [],
  truth: [
    ...[outer, hole].map((wall) => closed(traced(wall))),
    ...places.map((place) => glyph(place, [xx(place), xy(place), yy(place)])),
  ],
  estimate: places.map((place, index) =>
    glyph(
      place,
      found.map((part) => part[index]),
    ),
  ),
});
