// From a fitted coefficient to the result: its error bars, what the readings cannot see, and the fields.
import { rounded, type Warning } from '../../../common/errors.js';
import { Appraisal, coarseness, misfitDoubts, unsettled } from '../../../discretization/bem/appraisal.js';
import { detectionLimits, isNearEnd, PATCH, patchesOf } from '../../../discretization/bem/profile.js';
import { wallSolutionOf } from '../../../discretization/bem/sensor-rows.js';
import { nameOfPoint, pointMatrix } from '../../../discretization/geometry/points.js';
import { byPattern } from '../../../numerics/linalg/core/transfer.js';
import { indexOfLargest } from '../../../numerics/lists.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import { largestMagnitude } from '../../../numerics/vector.js';
import { interiorSolutionOf } from './body.js';
import type { RobinFit, RobinOutcome } from './fit.js';
import type { RobinResult } from './types.js';

/** The coefficient is taken to vary by at least this share of its mean, unless the readings rule that out. */
const LEAST_VARIATION = 0.5;
/** The coefficient has no effect where the drive is below this share of its largest. */
const FAINT = 0.02;

/** Where u − ambient vanishes in every pattern, between neighbouring nodes or at one. */
function blindSpots({ scope, model, reduced }: RobinFit): Warning[] {
  const { hidden } = reduced.fine;
  const { data } = byPattern(scope, model.wall.drive);
  const patterns = Array.from({ length: data.length / hidden.length }, (_, pattern) => {
    const own = data.subarray(pattern * hidden.length, (pattern + 1) * hidden.length);
    const largest = largestMagnitude(scope.copyOf(own)) || 1;
    return own.map((value) => value / largest);
  });
  const blind = hidden.filter(({ arc, position }, index) => {
    const next = hidden[index + 1]?.arc === arc ? index + 1 : index;
    const faint = isNearEnd(arc, position) ? 0 : FAINT;
    return patterns.every((own) => own[index] * own[next] <= 0 || Math.abs(own[index]) < faint);
  });
  if (blind.length === 0) return [];
  const places = [blind[0], blind[blind.length - 1]].map(({ station }) => nameOfPoint(station.point));
  const where = blind.length < 4 ? `near ${places[0]}` : `at places from ${places[0]} to ${places[1]}`;
  const message = `the potential equals the ambient value, or 0, on the hidden wall ${where}, so the coefficient there is only interpolated; add a pattern that drives the wall there`;
  return [{ code: 'BLIND_SPOT', message }];
}

function vagueness(mean: number, deviation: number): Warning[] {
  if (!(deviation > Math.abs(mean) / 3)) return [];
  const message = `even the mean coefficient, ${rounded(mean)}, is uncertain by ${rounded(deviation)}; lower the noise, or put sensors nearer to the hidden wall`;
  return [{ code: 'UNDETERMINED', message }];
}

export function reportOf(
  fit: RobinFit,
  { trial, stopReason, regularization, ends }: RobinOutcome,
): Unfinished<RobinResult> {
  const { scope, reduced, model, measured } = fit;
  const { fine, unit, body } = reduced;
  const { hidden } = fine;
  const total = hidden.reduce((sum, { weight }) => sum + weight, 0);
  const shares = hidden.map(({ weight }) => weight / total);
  const coefficient = trial.x.copy().map((value) => value * unit);
  const mean = shares.reduce((sum, share, index) => sum + share * coefficient[index], 0);

  const linear = fit.linearizedAt(scope, trial, fit.priorOf(ends));
  const appraisal = new Appraisal(scope, linear, trial.x, (LEAST_VARIATION * Math.abs(mean)) / unit);
  const std = appraisal.deviations().map((value) => value * unit);
  const meanDeviation = unit * appraisal.deviationOf(shares);
  const patches = patchesOf(scope, hidden, hidden, PATCH * total);
  const top = indexOfLargest(coefficient);

  const error = fit.modelError(trial.x);
  const state = {
    value: model.wall.complete(scope, fine.value),
    flux: model.wall.complete(scope, fine.flux),
  };
  const isJudged = stopReason !== 'stopped';
  const mend = 'check the conductivity, the conditions on the other walls and the bounds';
  return {
    points: pointMatrix(hidden.map(({ station }) => station.point)),
    positions: new Float64Array(hidden.map(({ position }) => position)),
    coefficient,
    std,
    detectionLimit: detectionLimits(scope, patches, linear.jacobian, appraisal.noise).map(
      (limit) => limit * unit,
    ),
    peak: {
      value: coefficient[top],
      std: std[top],
      point: hidden[top].station.point,
      position: hidden[top].position,
    },
    mean: { value: mean, std: meanDeviation },
    resolvedModes: appraisal.resolvedModes,
    ends,
    regularization,
    noise: appraisal.noise,
    residual: trial.misfit / fit.size,
    fitted: body.survey.split(byPattern(scope, model.wall.complete(scope, fine.readings)).data),
    wall: wallSolutionOf(scope, fine.level.grid.nodes, state),
    interior: interiorSolutionOf(scope, fine.level, state),
    discretization: { kind: body.discretizer.kind, nodes: fine.level.grid.nodes.length, error },
    stopReason,
    warnings: [
      ...reduced.warnings,
      ...fit.warnings,
      ...unsettled(stopReason),
      ...coarseness(error, measured.noise),
      ...blindSpots(fit),
      ...(isJudged
        ? misfitDoubts(
            trial.misfit,
            fit.size,
            { count: measured.count, noise: measured.noise && Math.max(measured.noise, error) },
            mend,
          )
        : []),
      ...(isJudged ? vagueness(mean, meanDeviation) : []),
    ],
  };
}
