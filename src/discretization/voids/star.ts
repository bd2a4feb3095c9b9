// A star-shaped void: a centre, and a radius that is linear in some coefficients.
import { concatenate } from '../../common/arrays.js';
import type { Matrix } from '../../common/shapes.js';
import { cos, sin } from '../../numerics/elementary.js';
import type { Point } from '../geometry/types.js';

export const VOID_TYPES = ['cavity', 'grounded', 'floating'] as const;
/** No flux enters a cavity. A grounded void has the potential 0, and a floating one any constant, with no net flux. */
export type VoidType = (typeof VOID_TYPES)[number];

export interface StarForm {
  isSmooth: boolean;
  terms: number;
  /** The counts of wall points and of sources, at even angles from 0. */
  points: number;
  sources: number;
  /** What each coefficient adds to the radius, and to its derivative, at an angle. */
  basisAt(angle: number): { radius: number[]; slope: number[] };
  /** The roughness is the squared length of this times the coefficients. */
  penalty: Matrix;
  circle(radius: number): number[];
}

export interface Star {
  type: VoidType;
  form: StarForm;
  coefficients: number[];
  center: Point;
  isCenterFixed: boolean;
  /** The sources lie on the wall scaled by this about the centre. */
  sourceScale: number;
}

/** At even angles: the cosines and then the sines, and a row of each basis for each angle. */
interface StarTables {
  directions: number[];
  radii: Float64Array;
  slopes: Float64Array;
}

const filled = (length: number, entry: (index: number) => number): number[] =>
  Array.from({ length }, (_, index) => entry(index));

const matrixWith = (
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix => ({
  rows,
  columns,
  data: new Float64Array(rows * columns).map((_, index) =>
    entry(Math.floor(index / columns), index % columns),
  ),
});

export const evenAngles = (count: number): number[] =>
  filled(count, (index) => (2 * Math.PI * index) / count);

/** A trigonometric polynomial, whose roughness is Σ k²(aₖ² + bₖ²). */
export function fourierForm(degree: number, points: number, sources: number): StarForm {
  const terms = 2 * degree + 1;
  return {
    isSmooth: true,
    terms,
    points,
    sources,
    basisAt(angle) {
      const [cosine, sine, radius, slope] = [cos(angle), sin(angle), [1], [0]];
      for (
        let k = 1, re = cosine, im = sine;
        k <= degree;
        k++, [re, im] = [re * cosine - im * sine, re * sine + im * cosine]
      ) {
        radius.push(re, im);
        slope.push(-k * im, k * re);
      }
      return { radius, slope };
    },
    penalty: matrixWith(terms - 1, terms, (row, term) => (term === row + 1 ? 1 + (row >> 1) : 0)),
    circle: (radius) => filled(terms, (term) => (term === 0 ? radius : 0)),
  };
}

/** A radius at each point, with central differences for its derivative. An open penalty leaves out the last less the first. */
export function nodalForm(count: number, isOpen: boolean, lengthUnit: number): StarForm {
  const hat = (place: number, node: number): number =>
    Math.max(0, 1 - Math.abs(place - node - count * Math.round((place - node) / count)));
  return {
    isSmooth: false,
    terms: count,
    points: count,
    sources: count,
    basisAt(angle) {
      const place = (angle * count) / (2 * Math.PI);
      const slope = filled(
        count,
        (node) => ((hat(place + 1, node) - hat(place - 1, node)) * count) / (4 * Math.PI),
      );
      return { radius: filled(count, (node) => hat(place, node)), slope };
    },
    penalty: matrixWith(
      count - Number(isOpen),
      count,
      (row, node) => (hat(row + 1, node) - hat(row, node)) / lengthUnit,
    ),
    circle: (radius) => filled(count, () => radius),
  };
}

const tabulated = new WeakMap<StarForm, Map<number, StarTables>>();

export function tablesOf(form: StarForm, count: number): StarTables {
  const known = tabulated.get(form) ?? new Map<number, StarTables>();
  tabulated.set(form, known);
  const kept = known.get(count);
  if (kept) return kept;
  const angles = evenAngles(count);
  const bases = angles.map(form.basisAt);
  const tables = {
    directions: [...angles.map(cos), ...angles.map(sin)],
    radii: concatenate(bases.map(({ radius }) => radius)),
    slopes: concatenate(bases.map(({ slope }) => slope)),
  };
  known.set(count, tables);
  return tables;
}

export const weighedBy = (weights: ArrayLike<number>, coefficients: readonly number[], first = 0): number =>
  coefficients.reduce((sum, coefficient, term) => sum + weights[first + term] * coefficient, 0);

/** Its wall, or with a scale the curve of its sources, at even angles. */
export function pointsOfStar({ form, coefficients, center: [x, y] }: Star, count: number): Point[] {
  const { directions, radii } = tablesOf(form, count);
  return Array.from({ length: count }, (_, index) => {
    const r = weighedBy(radii, coefficients, index * form.terms);
    return [x + r * directions[index], y + r * directions[count + index]];
  });
}
