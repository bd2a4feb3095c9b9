// node examples/corrosion.js [FOLDER]: a picture of each boundary-element solver's answer.
import * as wellposed from 'wellposed';
import { plotCurves, plotFit, plotShapes } from 'wellposed/plot';
import { rowsOf, save } from './save.js';

const { boundaryPoints, circle, polygon } = wellposed;

/**
 * @param {{ positions: Float64Array, points: import('wellposed').Matrix, std: Float64Array }} result
 * @param {Float64Array} estimate
 * @param {(point: number[]) => number} truth
 * @param {string} title
 * @param {string} yLabel
 */
const profile = ({ positions: x, points, std }, estimate, truth, title, yLabel) =>
  plotCurves(
    [
      { x, y: estimate, std, role: 'estimate' },
      { x, y: rowsOf(points).map(truth), role: 'truth' },
    ],
    { title, xLabel: 'distance along the hidden wall', yLabel },
  );

/**
 * @param {{ value?: Pick<import('wellposed/plot').FitData, 'readings' | 'noise'> }} readings
 * @param {{ fitted: { value?: import('wellposed/plot').FitData['fitted'] } }} result
 */
const fit = ({ value }, { fitted }) =>
  plotFit(
    { readings: value?.readings ?? [], noise: value?.noise, fitted: fitted.value ?? [] },
    { title: 'Data against fit', xLabel: 'sensor', yLabel: 'temperature' },
  );

const outer = circle({ radius: 60 });
const bore = circle({ radius: 50, tag: 'bore' });
const pipe = {
  domain: { outer, holes: [bore] },
  hidden: 'bore',
  conductivity: 0.05,
  elsewhere: { flux: 0.01 },
};
const round = { value: { points: boundaryPoints(outer, { nodes: 48 }).points, noise: 0.005 } };
/** @param {readonly number[]} point */
const patch = ([x, y]) => Math.exp(-((x + 30) ** 2 + (y - 40) ** 2) / 400);

const fouled = { ...pipe, parts: { bore: { ambient: 20 } } };
/** @param {readonly number[]} point */
const cooling = (point) => 0.02 - 0.015 * patch(point);
const scan = wellposed.simulateRobinProfile({ ...fouled, coefficient: cooling, sensors: round }).readings;
const fouling = wellposed.recoverRobinProfile({ ...fouled, ...scan });
save(
  'robin-profile.svg',
  profile(fouling, fouling.coefficient, cooling, 'Cooling round the bore', 'coefficient'),
  fit(scan, fouling),
);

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
const points = Array.from({ length: 32 }, (_, index) => [1.25 * index + 0.625, 0]);
const along = { value: { points, noise: 0.01 } };

/** @type {import('wellposed').RobinGradedBody} */
const coated = { ...plate, conductivity: ([, y]) => Math.exp(-y / 10), parts: { face: { flux: 1 } } };
/** @param {readonly number[]} point */
const contact = ([x]) => 0.1 + 0.05 * Math.sin(x / 5);
const face = wellposed.simulateRobinGraded({ ...coated, coefficient: contact, sensors: along }).readings;
const graded = wellposed.recoverRobinGraded({ ...coated, ...face });
save(
  'robin-graded.svg',
  profile(graded, graded.coefficient, contact, 'Contact along the back', 'coefficient'),
  fit(face, graded),
);

const cooled = { ...pipe, parts: { bore: { coefficient: 0.02, ambient: 20 } } };
/** @param {readonly number[]} point */
const pit = (point) => -4 * patch(point);
const survey = wellposed.simulateWallLoss({ ...cooled, displacement: pit, sensors: round }).readings;
const loss = wellposed.findWallLoss({ ...cooled, ...survey, lossOnly: true });
save(
  'wall-loss.svg',
  profile(loss, loss.displacement, pit, 'A pit in the bore', 'displacement'),
  fit(survey, loss),
);

/** @type {import('wellposed').InspectedBody} */
const bar = { ...plate, parts: { left: { flux: 1 }, right: { flux: -1 }, back: 'insulated' } };
const notch = [
  [24, 10],
  [17, 4],
  [12, 10],
];
const voltages = wellposed.simulatePolygonalBoundary({ ...bar, vertices: notch, sensors: along }).readings;
const found = wellposed.findPolygonalBoundary({ ...bar, ...voltages, lossOnly: true });
save(
  'polygonal-boundary.svg',
  plotShapes(
    [
      { shape: bar.domain, role: 'initial', label: 'undamaged' },
      { points: found.boundary, role: 'estimate' },
      { points: notch, role: 'truth' },
      { points, role: 'readings', label: 'sensors' },
    ],
    { title: 'A notch, from the voltage along the lower face', width: 640 },
  ),
);
