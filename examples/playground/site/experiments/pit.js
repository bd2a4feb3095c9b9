import { polygon, simulatePolygonalBoundary } from 'wellposed';

export const settings = { x: 17, y: 5, width: 12, noise: 0.01 };

export const domain = polygon({
  points: [
    [0, 0],
    [40, 0],
    [40, 10],
    [0, 10],
  ],
  tags: ['face', 'right', 'back', 'left'],
});
export const face = Array.from({ length: 32 }, (_, index) => [1.25 * index + 0.625, 0]);

/** @param {typeof settings} settings */
export const pitOf = ({ x, y, width }) => [
  [x - width / 2, 10],
  [x, y],
  [x + width / 2, 10],
];

/**
 * A current runs along a bar, and the voltage is read on its face. The simulation has the finer elements.
 * @param {typeof settings} settings
 */
export function measure(settings) {
  const parts = /** @type {const} */ ({ left: { flux: 1 }, right: { flux: -1 }, back: 'insulated' });
  const bar = { domain, hidden: 'back', parts };
  const { readings } = simulatePolygonalBoundary({
    ...bar,
    vertices: pitOf(settings),
    sensors: { value: { points: face, noise: settings.noise } },
  });
  return { ...bar, ...readings, lossOnly: true };
}
