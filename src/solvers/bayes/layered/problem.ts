// Reads the problem: its domain, its readings, and the map from one to the other.
import { isFlat, sameShape, sizeOf, toDense, toEntries, toFlat } from '../../../common/arrays.js';
import { checkFields, checkFunction, checkNumber } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { checkGrid } from '../../../discretization/rays/grid.js';
import { type ProjectorInput, readOperator } from '../../../discretization/rays/operator-input.js';
import { checkScan, type Scan } from '../../../discretization/rays/scan.js';
import type { OperatorSource } from '../../../numerics/operator.js';
import type { NonlinearProblem } from '../../../numerics/optimize/model.js';
import { copy } from '../../../numerics/vector.js';
import { cellCount, type Domain, DOMAIN_FIELDS, type Places, readDomain, readShape } from './domain.js';
import type { LayeredProblem } from './types.js';

const MAPS = ['operator', 'points', 'model'] as const;
const COMPANIONS = [
  ['jacobian', 'model'],
  ['start', 'model'],
] as const;

export type LinearForward =
  | { kind: 'operator'; source: OperatorSource }
  | { kind: 'points'; places: Places }
  | { kind: 'rays'; source: OperatorSource; scan: Scan };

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

function readLinear(problem: LayeredProblem, data: Float64Array, maxMemory: number): SetUp {
  const { source, shape } = readOperator('operator', problem.operator, maxMemory);
  if (source.rows !== data.length)
    throw invalidInput(`data has ${data.length} readings, but operator has ${source.rows} rows`);
  if (!shape)
    return {
      domain: domainOfCells(problem, [source.columns], 'operator has'),
      forward: { kind: 'operator', source },
      data,
    };

  const projector = problem.operator as ProjectorInput;
  const scan = checkScan(projector.geometry);
  const { rows, columns, pixelSize } = checkGrid(projector.grid, scan);
  if (
    problem.box !== undefined ||
    (problem.shape !== undefined && !sameShape(readShape(problem.shape), shape))
  )
    throw invalidInput(
      `operator is a projector, whose ${rows}×${columns} grid sets the cells and the box; leave out shape and box`,
    );
  if (isFlat(shape)) throw invalidInput(`operator.grid is ${rows}×${columns}; expected at least 2×2`);
  const to = [columns, rows].map((cells) => (cells * pixelSize) / 2);
  return {
    domain: readDomain({ ...problem, shape, box: { from: to.map((own) => -own), to } }),
    forward: { kind: 'rays', source, scan },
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

export function readProblem(problem: LayeredProblem, maxMemory: number): SetUp {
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
  if (problem.model !== undefined) return readModel(problem, data);
  if (problem.operator !== undefined) return readLinear(problem, data, maxMemory);
  const domain =
    problem.points === undefined
      ? domainOfCells(problem, toDense('data', problem.data).shape, 'data, with no operator, has')
      : readDomain(problem, problem.points);
  if (!domain.points)
    return { domain, forward: { kind: 'operator', source: identitySource(cellCount(domain)) }, data };
  if (domain.points.columns !== data.length)
    throw invalidInput(`data has ${data.length} readings, but there are ${domain.points.columns} points`);
  return { domain, forward: { kind: 'points', places: domain.points }, data };
}
