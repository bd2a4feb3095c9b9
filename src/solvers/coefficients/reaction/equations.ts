// A body's equations, in modes where they are linear and otherwise at the nodes. They own their data in ordinary arrays.
import { type CoreArray, type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Matrix } from '../../../common/shapes.js';
import { pow } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { byPattern, downloaded, entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { type Analysis, analyse } from '../../../numerics/sparse/analysis.js';
import { pointersOf } from '../../../numerics/sparse/input.js';
import { sparseTimes } from '../../../numerics/sparse/products.js';
import { SupernodalStructure } from '../../../numerics/sparse/supernodal.js';
import { combine, largestMagnitude, multiplyEntries } from '../../../numerics/vector.js';
import { assemble, type Assembly, factoring } from './assembly.js';
import type { Body } from './body.js';
import { Clock } from './history.js';
import { type Modes, modesOf, mostModes, shiftsBetween } from './modes.js';
import type { Pausing } from './pauses.js';

/** With more transient sources than this, modes save nothing. */
const MOST_PROFILES = 8;
/** The modes serve rates up to this over duration^α, however long the steps. */
const FASTEST_RATE = 300;
const MEND = 'raise maxMemory, or use a coarser mesh';

interface NodalParts {
  mass: Float64Array;
  free: Float64Array;
  analysis: Analysis;
  /** Where the unknowns are, if a callback needs that. */
  points?: Matrix;
}

/** Modes in which the probes' response to any load can be found. */
export interface SensedModes {
  values: Float64Array;
  /** A row for each mode: what each probe reads of it. */
  readouts: Float64Array;
  /** A mode's amplitude in u is its start, plus its row of these times the unknowns. */
  projectors: Float64Array;
  starts: number[];
}

/** The fields are those of `Assembly`, and of the core's plan (assembly/fractional/plan.ts). */
export interface Equations extends Pick<Assembly, 'bases' | 'firstReadings'> {
  body: Body;
  size: number;
  stiffness: Float64Array;
  loads: Float64Array;
  readouts: Float64Array;
  /** At the nodes, in either form. */
  initial: Float64Array;
  /** A row for each, if fields are wanted. */
  modes?: Matrix;
  nodal?: NodalParts;
  /** If responses are wanted. */
  sensed?: SensedModes;
}

export interface Demands {
  duration: number;
  /** Of the finest march. */
  steps: number;
  maxMemory: number;
  /** Whether the probes must see the rate. */
  isInverse: boolean;
  hasFields: boolean;
  hasResponses?: boolean;
}

function requireSignal(scope: Scope, body: Body, { readouts, free, loads }: Assembly): void {
  const { name, count, points } = body.probes;
  const seen = scope.uninitialized(free.length);
  for (let probe = 0; probe < count; probe++) {
    multiplyEntries(seen, readouts.part(probe * free.length, free.length), free);
    if (largestMagnitude(seen) > 1e-9 * largestMagnitude(readouts.part(probe * free.length, free.length)))
      continue;
    const own = probe < (points?.rows ?? 0) ? `points[${probe}]` : `averages[${probe - (points?.rows ?? 0)}]`;
    throw invalidInput(
      `${name}.${own} lies on a wall whose value is given, so it cannot see the rate; move it inside, or refine the mesh`,
    );
  }
  if (largestMagnitude(loads) === 0 && !body.polynomial[0] && !body.ofPlaceAndTime && !body.ofValue)
    throw invalidInput('u is 0 at all times, whatever the rate; give initial or a source');
}

/** Rows at the nodes, as rows in the modes. */
const projected = (scope: Scope, rows: CoreArray, modes: CoreMatrix): CoreMatrix =>
  product(
    scope,
    CoreMatrix.over(rows, rows.length / modes.columns, modes.columns),
    modes,
    'plain',
    'transpose',
  );

function sensedOf(
  scope: Scope,
  { loads, readouts }: Assembly,
  { values, modes }: Modes,
  projectors: Float64Array,
): SensedModes {
  return {
    values: values.copy(),
    readouts: byPattern(scope, projected(scope, readouts, modes)).data,
    projectors,
    starts: [...entriesOf(scope, projected(scope, loads.part(0, modes.columns), modes)).view()],
  };
}

function* sensedAtNodes(
  scope: Scope,
  assembly: Assembly,
  shifts: number[],
  maxMemory: number,
): Pausing<SensedModes> {
  const own = yield* modesOf(scope, { ...assembly, loads: assembly.readouts }, shifts, maxMemory);
  const images = sparseTimes(scope, assembly.mass, own.modes.clone(scope, 'transpose'));
  return sensedOf(scope, assembly, own, byPattern(scope, images).data);
}

export function* equationsOf(body: Body, demands: Demands): Pausing<Equations> {
  const { space, order, separable, probes } = body;
  const { duration, steps, maxMemory } = demands;
  const [slowest, clock] = [pow(duration, -order), new Clock(order, duration / steps, steps)];
  const shifts = shiftsBetween(slowest / 2, Math.max(2 * clock.leading, FASTEST_RATE * slowest));
  const isNodal =
    body.polynomial.length > 0 || !!(body.ofPlaceAndTime ?? body.ofValue) || separable.length > MOST_PROFILES;
  // At the nodes, modes serve only for the responses, and grow from the probes instead of the loads.
  const seeds = isNodal ? (demands.hasResponses ? probes.count : 0) : 2 + separable.length;
  const rows = 6 * mostModes(space.size, seeds, shifts) + (isNodal ? 2 * clock.depth + 30 : 0);
  const bytes = 2 * space.bytes + 8 * space.size * (rows + 3 * (probes.count + separable.length));
  requireMemory(`a mesh of ${space.size} unknowns with ${probes.count} probes`, bytes, maxMemory, MEND);

  return yield* withScopeSteps(function* (scope): Pausing<Equations> {
    const assembly = assemble(scope, body, maxMemory);
    if (demands.isInverse) requireSignal(scope, body, assembly);
    const { stiffness, mass, free, loads, readouts, bases, firstReadings } = assembly;
    const shared = { body, bases, firstReadings, initial: assembly.initial.copy() };
    if (isNodal) {
      const analysis = analyse(mass, maxMemory, MEND);
      requireMemory(`a mesh of ${space.size} unknowns`, bytes + 16 * analysis.valueCount, maxMemory, MEND);
      const points = body.ofPlaceAndTime && space.points();
      return {
        ...shared,
        size: space.size,
        stiffness: stiffness.values.copy(),
        loads: loads.copy(),
        readouts: readouts.copy(),
        nodal: { mass: mass.values.copy(), free: free.copy(), analysis, points },
        sensed: seeds > 0 ? yield* sensedAtNodes(scope, assembly, shifts, maxMemory) : undefined,
      };
    }
    const { values, modes } = yield* modesOf(scope, assembly, shifts, maxMemory);
    const [modalLoads, modalReadouts] = [loads, readouts].map((own) => projected(scope, own, modes));
    const identity = entriesOf(scope, CoreMatrix.identity(scope, modes.rows, modes.rows)).copy();
    return {
      ...shared,
      size: values.length,
      stiffness: values.copy(),
      loads: entriesOf(scope, modalLoads).copy(),
      readouts: entriesOf(scope, modalReadouts).copy(),
      sensed: sensedOf(scope, assembly, { values, modes }, identity),
      modes: demands.hasFields ? downloaded(scope, modes) : undefined,
    };
  });
}

/** The values of the Cholesky factor of K + shift·M, for equations at the nodes. */
export function factorOf(
  { body, nodal, size, stiffness }: Equations,
  shift: number,
): Float64Array | undefined {
  if (!nodal) return undefined;
  return withScope((scope) => {
    const { rowStarts, columnIndices } = body.space.pattern;
    const matrix = {
      rows: size,
      columns: size,
      rowStarts: scope.integersOf(rowStarts),
      columnIndices: scope.integersOf(columnIndices),
      values: scope.copyOf(stiffness),
    };
    combine(matrix.values, 1, matrix.values, shift, scope.copyOf(nodal.mass));
    scope.kernels.holdUnknowns(...pointersOf(matrix), size, scope.copyOf(nodal.free).pointer);
    const values = scope.uninitialized(nodal.analysis.valueCount);
    factoring(() => new SupernodalStructure(scope, nodal.analysis).factor(matrix, values));
    return values.copy();
  });
}
