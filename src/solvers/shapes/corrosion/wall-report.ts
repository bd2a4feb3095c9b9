// From a fitted displacement to the result: its error bars, and what the scan cannot tell.
import { rounded, type Warning } from '../../../common/errors.js';
import { Appraisal } from '../../../discretization/bem/appraisal.js';
import { areaOf } from '../../../discretization/bem/mesh.js';
import { detectionLimits, PATCH, patchesOf } from '../../../discretization/bem/profile.js';
import { stationAt } from '../../../discretization/bem/wall-functions.js';
import { pointMatrix } from '../../../discretization/geometry/points.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { hypot } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import type { LinearizedFit } from '../../../numerics/regularize/linearized-fit.js';
import { combine, safeNorm } from '../../../numerics/vector.js';
import { summaryOf, unseenPlaces } from './doubts.js';
import type { WallLossResult, WallLossRule } from './types.js';
import type { WallFinding, WallFit } from './wall-fit.js';
import type { WallScan } from './wall-scan.js';

/** A single linearisation that misses this share of the damage's effect is not to be trusted. */
const NONLINEAR = 0.1;
/** Uniform thinning is unseen if the effects of its parts cancel to this share. */
const CANCELLED = 0.05;
/** It is then taken to be uncertain by no more than this share of the thickness. */
const MOST_THINNING = 0.25;

/** ‖F(θ) − F(0) − F′θ‖ over ‖readings − F(0)‖ */
function linearizationErrorOf({ scope, model, first, firstJacobian }: WallFit, trial: Trial): number {
  const missed = scope.uninitialized(first.residual.length);
  combine(missed, 1, first.residual, -1, trial.residual);
  addProduct(CoreMatrix.over(missed), -1, firstJacobian, CoreMatrix.over(trial.x));
  return safeNorm(missed) / Math.max(first.misfit, 1e-12 * model.size);
}

/** If its effects cancel, the uniform thinning that would move the readings by their noise; otherwise 0. */
function unseenThinning({ scope, firstJacobian, scan }: WallFit, noise: number): number {
  const { rows, columns } = firstJacobian;
  const sizes = CoreMatrix.over(
    scope.copyOf(entriesOf(scope, firstJacobian).copy().map(Math.abs)),
    rows,
    columns,
  );
  const ones = CoreMatrix.over(scope.uninitialized(columns).fill(1));
  const [net, gross] = [firstJacobian, sizes].map((matrix) =>
    safeNorm(entriesOf(scope, product(scope, matrix, ones))),
  );
  return net < CANCELLED * gross ? Math.min(noise / net, MOST_THINNING * scan.body.layout.thickness) : 0;
}

const THINNING_UNSEEN = {
  code: 'BLIND_SPOT',
  message:
    'uniform thinning hardly changes these readings, so a broad loss may be missed or misjudged; add a pattern with another flux',
};

/** The paper proves one pattern enough for a flux of one sign, a loss, and a coefficient above conductivity times curvature. */
function uniquenessDoubts(
  { body: { layout, conductivity }, knots, mesh }: WallScan,
  isGained: boolean,
): Warning[] {
  if (layout.patterns > 1) return [];
  const { walls, rulers } = layout;
  const drives = mesh.elements.map(
    ({ span: { loop, condition }, from, to }) =>
      (condition.flux ?? condition.value)?.[0](stationAt(walls, loop, (from + to) / 2)) ?? 0,
  );
  const isCurved = knots.some(({ loop, t, isEnd, weight }) => {
    const { span, t: own } = layout.spanAt(loop, t);
    if (isEnd || !span.isHidden) return false;
    const [before, after] = [-0.4, 0.4].map(
      (share) =>
        stationAt(walls, loop, rulers[loop].parameterAt(rulers[loop].distanceAt(t) + share * weight)).normal,
    );
    const curvature =
      (walls.region.loops[loop].orientation * (before[0] * after[1] - before[1] * after[0])) / (0.8 * weight);
    return (
      !span.condition.value &&
      (span.condition.coefficient?.[0](stationAt(walls, loop, own)) ?? 0) <= conductivity * curvature
    );
  });
  const causes = [
    drives.some((drive) => drive > 0) && drives.some((drive) => drive < 0) && 'the drive changes sign',
    isGained && 'the wall has gained material',
    isCurved && "the hidden wall's coefficient is not above its curvature times the conductivity",
  ].filter(Boolean);
  if (causes.length === 0) return [];
  return [
    {
      code: 'NOT_UNIQUE',
      message: `${causes.join(', and ')}, so one pattern is not known to determine the wall; add another`,
    },
  ];
}

