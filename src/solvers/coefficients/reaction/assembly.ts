// The matrices, loads and probes of a body, at its nodes.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput, WellposedError } from '../../../common/errors.js';
import { addLoad, addMass, addStiffness } from '../../../discretization/fem/forms.js';
import { type Datum, samplesOf, uniform, valuesInCells } from '../../../discretization/fem/functions.js';
import { interpolationOf, locateWithin } from '../../../discretization/fem/locate.js';
import { OpenSpace, type Space } from '../../../discretization/fem/space.js';
import { HeldSystem } from '../../../discretization/fem/system.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { addAdjoint, sparseApplied } from '../../../numerics/sparse/products.js';
import { combine, copy, dot, multiplyEntries, scale, sum } from '../../../numerics/vector.js';
import type { Body } from './body.js';

export interface Assembly {
  stiffness: CoreSparse;
  mass: CoreSparse;
  free: CoreArray;
  /** u⁰, with the walls' values where they are held. */
  initial: CoreArray;
  /** Rows: M·u⁰, the steady load less K·u⁰, and the profiles of the transient loads. */
  loads: CoreArray;
  /** A row for each probe. */
  readouts: CoreArray;
  /** What each probe reads of u⁰, and of the initial state as it was given. */
  bases: number[];
  firstReadings: number[];
}

/** Rewords the failure to factor K + shift·M. */
export function factoring<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof WellposedError && ['SINGULAR', 'NOT_POSITIVE_DEFINITE'].includes(cause.code)))
      throw cause;
    throw new WellposedError(
      'SINGULAR',
      'diffusivity is not positive definite, or so large that the rest of the equation is lost in rounding; check it, and the units of length and time',
      { cause },
    );
  }
}

function loadOf(out: CoreArray, open: OpenSpace, datum: Datum): CoreArray {
  return withScope((scope) => addLoad(out, open, samplesOf(scope, open.space, [datum])));
}

/** A callback is asked once for each unknown, and not once for each cell that shares it. */
function calledAtUnknowns(space: Space, callback: Datum): Float64Array {
  const [{ rows, columns, data }, values] = [space.points(), new Float64Array(space.size)];
  const place = { cell: 0, shares: [], point: new Array<number>(columns).fill(0) };
  for (let row = 0; row < rows; row++) {
    for (let axis = 0; axis < columns; axis++) place.point[axis] = data[row * columns + axis];
    values[row] = callback.at(place);
  }
  return values;
}

/** The interpolant, or the projection of what has a value in each cell. */
function initialState(
  scope: Scope,
  open: OpenSpace,
  mass: CoreSparse,
  datum: Datum,
  maxMemory: number,
): CoreArray {
  const { space } = open;
  const state = scope.zeros(space.size);
  if (!datum.table) return state.set(calledAtUnknowns(space, datum));
  if (datum.table.kind === 'constant') return state.fill(datum.table.values[0]);
  withScope((inner) => {
    const column = CoreMatrix.over(state);
    if (datum.table?.kind === 'cellwise') {
      loadOf(state, open, datum);
      new HeldSystem(inner, mass, maxMemory).factor(mass).solveInPlace(column);
    } else {
      const shares = space.element.weights.flat().map((weight) => weight / space.order);
      column.scatterRows(CoreMatrix.over(inner.copyOf(valuesInCells(space, [datum], shares))), open.unknowns);
    }
  });
  return state;
}

/** Writes the probes' rows. Returns, for those at points, how far the initial state's interpolant is above it. */
function writeReadouts(readouts: CoreArray, open: OpenSpace, body: Body, interpolant: CoreArray): number[] {
  const { space, initial, probes } = body;
  const { name, points, averages, count } = probes;
  const rowOf = (probe: number): CoreArray => readouts.part(probe * space.size, space.size);
  averages.forEach((weight, index) => {
    const row = loadOf(rowOf(count - averages.length + index), open, weight);
    if (!(sum(row) > 0))
      throw invalidInput(`${name}.averages[${index}] is 0 on the whole mesh; expected a weight`);
    scale(row, 1 / sum(row), row);
  });
  if (!points) return [];
  return withScope((scope) => {
    const located = locateWithin(scope, space, `${name}.points`, points);
    const [rows, choice] = [interpolationOf(scope, space, located), scope.zeros(points.rows)];
    const [cells, shares, { dimension }] = [located.cellOf.copy(), located.shares.copy(), space];
    return Array.from(cells, (cell, probe) => {
      choice.fill(0).view()[probe] = 1;
      addAdjoint(scope, rowOf(probe), rows, choice);
      if (initial.table) return 0;
      const point = [...points.data.subarray(probe * dimension, (probe + 1) * dimension)];
      const exact = initial.at({ cell, shares: shares.subarray(probe * (dimension + 1)), point });
      return dot(rowOf(probe), interpolant) - exact;
    });
  });
}

export function assemble(scope: Scope, body: Body, maxMemory: number): Assembly {
  const { space, drive, separable, probes } = body;
  const { size } = space;
  const open = new OpenSpace(scope, space);
  const [stiffness, mass] = [
    drive.addRobin(open.zeros(scope), open),
    addMass(open.zeros(scope), open, uniform(scope)),
  ];
  withScope((inner) => addStiffness(stiffness, open, samplesOf(inner, space, body.diffusivity)));
  const { free, held, loads: steady } = drive.loadsIn(scope, open);

  const initial = initialState(scope, open, mass, body.initial, maxMemory);
  const readouts = scope.zeros(probes.count * size);
  const gaps = writeReadouts(readouts, open, body, initial);
  // A wall whose value differs from the initial state imposes it at once.
  multiplyEntries(initial, initial, free);
  combine(initial, 1, initial, 1, scope.over(held.pointer, size));
  const bases = Array.from({ length: probes.count }, (_, probe) =>
    dot(readouts.part(probe * size, size), initial),
  );

  const loads = scope.zeros((2 + separable.length) * size);
  copy(loads.part(0, size), sparseApplied(scope, mass, initial));
  combine(
    loads.part(size, size),
    1,
    scope.over(steady.pointer, size),
    -1,
    sparseApplied(scope, stiffness, initial),
  );
  separable.forEach(({ profile }, index) => loadOf(loads.part((2 + index) * size, size), open, profile));
  const firstReadings = bases.map((base, probe) => base - (gaps[probe] ?? 0));
  return { stiffness, mass, free, initial, loads, readouts, bases, firstReadings };
}
