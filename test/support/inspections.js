// Bodies that are in no paper, in any unit and place. `unit` multiplies every length, and coefficients are scaled to match.
import { circle, polygon } from 'wellposed';
import { range } from './numbers.js';

const { PI, cos, sin, exp, atan2 } = Math;

export function inspections(unit = 1, [left, bottom] = [0, 0]) {
  const at = (x, y) => [left + unit * x, bottom + unit * y];
  const local =
    (field) =>
    ([x, y]) =>
      field((x - left) / unit, (y - bottom) / unit);
  const bump = (x, y) => exp(-((atan2(y, x) - 1) ** 2) / 0.3);
  const along = (length, count) => range(count, length / count, length / count / 2).map((x) => at(x, 0));
  return {
    at,
    local,
    /** Heated from outside, and cooled to 20 within. */
    pipe: {
      body: {
        domain: {
          outer: circle({ center: at(0, 0), radius: 3 * unit, tag: 'outside' }),
          holes: [circle({ center: at(0, 0), radius: 2 * unit, tag: 'bore' })],
        },
        hidden: 'bore',
        conductivity: 2,
        parts: { outside: { flux: 10 / unit }, bore: { ambient: 20 } },
      },
      sensors: {
        value: { points: range(40, PI / 20, 0.05).map((t) => at(3 * cos(t), 3 * sin(t))), noise: 0.003 },
      },
      coefficient: local((x, y) => (4 - 2 * bump(x, y)) / unit),
      cooled: { outside: { flux: 10 / unit }, bore: { coefficient: 4 / unit, ambient: 20 } },
      displacement: local((x, y) => -0.3 * unit * bump(x, y)),
    },
    /** A current runs along it, and nothing is grounded. */
    bar: {
      body: {
        domain: polygon({
          points: [at(0, 0), at(4, 0), at(4, 1), at(0, 1)],
          tags: ['face', 'right', 'back', 'left'],
        }),
        hidden: 'back',
        parts: { left: { flux: 1 / unit }, right: { flux: -1 / unit }, back: 'insulated' },
      },
      sensors: { value: { points: along(4, 30), noise: 3e-4 } },
      displacement: local((x) => -0.3 * unit * exp(-((x - 1.6) ** 2) / 0.2)),
      vertices: [at(1.1, 1), at(1.7, 0.55), at(2.2, 1)],
    },
    /** The hidden wall turns a corner, and the flux is read. */
    bracket: {
      body: {
        domain: polygon({
          points: [at(0, 0), at(3, 0), at(3, 1), at(1, 1), at(1, 3), at(0, 3)],
          tags: ['face', 'end', 'inner', 'inner', 'end', 'face'],
        }),
        hidden: 'inner',
        parts: { face: { value: 1 } },
      },
      sensors: {
        flux: { points: [...along(3, 15), ...range(15, 0.2, 0.1).map((y) => at(0, y))], noise: 1e-3 / unit },
      },
      coefficient: local((x, y) => (1 + x / 2 + y / 4) / unit),
      displacement: local((x, y) => -0.2 * unit * exp(-((x - 1.6) ** 2 + (y - 1) ** 2) / 0.3)),
    },
  };
}
