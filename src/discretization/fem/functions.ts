// Numbers, functions and arrays on a mesh, as one kind of function.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields, checkNumber, isRecord, suggestion } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { checkRange, toFiniteVector } from '../../common/upload.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { entriesOf } from '../../numerics/linalg/core/transfer.js';
import { nameOfPoint } from '../geometry/points.js';
import { cellCount } from '../mesh/check.js';
import type { Mesh } from '../mesh/types.js';
import { LARGEST_READING } from '../sensors/channels.js';
import type { Sampling } from './reference.js';
import type { Space } from './space.js';

/** A point, with its barycentric coordinates in a cell. On the boundary it has the outward normal. */
export interface Place {
  cell: number;
  shares: ArrayLike<number>;
  point: number[];
  normal?: number[];
}

export interface Datum {
  at(place: Place): number;
  /** Set if it is one number, or has one for each cell or for each node. */
  table?: { kind: 'constant' | 'cellwise' | 'nodal'; values: Float64Array };
}

/** As the kernels take a coefficient. */
export interface Samples {
  values: CoreArray;
  sampling: Sampling;
  /** From one cell to the next. */
  stride: number;
  components: number;
}

export const POSITIVE = Number.MIN_VALUE;

function checkValue(name: string, value: unknown, lowest: number): number {
  if (lowest === POSITIVE && !((value as number) > 0)) throw unexpected(name, value, 'a number above 0');
  return checkNumber(name, value, lowest, LARGEST_READING);
}

/** Calls the user's function, and checks what it returns. */
export function checkedCall(name: string, lowest: number, point: readonly number[], value: unknown): number {
  if (typeof value === 'number' && value >= lowest && value <= LARGEST_READING) return value;
  return checkValue(`${name} at ${nameOfPoint(point)}`, value, Math.max(lowest, -LARGEST_READING));
}

function regionValues(mesh: Mesh, name: string, given: unknown): Float64Array {
  if (!isRecord(given)) throw unexpected(name, given, 'an object with a number for each region');
  const values = new Float64Array(cellCount(mesh)).fill(NaN);
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(mesh.regions, key))
      throw invalidInput(
        `${name} has '${key}', which names no region of the mesh; ${suggestion(key, Object.keys(mesh.regions))}`,
      );
    for (const cell of mesh.regions[key]) values[cell] = checkNumber(`${name}.${key}`, value);
  }
  const bare = values.findIndex(Number.isNaN);
  if (bare >= 0) throw invalidInput(`${name} leaves out cell ${bare}; give every region a value`);
  return values;
}

export function readDatum(mesh: Mesh, name: string, given: unknown, lowest = -LARGEST_READING): Datum {
  if (typeof given === 'number')
    return {
      at: () => given,
      table: { kind: 'constant', values: Float64Array.of(checkValue(name, given, lowest)) },
    };
  if (typeof given === 'function')
    return {
      at: ({ point, normal }) =>
        checkedCall(
          name,
          lowest,
          point,
          normal ? given(point.slice(), normal.slice()) : given(point.slice()),
        ),
    };
  const keys = isRecord(given) ? Object.keys(checkFields(name, given, ['nodal', 'cellwise', 'regions'])) : [];
  if (!isRecord(given) || keys.length !== 1)
    throw unexpected(name, given, 'a number, a function, { nodal }, { cellwise } or { regions }');
  const [[key], vertices] = [keys, mesh.nodes.columns + 1];
  const values =
    key === 'regions'
      ? regionValues(mesh, `${name}.regions`, given.regions)
      : toFiniteVector(`${name}.${key}`, given[key], key === 'nodal' ? mesh.nodes.rows : cellCount(mesh));
  withScope((scope) =>
    checkRange(
      `${name}.${key}`,
      scope.copyOf(values),
      [lowest, LARGEST_READING],
      lowest === POSITIVE ? 'a number above 0' : `a number from ${lowest}`,
    ),
  );
  if (key !== 'nodal') return { at: ({ cell }) => values[cell], table: { kind: 'cellwise', values } };
  const at = ({ cell, shares }: Place): number => {
    let total = 0;
    for (let vertex = 0; vertex < vertices; vertex++)
      total += shares[vertex] * values[mesh.cells[cell * vertices + vertex]];
    return total;
  };
  return { at, table: { kind: 'nodal', values } };
}

