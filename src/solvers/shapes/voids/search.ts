// Finds what the user left open: where each void starts, its type, and how many there are.
import { withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { Step } from '../../../common/driver.js';
import { invalidInput } from '../../../common/errors.js';
import type { Interruption } from '../../../common/solver.js';
import { distanceBetween } from '../../../discretization/geometry/points.js';
import { Descent, type DescentEntry, type Stage } from '../../../discretization/voids/descent.js';
import { nearScale } from '../../../discretization/voids/experiment.js';
import { CLEARANCE, LEAST_DAMPING, VoidModel } from '../../../discretization/voids/model.js';
import { bestDiscs, type Disc, roomsAt } from '../../../discretization/voids/scan.js';
import { fourierForm, type Star, type StarForm } from '../../../discretization/voids/star.js';
import { log } from '../../../numerics/elementary.js';
import type { WeighedExperiment } from './experiment.js';
import { followPath, type Path, requireRoom, type VoidSteps } from './path.js';
import type { Guess, VoidSettings } from './settings.js';

export interface Search {
  /** Missing if there is no void. */
  path?: Path;
  stage: Stage;
  counts: { count: number; residual: number }[];
  /** Whether a further void was still wanted at `maxVoids`. */
  isCapped: boolean;
}

export type Found = Pick<Search, 'path' | 'isCapped'>;

export type Fitting<Outcome> = Generator<Step<Star[], DescentEntry>, Outcome, Interruption | undefined>;

const CIRCLE = fourierForm(0, 28, 18);
const [CIRCLE_SCALE, FIRST_SCALE, FIRST_RADIUS] = [0.45, 0.7, 0.2];
const DRAWN_BACK = 0.97;
/** Circles need no more accuracy than tells one start from another. */
const CIRCLE_STEPS = 12;
/** The gain in −2·log likelihood that a further void must bring. Noise alone offers a few at the best of many places. */
const WORTH_A_VOID = 22;
/** The model's own error is taken to be this share of what the voids change. */
const MODEL_ERROR = 5e-4;

const circleOf = ({ type, center, radius }: Disc, isCenterFixed = false): Star => ({
  type,
  form: CIRCLE,
  coefficients: [radius],
  center,
  isCenterFixed,
  sourceScale: CIRCLE_SCALE,
});

export class VoidSearch {
  /** Ends every later fit at once. */
  protected interruption?: Interruption;

  /** `circles` is weighed for the search, and `shapes` for the method. */
  constructor(
    public circles: WeighedExperiment,
    public shapes: WeighedExperiment,
    readonly settings: VoidSettings,
    private readonly formFor: (count: number) => StarForm,
  ) {}

  *run(guesses: Guess[] | undefined): VoidSteps<Search> {
    const empty = (yield* this.fitCircles([], nearScale(this.circles))) as Stage;
    const counts = [{ count: 0, residual: empty.misfit / this.circles.size }];
    const found = guesses ? yield* this.complete(empty, guesses, counts) : yield* this.count(empty, counts);
    return { ...found, stage: found.path?.chosen.stage ?? empty, counts, interruption: this.interruption };
  }

  /** The voids with a centre come first, so that the others are sought in what they leave. */
  private *complete(empty: Stage, guesses: Guess[], counts: Search['counts']): VoidSteps<Found> {
    if (guesses.length === 0) return { isCapped: false };
    const order = [...guesses.keys()].sort(
      (first, second) => Number(!guesses[first].center) - Number(!guesses[second].center),
    );
    const isSpecified = guesses.every(({ type, center }) => type && center);
    let stage = empty;
    for (const index of order) {
      const { type, center, radius, isCenterFixed } = guesses[index];
      const start = center && { center, radius: radius ?? this.startingRadius(stage, guesses, index) };
      const discs = start
        ? this.circles.types.map((own): Disc => ({ type: own, ...start }))
        : this.scan(stage).map((disc) => ({ ...disc, radius: Math.min(radius ?? Infinity, disc.radius) }));
      const stars = discs
        .filter((disc) => disc.type === (type ?? disc.type))
        .map((disc) => circleOf(disc, isCenterFixed));
      const next = isSpecified
        ? { ...stage, stars: [...stage.stars, ...stars] }
        : yield* this.bestWith(stage, stars);
      if (!next)
        throw invalidInput(
          `voids[${index}] has no room beside the boundary, the sensors and the other voids; move it, or give fewer`,
        );
      stage = next;
    }
    const stars = guesses.map((_, index) => stage.stars[order.indexOf(index)]);
    const path = yield* this.follow({ ...stage, stars }, isSpecified ? 1 : DRAWN_BACK);
    if (!path)
      throw invalidInput(
        'the starting circles in voids touch one another, the boundary or a sensor; move them, or give smaller radii',
      );
    counts.push({ count: stars.length, residual: path.chosen.stage.misfit / this.shapes.size });
    return { path, isCapped: false };
  }

  /** Adds a void while it pays both among circles and among free shapes. */
  protected *count(empty: Stage, counts: Search['counts']): VoidSteps<Found> {
    let [stage, path] = [empty, undefined as Path | undefined];
    const floor = Math.max(MODEL_ERROR * empty.misfit, 1e-5 * this.circles.size);
    while (!this.interruption && this.gain(this.circles, stage.misfit, 0, floor) > WORTH_A_VOID) {
      if (path && this.gain(this.shapes, path.spreads.at(-1)?.stage.misfit ?? 0, 0, floor) < WORTH_A_VOID)
        break;
      const next = yield* this.withAnother(stage);
      if (!next || this.gain(this.circles, stage.misfit, next.misfit, floor) < WORTH_A_VOID) break;
      if (next.stars.length > this.settings.maxVoids) return { path, isCapped: true };
      const longer = yield* this.follow(next);
      if (!longer) break;
      counts.push({ count: next.stars.length, residual: longer.chosen.stage.misfit / this.shapes.size });
      if (path && this.scoreOf(longer, floor) > this.scoreOf(path, floor) - WORTH_A_VOID / 2) break;
      [stage, path] = [next, longer];
    }
    return { path, isCapped: false };
  }

  /** In −2·log likelihood, from one misfit to another. The noise is never taken to be below what is left, or the floor. */
  private gain({ noise, freedom }: WeighedExperiment, before: number, after: number, floor: number): number {
    const variance = Math.max(noise * noise, (after * after) / freedom, (floor * floor) / 2);
    return (before * before - after * after) / variance;
  }

  /** Akaike's criterion. One that charged more for freedom would prefer two circles to an ellipse. */
  private scoreOf({ spreads }: Path, floor: number): number {
    const { freedom } = this.shapes;
    const scores = spreads.map(
      ({ stage: { misfit }, freedom: taken }) => freedom * log(misfit * misfit + floor * floor) + 2 * taken,
    );
    return Math.min(...scores);
  }

  /** Circles that were fitted may lean on a limit, which finer walls would pass; `share` draws them back. */
  protected *follow({ stars, outerScale }: Stage, share = DRAWN_BACK): Fitting<Path | undefined> {
    const { shapes, circles, settings } = this;
    const form = this.formFor(stars.length);
    const first = shapes === circles ? Math.min(outerScale, shapes.outerScales[1]) : shapes.outerScales[1];
    const starts = stars.map((star) => ({
      ...star,
      form,
      coefficients: form.circle(Math.max(share * star.coefficients[0], 1.001 * CLEARANCE)),
      sourceScale: FIRST_SCALE,
    }));
    return (yield* this.unlessInterrupted(followPath(shapes, settings, starts, first))).path;
  }

  /** The best fit of circles with one more. */
  protected withAnother(stage: Stage): Fitting<Stage | undefined> {
    return this.bestWith(
      stage,
      this.scan(stage).map((disc) => circleOf(disc)),
    );
  }

  private *bestWith({ stars, outerScale }: Stage, candidates: Star[]): Fitting<Stage | undefined> {
    let best: Stage | undefined;
    for (const candidate of candidates) {
      const stage = yield* this.fitCircles([...stars, candidate], outerScale);
      if (stage && !(best && best.misfit <= stage.misfit)) best = stage;
    }
    return best;
  }

  /** Nothing if the circles do not fit in the body. */
  protected *fitCircles(stars: Star[], outerScale: number): Fitting<Stage | undefined> {
    const { circles } = this;
    requireRoom(circles, stars, this.settings.maxMemory);
    const { stage } = yield* this.unlessInterrupted(
      withScopeSteps(function* (scope): VoidSteps<{ stage?: Stage }> {
        const model = new VoidModel(scope, circles, stars, LEAST_DAMPING);
        const start = model.start(outerScale, { shapes: true, sourceScales: false });
        return start[0].misfit === Infinity
          ? {}
          : yield* new Descent(scope, model, start).run(model.penalties, CIRCLE_STEPS);
      }),
    );
    return stage;
  }

  /** After an interruption, steps get it again at their first pause, and the driver hears of them no more. */
  private *unlessInterrupted<Outcome>(steps: VoidSteps<Outcome>): VoidSteps<Outcome> {
    try {
      let next = steps.next();
      while (!next.done) next = steps.next((this.interruption ??= yield next.value));
      return next.value;
    } finally {
      steps.return(undefined as never);
    }
  }

  private withModel<Result>(
    { stars, outerScale }: Stage,
    work: (model: VoidModel, trial: ReturnType<VoidModel['start']>[0]) => Result,
  ): Result {
    return withScope((scope) => {
      const model = new VoidModel(scope, this.circles, stars, LEAST_DAMPING);
      return work(model, model.start(outerScale, { shapes: false, sourceScales: false })[0]);
    });
  }

  private scan(stage: Stage): Disc[] {
    return this.withModel(stage, bestDiscs).filter(({ type }) => this.circles.types.includes(type));
  }

  private startingRadius(stage: Stage, guesses: Guess[], index: number): number {
    const point = guesses[index].center ?? [0, 0];
    const [room] = this.withModel(stage, (model) => roomsAt(model, [point]));
    if (room <= 0)
      throw invalidInput(
        `voids[${index}].center lies outside the domain, or in another void; expected a point of the material`,
      );
    const apart = guesses.flatMap(({ center }, other) =>
      center && other !== index ? distanceBetween(center, point) : [],
    );
    return Math.min(FIRST_RADIUS, 0.7 * room, ...apart.map((distance) => 0.4 * distance));
  }
}
