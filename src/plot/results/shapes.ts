import { toDense } from '../../common/arrays.js';
import { circle } from '../../discretization/geometry/curves.js';
import type {
  BiharmonicBoundaryProblem,
  BiharmonicBoundaryResult,
} from '../../solvers/shapes/biharmonic/types.js';
import type {
  PolygonProblem,
  PolygonResult,
  WallLossProblem,
  WallLossResult,
} from '../../solvers/shapes/corrosion/types.js';
import type {
  ElectrodeVoidProblem,
  ElectrodeVoidResult,
  VoidProblem,
  VoidResult,
} from '../../solvers/shapes/voids/types.js';
import { hypot } from '../../numerics/elementary.js';
import { plotCurves } from '../curves.js';
import type { Figure } from '../figure.js';
import { plotShapes } from '../shapes.js';
import { GREY, PALETTE } from '../style.js';
import type { ShapeSeries } from '../types.js';
import { bounded, fitPanels, rowsOf, sensorsOf, startOf, Wall, WALL_LABEL } from './parts.js';

const VOID_COLORS = [PALETTE[0], PALETTE[2], PALETTE[3]];
/** The semi-axes of the ellipse that holds 95 % of a Gaussian in the plane, in standard deviations. */
const ELLIPSE_DEVIATIONS = 2.45;

const undamaged = ({ domain }: WallLossProblem): ShapeSeries => ({
  shape: domain,
  role: 'initial',
  label: 'undamaged',
});

export function wallLossPanels(problem: WallLossProblem, result: WallLossResult): Figure[] {
  const { points, positions, displacement, std, boundary, fitted } = result;
  const wall = new Wall(points);
  return [
    plotCurves(
      {
        ...wall.profile(
          displacement.map((outwards) => -outwards),
          std,
          positions,
        ),
        role: 'estimate',
      },
      { title: 'Wall loss', xLabel: WALL_LABEL, yLabel: 'depth lost' },
    ),
    plotShapes(
      [
        undamaged(problem),
        { ...wall.line(boundary), std: wall.parted(bounded(std), NaN), role: 'estimate' },
        ...sensorsOf(problem),
        startOf(points),
      ],
      { title: 'Recovered wall' },
    ),
    ...fitPanels(problem, fitted),
  ];
}

export function polygonPanels(problem: PolygonProblem, result: PolygonResult): Figure[] {
  const { boundary, vertices, vertexErrors, fitted } = result;
  const regions = vertexErrors
    .filter(
      ({ undetermined, ellipse }) =>
        undetermined === 0 && ellipse.semiAxes.every((length) => length > 1e-30 && length < 1e29),
    )
    .map(({ ellipse }): ShapeSeries => {
      const [first, second] = ellipse.semiAxes.map((length) => ELLIPSE_DEVIATIONS * length);
      return {
        shape: { ...ellipse, semiAxes: [first, second] },
        role: 'boundary',
        color: PALETTE[5],
        label: '95 % region',
      };
    });
  const doubtful = rowsOf(vertices).filter((_, index) => vertexErrors[index]?.undetermined > 0);
  const shapes: ShapeSeries[] = [
    undamaged(problem),
    { points: boundary, role: 'estimate' },
    ...regions,
    ...(doubtful.length > 0
      ? [{ points: doubtful, style: 'points', color: PALETTE[3], label: 'not fully determined' } as const]
      : []),
    ...sensorsOf(problem),
  ];
  return [plotShapes(shapes, { title: 'Recovered wall' }), ...fitPanels(problem, fitted)];
}

export function biharmonicBoundaryPanels(
  problem: BiharmonicBoundaryProblem,
  result: BiharmonicBoundaryResult,
): Figure[] {
  const { positions, lower, upper, found, fitted } = result;
  const { data: directions } = toDense('problem.lines.directions', problem.lines.directions);
  const points = rowsOf(result.points);
  const at = (places: Float64Array): number[][] =>
    points.map(([x, y], line) => {
      const [dx, dy] = directions.subarray((2 * line) % directions.length);
      const step = (places[line] - positions[line]) / hypot(dx, dy);
      return found[line] && Number.isFinite(step) ? [x + step * dx, y + step * dy] : [NaN, NaN];
    });
  const missed = points.filter((_, line) => !found[line]);
  const shapes: ShapeSeries[] = [
    {
      points: at(positions),
      lower: at(lower),
      upper: at(upper),
      role: 'estimate',
      style: 'line-points',
      bandLabel: '95 % band',
    },
    ...(missed.length > 0
      ? [{ points: missed, style: 'points', color: GREY, label: 'closest approach' } as const]
      : []),
    ...sensorsOf(problem),
  ];
  return [plotShapes(shapes, { title: 'Recovered boundary' }), ...fitPanels(problem, fitted)];
}

export function voidPanels(
  problem: VoidProblem | ElectrodeVoidProblem,
  result: VoidResult | ElectrodeVoidResult,
): Figure[] {
  const types = [...new Set(result.voids.map(({ type }) => type))];
  const guesses = typeof problem.voids === 'object' ? problem.voids : [];
  const starts = guesses.flatMap(({ center, radius }): ShapeSeries[] =>
    center && radius ? [{ shape: circle({ center: [center[0], center[1]], radius }), role: 'initial' }] : [],
  );
  const voids = result.voids.map(({ type, points, std }): ShapeSeries => ({
    points,
    closed: true,
    std: bounded(std.points),
    role: 'estimate',
    color: VOID_COLORS[types.indexOf(type) % VOID_COLORS.length],
    label: type,
  }));
  const sensors = 'pairs' in result ? [] : sensorsOf(problem as VoidProblem);
  const title = ['No void was found', 'Recovered void'][voids.length] ?? 'Recovered voids';
  return [
    plotShapes([{ shape: problem.domain, role: 'boundary' }, ...starts, ...voids, ...sensors], { title }),
    ...fitPanels('pairs' in result ? { value: result.pairs.value } : (problem as VoidProblem), result.fitted),
  ];
}
