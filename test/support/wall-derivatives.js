// The Jacobians of the boundary-element models against central differences. They are internal, so this reaches into the build.
import { withScope } from '../../dist/default/bindings/scope.js';
import { newTrial } from '../../dist/default/src/numerics/optimize/model.js';
import { RobinBody } from '../../dist/default/src/solvers/coefficients/robin/body.js';
import { RobinFit } from '../../dist/default/src/solvers/coefficients/robin/fit.js';
import { ReducedBody } from '../../dist/default/src/solvers/coefficients/robin/reduced-body.js';
import { CorrodedShape } from '../../dist/default/src/solvers/shapes/corrosion/body.js';
import { WallModel } from '../../dist/default/src/solvers/shapes/corrosion/model.js';
import { readStart } from '../../dist/default/src/solvers/shapes/corrosion/vertices.js';
import { WallScan } from '../../dist/default/src/solvers/shapes/corrosion/wall-scan.js';
import { CoreMatrix } from '../../dist/default/src/numerics/linalg/core/matrix.js';
import { randomVector, range, relativeDistance } from './numbers.js';

const RULES = { fields: ['readings', 'baseline'] };
const dataOf = ({ survey }, problem) => survey.read((name) => [name, problem[name].readings]);

/** At `centre` plus random moves of up to `reach`. */
function jacobianError(scope, model, centre, reach, step) {
  const trial = newTrial(scope, model);
  const x = randomVector(model.unknowns, 5).map((draw) => centre + reach * draw);
  const residualAt = (place) => {
    trial.x.set(place);
    if (model.evaluate(trial).misfit === Infinity) throw new Error('the walls cross');
    return trial.residual.copy();
  };
  const columns = range(x.length).map((unknown) => {
    const [behind, ahead] = [-step, step].map((shift) => residualAt(x.with(unknown, x[unknown] + shift)));
    return behind.map((value, row) => (value - ahead[row]) / (2 * step));
  });
  const rows = residualAt(x).length;
  const entries = scope.zeros(rows * x.length);
  model.differentiate(trial, CoreMatrix.over(entries, rows, x.length));
  return relativeDistance(
    entries.copy(),
    range(rows).flatMap((row) => columns.map((column) => column[row])),
  );
}

export function robinJacobianError(problem, options = {}) {
  const body = new RobinBody(problem, problem, RULES, options, () => ({}));
  const reduced = new ReducedBody(body, problem, Infinity);
  return withScope((scope) =>
    jacobianError(scope, new RobinFit(scope, reduced, dataOf(body, problem)).model, 1.5, 1, 1e-4),
  );
}

function movingJacobianError(problem, fallback, meshOf, reach) {
  const body = new CorrodedShape(problem, problem, RULES, fallback, Infinity);
  return withScope((scope) => {
    const readings = body.survey.weigh(scope, dataOf(body, problem), []);
    const model = new WallModel(scope, body.open(scope, meshOf(body)), body.survey, readings);
    return jacobianError(scope, model, 0, reach, 1e-5 * body.layout.thickness);
  });
}

export const wallLossJacobianError = (problem, reach) =>
  movingJacobianError(
    problem,
    {},
    (body) => new WallScan(body, undefined, { knots: 8, nodes: 140 }).mesh,
    reach,
  );

export const polygonJacobianError = (problem, reach) =>
  movingJacobianError(
    problem,
    { value: [() => 0] },
    ({ layout }) =>
      readStart(layout, problem.vertices).chain.meshAt(
        { spacing: layout.thickness / 3, level: 1, isGraded: true },
        'weak',
      ),
    reach,
  );
