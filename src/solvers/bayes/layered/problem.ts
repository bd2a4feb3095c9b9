// Reads the problem: its domain, its readings, and the map from one to the other.
import { isFlat, sizeOf, toDense, toEntries, toFlat } from '../../../common/arrays.js';
import { checkFields, checkFunction, checkNumber } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import type { Geometry, Grid } from '../../../discretization/rays/geometry.js';
import { checkGrid } from '../../../discretization/rays/grid.js';
import { checkScan, type Scan } from '../../../discretization/rays/scan.js';
import { type OperatorSource, toOperatorSource } from '../../../numerics/operator.js';
import type { NonlinearProblem } from '../../../numerics/optimize/model.js';
import { copy } from '../../../numerics/vector.js';
import { cellCount, type Domain, DOMAIN_FIELDS, type Places, readDomain, readShape } from './domain.js';
import type { LayeredProblem } from './types.js';

const MAPS = ['operator', 'points', 'geometry', 'model'] as const;
const COMPANIONS = [
  ['grid', 'geometry'],
  ['jacobian', 'model'],
  ['start', 'model'],
] as const;

export type LinearForward =
  | { kind: 'operator'; source: OperatorSource }
  | { kind: 'points'; places: Places }
  | { kind: 'rays'; scan: Scan; geometry: Geometry; grid: Grid };

export interface NonlinearForward {
  kind: 'model';
  problem: NonlinearProblem;
  start: number | Float64Array;
}

export interface SetUp {
  domain: Domain;
  forward: LinearForward | NonlinearForward;
  data: Float64Array;
}

export function identitySource(size: number): OperatorSource {
  const sizes = { rows: size, columns: size };
  return {
    ...sizes,
    bytes: 0,
    open: () => ({ ...sizes, apply: (x, out) => copy(out, x), adjoint: (y, out) => copy(out, y) }),
  };
}

/** `owner` says where the count comes from. */
function domainOfCells(problem: LayeredProblem, usualShape: number[], owner: string): Domain {
  const shape = readShape(problem.shape ?? usualShape);
  if (sizeOf(shape) !== sizeOf(usualShape))
    throw invalidInput(`shape is [${shape.join(', ')}], but ${owner} ${sizeOf(usualShape)} unknowns`);
  return readDomain({ ...problem, shape });
}

function readRays(problem: LayeredProblem, geometry: Geometry, readings: number): SetUp {
  const extra = (['shape', 'box'] as const).find((name) => problem[name] !== undefined);
  if (extra)
    throw invalidInput(`problem has both geometry and ${extra}; with a geometry, grid sets the cells`);
  const scan = checkScan(geometry, (views) => Math.max(1, Math.round(readings / views)));
  const grid = checkGrid(problem.grid, scan);
  const shape = [grid.rows, grid.columns];
  if (isFlat(shape)) throw invalidInput(`grid is ${grid.rows}×${grid.columns}; expected at least 2×2`);
  const to = shape.toReversed().map((cells) => (cells * grid.pixelSize) / 2);
  return {
    domain: readDomain({ ...problem, shape, box: { from: to.map((own) => -own), to } }),
    forward: {
      kind: 'rays',
      scan,
      grid,
      geometry: geometry.kind === 'rays' ? geometry : { ...geometry, cells: scan.cells },
    },
    data: toEntries('data', problem.data, scan.radians.length, scan.cells),
  };
}

function readModel(problem: LayeredProblem, data: Float64Array): SetUp {
  checkFunction('model', problem.model);
  if (problem.jacobian !== undefined) checkFunction('jacobian', problem.jacobian);
  const forward = { kind: 'model', problem: { ...problem, noise: undefined } as NonlinearProblem } as const;
  if (typeof problem.start === 'number')
    return {
      domain: readDomain(problem),
      forward: { ...forward, start: checkNumber('start', problem.start) },
      data,
    };
  const start = toFlat('start', problem.start);
  return {
    domain: domainOfCells(problem, toDense('start', problem.start).shape, 'start has'),
    forward: { ...forward, start },
    data,
  };
}

export function readProblem(problem: LayeredProblem): SetUp {
  checkFields('problem', problem, [
    ...MAPS,
    ...COMPANIONS.map(([name]) => name),
    ...DOMAIN_FIELDS,
    'data',
    'noise',
    'noiseCovariance',
    'functionals',
  ]);
  const maps = MAPS.filter((name) => problem[name] !== undefined);
  if (maps.length > 1) throw invalidInput(`problem has both ${maps[0]} and ${maps[1]}; expected one of them`);
  for (const [name, owner] of COMPANIONS)
    if (problem[name] !== undefined && maps[0] !== owner)
      throw invalidInput(`problem has ${name} but no ${owner}`);
  const data = toFlat('data', problem.data);
  const requireCount = (count: number, found: string): void => {
    if (count !== data.length) throw invalidInput(`data has ${data.length} readings, but ${found}`);
  };

  if (problem.geometry !== undefined) return readRays(problem, problem.geometry, data.length);
  if (problem.model !== undefined) return readModel(problem, data);
  if (problem.operator !== undefined) {
    const source = toOperatorSource('operator', problem.operator);
    requireCount(source.rows, `operator has ${source.rows} rows`);
    return {
      domain: domainOfCells(problem, [source.columns], 'operator has'),
      forward: { kind: 'operator', source },
      data,
    };
  }
  const domain =
    problem.points === undefined
      ? domainOfCells(problem, toDense('data', problem.data).shape, 'data, with no operator, has')
      : readDomain(problem, problem.points);
  if (!domain.points)
    return { domain, forward: { kind: 'operator', source: identitySource(cellCount(domain)) }, data };
  requireCount(domain.points.columns, `there are ${domain.points.columns} points`);
  return { domain, forward: { kind: 'points', places: domain.points }, data };
}
