// The four iterations that move a polygon.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { type CoreOperator, denseOperator } from '../../../numerics/operator.js';
import { uploadBounds } from '../../../numerics/optimize/bounds.js';
import { GaussNewton } from '../../../numerics/optimize/gauss-newton-step.js';
import {
  GradientIteration,
  landweberSchedule,
  nuSchedule,
  type Schedule,
} from '../../../numerics/optimize/gradient-step.js';
import { LevenbergMarquardt } from '../../../numerics/optimize/marquardt-step.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import { penaltyPrior } from '../../../numerics/regularize/prior.js';
import type { CorrodedShape } from './body.js';
import { dualGram } from './dual-norm.js';
import type { PolygonModel } from './polygon-model.js';

interface Iteration {
  method: { current: Trial };
  /** Returns false if it has nowhere to go. */
  advance(): boolean;
}

interface Setting {
  body: CorrodedShape;
  model: PolygonModel;
  first: Trial;
  seed: number;
}

/** No coordinate moves by more than this share of the body's size in a step. */
const LONGEST_STEP = 0.1;
/** Gauss–Newton's weight falls by this factor a step. */
const FALL = 3;

function marquardt({ body, model, first }: Setting): Iteration {
  const { scope } = model;
  const policy = {
    tolerance: 1e-7,
    isUniform: true,
    damping: 1,
    factors: [3, 4] as const,
    longestStep: LONGEST_STEP * body.frame.size,
  };
  const method = new LevenbergMarquardt(scope, model, first, uploadBounds(scope, first.x.copy()), policy);
  return { method, advance: () => typeof withScope((inner) => method.step(inner)) !== 'string' };
}

function gaussNewton({ body, model, first }: Setting): Iteration {
  const { scope } = model;
  const method = new GaussNewton(scope, model, first, penaltyPrior(scope, undefined, scope.clone(first.x)), {
    wish: { regularization: 1, isTruncated: false },
    schedule: (_, used, top) => (used.at(-1) ?? FALL * top) / FALL,
    tolerance: 1e-6,
    longestStep: LONGEST_STEP * body.frame.size,
  });
  // A step that gains nothing at this weight may at the next.
  return {
    method,
    advance: () =>
      withScope((inner) => method.step(inner).filter.regularization.value > 1e-20 * method.used[0]),
  };
}

/** The adjoint is that of the dual norm. */
const gradientMethod =
  (schedule: Schedule, margin: number) =>
  ({ body: { survey, layout, frame }, model, first, seed }: Setting): Iteration => {
    const gram = dualGram(model.scope, survey, frame.size);
    const linearize = (scope: Scope, at: Trial): CoreOperator => {
      const jacobian = model.differentiate(
        at,
        CoreMatrix.uninitialized(scope, at.residual.length, model.unknowns),
      );
      const plain = denseOperator(scope, entriesOf(scope, jacobian), jacobian.rows, jacobian.columns);
      const adjoint: CoreOperator['adjoint'] = (y, out) =>
        withScope((inner) =>
          plain.adjoint(
            entriesOf(inner, product(inner, CoreMatrix.over(y, layout.patterns, survey.count), gram)),
            out,
          ),
        );
      return { rows: plain.rows, columns: plain.columns, apply: plain.apply, adjoint };
    };
    const { readings, unknowns } = model;
    const method = new GradientIteration(
      model.scope,
      { readings, unknowns, evaluate: (trial) => model.evaluate(trial), linearize },
      first,
      { schedule, margin, seed },
    );
    return { method, advance: () => method.step() };
  };

export const POLYGON_METHODS = {
  'levenberg-marquardt': { start: marquardt, mostSteps: 30, isGradient: false },
  'gauss-newton': { start: gaussNewton, mostSteps: 30, isGradient: false },
  landweber: { start: gradientMethod(landweberSchedule, 1), mostSteps: 1000, isGradient: true },
  brakhage: { start: gradientMethod(nuSchedule(1), 1 / 0.9), mostSteps: 500, isGradient: true },
};
