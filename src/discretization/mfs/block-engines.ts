// Rings and dense systems. They differ only in how their blocks are assembled: a dense system has one angle.
import { type Scope, withScopeSteps } from '../../../bindings/scope.js';
import type { Pausing } from '../../common/driver.js';
import { ALONE, exchange, merge, type Team } from '../../common/team.js';
import { sumOf } from '../../numerics/lists.js';
import { componentsOf, isComplexBasis } from '../green/basis.js';
import { fillMatrix } from '../green/matrix.js';
import { Probes, valueProbe } from '../green/probes.js';
import { type Term, termOf, widthOf } from '../green/terms.js';
import { applyBlocks, type BlockSource, type KeptBlocks, solveBlocks } from '../rings/block-system.js';
import { largestGap, type ModeSet, RingArray } from '../rings/ring-array.js';
import { oddColumns, RingBlocks } from '../rings/ring-blocks.js';
import type { Stack } from '../rings/stack.js';
import { type Boundary, Rows } from './boundary.js';
import { type Fit, type Layout, relativeMisfits, type System } from './layout.js';
import { sampleRings } from './sampling.js';

type Sources = Pick<Layout, 'engine' | 'groups' | 'angles' | 'rotation' | 'isContinuous'>;

/** The checks lie half a step behind the nodes. */
const CHECK_SHIFT = -0.5;
/** Below this many entries in all the blocks, the messages of a team cost more than they save. */
const SHARED_ENTRIES = 200_000;

export function blockSource(layout: Sources, modes: Int32Array, probes: Probes, shift = 0): BlockSource {
  const { engine, groups, angles, rotation, isContinuous } = layout;
  if (engine === 'rings')
    return new RingBlocks(
      groups,
      isContinuous ? 'continuous' : { angles, shift: rotation - shift },
      modes,
      probes.isComplex,
    );
  return {
    count: 1,
    columns: groups.reduce((total, group) => total + widthOf(group), 0),
    isComplex: probes.isComplex || groups.some(({ basis }) => isComplexBasis(basis)),
    fill: (stack, rows) => fillMatrix(stack.at(0), groups, rows),
  };
}

/** Which rows or columns change sign with the azimuth. Lone points have none. */
export const oddOf = ({ engine }: Pick<Layout, 'engine'>, flags: ArrayLike<number>): ArrayLike<number> =>
  engine === 'rings' ? flags : new Float64Array(flags.length);

/** The sources' strengths, from the Fourier coefficients of their densities. */
export function termsOf(scope: Scope, layout: Sources, set: ModeSet, solutions: Stack): Term[] {
  const { groups, rotation, isContinuous = false } = layout;
  const angles = isContinuous ? 2 * set.modes[set.modes.length - 1] + 1 : layout.angles;
  const { re, im } = RingArray.fromStack(
    scope,
    solutions,
    set,
    oddOf(layout, oddColumns(groups)),
    angles,
    1 / angles,
  ).toAngles(rotation);
  let next = 0;
  return groups.map((group) => {
    const [first, length] = [next, group.seeds.length * angles];
    next += widthOf(group) * angles;
    const strengths = Array.from({ length: componentsOf(group.basis) }, (_, component) =>
      re.part(first + component * length, length).copy(),
    );
    return termOf(group, set.isComplex ? [...strengths, im.part(first, length).copy()] : strengths, {
      angles,
      rotation,
      isContinuous,
    });
  });
}

/** The largest ratio, over the blocks, between the trial's errors in the medium and on the boundary. */
function gainOf({ kernels }: Scope, inside: Stack, onBoundary: Stack): number {
  const largest = (stack: Stack, index: number): number => {
    const { pointer, stride, rows, columns } = stack.at(index);
    const last = pointer + 8 * (columns - 1);
    return kernels.largestGap(last, last + 4 * stride, 0, 0, rows, stride);
  };
  const floor = Array.from({ length: inside.count }, (_, index) => largest(onBoundary, index));
  // Modes that the rings hardly carry have errors far below the rounding of the others.
  const least = Math.max(floor[0] / 10, Number.MIN_VALUE);
  return floor.reduce(
    (most, error, index) => Math.max(most, largest(inside, index) / Math.max(error, least)),
    0,
  );
}

export function blockSystem(layout: Layout, batch: number, keeps: boolean): System {
  const { angles, witnesses } = layout;
  const kept: KeptBlocks | undefined = keeps ? { factors: [], checks: [] } : undefined;
  const shift = angles > 1 ? CHECK_SHIFT : 0;
  let gain: number | undefined = witnesses ? undefined : 0;
  function* solve(scope: Scope, boundary: Boundary, offered: Team): Pausing<Fit> {
    const rows = new Rows(boundary, layout.nodes);
    const data = sampleRings(scope, rows, angles);
    const size = rows.discounts.reduce(
      (most, discount, row) => Math.max(most, discount * largestGap(data.ring(row))),
      0,
    );
    const set = {
      modes: data.toModes().modesAbove(keeps ? -1 : layout.negligible * size),
      isComplex: boundary.isComplex,
    };
    const hasTrial = gain === undefined;
    const sides = data.toStack(set, oddOf(layout, rows.probes.odd), Number(hasTrial));
    const source = blockSource(layout, set.modes, rows.probes);
    const isShared = source.count > 1 && source.count * source.columns * rows.probes.count >= SHARED_ENTRIES;
    const team = isShared ? offered : ALONE;
    const { solutions, rank } = yield* solveBlocks(scope, source, rows.probes, sides, {
      ...layout,
      batch,
      hasTrial,
      kept,
      team,
    });
    yield* merge(team, solutions.entries);

    const between = layout.checks ? new Rows(boundary, layout.checks) : rows;
    const readings = applyBlocks(
      scope,
      blockSource(layout, set.modes, between.probes, shift),
      between.probes,
      solutions,
      kept?.checks,
      isShared ? team : undefined,
    );
    yield* merge(team, readings.entries);
    const ranks = yield* exchange(team, rank);
    const found = RingArray.fromStack(
      scope,
      readings,
      set,
      oddOf(layout, between.probes.odd),
      angles,
    ).toAngles(shift);
    const wanted = layout.checks ? sampleRings(scope, between, angles, shift) : data.interpolate(shift);
    const gaps = between.scales.map((_, row) => largestGap(found.ring(row), wanted.ring(row)));
    const wantedSize = between.discounts.reduce(
      (most, discount, row) => Math.max(most, discount * largestGap(wanted.ring(row))),
      size,
    );
    if (witnesses && hasTrial) {
      const probes = new Probes(witnesses.map((witness) => valueProbe(witness)));
      gain = gainOf(
        scope,
        applyBlocks(scope, blockSource(layout, set.modes, probes), probes, solutions),
        readings,
      );
    }
    return {
      terms: termsOf(scope, layout, set, solutions),
      ...relativeMisfits(gaps, rows.perStation, wantedSize),
      blocks: set.modes.length,
      rank: sumOf(ranks),
      gain: gain ?? 0,
    };
  }
  return (boundary, team) => withScopeSteps((scope) => solve(scope, boundary, team));
}
