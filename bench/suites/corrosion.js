// The boundary-element solvers on their cards' examples, against the cards' NumPy times.
import {
  findPolygonalBoundary,
  findWallLoss,
  prepareRobinProfile,
  prepareWallLoss,
  recoverRobinGraded,
  recoverRobinProfile,
  simulateRobinGraded,
  simulateWallLoss,
} from 'wellposed';
import { dish, polygonExample, stripExample } from '../../test/support/corrosion-examples.js';
import { inspections } from '../../test/support/inspections.js';
import { ellipseExample, gradedExample } from '../../test/support/robin-examples.js';
import { timedSolve } from '../solves.js';

const maxMemory = 64e6;

const preparedProfile = (isNoiseKnown) => () => {
  const {
    value: { readings, ...sensors },
    ...body
  } = ellipseExample(0.2, 'B').problemOf(1e-3, 0, isNoiseKnown);
  const { solve } = prepareRobinProfile({ ...body, value: sensors }, { nodes: 400, maxMemory });
  return () => solve({ value: readings });
};

const solved = (solver, problemOf, options) => () => {
  const problem = problemOf();
  return () => solver(problem, { ...options, maxMemory });
};

const strip = () => stripExample(10, dish(30 * Math.PI)).problemOf(1e-5, 0);
const pits = (name) => () => polygonExample(name).problemOf();

const { pipe } = inspections();

function graded() {
  const body = { ...pipe.body, conductivity: ([x]) => 2 + x / 4 };
  return {
    ...body,
    ...simulateRobinGraded({ ...body, coefficient: pipe.coefficient, sensors: pipe.sensors }).readings,
  };
}

function preparedPipe() {
  const body = { ...pipe.body, parts: pipe.cooled };
  const { value } = simulateWallLoss({
    ...body,
    displacement: pipe.displacement,
    sensors: pipe.sensors,
  }).readings;
  const { solve } = prepareWallLoss({ ...body, ...pipe.sensors }, { maxMemory });
  return () => solve({ value: value.readings });
}

export const cases = [
  timedSolve('Robin profile, prepared, discrepancy', preparedProfile(true), 8, 25),
  timedSolve('Robin profile, prepared, marginal likelihood', preparedProfile(false), 8, 25),
  timedSolve(
    'Robin profile, with its set-up',
    solved(recoverRobinProfile, () => ellipseExample(0.2, 'B').problemOf(1e-3, 0), { nodes: 400 }),
  ),
  timedSolve(
    'graded material, case 2',
    solved(recoverRobinGraded, () => gradedExample(2).problemOf(0.01, 0), gradedExample(2).resolution),
  ),
  timedSolve('graded material, a pipe', solved(recoverRobinGraded, graded)),
  timedSolve('wall loss, default method', solved(findWallLoss, strip)),
  timedSolve('wall loss, one linearisation', solved(findWallLoss, strip, { method: 'linearized' })),
  timedSolve('wall loss, a pipe, prepared', preparedPipe),
  timedSolve('polygon, two pits', solved(findPolygonalBoundary, pits('4.2')), 60, 40),
  timedSolve('polygon, an undercut pit', solved(findPolygonalBoundary, pits('4.3')), 30, 40),
];