/** The hats are enough if the faintest of their modes is lost in the noise. */
function coarseKnots(
  fit: WallFit,
  { decomposition, prior }: LinearizedFit,
  { trial, ends }: WallFinding,
  noise: number,
): Warning[] {
  const count = fit.scan.knots.filter((knot) => !fit.isHeld(knot, ends)).length;
  const faintest = (decomposition.values.view()[count - 1] ?? 0) * decomposition.largestValue;
  if (faintest * prior.sizeOf(trial.x) <= noise * Math.sqrt(fit.model.readings.count)) return [];
  return [
    {
      code: 'COARSE_DISCRETIZATION',
      message: `the readings show finer detail than ${count} knots can hold; raise options.knots`,
    },
  ];
}

export function reportWallLoss(fit: WallFit, finding: WallFinding): Unfinished<WallLossResult> {
  const { scope, scan, model } = fit;
  const { body, knots, mesh } = scan;
  const { trial, filter, ends, stopReason } = finding;
  const displacement = fit.displacementOf(trial.x, ends);
  const boundary = knots.map(({ point, way }, index): Point => [
    point[0] + displacement[index] * way[0],
    point[1] + displacement[index] * way[1],
  ]);
  const linear = fit.linearizedAt(scope, trial, ends);
  const appraisal = new Appraisal(scope, linear, trial.x);
  const thinning = unseenThinning(fit, appraisal.noise);
  const std = fit
    .displacementOf(scope.copyOf(appraisal.deviations()), ends)
    .map((own) => hypot(own, thinning));
  const patches = patchesOf(scope, knots, knots, PATCH * body.layout.hiddenLength);
  const detectionLimit = detectionLimits(scope, patches, linear.jacobian, appraisal.noise);
  const lowest = displacement.indexOf(Math.min(...displacement));
  const linearizationError = linearizationErrorOf(fit, trial);
  const isSingle = stopReason === 'direct';
  const summary = summaryOf(
    body,
    model,
    appraisal,
    isSingle ? { ...finding, noise: undefined } : finding,
    'check the conductivity, the conditions on the walls and the baseline',
  );
  const points = knots.map(({ point }) => point);
  const rule =
    filter.regularization.rule === 'guarded-gcv'
      ? 'discrepancy'
      : (filter.regularization.rule as WallLossRule);
  const nonlinear = `the linearisation misses ${rounded(100 * linearizationError)} % of the damage's effect; use the method 'relinearized'`;
  return {
    ...summary,
    points: pointMatrix(points),
    positions: new Float64Array(knots.map(({ position }) => position)),
    displacement,
    std,
    boundary: pointMatrix(boundary),
    detectionLimit,
    deepest: {
      loss: Math.max(0, -displacement[lowest]),
      std: std[lowest],
      point: boundary[lowest],
      position: knots[lowest].position,
    },
    lostArea: {
      value: areaOf(body.layout, mesh.elements) - areaOf(body.layout, mesh.elementsAt(displacement)),
      std: hypot(appraisal.deviationOf(mesh.areaSlopes(displacement)), thinning * body.layout.hiddenLength),
    },
    linearizationError,
    ends: knots.some(({ isEnd }) => isEnd) ? ends : 'free',
    regularization: {
      value: filter.regularization.value,
      rule,
      ...(filter.constant && { constant: filter.constant }),
    },
    warnings: [
      ...scan.warnings,
      ...fit.warnings,
      ...filter.warnings.filter(
        ({ code }) => code !== 'NO_SIGNAL' && (code !== 'NOISE_MISMATCH' || Boolean(finding.noise)),
      ),
      ...summary.warnings,
      ...(isSingle && linearizationError > NONLINEAR ? [{ code: 'NONLINEAR', message: nonlinear }] : []),
      ...(thinning > 0 ? [{ ...THINNING_UNSEEN }] : []),
      ...unseenPlaces(body, knots, detectionLimit),
      ...uniquenessDoubts(
        scan,
        displacement.some((value, index) => value > 3 * std[index]),
      ),
      ...coarseKnots(fit, linear, finding, appraisal.noise),
    ],
  };
}
