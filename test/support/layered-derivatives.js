// The gradient of the layered prior's objective, against central differences.
import { withScope } from '../../dist/default/bindings/scope.js';
import { finish } from '../../dist/default/src/common/driver.js';
import { CasBasis, modesOf } from '../../dist/default/src/solvers/bayes/layered/fourier/basis.js';
import {
  formNormalEquations,
  linearDesign,
} from '../../dist/default/src/solvers/bayes/layered/fourier/design.js';
import { FourierFit } from '../../dist/default/src/solvers/bayes/layered/fourier/fit.js';
import { LayerStack } from '../../dist/default/src/solvers/bayes/layered/fourier/stack.js';
import { Synthesis } from '../../dist/default/src/solvers/bayes/layered/fourier/synthesis.js';
import { Observations } from '../../dist/default/src/solvers/bayes/layered/observations.js';
import { readPrior } from '../../dist/default/src/solvers/bayes/layered/prior.js';
import { readProblem } from '../../dist/default/src/solvers/bayes/layered/problem.js';
import { dot, normalVector } from './numbers.js';

/** The relative error along a random direction, at a random point. */
export function layeredGradientError(problem, options) {
  const { domain, forward, data } = readProblem(problem, Infinity);
  const plan = readPrior(options, domain);
  return withScope((scope) => {
    const basis = new CasBasis(scope, domain, modesOf(domain, plan.modes, false));
    const [stack, observations] = [
      new LayerStack(scope, basis, plan.hyperlayers.length),
      new Observations(scope, data, problem),
    ];
    const fit = new FourierFit(scope, stack, new Synthesis(scope, basis), observations, plan);
    const design = finish(linearDesign(scope, basis, forward));
    fit.centred = finish(formNormalEquations(stack, design, observations, observations.values));
    fit.constants = { rate: 20, std: 0.5, noise: 0.1 };
    const { objective } = fit.layeredObjective();
    const size = fit.white.length + 1;
    const [point, direction, gradient] = [normalVector(size, 1), normalVector(size, 2), scope.zeros(size)];
    const valueAt = (step) =>
      objective(scope.copyOf(point.map((own, index) => own / 2 + step * direction[index])), gradient);
    const difference = (valueAt(2e-5) - valueAt(-2e-5)) / 4e-5;
    valueAt(0);
    return Math.abs(dot(gradient.copy(), direction) / difference - 1);
  });
}
