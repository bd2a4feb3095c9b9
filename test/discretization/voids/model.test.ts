import { expect, it } from 'vitest';
import { withScope } from '../../../bindings/scope.js';
import { VoidModel } from '../../../src/discretization/voids/model.js';
import { gapAt, momentsOf } from '../../../src/discretization/voids/spread.js';
import { fourierForm, nodalForm } from '../../../src/discretization/voids/star.js';
import { experimentOf } from '../../../src/solvers/shapes/voids/experiment.js';
import { VoidReadings } from '../../../src/solvers/shapes/voids/readings.js';
import { smoothingOf } from '../../../src/solvers/shapes/voids/smoothing.js';
import { gradientError } from '../../support/derivatives.js';
import { randomVector, relativeDistance } from '../../support/numbers.js';
import { voidExamples, voidProblems } from '../../support/void-examples.js';

function starOf(type, form, center) {
  const wobble = randomVector(form.terms, 3);
  return {
    type,
    form,
    center,
    coefficients: form.circle(0.25).map((own, term) => own + 0.01 * wobble[term]),
    isCenterFixed: false,
    sourceScale: 0.6,
  };
}

const problem = voidProblems({ ...voidExamples[1], samples: 32, drives: [([x]) => 1 + x, ([, y]) => y] })(
  0.05,
);
problem.normalDerivative.readings[1][5] = NaN;

it.each([
  ['a cavity and a floating void', ['cavity', 'floating'], fourierForm(3, 25, 15)],
  ['radii of a grounded void and a cavity', ['grounded', 'cavity'], nodalForm(13, false, 0.5)],
])('the Jacobian of %s agrees with differences', (_, types, form) => {
  const surveyed = new VoidReadings(problem);
  const experiment = experimentOf(surveyed, smoothingOf(surveyed, 1e9));
  expect(experiment.groups).toHaveLength(2);
  withScope((scope) => {
    const model = new VoidModel(
      scope,
      experiment,
      [starOf(types[0], form, [0.4, 0.1]), starOf(types[1], form, [-0.3, -0.3])],
      1e-6,
    );
    model.penalties = { shapes: [2, 5], strengths: 1e-6 };
    expect(
      gradientError(scope, model, model.start(1.5, { shapes: true, sourceScales: true })[0]),
    ).toBeLessThan(1e-6);
  });
});

it('area, centroid and wall change as their gradients say', () => {
  const star = starOf('cavity', fourierForm(3, 32, 16), [0.2, -0.1]);
  const { radius } = star.form.basisAt(1);
  const reach = radius.reduce((sum, part, term) => sum + part * star.coefficients[term], 0);
  const figures = (own) => [
    ...momentsOf(own),
    gapAt(own, [0.2 + reach * Math.cos(1), -0.1 + reach * Math.sin(1)]),
  ];
  const direction = randomVector(9, 1);
  const shifted = (step) => ({
    ...star,
    coefficients: star.coefficients.map((own, term) => own + step * direction[term]),
    center: star.center.map((own, axis) => own + step * direction[7 + axis]),
  });
  const [ahead, behind] = [1e-6, -1e-6].map((step) => figures(shifted(step)));
  const rates = figures(star).map(({ gradient }) =>
    gradient.reduce((sum, part, index) => sum + part * direction[index], 0),
  );
  expect(
    relativeDistance(
      rates,
      ahead.map(({ value }, index) => (value - behind[index].value) / 2e-6),
    ),
  ).toBeLessThan(1e-7);
});
