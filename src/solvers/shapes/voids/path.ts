// The path of weights for a set of voids, and the rules that choose a stage of it.
import { withScopeSteps } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import { invalidInput } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Interruption } from '../../../common/solver.js';
import {
  Descent,
  type DescentEntry,
  type Stage,
  STAGE_STEPS,
} from '../../../discretization/voids/descent.js';
import {
  LEAST_DAMPING,
  PAPER_DAMPING,
  type Penalties,
  VoidModel,
} from '../../../discretization/voids/model.js';
import { Spread } from '../../../discretization/voids/spread.js';
import type { Star } from '../../../discretization/voids/star.js';
import { exp, log, pow } from '../../../numerics/elementary.js';
import { clamp, sumOf } from '../../../numerics/lists.js';
import type { WeighedExperiment } from './experiment.js';
import type { VoidSettings } from './settings.js';

export type VoidSteps<Outcome> = Steps<Star[], DescentEntry, Outcome & { interruption?: Interruption }>;

export interface Path {
  /** One for each weight, descending. */
  spreads: Spread[];
  chosen: Spread;
  /** The probability of each. */
  odds: number[];
  /** Whether the misfit came down to the noise. */
  isExplained: boolean;
}

/** A misfit within this factor of the noise, or of the last misfit, has reached it. */
const REACHED = 1.05;
const PAPER_STAGES = 9;
/** No stage's prior is the truth, so the error bars take this root of the odds between them. */
const TEMPERING = 4;
const UNPENALISED_STEPS = 1000;

export function requireRoom(
  { probes, feet, groups }: WeighedExperiment,
  stars: readonly Star[],
  maxMemory: number,
): void {
  const sum = (start: number, count: (star: Star) => number): number =>
    stars.reduce((total, star) => total + count(star), start);
  const [rows, columns, unknowns] = [
    sum(probes.count, ({ form }) => form.points),
    sum(feet.length, ({ form }) => form.sources),
    sum(1, ({ form }) => form.terms + 3),
  ];
  const patterns = groups.reduce((count, { data }) => count + data.rows, 0);
  requireMemory(
    `fitting ${stars.length} voids to ${patterns} patterns of ${probes.count} readings`,
    8 * (rows + columns) * ((2 + groups.length) * columns + 9 * patterns * unknowns + 2000 * groups.length),
    maxMemory,
    'raise options.maxMemory, or use fewer patterns or sensors',
  );
}

/** From heavy to light; a weight that is given is the last. */
function penaltiesOf(
  { size, stages: fourierStages, probes, lengthUnit }: WeighedExperiment,
  { method, penalty, regularization }: VoidSettings,
  count: number,
): Penalties[] {
  const isPaper = method === 'radii';
  const damping = isPaper ? PAPER_DAMPING : LEAST_DAMPING;
  const at = (weights: readonly number[]): Penalties =>
    penalty === 'strengths'
      ? { shapes: weights.map(() => 0), strengths: Math.max(weights[0], damping) }
      : { shapes: weights, strengths: damping };
  const all = (weight: number): number[] => new Array<number>(count).fill(weight);
  if (penalty === 'none') return [at(all(0))];
  const [first, ratio, stages] = !isPaper
    ? [size * size, Math.sqrt(10), fourierStages]
    : [
        penalty === 'strengths' ? probes.count / 100 : size * size * lengthUnit * lengthUnit,
        10,
        PAPER_STAGES,
      ];
  if (typeof regularization === 'string')
    return Array.from({ length: stages }, (_, stage) => at(all(first / pow(ratio, stage))));
  const last = typeof regularization === 'number' ? all(regularization) : regularization;
  if (last.length !== count)
    throw invalidInput(
      `options.regularization has ${last.length} weights; expected ${count}, one for each void`,
    );
  const most = Math.max(...last);
  const before = clamp(Math.round(log(first / most) / log(ratio)), 0, 2 * stages);
  if (most === 0)
    return [...Array.from({ length: stages }, (_, stage) => at(all(first / pow(ratio, stage)))), at(last)];
  return Array.from({ length: before + 1 }, (_, stage) =>
    at(last.map((weight) => weight * pow(ratio, before - stage))),
  );
}

