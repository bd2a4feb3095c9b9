import { toMatrix } from '../../common/arrays.js';
import {
  boundaryPoints,
  circle,
  formula,
  polygon,
  relativeError,
  simulatePolygonalBoundary,
  simulateRobinGraded,
  simulateRobinProfile,
  simulateWallLoss,
} from '../../index.js';
import { channelOf, type Examples, pointsOf, range, readingsAt, valuesOf } from './example.js';

const outer = circle({ radius: 60 });
const pipe = {
  domain: { outer, holes: [circle({ radius: 50, tag: 'bore' })] },
  hidden: 'bore',
  conductivity: 0.05,
  elsewhere: { flux: 0.01 },
};
const roundPipe = { points: boundaryPoints(outer, { nodes: 48 }).points, noise: 0.005 };
const SPOT = 'exp(-((x + 30)^2 + (y - 40)^2) / 400)';

const slab = polygon({
  points: [
    [0, 0],
    [40, 0],
    [40, 10],
    [0, 10],
  ],
  tags: ['face', 'right', 'back', 'left'],
});
const alongFace = {
  points: toMatrix(
    'points',
    range(32, 1.25, 0.625).map((x) => [x, 0]),
  ),
  noise: 0.01,
};

export const corrosionExamples: Examples<
  'recoverRobinProfile' | 'recoverRobinGraded' | 'findWallLoss' | 'findPolygonalBoundary'
> = {
  recoverRobinProfile() {
    const body = { ...pipe, parts: { bore: { ambient: 20 } } };
    const truth = formula(`0.02 - 0.015 * ${SPOT}`);
    const { readings } = simulateRobinProfile({ ...body, coefficient: truth, sensors: { value: roundPipe } });
    return {
      story:
        'A steel pipe, in millimetres, is heated from outside and cooled by water. Thermometers on it find where its bore is fouled.',
      problem: { ...body, value: channelOf('temperature', roundPipe.noise) },
      files: readingsAt(roundPipe.points, { temperature: valuesOf(readings.value) }),
      errorOf: ({ points, coefficient }) =>
        relativeError(
          coefficient,
          pointsOf(points).map((point) => truth(point)),
        ),
      measure: 'of the coefficient',
    };
  },

  recoverRobinGraded() {
    const [body, grading] = [{ domain: slab, hidden: 'back', parts: { face: { flux: 1 } } }, 'exp(-y / 10)'];
    const truth = formula('0.1 + 0.05 * sin(x / 5)');
    const { readings } = simulateRobinGraded({
      ...body,
      conductivity: formula(grading),
      coefficient: truth,
      sensors: { value: alongFace },
    });
    return {
      story:
        'A coating conducts less with depth. The temperature of its heated face gives the contact at its back.',
      problem: {
        ...body,
        conductivity: { formula: grading },
        value: channelOf('temperature', alongFace.noise),
      },
      files: readingsAt(alongFace.points, { temperature: valuesOf(readings.value) }),
      errorOf: ({ points, coefficient }) =>
        relativeError(
          coefficient,
          pointsOf(points).map((point) => truth(point)),
        ),
      measure: 'of the coefficient',
    };
  },

  findWallLoss() {
    const body = { ...pipe, parts: { bore: { coefficient: 0.02, ambient: 20 } } };
    const truth = formula(`-4 * ${SPOT}`);
    const { readings } = simulateWallLoss({ ...body, displacement: truth, sensors: { value: roundPipe } });
    return {
      story: 'A heated pipe has lost 4 mm of its 10 mm wall in one place.',
      problem: { ...body, lossOnly: true, value: channelOf('temperature', roundPipe.noise) },
      files: readingsAt(roundPipe.points, { temperature: valuesOf(readings.value) }),
      errorOf: ({ points, displacement }) =>
        relativeError(
          displacement,
          pointsOf(points).map((point) => truth(point)),
        ),
      measure: 'of the loss',
    };
  },

  findPolygonalBoundary() {
    const body = {
      domain: slab,
      hidden: 'back',
      parts: { left: { flux: 1 }, right: { flux: -1 }, back: 'insulated' },
    } as const;
    const [pit, area] = [
      [
        [12, 10],
        [17, 4],
        [24, 10],
      ],
      36,
    ];
    const { readings } = simulatePolygonalBoundary({ ...body, vertices: pit, sensors: { value: alongFace } });
    return {
      story: 'A current runs along a bar. The voltage on its face shows a sharp pit in its back.',
      problem: { ...body, lossOnly: true, value: channelOf('voltage', alongFace.noise) },
      files: readingsAt(alongFace.points, { voltage: valuesOf(readings.value) }),
      errorOf: ({ lostArea }) => Math.abs(lostArea.value / area - 1),
      measure: 'of the lost area',
    };
  },
};
