// A solved field as columns: at the user's points, or on a grid across its shape.
import { invalidInput, type Warning } from '../common/errors.js';
import type { ComplexVector, Matrix } from '../common/shapes.js';
import { evaluate } from '../discretization/evaluate.js';
import { type Field, readMedium } from '../discretization/mfs/field.js';
import { AXES, columnsOf, partsOf, type Sheet, tableOf } from './columns.js';

/** The grid's points along each side. */
const SIDE = 101;
/** Outside a body, the grid reaches this many times its size. */
const SURROUNDINGS = 3;

export function fieldAt(field: Field, points: Matrix, warn: (warning: Warning) => void): Sheet {
  const [isElastic, hasIncident] = [field.equation === 'elasticity', field.incident.length > 0];
  const found = evaluate(
    field,
    points,
    isElastic ? { stress: true } : { gradient: true, std: field.posterior && true },
  );
  found.warnings.forEach(warn);
  if ('stress' in found && found.stress && found.vonMises) {
    const [displacement, stress] = [
      AXES.map((axis) => `displacement ${axis}`),
      ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'].map((axes) => `stress ${axes}`),
    ];
    return {
      points,
      columns: {
        ...columnsOf(found.value, displacement),
        ...columnsOf(found.stress, stress),
        'von Mises': found.vonMises,
      },
    };
  }
  const gradient =
    'gradient' in found && found.gradient && 'data' in found.gradient ? found.gradient : undefined;
  const columns = {
    ...partsOf('value', found.value as Float64Array | ComplexVector),
    ...(hasIncident &&
      partsOf('total', evaluate(field as Field<'helmholtz'>, points, { total: true }).value)),
    ...(found.std && { std: found.std.value }),
    ...(gradient &&
      columnsOf(
        gradient,
        AXES.map((axis) => `gradient ${axis}`),
      )),
  };
  return { points, columns };
}

/** On the points of a square grid that lie in the medium. In space the grid is the section y = 0. */
export function fieldOnGrid(field: Field, warn: (warning: Warning) => void): Sheet {
  const medium = readMedium('field.shape', field.shape, field.isExterior);
  const { center, dimension } = medium;
  const reach = medium.size * (field.isExterior ? SURROUNDINGS : 1);
  const along = (step: number): number => reach * ((2 * step) / (SIDE - 1) - 1);
  const plane = Array.from({ length: SIDE * SIDE }, (_, index) => [
    center[0] + along(index % SIDE),
    center[dimension - 1] + along(Math.floor(index / SIDE)),
  ]);
  const inSpace = ([across, up]: number[]): number[] =>
    dimension === 3 ? [across, center[1], up] : [across, up];
  const excess = medium.excess(plane.flatMap(inSpace));
  const nodes: number[][] = [];
  const numbers = plane.map((point, index) => (excess[index] < -medium.slack ? nodes.push(point) - 1 : -1));
  const cells = numbers
    .flatMap((_, at) =>
      at % SIDE < SIDE - 1
        ? [
            [at, at + 1, at + SIDE + 1],
            [at, at + SIDE + 1, at + SIDE],
          ]
        : [],
    )
    .map((corners) => corners.map((corner) => numbers[corner] ?? -1))
    .filter((corners) => corners.every((corner) => corner >= 0));
  if (cells.length === 0)
    throw invalidInput('the shape is too thin for the usual grid; give points with --at');
  const points = tableOf(AXES.slice(0, dimension).map((_, axis) => nodes.map((node) => inSpace(node)[axis])));
  return { ...fieldAt(field, points, warn), mesh: { nodes, cells } };
}
