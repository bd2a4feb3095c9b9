import { toDense } from '../../common/arrays.js';
import type { MeshField } from '../../discretization/fem/types.js';
import { clamp, indexOfLargest } from '../../numerics/lists.js';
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
import { BAND_DEVIATIONS, PALETTE } from '../style.js';
import type { CurveSeries, ShapeSeries } from '../types.js';
import {
  convergencePanels,
  FIT_TITLE,
  fitPanel,
  fitPanels,
  rowsOf,
  sensorsOf,
  startOf,
  Wall,
  WALL_LABEL,
} from './parts.js';

const BREAKPOINTS = { style: 'points', color: PALETTE[3], label: 'breakpoints' } as const;

/** The peak or the trough, whichever lies further from the median. */
function extremeOf({ points, coefficient }: RobinResult): ShapeSeries {
  const sorted = coefficient.toSorted();
  const [least, median, most] = [0, sorted.length >> 1, sorted.length - 1].map((at) => sorted[at]);
  const isPeak = most - median >= median - least;
  const point = rowsOf(points)[coefficient.indexOf(isPeak ? most : least)];
  return { points: [point], style: 'points', color: PALETTE[2], label: isPeak ? 'peak' : 'trough' };
}

export function robinPanels(
  problem: RobinProfileProblem | RobinGradedProblem,
  result: RobinResult,
): Figure[] {
  const { points, positions, coefficient, std, fitted } = result;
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
        ...sensorsOf(problem),
        startOf(points),
        extremeOf(result),
      ],
      { title: 'Geometry' },
    ),
    ...fitPanels(problem, fitted),
  ];
}

/** A step for each patch. The one that passes the origin of a closed wall is drawn in two parts. */
function stepsOf({ patches, coefficient, std, length }: RobinPatchesResult): CurveSeries {
  const steps = patches
    .flatMap(({ from, to }, patch) =>
      [-length, 0, length].map((turn) => ({
        ends: [from + turn, to + turn].map((end) => clamp(end, 0, length)),
        patch,
      })),
    )
    .filter(({ ends }) => ends[1] > ends[0])
    .sort((first, second) => first.ends[0] - second.ends[0]);
  const twice = (values: Float64Array): number[] =>
    steps.flatMap(({ patch }) => [values[patch], values[patch]]);
  return { x: steps.flatMap(({ ends }) => ends), y: twice(coefficient), std: twice(std), role: 'estimate' };
}

/** Each breakpoint lies halfway up its jump, and one that was free has a bar along the wall. */
function jumpsOf({ breakpoints, coefficient, length }: RobinPatchesResult): CurveSeries[] {
  const { positions, std } = breakpoints;
  if (positions.length === 0) return [];
  // A closed wall has as many breakpoints as patches, and its first patch follows the first of them.
  const shift = coefficient.length - positions.length;
  const x = positions.map((position) => position - length * Math.floor(position / length));
  const y = x.map((_, at) => ((coefficient.at(at + shift - 1) as number) + coefficient[at + shift]) / 2);
  const reach = std.map((deviation) => (deviation > 0 ? BAND_DEVIATIONS * deviation : NaN));
  const bars = {
    x: Array.from(x).flatMap((place, at) =>
      [-1, 1, NaN].map((side) => clamp(place + side * reach[at], 0, length)),
    ),
    y: Array.from(y).flatMap((height) => [height, height, NaN]),
  };
  return [
    { ...bars, color: PALETTE[3] },
    { x, y, ...BREAKPOINTS },
  ];
}

export function patchPanels(problem: RobinPatchesProblem, result: RobinPatchesResult): Figure[] {
  const { patches, breakpoints, fields, fitted } = result;
  const sizes = patches.map(({ excess }) => Math.abs(excess.value));
  const { centroid } = patches[Math.max(0, indexOfLargest(sizes))];
  const shapes: ShapeSeries[] = [
    ...(breakpoints.positions.length > 0 ? [{ points: breakpoints.points, ...BREAKPOINTS }] : []),
    { points: [centroid.point], style: 'points', color: PALETTE[2], label: 'most changed patch' },
    ...sensorsOf(problem),
  ];
  return [
    plotCurves([stepsOf(result), ...jumpsOf(result)], {
      title: 'Robin coefficient',
      xLabel: WALL_LABEL,
      yLabel: 'coefficient',
    }),
    plotField(fields[0], { title: fields.length > 1 ? 'Field of the first pattern' : 'Field', shapes }),
    ...fitPanels(problem, fitted),
  ];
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
    fitPanel(
      {
        readings: change('problem.voltages', problem.voltages),
        fitted: change('result.fitted.voltages', fitted.voltages),
      },
      'change of voltage',
    ),
  ];
}
