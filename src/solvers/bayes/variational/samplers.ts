// The Gibbs and Metropolis–Hastings samplers. A draw is x, then λ and τ.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { newTrial, readingsNorm } from '../../../numerics/optimize/model.js';
import { pointersOf } from '../../../numerics/sparse/input.js';
import { copy, distance, multiplyEntries, norm } from '../../../numerics/vector.js';
import type { Sampler, Stretch } from '../posterior/chain.js';
import { fingerprintOf } from '../posterior/saved.js';
import type { Evidence } from './evidence.js';
import { familyOf, imagesOf } from './family.js';
import type { Fit } from './fit.js';
import type { System } from './modes.js';
import type { Prior } from './prior.js';
import type { OpenModel } from './statement.js';

const USUAL_DRAWS = 20_000;
/** The multiplications of some milliseconds, and what a step at the least and a power cost in such. */
const [WORK_AT_ONCE, WORK_OF_A_STEP, POWER_WORK] = [2e7, 2000, 50];
/** The moves and the state of a walk, as in assembly/variational/walk.ts. */
const [PLAIN, FOLLOWING, RESCALING, MOVES, MISFIT, HEADER] = [0, 1, 2, 3, 4, 5];
const MOST_STARTS = 40;

const stepsFor = (work: number): number => Math.ceil(WORK_AT_ONCE / (work + WORK_OF_A_STEP));

/** A mean that has collapsed tells little of the readings, so they have an entry of their own. */
const signatureOf = ({ hierarchy, mean, precisions }: Fit, data: CoreArray): number[] => [
  mean.length,
  hierarchy.counts.readings,
  ...hierarchy.numbers,
  norm(mean),
  precisions.prior.mean,
  precisions.noise.mean,
  fingerprintOf(data),
];

/** Its state is z, λ and τ. */
export function gibbsSampler(scope: Scope, { modes }: Evidence, fit: Fit, window: [number, number]): Sampler {
  const { size, free, rest, basis, centre, values, coefficients } = modes;
  const [hierarchy, draw] = [fit.hierarchy.upload(scope), scope.uninitialized(size + 2)];
  const scratch = draw.part(0, size);
  return {
    name: 'variational-gibbs',
    signature: signatureOf(fit, modes.system.data),
    stateLength: size + 2,
    size,
    columns: size + 2,
    usualDraws: USUAL_DRAWS,
    stepsAtOnce: stepsFor(size * (size + 50)),
    start: (state) => void state.part(size, 2).set([fit.precisions.prior.mean, fit.precisions.noise.mean]),
    advance: ({ state, random, record, steps }) =>
      scope.kernels.gibbsSteps(
        state.pointer,
        random.state,
        record,
        steps,
        hierarchy.pointer,
        ...window,
        basis.pointer,
        centre.pointer,
        values.pointer,
        coefficients.pointer,
        rest,
        free,
        size,
        draw.pointer,
      ),
    estimateAt: (state) => modes.toUnknowns(scratch, state).copy(),
    residualAt(state) {
      multiplyEntries(scratch, values, state);
      const seen = distance(scratch, coefficients);
      return Math.sqrt(seen * seen + rest) / modes.system.dataNorm;
    },
  };
}

/** How a walk meets the readings. `proposal` is its x. */
interface Likelihood {
  data: CoreArray;
  dataNorm: number;
  /** The multiplications of one evaluation, roughly. */
  work: number;
  bounds?: OpenModel['bounds'];
  /** For a linear problem. */
  a?: CoreMatrix;
  walk(plan: number, proposal: CoreArray, stretch: Stretch, images?: CoreMatrix): number;
}

export const walkArguments = ({
  state,
  random,
  record,
  first,
  steps,
}: Stretch): [number, number, number, number, number] => [state.pointer, random.state, record, first, steps];

export function linearLikelihood(scope: Scope, { a, data, dataNorm }: System): Likelihood {
  const residual = scope.uninitialized(a.rows);
  return {
    data,
    dataNorm,
    work: a.rows * a.columns,
    a,
    walk: (plan, _, stretch, images) =>
      scope.kernels.linearMetropolis(
        plan,
        ...walkArguments(stretch),
        a.pointer,
        data.pointer,
        a.rows,
        residual.pointer,
        images?.pointer ?? 0,
      ),
  };
}

