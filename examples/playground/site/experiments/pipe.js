import { boundaryPoints, circle, ellipse, formula, simulateLaplaceCauchy } from 'wellposed';

export const settings = { degrees: 120, sensors: 48, noise: 0.5 };

const outer = ellipse({ semiAxes: [1.3, 1] });
export const bore = circle({ radius: 0.6, tag: 'bore' });

/** @param {typeof settings} settings */
export const temperatureOf = ({ degrees }) =>
  formula(`80 + 60 * exp(2.5 * (cos(atan2(y, x) - ${degrees} * pi / 180) - 1))`);

/**
 * A pipe is hot within and cooled outside, where the sensors are. The simulation places its own sources.
 * @param {typeof settings} settings
 */
export function measure(settings) {
  const domain = { outer, holes: [bore] };
  const sensors = {
    points: boundaryPoints(outer, { nodes: settings.sensors }).points,
    noise: settings.noise,
  };
  const { readings } = simulateLaplaceCauchy({
    domain,
    condition: { value: 1, normalDerivative: 1 },
    parts: { bore: { value: temperatureOf(settings) } },
    sensors: { value: sensors, normalDerivative: sensors },
  });
  return { domain, ...readings };
}
