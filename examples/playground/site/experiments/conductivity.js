import { circle, formula, simulateConductivity } from 'wellposed';

export const settings = { x: 0.3, y: 0.25, contrast: 2, noise: 0.05 };

/** @param {typeof settings} settings */
export const conductivityOf = ({ x, y, contrast }) =>
  formula(`1 + ${contrast} * exp(-((x - (${x}))^2 + (y - (${y}))^2) / 0.08)`);

/**
 * A disk is driven in two directions, and the current within it is imaged. The simulation has the finer mesh.
 * @param {typeof settings} settings
 */
export function measure(settings) {
  const body = { domain: circle({ radius: 1 }), elsewhere: { value: [formula('x'), formula('y')] } };
  const grid = { rows: 48, columns: 48, pixelSize: 2 / 48 };
  const { readings } = simulateConductivity({
    ...body,
    conductivity: conductivityOf(settings),
    sensors: { flux: { grid, noise: settings.noise } },
  });
  return { ...body, ...readings };
}