const COMPONENTS = [['xx'], ['xx', 'xy', 'yy'], ['xx', 'xy', 'xz', 'yy', 'yz', 'zz']];

/** One datum for a scalar, or the upper triangle of a tensor by rows. */
export function readTensor(mesh: Mesh, name: string, given: unknown): Datum[] {
  const components = COMPONENTS[mesh.nodes.columns - 1];
  if (!isRecord(given) || !COMPONENTS[2].some((key) => key in given))
    return [readDatum(mesh, name, given, POSITIVE)];
  checkFields(name, given, components);
  return components.map((key) =>
    key[0] === key[1]
      ? readDatum(mesh, `${name}.${key}`, given[key], POSITIVE)
      : readDatum(mesh, `${name}.${key}`, given[key] ?? 0),
  );
}

/** Side by side, at the points with these barycentric coordinates in each cell. */
export function valuesInCells(space: Space, data: readonly Datum[], shares: readonly number[]): Float64Array {
  const { dimension, cells } = space;
  const samples = Array.from({ length: shares.length / (dimension + 1) }, (_, sample) =>
    shares.slice(sample * (dimension + 1), (sample + 1) * (dimension + 1)),
  );
  const points = withScope((scope) => entriesOf(scope, space.placesOf(scope, shares)).copy());
  const values = new Float64Array(cells * samples.length * data.length);
  const place: Place = { cell: 0, shares: samples[0], point: new Array<number>(dimension).fill(0) };
  for (let sample = 0; sample < cells * samples.length; sample++) {
    place.cell = Math.floor(sample / samples.length);
    place.shares = samples[sample % samples.length];
    for (let axis = 0; axis < dimension; axis++) place.point[axis] = points[sample * dimension + axis];
    for (let own = 0; own < data.length; own++) values[sample * data.length + own] = data[own].at(place);
  }
  return values;
}

/** The components of a coefficient, with as few samples as hold them exactly. */
export function samplesOf(scope: Scope, space: Space, data: readonly Datum[]): Samples {
  const { element, cells, mesh } = space;
  const components = data.length;
  const kinds = [...new Set(data.map(({ table }) => table?.kind))].filter((kind) => kind !== 'constant');
  if (kinds.length > 1 || kinds.includes(undefined))
    return {
      values: scope.copyOf(valuesInCells(space, data, element.rule.shares)),
      sampling: 'points',
      stride: components * element.rule.weights.length,
      components,
    };
  const rows = kinds[0] === 'nodal' ? mesh.nodes.rows : kinds[0] ? cells : 1;
  const side = CoreMatrix.uninitialized(scope, rows, components);
  data.forEach(({ table }, column) =>
    withScope((inner) => {
      const { kind, values } = table as NonNullable<Datum['table']>;
      side
        .block(0, column, rows, 1)
        .set(
          CoreMatrix.over(
            kind === 'constant' ? inner.uninitialized(rows).fill(values[0]) : inner.copyOf(values),
          ),
        );
    }),
  );
  if (kinds[0] !== 'nodal')
    return {
      values: entriesOf(scope, side),
      sampling: 'cell',
      stride: kinds[0] ? components : 0,
      components,
    };
  const atVertices = CoreMatrix.uninitialized(scope, mesh.cells.length, components).gatherRows(
    side,
    scope.resident(mesh.cells),
  );
  return {
    values: entriesOf(scope, atVertices),
    sampling: 'vertices',
    stride: components * (space.dimension + 1),
    components,
  };
}

export const uniform = (scope: Scope, value = 1): Samples => ({
  values: scope.copyOf([value]),
  sampling: 'cell',
  stride: 0,
  components: 1,
});