export function modelLikelihood(scope: Scope, { model, bounds, walk }: OpenModel): Likelihood {
  const { kernels } = scope;
  const trial = newTrial(scope, model);
  function walkWithCallbacks(
    plan: number,
    proposal: CoreArray,
    { state, random, record, first, steps }: Stretch,
  ): number {
    let accepted = 0;
    for (let step = 0; step < steps; step++) {
      const isWithin = kernels.proposeMove(plan, state.pointer, random.state, first + step);
      copy(trial.x, proposal);
      const misfit = isWithin ? model.evaluate(trial).misfit : Infinity;
      accepted += kernels.judgeMove(
        plan,
        state.pointer,
        random.state,
        record,
        first + step,
        (misfit * misfit) / 2,
      );
    }
    return accepted;
  }
  return {
    data: model.readings.parts[0],
    dataNorm: readingsNorm(model.readings),
    work: 50 * trial.fitted.length * model.unknowns,
    bounds,
    walk: walk ? (plan, _, stretch) => walk(plan, stretch) : walkWithCallbacks,
  };
}

export function metropolisSampler(
  scope: Scope,
  likelihood: Likelihood,
  prior: Prior,
  fit: Fit,
  /** A fixed step of the plain move, or the window within which the approximation follows the precisions. */
  { stepSize, window }: { stepSize?: number; window?: [number, number] },
): Sampler {
  const { size, exponent, factor } = prior;
  const { a, bounds } = likelihood;
  const [transform, proposal] = [prior.transformIn(scope), scope.uninitialized(2 * size + 3)];
  const following = window && familyOf(scope, fit, prior, window);
  const firstMove = following && !bounds ? FOLLOWING : PLAIN;
  const lastMove = fit.hierarchy.ratio && fit.hierarchy.precision ? FOLLOWING : RESCALING;
  const images = following && a && exponent < 2 ? imagesOf(scope, following.root, a, transform) : undefined;
  const sweepWork = images
    ? size * (3 * images.columns + (exponent === 1 ? 0 : POWER_WORK * transform.rows))
    : 0;
  const plan = scope.integersOf([
    size,
    fit.mean.pointer,
    (following ?? fit).root.pointer,
    scope.copyOf(prior.centre).pointer,
    bounds?.lower.pointer ?? 0,
    bounds?.upper.pointer ?? 0,
    transform.rows,
    ...pointersOf(transform),
    scope.copyOf([exponent, factor]).pointer,
    fit.hierarchy.upload(scope).pointer,
    Number(stepSize === undefined),
    firstMove,
    following ? lastMove - firstMove + 1 : 1,
    following?.family.pointer ?? 0,
    proposal.pointer,
    scope.workspace(16 * (size + transform.rows)),
  ]).pointer;
  const advance = (stretch: Stretch): number =>
    likelihood.walk(plan, proposal.part(size, size), stretch, images);
  return {
    name: 'variational-metropolis',
    signature: [...signatureOf(fit, likelihood.data), exponent, stepSize ?? 0],
    stateLength: HEADER + 2 * size + 2,
    size,
    columns: size + 2,
    usualDraws: USUAL_DRAWS,
    stepsAtOnce: stepsFor(likelihood.work + size * (size + 50) + POWER_WORK * transform.rows + sweepWork),
    // The mean is smoother than any draw, which would hold a chain there. So it starts from the first possible draw, ever nearer to the mean.
    start(state, random) {
      state.part(MISFIT, 1).fill(Infinity);
      state.part(HEADER + 2 * size, 2).set([fit.precisions.prior.mean, fit.precisions.noise.mean]);
      for (let attempt = 0, step = 1; attempt <= MOST_STARTS; attempt++, step *= 0.8) {
        state.part(0, MOVES).fill(attempt < MOST_STARTS ? step : 0);
        if (advance({ state, random, record: 0, first: 0, steps: 1 }) > 0)
          return void state.part(0, MOVES).fill(stepSize ?? 1);
      }
      throw invalidInput(
        "the posterior has no finite density near the approximation; give options.priorPrecision a rate, or use the method 'mean-field'",
      );
    },
    advance,
    estimateAt: (state) => state.part(HEADER + size, size).copy(),
    residualAt: (state) => Math.sqrt(2 * state.view()[MISFIT]) / likelihood.dataNorm,
  };
}
