// A tomography problem, with its shapes checked against each other. Values are checked as each slice is loaded.
import {
  type Dense,
  formatShape,
  isFlat,
  toDense,
  toEntries,
  withNumericFlags,
} from '../../common/arrays.js';
import { checkChoice, checkFields, checkNumber, checkPositive, isRecord } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { Grid } from '../../discretization/rays/geometry.js';
import { checkGrid } from '../../discretization/rays/grid.js';
import { checkScan, type Scan } from '../../discretization/rays/scan.js';
import { DEFAULT_MAX_MEMORY } from '../../common/memory-budget.js';
import { readOperator } from '../../discretization/rays/operator-input.js';
import type { OperatorSource } from '../../numerics/operator.js';
import { regrouped, type Slices, slicesOf } from './layout.js';
import type { SinogramLayout, TomographyProblem } from './types.js';

const FIELDS = [
  'sinogram',
  'counts',
  'dark',
  'flat',
  'layout',
  'geometry',
  'operator',
  'grid',
  'noise',
  'weights',
  'support',
  'lower',
  'upper',
];

export interface Problem {
  readings: Slices;
  /** Present if the readings are raw counts. A field's views are its frames. */
  counts: { dark: number | Slices; flat: number | Slices | undefined } | undefined;
  /** Exactly one of `scan` and `operator` is present. */
  scan: Scan | undefined;
  operator: OperatorSource | undefined;
  offset: 'given' | 'auto' | 'assumed';
  /** As given; what it leaves out may depend on the offset found. */
  grid: Partial<Grid>;
  noise: number | Slices | undefined;
  weights: Slices | undefined;
  support: unknown;
  lower: unknown;
  upper: unknown;
}

function exactlyOne(problem: Record<string, unknown>, first: string, second: string): string {
  if ((problem[first] === undefined) !== (problem[second] === undefined))
    return problem[first] === undefined ? second : first;
  const found =
    problem[first] === undefined ? `neither ${first} nor ${second}` : `both ${first} and ${second}`;
  throw invalidInput(`problem has ${found}; expected one of them`);
}

function matchViews(readings: Slices, { shape }: Dense, views: number): Slices {
  if (readings.views === views) return readings;
  if (
    isFlat(shape) &&
    readings.slices === 1 &&
    readings.cells * readings.views > views &&
    readings.data.length % views === 0
  ) {
    return regrouped(readings, views);
  }
  const mend = shape.includes(views) ? 'transpose it or set layout' : 'expected a view for each angle';
  throw invalidInput(`${readings.name} is ${formatShape(shape)} but there are ${views} angles; ${mend}`);
}

function matchCount(readings: Slices, expected: number, source: string): void {
  const count = readings.views * readings.cells;
  if (count !== expected)
    throw invalidInput(`${readings.name} has ${count} readings in a slice, but ${source}`);
}

/** A dark or flat field. */
function checkField(name: string, value: unknown, readings: Slices, layout: SinogramLayout): number | Slices {
  if (typeof value === 'number') return checkNumber(name, value);
  const dense = toDense(name, value);
  const isRowPerSlice = readings.slices > 1 && dense.shape.length === 2;
  const field = isRowPerSlice
    ? slicesOf(name, { ...dense, shape: [dense.shape[0], 1, dense.shape[1]] }, 'views-cells')
    : slicesOf(name, isFlat(dense.shape) ? { ...dense, shape: [dense.data.length] } : dense, layout);
  if (field.cells === readings.cells && (field.slices === 1 || field.slices === readings.slices))
    return field;
  throw invalidInput(
    `${name} has size ${formatShape(dense.shape)}; expected a number, ${readings.cells} numbers, or frames laid out like counts`,
  );
}

