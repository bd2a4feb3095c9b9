// The examples of Marin (2010), and two with a pole near the hidden wall.
import { circle, parametricCurve, polygon } from 'wellposed';
import { noisy, onCurve, onEdge, pointsOf, polar, poleField, slopesAt, valuesAt } from './walls.js';

const TURN = 2 * Math.PI;
const product = (x, y) => [x * y, y, x];

const threeQuarters = (domain, radius, sourceRadius, field) => ({
  domain,
  field,
  known: onCurve(polar(radius), 0, 0.75 * TURN, 60),
  hidden: onCurve(polar(radius), 0.75 * TURN, TURN, 20),
  sources: pointsOf(onCurve(polar(sourceRadius), 0, TURN, 80)),
});

function rectangle(a, b) {
  const corners = [
    [-a, -b],
    [a, -b],
    [a, b],
    [-a, b],
  ];
  return {
    corners,
    sides: corners.map((from, side) => onEdge(from, corners[(side + 1) % 4], side % 2 ? 19 : 39)),
  };
}

const lobed = (t) => Math.sqrt(1.25 ** 2 - 0.3125 * Math.cos(4 * t) + 0.125 ** 2);
const plate = rectangle(1, 0.5);

export const laplaceExamples = {
  1: threeQuarters(circle({ radius: 1 }), 1, 4, (x, y) => [x * x - y * y, 2 * x, -2 * y]),
  2: {
    domain: polygon(plate.corners),
    field: (x, y) => [
      Math.cos(x) * Math.cosh(y) + Math.sin(x) * Math.sinh(y),
      Math.cos(x) * Math.sinh(y) - Math.sin(x) * Math.cosh(y),
      Math.cos(x) * Math.sinh(y) + Math.sin(x) * Math.cosh(y),
    ],
    known: plate.sides.slice(0, 3).flat(),
    hidden: plate.sides[3],
    sources: pointsOf(rectangle(3, 2.5).sides.flat()),
  },
  3: threeQuarters(parametricCurve(polar(lobed)), lobed, (t) => lobed(t) + 4, product),
  4: {
    domain: { outer: circle({ radius: 3 }), holes: [circle({ radius: 2 })] },
    field: product,
    known: onCurve(polar(3), 0, TURN, 60),
    hidden: onCurve(polar(2), 0, TURN, 40, -1),
    sources: pointsOf([...onCurve(polar(6), 0, TURN, 60), ...onCurve(polar(1), 0, TURN, 40)]),
  },
  pole: threeQuarters(circle({ radius: 1 }), 1, 4, poleField(polar(1.6)(-0.6))),
  'near pole': threeQuarters(circle({ radius: 1 }), 1, 4, poleField(polar(1.3)(-0.8))),
};

/** The noise is in per cent, on the values and on the normal derivatives. */
export const laplaceProblem = ({ domain, field, known, hidden }, [onValue, onSlope] = [0, 0], seed = 0) => ({
  domain,
  hidden: pointsOf(hidden),
  value: noisy(known, valuesAt(field, known), onValue / 100, 2 * seed),
  normalDerivative: noisy(known, slopesAt(field, known), onSlope / 100, 2 * seed + 1),
});
