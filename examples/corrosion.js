// node examples/corrosion.js: a picture of each boundary-element solver's answer, in output/.
import * as wellposed from 'wellposed';
import { closed, draw, drawProfile, rowsOf, traced } from './drawing.js';

const { circle, polygon } = wellposed;

const outer = circle({ radius: 60 });
const bore = circle({ radius: 50, tag: 'bore' });
const pipe = {
  domain: { outer, holes: [bore] },
  hidden: 'bore',
  conductivity: 0.05,
  elsewhere: { flux: 0.01 },
};
const round = { value: { points: traced(outer, 48), noise: 0.005 } };
/** @param {readonly number[]} point */
const patch = ([x, y]) => Math.exp(-((x + 30) ** 2 + (y - 40) ** 2) / 400);

const fouled = { ...pipe, parts: { bore: { ambient: 20 } } };
/** @param {readonly number[]} point */
const cooling = (point) => 0.02 - 0.015 * patch(point);
const fouling = wellposed.recoverRobinProfile({
  ...fouled,
  ...wellposed.simulateRobinProfile({ ...fouled, coefficient: cooling, sensors: round }).readings,
});
drawProfile('robin-profile', 'The coefficient round the bore', {
  places: fouling.positions,
  truth: rowsOf(fouling.points).map(cooling),
  value: fouling.coefficient,
  std: fouling.std,
});

const corners = [
  [0, 0],
  [40, 0],
  [40, 10],
  [0, 10],
];
const plate = {
  domain: polygon({ points: corners, tags: ['face', 'right', 'back', 'left'] }),
  hidden: 'back',
};
const along = Array.from({ length: 32 }, (_, index) => [1.25 * index + 0.625, 0]);

/** @type {import('wellposed').RobinGradedBody} */
const coated = { ...plate, conductivity: ([, y]) => Math.exp(-y / 10), parts: { face: { flux: 1 } } };
/** @param {readonly number[]} point */
const contact = ([x]) => 0.1 + 0.05 * Math.sin(x / 5);
const graded = wellposed.recoverRobinGraded({
  ...coated,
  ...wellposed.simulateRobinGraded({
    ...coated,
    coefficient: contact,
    sensors: { value: { points: along, noise: 0.01 } },
  }).readings,
});
drawProfile('robin-graded', 'The coefficient along the back', {
  places: graded.positions,
  truth: rowsOf(graded.points).map(contact),
  value: graded.coefficient,
  std: graded.std,
});

const cooled = { ...pipe, parts: { bore: { coefficient: 0.02, ambient: 20 } } };
/** @param {readonly number[]} point */
const pit = (point) => -4 * patch(point);
const loss = wellposed.findWallLoss({
  ...cooled,
  ...wellposed.simulateWallLoss({ ...cooled, displacement: pit, sensors: round }).readings,
});
drawProfile('wall-loss', 'The displacement round the bore', {
  places: loss.positions,
  truth: rowsOf(loss.points).map(pit),
  value: loss.displacement,
  std: loss.std,
});

/** @type {import('wellposed').InspectedBody} */
const bar = { ...plate, parts: { left: { flux: 1 }, right: { flux: -1 }, back: 'insulated' } };
const notch = [
  [24, 10],
  [17, 4],
  [12, 10],
];
const notched = wellposed.simulatePolygonalBoundary({
  ...bar,
  vertices: notch,
  sensors: { value: { points: along, noise: 0.01 } },
});
const found = wellposed.findPolygonalBoundary({ ...bar, ...notched.readings, lossOnly: true });
draw('polygonal-boundary', 'A notch, from the voltage along the lower face', {
  band: [],
  truth: [closed([...corners.slice(0, 3), ...notch, corners[3]])],
  estimate: [rowsOf(found.boundary)],
});
