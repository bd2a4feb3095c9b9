// The derivatives of the patch solver's misfit against central differences, and the dot test of its metric.
import { withScope } from '../../dist/default/bindings/scope.js';
import { CoreMatrix } from '../../dist/default/src/numerics/linalg/core/matrix.js';
import { PatchBody } from '../../dist/default/src/solvers/coefficients/patches/body.js';
import { levelsOf, readExperiment } from '../../dist/default/src/solvers/coefficients/patches/levels.js';
import { PatchModel } from '../../dist/default/src/solvers/coefficients/patches/model.js';
import { spansOf } from '../../dist/default/src/solvers/coefficients/patches/partition.js';
import { PatchSurvey } from '../../dist/default/src/solvers/coefficients/patches/survey.js';
import { PatchUnknowns } from '../../dist/default/src/solvers/coefficients/patches/unknowns.js';
import { dot, norm, randomVector, range, relativeDistance } from './numbers.js';

const STEP = 1e-5;

/** At the problem's start. `jacobian` holds for least squares only: the other metric's residual is known up to a rotation. */
export function patchDerivativeErrors(problem, options = {}) {
  const experiment = readExperiment(problem, 'value', problem.value, options, 2 ** 31);
  const body = new PatchBody(levelsOf(experiment, options)[0](), experiment);
  const free = new PatchUnknowns(body.wall, problem);
  const survey = new PatchSurvey(body, problem.value, free.count);
  const choice = { isKohnVogelius: options.misfit === 'kohn-vogelius', massWeight: options.massWeight };
  return withScope((scope) => {
    const model = new PatchModel(scope, body, free, survey, choice);
    const x = free.coordinatesOf(free.given.values);
    model.prior = { centre: x.map(() => 0.5), pull: x.map(() => 1e-3) };
    const moved = x.map((own, index) =>
      [STEP, -STEP].map((step) => model.trialAt(scope, x.with(index, own + step))),
    );
    const trial = model.trialAt(scope, x);
    const [residual, rows] = [trial.residual.copy(), trial.residual.length];
    const entries = scope.zeros(rows * x.length);
    model.differentiate(trial, CoreMatrix.over(entries, rows, x.length));
    const all = entries.copy();
    const columns = x.map((_, index) => range(rows).map((row) => all[row * x.length + index]));
    const differences = moved.map(([up, down]) => {
      const above = up.residual.copy();
      return down.residual.copy().map((own, row) => (own - above[row]) / (2 * STEP));
    });

    const { metric } = model;
    const [gap, probe] = [randomVector(trial.fitted.length, 1), randomVector(metric.length, 2)];
    const image = scope.zeros(metric.length);
    metric.measure(spansOf(body.wall, free.given), scope.copyOf(gap), image);
    const back = metric.adjoint(scope, CoreMatrix.over(scope.copyOf(probe), 1, probe.length));
    return {
      gradient: relativeDistance(
        columns.map((column) => -2 * dot(column, residual)),
        moved.map(([up, down]) => (up.misfit ** 2 - down.misfit ** 2) / (2 * STEP)),
      ),
      jacobian: Math.max(...columns.map((column, index) => relativeDistance(column, differences[index]))),
      adjoint:
        Math.abs(dot(image.copy(), probe) - dot(scope.over(back.pointer, gap.length).copy(), gap)) /
        (norm(image.copy()) * norm(probe)),
    };
  });
}
