import { circle, ellipse } from 'wellposed';
import { rowsOf } from '../../support/numbers.js';
import { noisy, onCurve, poleField, slopesAt, valuesAt, wallErrors } from '../../support/walls.js';

export const readingsOf = (field, stations, share = 0.005) => ({
  value: noisy(stations, valuesAt(field, stations), share, 1),
  normalDerivative: noisy(stations, slopesAt(field, stations), share, 2),
});

/** Against a field, on the result's own wall. */
export function errorsOn(result, field) {
  const normals = rowsOf(result.wall.normals);
  return wallErrors(
    result,
    field,
    rowsOf(result.wall.points).map((point, row) => ({ point, normal: normals[row] })),
  );
}

export const pipe = {
  outer: ellipse({ semiAxes: [1.5, 1] }),
  holes: [circle({ center: [0.3, 0.1], radius: 0.5 })],
};
export const outside = (count) => onCurve((t) => [1.5 * Math.cos(t), Math.sin(t)], 0, 2 * Math.PI, count);

/** A hot bore, hotter on one side. */
export function hotBore(x, y) {
  const [square, lopsided] = [(x - 0.3) ** 2 + (y - 0.1) ** 2, poleField([0.4, 0.2])(x, y)];
  return [-Math.log(square), (-2 * (x - 0.3)) / square, (-2 * (y - 0.1)) / square].map(
    (part, index) => part + 0.1 * lopsided[index],
  );
}

export const pipeProblem = (share) => ({ domain: pipe, ...readingsOf(hotBore, outside(48), share) });
