import { checkBoolean, checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { ComplexMatrix, ComplexVector, Matrix, MatrixInput, VectorInput } from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { toPoints } from '../../common/upload.js';
import { vectorAt } from '../geometry/points.js';
import type { Medium } from '../geometry/region.js';
import { Probes } from '../green/probes.js';
import { type Equation, type Field, readField, readPosterior } from './field.js';
import { pointsOfGrid, readGrid, readOnGrid } from './polar-grid.js';
import { deviationsAt } from './posterior.js';
import { displacement, gradient, type Quantity, scalarValue, tensor } from './quantities.js';
import { addResponses, zeroReadings } from './respond.js';

/** Rings (r, z) round the axis of a body, or circles round the centre of a plane shape, each with `angles` points. */
export type PolarGrid = { rings: MatrixInput; angles: number } | { radii: VectorInput; angles: number };

export interface EvaluateOptions {
  gradient?: boolean;
  /** The second derivatives of a biharmonic field, and their trace. */
  hessian?: boolean;
  /** Of an elastic field. */
  stress?: boolean;
  /** Adds the incident field to a scattered one. */
  total?: boolean;
  /** The standard deviations of the value and of any gradient, for a field that was fitted to readings. */
  std?: boolean;
  maxMemory?: number;
}

interface Evaluated {
  /** Where it was evaluated, a point a row. */
  points: Matrix;
  /** 1 for each point that lies outside the field's domain. Every result there is NaN. */
  outside: Uint8Array;
  std?: { value: Float64Array; gradient?: Matrix };
  warnings: Warning[];
}

interface Evaluations {
  laplace: { value: Float64Array; gradient?: Matrix };
  'real-helmholtz': Evaluations['laplace'];
  helmholtz: { value: ComplexVector; gradient?: ComplexMatrix };
  biharmonic: {
    value: Float64Array;
    gradient?: Matrix;
    /** xx, yy, xy */ hessian?: Matrix;
    laplacian?: Float64Array;
  };
  elasticity: {
    /** The displacement. */ value: Matrix;
    /** xx, yy, zz, yz, xz, xy */ stress?: Matrix;
    vonMises?: Float64Array;
  };
}

export type Evaluation<Kind extends Equation = Equation> = Evaluated & Evaluations[Kind];

const OFFERED: Record<Equation, string[]> = {
  laplace: ['gradient', 'std'],
  helmholtz: ['gradient', 'total', 'std'],
  'real-helmholtz': ['gradient', 'std'],
  biharmonic: ['gradient', 'hessian', 'std'],
  elasticity: ['stress'],
};

function quantitiesOf(equation: Equation, dimension: number, options: EvaluateOptions): Quantity[] {
  checkFields('options', options, [...OFFERED[equation], 'maxMemory']);
  const wants = (name: 'gradient' | 'hessian' | 'stress' | 'total' | 'std'): boolean =>
    checkBoolean(`options.${name}`, options[name] ?? false);
  wants('total');
  wants('std');
  return [
    equation === 'elasticity' ? displacement() : scalarValue(),
    ...(wants('gradient') ? [gradient(dimension)] : []),
    ...(['hessian', 'stress'] as const).filter(wants).map(tensor),
  ];
}

function interleaved(planes: Float64Array[]): Float64Array {
  const data = new Float64Array(planes.length * planes[0].length);
  planes.forEach((plane, column) => {
    for (let row = 0; row < plane.length; row++) data[row * planes.length + column] = plane[row];
  });
  return data;
}

function shaped(
  { name, rank }: Quantity,
  readings: ComplexVector[],
  isComplex: boolean,
): Record<string, unknown> {
  if (rank === 0) return { [name]: isComplex ? readings[0] : readings[0].re };
  const planes = readings.map(({ re }) => re);
  const size = { rows: planes[0].length, columns: planes.length };
  const matrix = isComplex
    ? { ...size, re: interleaved(planes), im: interleaved(readings.map(({ im }) => im)) }
    : { ...size, data: interleaved(planes) };
  if (name === 'hessian')
    return { hessian: matrix, laplacian: planes[0].map((xx, row) => xx + planes[1][row]) };
  if (name !== 'stress') return { [name]: matrix };
  const vonMises = planes[0].map((xx, row) => {
    const [, yy, zz, yz, xz, xy] = planes.map((plane) => plane[row]);
    return Math.sqrt(
      ((xx - yy) * (xx - yy) + (yy - zz) * (yy - zz) + (zz - xx) * (zz - xx)) / 2 +
        3 * (yz * yz + xz * xz + xy * xy),
    );
  });
  return { stress: matrix, vonMises };
}

/** A flag for each point outside the medium, and the numbers of the others. */
function sortPoints(medium: Medium, { rows, data }: Matrix): [Uint8Array, Int32Array] {
  const [excess, outside, inside] = [medium.excess(data), new Uint8Array(rows), new Int32Array(rows)];
  let count = 0;
  for (let index = 0; index < rows; index++) {
    if (excess[index] <= medium.slack) inside[count++] = index;
    else outside[index] = 1;
  }
  return [outside, inside.subarray(0, count)];
}

export function outsideWarning({ columns, data }: Matrix, outside: Uint8Array, count: number): Warning {
  const first = outside.indexOf(1);
  const place = Array.from(data.subarray(first * columns, (first + 1) * columns), rounded).join(', ');
  return {
    code: 'OUTSIDE_DOMAIN',
    message: `${count} of ${outside.length} points lie outside the field's domain, and got NaN; the first is number ${first}, (${place})`,
  };
}

/** A solved field at points, one a row, or on a polar grid, which is much faster for its size. */
export function evaluateSources<Kind extends Equation>(
  field: Field<Kind>,
  points: MatrixInput | PolarGrid,
  options: EvaluateOptions = {},
): Evaluation<Kind> {
  const [{ equation, terms, incident }, medium] = readField(field);
  const quantities = quantitiesOf(equation, medium.dimension, options);
  if (options.total && incident.length === 0)
    throw invalidInput('options.total is set, but the field has no incident part; leave it out');
  const posterior = options.std ? readPosterior(field) : undefined;
  const probes = new Probes(quantities.flatMap((quantity) => quantity.probes));
  const grid =
    isRecord(points) && ('rings' in points || 'radii' in points)
      ? readGrid(points, medium.dimension)
      : undefined;
  const given = grid ? undefined : toPoints('points', points, medium.dimension);
  const count = given?.rows ?? (grid ? grid.rings.length * grid.angles : 0);
  requireMemory(
    `evaluating at ${count} points`,
    count * (80 + 64 * probes.count),
    checkMaxMemory(options.maxMemory),
    'raise options.maxMemory, or evaluate in parts',
  );
  const places = grid
    ? pointsOfGrid(medium, grid)
    : { ...(given as Matrix), data: (given as Matrix).data.slice() };
  const [outside, inside] = sortPoints(medium, places);
  const all = options.total ? [...terms, ...incident] : terms;
  const [readings, rest] = grid
    ? readOnGrid(medium, all, quantities, probes, grid)
    : [zeroReadings(probes, count), all];
  addResponses(readings, rest, probes, places, inside);
  for (const { re, im } of inside.length < count ? readings : []) {
    for (let index = 0; index < count; index++) if (outside[index]) re[index] = im[index] = NaN;
  }
  const results = quantities.map((quantity) =>
    shaped(
      quantity,
      quantity.probes.map((probe) => readings[probes.list.indexOf(probe)]),
      equation === 'helmholtz',
    ),
  );
  const deviations = (quantity: Quantity): Record<string, unknown> => {
    const planes = quantity.probes.map((probe) => {
      const moved = Array.from({ length: count }, (_, row) => ({
        ...probe,
        position: vectorAt(places, row),
      }));
      const re = deviationsAt(posterior ?? [], moved, readings[probes.list.indexOf(probe)]);
      return { re, im: re };
    });
    return shaped(quantity, planes, false);
  };
  if (posterior)
    results.push({ std: Object.assign({}, ...quantities.filter(({ rank }) => rank < 2).map(deviations)) });
  const warnings = inside.length < count ? [outsideWarning(places, outside, count - inside.length)] : [];
  return Object.assign({ points: places, outside, warnings }, ...results);
}
