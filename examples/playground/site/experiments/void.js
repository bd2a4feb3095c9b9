import { boundaryPoints, circle, ellipse, simulateVoids } from 'wellposed';

export const settings = { x: 0.3, y: 0.2, degrees: 140, noise: 0.01 };

export const domain = circle({ radius: 1 });
export const rim = boundaryPoints(domain, { nodes: 64 }).points;

/** @param {typeof settings} settings */
export const cavityOf = ({ x, y, degrees }) => ellipse({ center: [x, y], semiAxes: [0.32, 0.19], degrees });

/**
 * Two patterns of voltage on a disk, and their currents. The simulation places its own sources.
 * @param {typeof settings} settings
 */
export function measure(settings) {
  const { readings } = simulateVoids({
    domain,
    voids: [{ type: 'cavity', curve: cavityOf(settings) }],
    data: [([x]) => x, ([, y]) => y],
    sensors: { value: { points: rim, noise: 0 }, normalDerivative: { points: rim, noise: settings.noise } },
  });
  return { domain, ...readings, voids: 1 };
}
