// Moves a polygon until it explains the readings, and starts again with fewer vertices if some are spare.
import { type Scope, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import type { Matrix } from '../../../common/shapes.js';
import type { HistoryEntry, Interruption, StopReason } from '../../../common/solver.js';
import { LIKELIEST } from '../../../discretization/bem/appraisal.js';
import { resolutionFor } from '../../../discretization/bem/discretizer.js';
import type { MovingMesh } from '../../../discretization/bem/moving-mesh.js';
import { memoryLimit, MOST_NODES } from '../../../discretization/bem/refinement.js';
import { pointMatrix } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { hypot } from '../../../numerics/elementary.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { LinearizedFit } from '../../../numerics/regularize/linearized-fit.js';
import { penaltyPrior } from '../../../numerics/regularize/prior.js';
import type { CorrodedShape } from './body.js';
import type { Chain } from './chain.js';
import { POLYGON_METHODS } from './polygon-methods.js';
import { PolygonModel } from './polygon-model.js';
import { reportPolygon } from './polygon-report.js';
import type { PolygonResult } from './types.js';
import { CROSSING, simplified } from './vertices.js';

interface PolygonPlan {
  body: CorrodedShape;
  data: Float64Array;
  method: keyof typeof POLYGON_METHODS;
  mostSteps: number;
  nodes: number | undefined;
  seed: number;
  isLossOnly: boolean;
  isMerging: boolean;
  isReversed: boolean;
}

type PolygonSteps<Outcome> = Steps<Matrix, HistoryEntry, Outcome>;

interface Run {
  result: Unfinished<PolygonResult>;
  vertices: Point[];
  /** Relative to the readings: the misfit at which it would have stopped. */
  level: number;
  interruption?: Interruption;
}

/** It stops at the first of these multiples of the noise, or at the second once a step gains less than `SLIGHT`. */
const [NOISES, NEAR_NOISES, SLIGHT] = [1.1, 1.5, 0.01];
/** After a step that gains less than this, it asks whether only noise is left. */
const SLOW = 0.1;
/** Gradient steps leave a misfit that looks like noise long before it is, so they doubt a level only from this multiple on. */
const FAR_NOISES = 3;
/** Until a finer mesh has told, the discretisation is taken to be off by this share of the readings. */
const GUESSED_ERROR = 2e-4;

/** The noise that the misfit holds, once all that the vertices can still explain is taken away. */
function impliedNoise(model: PolygonModel, trial: Trial): number {
  return withScope((scope) => {
    const readings = { count: model.readings.count, noise: undefined };
    const jacobian = model.differentiate(trial, model.jacobianAt(trial).clone(scope));
    const linear = new LinearizedFit(
      scope,
      jacobian,
      trial,
      readings,
      penaltyPrior(scope, undefined, trial.x),
    );
    return linear.solve(LIKELIEST, scope.uninitialized(model.unknowns)).noise;
  });
}

/** One run from a start. Where it would stop, a finer mesh corrects the model, and it goes on if there is more to gain. */
function* settle(scope: Scope, plan: PolygonPlan, chain: Chain): PolygonSteps<Run | undefined> {
  const { body, data, seed } = plan;
  const resolution = resolutionFor(body.layout, plan.nodes, (at) => chain.meshAt(at, 'weak').elements.length);
  const meshAt = (level: number): MovingMesh =>
    chain.meshAt({ ...resolution, level: level * resolution.level }, 'weak');
  const warnings: Warning[] = [];
  const readings = body.survey.weigh(scope, data, warnings);
  const model = new PolygonModel(
    scope,
    body.open(scope, meshAt(1)),
    body.survey,
    readings,
    chain,
    plan.isLossOnly,
  );
  const first = model.start();
  if (first.misfit === Infinity) return undefined;
  const { start, isGradient } = POLYGON_METHODS[plan.method];
  const iteration = start({ body, model, first, seed });
  const { method } = iteration;
  const { noise } = readings;
  const root = Math.sqrt(model.readings.count);
  const estimate = (): Matrix => {
    const vertices = chain.verticesAt(method.current.x.copy());
    return pointMatrix(plan.isReversed ? vertices.reverse() : vertices);
  };

  let [error, steps] = [(GUESSED_ERROR * model.size) / root, 0];
  let interruption: Interruption | undefined;
  const level = (): number => root * hypot(noise ?? 0, error);
  const isExplained = (gain: number): boolean => {
    const { misfit } = method.current;
    if (misfit <= (gain < SLIGHT ? NEAR_NOISES : NOISES) * level()) return true;
    const isDoubted = gain < SLOW && (!isGradient || misfit > FAR_NOISES * level());
    return (
      (noise === undefined || isDoubted) && misfit <= NOISES * root * impliedNoise(model, method.current)
    );
  };
  function* descend(): PolygonSteps<StopReason> {
    for (let gain = 1; !isExplained(gain);) {
      if (interruption || steps >= plan.mostSteps) return interruption ?? 'max-iterations';
      const before = method.current.misfit;
      if (!iteration.advance()) return isExplained(0) ? 'discrepancy' : 'stalled';
      // Brakhage's misfit rises now and then on its way down.
      gain = Math.abs(1 - method.current.misfit / before);
      steps++;
      interruption = yield { entry: { residual: method.current.misfit / model.size }, estimate };
    }
    return 'discrepancy';
  }

  const correctBy = (mesh: MovingMesh): void => {
    const finer = body.readingsAt(mesh, method.current.x.copy(), model.wall.mesh);
    if (finer) error = model.correct(method.current, finer);
  };
  yield* descend();
  correctBy(meshAt(2));
  let stopReason = yield* descend();
  const isCoarse = noise && error > noise && plan.nodes === undefined && stopReason === 'discrepancy';
  if (isCoarse && 4 * model.wall.mesh.nodes <= MOST_NODES) {
    const finest = meshAt(4);
    if (body.bytesFor(finest, model.wall.mesh) > body.maxMemory) warnings.push(memoryLimit(finest.nodes));
    else correctBy(finest);
    stopReason = yield* descend();
  }

  const trial = method.current;
  const isOutOfReach =
    noise !== undefined &&
    trial.misfit > NEAR_NOISES * level() &&
    (stopReason === 'discrepancy' || stopReason === 'stalled');
  if (isOutOfReach) {
    const message = `the misfit stops at ${rounded(trial.misfit / level())} times the noise given and the discretisation's error, and going on would only distort the shape; raise noise or leave it out, or give more vertices`;
    warnings.push({ code: 'DISCREPANCY_OUT_OF_REACH', message });
    stopReason = 'stalled';
  }
  const isBelieved = noise !== undefined && !isOutOfReach;
  model.readings = { ...model.readings, noise: isBelieved ? level() / root : undefined };
  const report = reportPolygon(body, model, { trial, stopReason, error, noise }, plan.isReversed);
  const result = {
    ...report,
    regularization: {
      value: steps,
      rule: isBelieved ? ('discrepancy' as const) : ('marginal-likelihood' as const),
    },
    warnings: [...warnings, ...report.warnings],
  };
  return {
    result,
    vertices: chain.verticesAt(trial.x.copy()),
    level: (NOISES * level()) / model.size,
    interruption,
  };
}

export function* fitPolygon(plan: PolygonPlan, start: Chain): PolygonSteps<Unfinished<PolygonResult>> {
  const runFrom = (chain: Chain): PolygonSteps<Run | undefined> =>
    withScopeSteps((scope) => settle(scope, plan, chain));
  let best = yield* runFrom(start);
  if (!best) throw invalidInput(CROSSING);
  const { result: first } = best;
  while (plan.isMerging && !best.interruption) {
    const simpler = simplified(start, best.vertices);
    const next: Run | undefined = simpler && (yield* runFrom(simpler));
    if (!next || next.result.residual > Math.max(next.level, NOISES * first.residual)) break;
    if (next.result.stopReason !== 'discrepancy' && first.stopReason === 'discrepancy') break;
    next.result.regularization.value += best.result.regularization.value;
    best = next;
  }
  // Fewer vertices are a choice among the shapes that fit, so the error bars still reach the others.
  const { deepest, lostArea } = best.result;
  deepest.std = Math.max(deepest.std, hypot(first.deepest.std, first.deepest.loss - deepest.loss));
  lostArea.std = Math.max(lostArea.std, hypot(first.lostArea.std, first.lostArea.value - lostArea.value));
  return best.result;
}
