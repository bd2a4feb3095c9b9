// From a fit to the result: the patches with their standard errors, and what the readings leave undetermined.
import type { Scope } from '../../../../bindings/scope.js';
import { rounded, type Warning } from '../../../common/errors.js';
import { misfitDoubts, unsettled } from '../../../discretization/bem/appraisal.js';
import { fieldsOfPatterns } from '../../../discretization/fem/poisson.js';
import { firstFew } from '../../../numerics/lists.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import { backgroundPatchOf, estimateOf, type FitPlan, type PatchFit, priorWeightOf } from './fit.js';
import type { PatchModel } from './model.js';
import { endsOf, neighboursOf, type Partition } from './partition.js';
import type { RobinPatch, RobinPatchesResult } from './types.js';
import type { Uncertainty } from './uncertainty.js';
import type { PatchUnknowns } from './unknowns.js';

/** A coefficient near 0 is well determined if its error is below this share of the mean. */
const SMALL_SHARE = 1 / 3;
/** An error this many times the size of its quantity is rounding: the readings say nothing of it. */
const BOUNDLESS = 1e7;

const listed = (indices: readonly number[]): string =>
  `patch${indices.length > 1 ? 'es' : ''} ${firstFew(indices)}`;

/** The standard errors of quantities that are built from the patches' values and ends. */
class Errors {
  constructor(
    private readonly free: PatchUnknowns,
    private readonly uncertainty: Uncertainty,
  ) {}

  /** From its derivatives in some values and ends, as pairs of an index and a slope. */
  of(size: number, inValues: readonly number[][], inEnds: readonly number[][] = []): number {
    const { wall, given } = this.free;
    const [values, positions] = [given.values.map(() => 0), given.positions.map(() => 0)];
    for (const [patch, slope] of inValues) values[patch] += slope;
    for (const [end, slope] of inEnds) {
      const breakpoint = wall.isClosed ? end % positions.length : end - 1;
      if (breakpoint in positions) positions[breakpoint] += slope;
    }
    const deviation = this.uncertainty.deviationOf(this.free.parametersOf({ values, positions }));
    return deviation > BOUNDLESS * size ? Infinity : deviation;
  }
}

function patchesOf(
  free: PatchUnknowns,
  partition: Partition,
  errors: Errors,
): { background: number; patches: RobinPatch[] } {
  const [{ wall }, { values }] = [free, partition];
  const [ends, sound] = [endsOf(wall, partition.positions), backgroundPatchOf(free, partition)];
  const [background, largest] = [free.background ?? values[sound], Math.max(...values) || Infinity];
  const patches = values.map((value, patch): RobinPatch => {
    const [from, to, height] = [ends[patch], ends[patch + 1], value - background];
    const inValues = [[patch, to - from], ...(free.background === undefined ? [[sound, from - to]] : [])];
    const inEnds = (first: number, second: number): number[][] => [
      [patch, first],
      [patch + 1, second],
    ];
    const position = wall.wrapped((from + to) / 2);
    return {
      from,
      to,
      excess: {
        value: height * (to - from),
        std: errors.of(largest * wall.length, inValues, inEnds(-height, height)),
      },
      centroid: {
        position,
        std: errors.of(wall.length, [], inEnds(0.5, 0.5)),
        point: wall.pointAt(position),
      },
    };
  });
  return { background, patches };
}

