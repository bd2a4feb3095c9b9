// The box and its cells. Inside, the longer side is 1, and places run down and across from the top left corner.
import { withScope } from '../../../../bindings/scope.js';
import { isFlat, sizeOf, toDense } from '../../../common/arrays.js';
import { checkBoolean, checkFields, checkInteger, checkNumber } from '../../../common/checks.js';
import { invalidInput, unexpected, WellposedError } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import { toFiniteVector, toPoints } from '../../../common/upload.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { entriesOf, rowOf, uploaded } from '../../../numerics/linalg/core/transfer.js';
import { rangeOf } from '../../../numerics/vector.js';
import type { LayeredDomain } from './types.js';

export const DOMAIN_FIELDS = ['shape', 'box', 'periodic', 'at'];
/** Along the longer side, for scattered readings of a signal and of an image. */
const USUAL_CELLS = [1024, 64];
const [FLATTEST_BOX, MOST_CELLS] = [1e-4, 0x4000000];

/** Two rows, down and across, with a column for each point. */
export type Places = Matrix;

/** A signal is one row of height 1. */
export interface Domain {
  dimension: number;
  rows: number;
  columns: number;
  height: number;
  width: number;
  /** The longer side, in the user's unit. */
  side: number;
  isPeriodic: boolean;
  /** Of scattered readings. */
  points?: Places;
  /** Of the results, unless those are on the cells. */
  at?: Places;
  resultShape: number[];
}

type Interval = [number, number];

export function readShape(shape: unknown): number[] {
  if (!Array.isArray(shape) || shape.length < 1 || shape.length > 2)
    throw unexpected('shape', shape, '[length] or [rows, columns]');
  const extents = shape.map((extent, axis) => checkInteger(`shape[${axis}]`, extent, 1));
  if (sizeOf(extents) < 2)
    throw invalidInput('there is only one unknown; expected a signal or an image, and its shape');
  if (sizeOf(extents) > MOST_CELLS)
    throw new WellposedError(
      'TOO_LARGE',
      `shape is [${extents.join(', ')}]; expected at most ${MOST_CELLS} cells`,
    );
  return extents;
}

/** A flat list holds numbers on a line, unless the dimension is known to be 2. */
function readPoints(name: string, given: unknown, dimension?: number): Matrix {
  const { shape, data } = toDense(name, given);
  const isLine = dimension === undefined ? isFlat(shape) && shape[1] !== 2 : dimension === 1;
  if (!isLine) return toPoints(name, given, 2);
  return { rows: data.length, columns: 1, data: toFiniteVector(name, given) };
}

function readBox(box: NonNullable<LayeredDomain['box']>, dimension: number): Interval[] {
  checkFields('box', box, ['from', 'to']);
  const [from, to] = (['from', 'to'] as const).map((corner) =>
    typeof box[corner] === 'number' && dimension === 1
      ? [checkNumber(`box.${corner}`, box[corner])]
      : toFiniteVector(`box.${corner}`, box[corner], dimension),
  );
  return Array.from(from, (own, axis) => [Math.min(own, to[axis]), Math.max(own, to[axis])]);
}

const boundsOf = (points: Matrix): Interval[] =>
  withScope((scope) => {
    const axes = uploaded(scope, points).clone(scope, 'transpose');
    return Array.from({ length: axes.rows }, (_, axis) => rangeOf(rowOf(scope, axes, axis)));
  });

const enclosing = (sets: Matrix[]): Interval[] =>
  sets
    .map(boundsOf)
    .reduce((all, own) =>
      all.map(([low, high], axis) => [Math.min(low, own[axis][0]), Math.max(high, own[axis][1])]),
    );

function placesOf(name: string, points: Matrix, box: Interval[], side: number): Places {
  boundsOf(points).forEach(([low, high], axis) => {
    const [from, to] = box[axis];
    if (Math.max(from - low, high - to) > 1e-9 * side)
      throw invalidInput(
        `${name} runs from ${low} to ${high} in ${'xy'[axis]}, but the box only from ${from} to ${to}; give a box that holds them`,
      );
  });
  return withScope((scope) => {
    const [given, places] = [uploaded(scope, points), CoreMatrix.zeros(scope, 2, points.rows)];
    box.forEach((interval, axis) => {
      const row = places
        .block(1 - axis, 0, 1, points.rows)
        .set(given.block(0, axis, points.rows, 1), 'transpose');
      scope.kernels.shift(row.pointer, -interval[axis], row.pointer, points.rows);
      row.scale((axis === 0 ? 1 : -1) / side);
    });
    return { rows: 2, columns: points.rows, data: entriesOf(scope, places).copy() };
  });
}

/** It needs a `shape` or scattered `points`. */
export function readDomain(given: LayeredDomain, scattered?: unknown): Domain {
  const isPeriodic = checkBoolean('periodic', given.periodic ?? false);
  const stated = given.shape === undefined && scattered !== undefined ? undefined : readShape(given.shape);
  const shape = stated && isFlat(stated) ? [sizeOf(stated)] : stated;
  const points = scattered === undefined ? undefined : readPoints('points', scattered, shape?.length);
  const dimension = points?.columns ?? shape?.length ?? 1;
  const at = given.at === undefined ? (shape ? undefined : points) : readPoints('at', given.at, dimension);
  if (points && isPeriodic && given.box === undefined)
    throw invalidInput('periodic is true, but box is missing; give the box that is one period');

  let box = (shape ?? []).toReversed().map((cells): Interval => [0, cells]);
  if (given.box !== undefined) box = readBox(given.box, dimension);
  else if (points) box = enclosing(at ? [points, at] : [points]);
  const extents = box.map(([from, to]) => to - from);
  const side = Math.max(...extents);
  if (!(side > 1e-100 && side < 1e100 && Math.min(...extents) >= FLATTEST_BOX * side))
    throw invalidInput(
      `${given.box || !points ? 'box is' : 'points span'} ${extents.join(' by ')}; expected a box with room along each axis`,
    );
  const [width, height = 1] = extents.map((extent) => extent / side);
  const [columns, rows = 1] =
    shape?.toReversed() ??
    extents.map((extent) => Math.max(2, Math.round((USUAL_CELLS[dimension - 1] * extent) / side)));
  return {
    ...{ dimension, rows, columns, height, width, side, isPeriodic },
    points: points && placesOf('points', points, box, side),
    at: at && placesOf('at', at, box, side),
    resultShape: at ? [at.rows] : (stated ?? []),
  };
}

export const cellCount = ({ rows, columns }: Domain): number => rows * columns;

export const resultCount = ({ resultShape }: Domain): number => sizeOf(resultShape);