/** An array with an entry for each reading: of the whole stack, or of one slice. */
function checkCompanion(name: string, value: unknown, readings: Slices, layout: SinogramLayout): Slices {
  const dense = toDense(name, value);
  const { views, cells } = readings;
  const isSliceInOrder = isFlat(dense.shape) && dense.data.length === views * cells;
  const shape =
    isSliceInOrder && layout === 'cells-views'
      ? [cells, views]
      : isSliceInOrder
        ? [views, cells]
        : dense.shape;
  const companion = slicesOf(name, { ...dense, shape }, layout);
  if (
    companion.views === views &&
    companion.cells === cells &&
    [1, readings.slices].includes(companion.slices)
  )
    return companion;
  throw invalidInput(
    `${name} has size ${formatShape(dense.shape)}; expected an entry for each reading, laid out like ${readings.name}`,
  );
}

export function checkProblem(input: TomographyProblem<unknown>): Problem {
  const problem = checkFields('problem', input, FIELDS) as Record<string, unknown>;
  const name = exactlyOne(problem, 'sinogram', 'counts');
  const hasGeometry = exactlyOne(problem, 'geometry', 'operator') === 'geometry';
  const { geometry, dark = 0, flat, noise, weights, grid = {}, support } = input;
  if (name === 'sinogram' && (input.dark ?? flat) !== undefined) {
    throw invalidInput(
      'problem has dark or flat with a sinogram of line integrals; give raw readings as counts',
    );
  }
  const layout = checkChoice('layout', input.layout ?? 'views-cells', [
    'views-cells',
    'cells-views',
    'views-slices-cells',
  ]);
  const dense = toDense(name, problem[name]);
  let readings = slicesOf(name, dense, layout);

  const givenOffset = isRecord(geometry) && 'offset' in geometry ? geometry.offset : undefined;
  const cellsFor = (views: number): number => matchViews(readings, dense, views).cells;
  const scan = hasGeometry
    ? checkScan(givenOffset === 'auto' ? { ...geometry, offset: 0 } : geometry, cellsFor)
    : undefined;
  const operator = hasGeometry
    ? undefined
    : readOperator('operator', input.operator, DEFAULT_MAX_MEMORY).source;
  if (operator) matchCount(readings, operator.rows, `operator has ${operator.rows} rows`);
  if (scan?.kind === 'rays') matchCount(readings, scan.cells, `geometry has ${scan.cells} rays`);
  if (scan?.kind === 'views') {
    readings = matchViews(readings, dense, scan.radians.length);
    if (readings.cells !== scan.cells)
      throw invalidInput(
        `${name} has ${readings.cells} cells in a view, but geometry.cells is ${scan.cells}`,
      );
  }
  if (name === 'counts' && flat === undefined && scan?.kind !== 'views') {
    throw invalidInput(
      'flat is missing; without a detector whose ends see air, counts need the readings without the object',
    );
  }

  return {
    readings,
    counts:
      name === 'counts'
        ? {
            dark: checkField('dark', dark, readings, layout),
            flat: flat === undefined ? undefined : checkField('flat', flat, readings, layout),
          }
        : undefined,
    scan,
    operator,
    offset: givenOffset === undefined ? 'assumed' : givenOffset === 'auto' ? 'auto' : 'given',
    grid,
    noise:
      noise === undefined
        ? undefined
        : typeof noise === 'number'
          ? checkPositive('noise', noise)
          : checkCompanion('noise', noise, readings, layout),
    weights: weights === undefined ? undefined : checkCompanion('weights', weights, readings, layout),
    support,
    lower: input.lower,
    upper: input.upper,
  };
}

/** The grid, once the offset is known. */
export function gridOf({ grid, operator }: Problem, scan: Scan | undefined): Grid {
  if (!operator) return checkGrid(grid, scan);
  const side = Math.sqrt(operator.columns);
  const isSized = isRecord(grid) && (grid.rows ?? grid.columns) === undefined && Number.isInteger(side);
  const pixels = checkGrid(isSized ? { ...grid, rows: side } : grid, undefined, 1);
  if (pixels.rows * pixels.columns === operator.columns) return pixels;
  throw invalidInput(
    `grid is ${pixels.rows}×${pixels.columns}, but operator has ${operator.columns} columns; expected one for each pixel`,
  );
}

export function supportOf({ support }: Problem, { rows, columns }: Grid): Float64Array | undefined {
  return support === undefined ? undefined : toEntries('support', withNumericFlags(support), rows, columns);
}