function doubtsOf(free: PatchUnknowns, result: Unfinished<RobinPatchesResult>): Warning[] {
  const { coefficient, std, patches, breakpoints, mean } = result;
  const moving = free.freePositions.flatMap((breakpoint) =>
    neighboursOf(free.wall, breakpoint, patches.length).map((patch) => ({
      patch,
      error: breakpoints.std[breakpoint],
    })),
  );
  const [all, lengths] = [[...patches.keys()], patches.map(({ from, to }) => to - from)];
  const vague = all.filter(
    (patch) =>
      std[patch] > Math.max(coefficient[patch], SMALL_SHARE * mean.value) ||
      moving.some((end) => end.patch === patch && end.error > lengths[patch]),
  );
  const squeezed = all.filter(
    (patch) => lengths[patch] <= free.shortest * (1 + 1e-6) && moving.some((end) => end.patch === patch),
  );
  const bound = free.freeValues.filter((patch) => [free.lower, free.upper].includes(coefficient[patch]));
  const cure =
    moving.length > 0
      ? 'its excess and centroid may still be sound. Pin a height or an end'
      : 'merge patches';
  const doubts: [number[], string, string][] = [
    [
      vague,
      'UNDETERMINED',
      `a standard error exceeds the coefficient or the length; ${cure}, or add sensors nearer to the hidden wall or another pattern`,
    ],
    [
      squeezed,
      'AT_BOUND',
      `the length fell to shortest, ${rounded(free.shortest)}; fewer breakpoints may do`,
    ],
    [bound, 'AT_BOUND', 'the coefficient rests on lower or upper, and its standard error ignores that bound'],
  ];
  return doubts.flatMap(([indices, code, text]) =>
    indices.length > 0 ? [{ code, message: `on ${listed(indices)} ${text}` }] : [],
  );
}

export function reportOf(
  scope: Scope,
  model: PatchModel,
  plan: FitPlan,
  { trial, stopReason }: PatchFit,
  uncertainty: Uncertainty,
): Unfinished<RobinPatchesResult> {
  const { free, body, readings } = model;
  const { wall, space } = body;
  const { coefficient, breakpoints } = estimateOf(free, trial);
  const partition = { values: [...coefficient], positions: [...breakpoints] };
  const [errors, largest] = [new Errors(free, uncertainty), Math.max(...coefficient) || Infinity];
  const { background, patches } = patchesOf(free, partition, errors);
  const shares = patches.map(({ from, to }) => (to - from) / wall.length);
  const inEnds = partition.values.flatMap((value, patch) => [
    [patch, -value / wall.length],
    [patch + 1, value / wall.length],
  ]);

  const size = coefficient.length + breakpoints.length;
  const [own, covariance] = [uncertainty.covariance(), new Float64Array(size * size)];
  const places = [
    ...free.freeValues,
    ...free.freePositions.map((breakpoint) => coefficient.length + breakpoint),
  ];
  own.forEach(
    (entry, at) => (covariance[places[Math.floor(at / free.count)] * size + places[at % free.count]] = entry),
  );
  const [misfit, weight] = [model.misfitOf(trial), priorWeightOf(free, plan)];
  model.visit(trial);
  const result: Unfinished<RobinPatchesResult> = {
    coefficient,
    std: coefficient.map((_, patch) => errors.of(largest, [[patch, 1]])),
    breakpoints: {
      positions: breakpoints,
      std: breakpoints.map((_, index) => errors.of(wall.length, [], [[index + Number(!wall.isClosed), 1]])),
      shifts: Float64Array.from(
        free.partitionOf(trial.x.copy()).positions,
        (now, index) => now - free.given.positions[index],
      ),
      points: {
        rows: breakpoints.length,
        columns: 2,
        data: Float64Array.from(
          partition.positions.flatMap((position) => wall.pointAt(wall.wrapped(position))),
        ),
      },
    },
    patches,
    covariance: { rows: size, columns: size, data: covariance },
    background,
    mean: {
      value: shares.reduce((sum, share, patch) => sum + share * coefficient[patch], 0),
      std: errors.of(largest, [...shares.entries()], inEnds),
    },
    length: wall.length,
    regularization: {
      value: weight,
      rule: plan.regularization !== undefined ? 'given' : weight > 0 ? 'prior' : 'none',
    },
    noise: model.noiseAt(trial),
    residual: misfit / model.size,
    fitted: { value: trial.fitted.copy() },
    fields: fieldsOfPatterns(scope, space, model.forward.potential(scope), body.patterns),
    discretization: { order: space.order, cells: space.cells, nodes: space.size },
    stopReason,
    warnings: [...model.warnings, ...unsettled(stopReason)],
  };
  if (stopReason === 'stalled')
    result.warnings.push({
      code: 'NOT_CONVERGED',
      message: 'no step lowers the misfit; try another start, or fewer unknowns',
    });
  const mend = 'check the breakpoints, the conductivity and the conditions on the other walls';
  if (stopReason !== 'stopped')
    result.warnings.push(...misfitDoubts(misfit, model.size, readings, mend), ...doubtsOf(free, result));
  return result;
}