export const gcvOf = ({ stage: { misfit }, freedom }: Spread, readings: number): number =>
  readings > freedom + 1 ? (misfit * misfit) / ((readings - freedom) * (readings - freedom)) : Infinity;

export const penaltyOf = ({ stage, roughness }: Spread, { penalty }: VoidSettings): number =>
  penalty === 'strengths' ? stage.strength : Math.sqrt(roughness);

const lowest = (scores: number[]): number => scores.indexOf(Math.min(...scores));

/** The stage at which (log misfit, log penalty) bends most towards its origin. */
function cornerOf(spreads: Spread[], settings: VoidSettings): number {
  const points = spreads.map((spread) => [log(spread.stage.misfit), log(penaltyOf(spread, settings))]);
  const bends = points.map(([x, y], index) => {
    if (index === 0 || index === points.length - 1) return 0;
    const [[ax, ay], [bx, by]] = [points[index - 1], points[index + 1]].map(([u, v]) => [u - x, v - y]);
    const sides = Math.sqrt(
      (ax * ax + ay * ay) * (bx * bx + by * by) * ((ax - bx) * (ax - bx) + (ay - by) * (ay - by)),
    );
    return (ay * bx - ax * by) / (sides + 1e-3) || 0;
  });
  return Math.min(...bends) < 0 ? lowest(bends) : points.length - 1;
}

function choose(stages: Stage[], experiment: WeighedExperiment, settings: VoidSettings): Path {
  const { freedom, isNoiseGiven, independentErrors, leastError, size } = experiment;
  const least = Math.min(...stages.map(({ misfit }) => misfit));
  // No noise is believed that is far below what the best stage leaves.
  const isBelieved = isNoiseGiven && least < 1.3 * experiment.noise * Math.sqrt(freedom);
  const noise = isBelieved
    ? experiment.noise
    : Math.max(Math.max(least, leastError * size) / Math.sqrt(independentErrors), 1e-12 * size);
  const spreads = stages.map((stage) => new Spread(stage, noise));
  const scores = spreads.map((spread) => spread.score());
  const level = REACHED * experiment.noise * Math.sqrt(freedom);
  const { regularization: rule } = settings;
  const index =
    rule === 'discrepancy' || rule === 'plateau'
      ? stages.findIndex(({ misfit }) => misfit <= (least <= level ? level : REACHED * least))
      : rule === 'gcv'
        ? lowest(spreads.map((spread) => gcvOf(spread, freedom)))
        : rule === 'l-curve'
          ? cornerOf(spreads, settings)
          : rule === 'marginal-likelihood'
            ? lowest(scores)
            : stages.length - 1;
  const odds = scores.map((score) => exp((Math.min(...scores) - score) / (2 * TEMPERING)));
  const total = sumOf(odds);
  return {
    spreads,
    chosen: spreads[index],
    odds: odds.map((own) => own / total),
    isExplained: least <= level,
  };
}

/** There is no path if the stars do not fit in the body. */
export function followPath(
  experiment: WeighedExperiment,
  settings: VoidSettings,
  stars: readonly Star[],
  outerScale: number,
): VoidSteps<{ path?: Path }> {
  requireRoom(experiment, stars, settings.maxMemory);
  const schedule = penaltiesOf(experiment, settings, stars.length);
  return withScopeSteps(function* (scope): VoidSteps<{ path?: Path }> {
    const model = new VoidModel(scope, experiment, stars, schedule[0].strengths);
    const start = model.start(outerScale, { shapes: true, sourceScales: true });
    if (start[0].misfit === Infinity) return {};
    const descent = new Descent(scope, model, start);
    const stages: Stage[] = [];
    for (const penalties of schedule) {
      const { stage, interruption } = yield* settings.penalty === 'none'
        ? descent.run(penalties, UNPENALISED_STEPS)
        : descent.run(penalties, STAGE_STEPS, experiment.noise * Math.sqrt(experiment.freedom));
      stages.push(stage);
      if (interruption) return { path: choose(stages, experiment, settings), interruption };
    }
    return { path: choose(stages, experiment, settings) };
  });
}
