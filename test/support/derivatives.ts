import { CoreMatrix } from '../../src/numerics/linalg/core/matrix.js';
import { dot, range, relativeDistance } from './numbers.js';

/**
 * How far −2·Jᵀr is from central differences of the squared misfit. Projected residuals change their basis with the
 * unknowns, so this is what their Jacobian must get right.
 */
export function gradientError(scope, model, trial, step = 1e-6) {
  const [rows, x] = [trial.residual.length, trial.x.copy()];
  const entries = scope.zeros(rows * x.length);
  model.differentiate(model.evaluate(trial), CoreMatrix.over(entries, rows, x.length));
  const [jacobian, residual] = [entries.copy(), trial.residual.copy()];
  const analytic = x.map(
    (_, column) =>
      -2 *
      dot(
        residual,
        range(rows).map((row) => jacobian[row * x.length + column]),
      ),
  );
  const squareAt = (column, shift) => {
    trial.x.set(x.with(column, x[column] + shift));
    return model.evaluate(trial).misfit ** 2;
  };
  return relativeDistance(
    analytic,
    x.map((_, column) => (squareAt(column, step) - squareAt(column, -step)) / (2 * step)),
  );
}
