import { toDense } from '../../common/arrays.js';
import type { MeshField } from '../../discretization/fem/types.js';
import type {
  ConductivityProblem,
  ConductivityResult,
} from '../../solvers/coefficients/conductivity/types.js';
import type {
  ElectrodeImageProblem,
  ElectrodeImageResult,
} from '../../solvers/coefficients/electrodes/types.js';
import type { RobinPatchesProblem, RobinPatchesResult } from '../../solvers/coefficients/patches/types.js';
import type { ReactionRateProblem, ReactionRateResult } from '../../solvers/coefficients/reaction/types.js';
import type {
  RobinGradedProblem,
  RobinProfileProblem,
  RobinResult,
} from '../../solvers/coefficients/robin/types.js';
import { extremesOf, isConstant } from '../chart/scale.js';
import { plotCurves } from '../curves.js';
import { plotField } from '../field.js';
import type { Figure } from '../figure.js';
import { plotFit } from '../fit.js';
import { plotShapes } from '../shapes.js';
import { PALETTE } from '../style.js';
import { convergencePanels, FIT_TITLE, fitPanels, sensorsOf, Wall, WALL_LABEL } from './parts.js';

export function robinPanels(
  problem: RobinProfileProblem | RobinGradedProblem,
  result: RobinResult,
): Figure[] {
  const { points, positions, coefficient, std, peak, fitted } = result;
  const wall = new Wall(points);
  return [
    plotCurves(
      { ...wall.profile(coefficient, std, positions), role: 'estimate' },
      { title: 'Robin coefficient', xLabel: WALL_LABEL, yLabel: 'coefficient' },
    ),
    plotShapes(
      [
        { shape: problem.domain, role: 'boundary' },
        { ...wall.line(points), role: 'estimate', label: 'hidden wall' },
        { points: [peak.point], style: 'points', color: PALETTE[2], label: 'peak' },
        ...sensorsOf(problem),
      ],
      { title: 'Geometry' },
    ),
    ...fitPanels(problem, fitted),
  ];
}

export function patchPanels(problem: RobinPatchesProblem, { fields, fitted }: RobinPatchesResult): Figure[] {
  return [plotField(fields[0], { title: 'Potential' }), ...fitPanels(problem, fitted)];
}

/** The parts of the tensor that its model leaves free, with the diagonal ones on one colour scale. */
export function conductivityPanels(_: ConductivityProblem, result: ConductivityResult): Figure[] {
  const { xx, xy, yy } = result.tensor;
  const isDiagonal = xy.values.every((value) => value === 0);
  const isIsotropic = isDiagonal && xx.values.every((value, index) => value === yy.values[index]);
  const extremes = extremesOf([xx.values, yy.values]);
  const range = extremes && !isConstant(extremes) ? extremes : undefined;
  const diagonal = (field: MeshField, title: string): Figure =>
    plotField(field, { title, range, colorLabel: 'conductivity' });
  return [
    ...(isIsotropic
      ? [diagonal(xx, 'Conductivity')]
      : [diagonal(xx, 'Conductivity, xx'), diagonal(yy, 'Conductivity, yy')]),
    ...(isDiagonal
      ? []
      : [plotField(xy, { title: 'Conductivity, xy', colorMap: 'diverging', colorLabel: 'conductivity' })]),
    ...convergencePanels(result),
  ];
}

export function reactionPanels(
  { value }: ReactionRateProblem,
  { times, rate, std, fitted }: ReactionRateResult,
): Figure[] {
  const { rows, columns } = fitted.value;
  const levels =
    typeof value.noise === 'object' ? toDense('problem.value.noise', value.noise).data : undefined;
  const noise =
    levels?.length === rows
      ? fitted.value.data.map((_, at) => levels[Math.floor(at / columns)])
      : value.noise;
  const readings = { rows, columns, data: toDense('problem.value.readings', value.readings).data };
  return [
    plotCurves(
      { x: times, y: rate, std, role: 'estimate' },
      { title: 'Reaction rate', xLabel: 'time', yLabel: 'rate' },
    ),
    plotFit({ x: times, readings, fitted: fitted.value, noise }, { title: FIT_TITLE, xLabel: 'time' }),
  ];
}

/** The fit is of what the image explains: the change from the baseline, one pattern after another. */
export function electrodePanels(
  problem: ElectrodeImageProblem,
  { field, fitted }: ElectrodeImageResult,
): Figure[] {
  const { rows, columns } = fitted.voltages;
  const byPattern = (name: string, given: unknown): Float64Array => {
    const { shape, data } = toDense(name, given);
    const isMatrix = shape.length === 2 && shape[0] === rows;
    return isMatrix ? data.map((_, at) => data[(at % rows) * columns + Math.floor(at / rows)]) : data;
  };
  const baseline = byPattern('problem.baseline', problem.baseline);
  const change = (name: string, given: unknown): Float64Array =>
    byPattern(name, given).map((voltage, at) => voltage - baseline[at]);
  return [
    plotField(field, { title: 'Conductivity', colorMap: 'diverging', colorLabel: 'relative change' }),
    plotFit(
      {
        readings: change('problem.voltages', problem.voltages),
        fitted: change('result.fitted.voltages', fitted.voltages),
      },
      { title: FIT_TITLE, yLabel: 'change of voltage' },
    ),
  ];
}
