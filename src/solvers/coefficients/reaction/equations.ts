// A body's equations, in modes where they are linear and otherwise at the nodes. They own their data in ordinary arrays.
import { type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Matrix } from '../../../common/shapes.js';
import { pow } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { downloaded, entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { type Analysis, analyse } from '../../../numerics/sparse/analysis.js';
import { pointersOf } from '../../../numerics/sparse/input.js';
import { SupernodalStructure } from '../../../numerics/sparse/supernodal.js';
import { combine, largestMagnitude, multiplyEntries } from '../../../numerics/vector.js';
import { assemble, type Assembly, factoring } from './assembly.js';
import type { Body } from './body.js';
import { Clock } from './history.js';
import { modesOf, mostModes, shiftsBetween } from './modes.js';
import type { Pausing } from './pauses.js';

/** With more transient sources than this, modes save nothing. */
const MOST_PROFILES = 8;
/** The modes serve rates up to this over duration^α, however long the steps. */
const FASTEST_RATE = 300;
const MEND = 'raise maxMemory, or use a coarser mesh';

export interface NodalParts {
  mass: Float64Array;
  free: Float64Array;
  analysis: Analysis;
  /** Where the unknowns are, if a callback needs that. */
  points?: Matrix;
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
}

export interface Demands {
  duration: number;
  /** Of the finest march. */
  steps: number;
  maxMemory: number;
  /** Whether the probes must see the rate. */
  isInverse: boolean;
  hasFields: boolean;
}

function requireSignal(scope: Scope, body: Body, { readouts, free, loads }: Assembly): void {
  const { name, count, points } = body.probes;
  const seen = scope.uninitialized(free.length);
  for (let probe = 0; probe < count; probe++) {
    multiplyEntries(seen, readouts.part(probe * free.length, free.length), free);
    if (largestMagnitude(seen) > 1e-9 * largestMagnitude(readouts.part(probe * free.length, free.length))) continue;
    const own = probe < (points?.rows ?? 0) ? `points[${probe}]` : `averages[${probe - (points?.rows ?? 0)}]`;
    throw invalidInput(
      `${name}.${own} lies on a wall whose value is given, so it cannot see the rate; move it inside, or refine the mesh`,
    );
  }
  if (largestMagnitude(loads) === 0 && !body.polynomial[0] && !body.ofPlaceAndTime && !body.ofValue)
    throw invalidInput('u is 0 at all times, whatever the rate; give initial or a source');
}

export function* equationsOf(body: Body, demands: Demands): Pausing<Equations> {
  const { space, order, separable, probes } = body;
  const { duration, steps, maxMemory } = demands;
  const [slowest, clock] = [pow(duration, -order), new Clock(order, duration / steps, steps)];
  const shifts = shiftsBetween(slowest / 2, Math.max(2 * clock.leading, FASTEST_RATE * slowest));
  const isNodal =
    body.polynomial.length > 0 || !!(body.ofPlaceAndTime ?? body.ofValue) || separable.length > MOST_PROFILES;
  const rows = isNodal ? 2 * clock.depth + 30 : 6 * mostModes(space.size, 2 + separable.length, shifts);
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
      };
    }
    const { values, modes } = yield* modesOf(scope, assembly, shifts, maxMemory);
    const [modalLoads, modalReadouts] = [loads, readouts].map((own) => {
      const listed = CoreMatrix.over(own, own.length / space.size, space.size);
      return entriesOf(scope, product(scope, listed, modes, 'plain', 'transpose')).copy();
    });
    return {
      ...shared,
      size: values.length,
      stiffness: values.copy(),
      loads: modalLoads,
      readouts: modalReadouts,
      modes: demands.hasFields ? downloaded(scope, modes) : undefined,
    };
  });
}

/** The values of the Cholesky factor of K + shift·M, for equations at the nodes. */
export function factorOf({ body, nodal, size, stiffness }: Equations, shift: number): Float64Array | undefined {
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
