// Lin and Fang's programme. With a bound x̄, the readings are linear in y = (x̄ − x)·v, and x = x̄ − y/v.
import { invalidInput } from '../../../common/errors.js';
import { profileMetric } from '../../../discretization/bem/profile.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { meetInequalities } from '../../../numerics/regularize/inequalities.js';
import { LinearizedFit } from '../../../numerics/regularize/linearized-fit.js';
import { metricPrior } from '../../../numerics/regularize/prior.js';
import { rangeOf } from '../../../numerics/vector.js';
import type { RobinFit, RobinSteps } from './fit.js';
import type { RobinRule } from './types.js';

/** The penalty is on the slope of y; this much of its size makes it a norm. */
const SMOOTHING = { size: 1e-4, slope: 1 };

export function* quadraticProgramme(fit: RobinFit, wanted: number | RobinRule): RobinSteps {
  const { scope, model, reduced } = fit;
  const [count, [lower, upper]] = [model.unknowns, reduced.bounds];
  const top = fit.trialAt(fit.bounds.upper);
  const { factors, response, drive } = model.wall;
  const base = entriesOf(scope, drive).copy();
  const [least, most] = rangeOf(entriesOf(scope, drive));
  if (least * most <= 0)
    throw invalidInput(
      "the potential less the ambient value changes sign on the hidden wall, which 'quadratic-program' cannot take; use 'gauss-newton'",
    );
  const sign = Math.sign(most);

  // At x̄ the responses are those at 1 times (I + QW)⁻¹. The unknown is sign·y.
  const rebased = (matrix: CoreMatrix): CoreMatrix => {
    const columns = matrix.clone(scope, 'transpose');
    factors.solveInPlace(columns, 'transpose');
    return columns.clone(scope, 'transpose');
  };
  const onWall = rebased(response);
  const jacobian = CoreMatrix.zeros(scope, top.residual.length, count);
  for (const block of model.blocks)
    jacobian.block(0, 0, block.response.rows, count).set(rebased(block.response)).scale(sign);
  const prior = metricPrior(profileMetric(scope, reduced.fine.hidden, SMOOTHING), scope.zeros(count));
  const linear = (): LinearizedFit =>
    new LinearizedFit(scope, jacobian, { x: prior.center, residual: top.residual }, model.readings, prior);
  const y = scope.uninitialized(count);
  let [problem, rule] = [linear(), wanted];
  let filter = problem.solve({ regularization: rule, isTruncated: false }, y);
  if (filter.warnings.some(({ code }) => code === 'DISCREPANCY_OUT_OF_REACH')) {
    fit.disbelieveNoise();
    [problem, rule] = [linear(), 'marginal-likelihood'];
    filter = problem.solve({ regularization: rule, isTruncated: false }, y);
  }
  const { value } = filter.regularization;

  // y ≥ 0, and y ≤ (x̄ − lower)·v with v = v̄ + W·y.
  const driveAt = (): Float64Array => {
    const own = scope.copyOf(base.map(Math.abs));
    addProduct(CoreMatrix.over(own), 1, onWall, CoreMatrix.over(y));
    return own.copy();
  };
  const room = upper - Math.max(lower, 0);
  const planes = CoreMatrix.identity(scope, 2 * count, count);
  planes.block(count, 0, count, count).set(onWall).scale(room).addToDiagonal(-1);
  const [free, freeDrive, root] = [y.copy(), driveAt(), problem.root(value)];
  const shortfall = new Float64Array(2 * count).map((_, row) =>
    row < count ? -free[row] : free[row - count] - room * freeDrive[row - count],
  );
  meetInequalities(y, root, product(scope, planes, root), shortfall);

  const [confined, confinedDrive] = [y.copy(), driveAt()];
  const x = scope.copyOf(confined.map((part, index) => upper - part / confinedDrive[index]));
  fit.clip(x);
  const trial = fit.trialAt(x);
  yield fit.stepOf(trial.misfit, value, () => x);
  return {
    trial,
    stopReason: 'direct',
    regularization: { value, rule: typeof rule === 'number' ? 'given' : rule },
    ends: 'free',
  };
}
