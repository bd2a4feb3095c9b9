// FBP must count each line once, however often the scan measured it.
import { type CoreArray, kernels } from '../../../bindings/scope.js';
import { type Arc, arcOf, coverageOf, FULL_TURN } from '../../discretization/rays/coverage.js';
import { detectorReach, fanAngle, rayDistance, type ViewScan } from '../../discretization/rays/scan.js';

interface Redundancy {
  /** The angle that each view stands for. */
  viewWeights: Float64Array;
  /** Multiplies the cells of a view by their shares. */
  weighCells?: (values: CoreArray, view: number, lines: CoreArray) => void;
  /** Whether the scan is a fan over more than a half turn that still misses some lines. */
  isIncomplete?: boolean;
}

/** Each direction stands for half the gap on either side, shared among its views. An open end mirrors its inner gap. */
function gapWeights(
  { directions, span, isClosed }: Arc,
  period: number,
  views: number,
  factor: number,
): Float64Array {
  const weights = new Float64Array(views);
  const gaps = directions.slice(1).map(({ angle }, index) => angle - directions[index].angle);
  const outerGap = (inner: number | undefined): number =>
    isClosed || inner === undefined ? period - span : inner;
  directions.forEach((direction, index) => {
    const width = ((gaps[index - 1] ?? outerGap(gaps[0])) + (gaps[index] ?? outerGap(gaps.at(-1)))) / 2;
    for (const view of direction.views) weights[view] = (factor * width) / direction.views.length;
  });
  return weights;
}

/** The views that get weighed are `paddedCells` wide. */
export function redundancyOf(scan: ViewScan, paddedCells: number): Redundancy {
  const { radians, cells, fan } = scan;
  const { turn, isDisplaced } = coverageOf(scan);
  const turnWeights = (factor: number): Float64Array => gapWeights(turn, FULL_TURN, radians.length, factor);
  if (isDisplaced) {
    const overlap =
      Math.sign(scan.offset) * rayDistance(scan, ((cells - 1) / 2) * scan.cellWidth - Math.abs(scan.offset));
    return {
      viewWeights: turnWeights(1),
      weighCells: (values, _, lines) =>
        kernels().weighDisplaced(values.pointer, lines.pointer, paddedCells, overlap),
    };
  }
  if (!fan) return { viewWeights: gapWeights(arcOf(radians, Math.PI), Math.PI, radians.length, 1) };
  if (turn.isClosed) return { viewWeights: turnWeights(0.5) };
  const delta = (turn.span - Math.PI) / 2;
  if (delta <= 0) return { viewWeights: turnWeights(1), isIncomplete: turn.span > 0.9 * Math.PI };
  const turned = new Float64Array(radians.length);
  for (const { angle, views } of turn.directions) for (const view of views) turned[view] = angle;
  return {
    viewWeights: turnWeights(1),
    weighCells: (values, view, lines) =>
      kernels().weighShortScan(values.pointer, lines.pointer, paddedCells, turned[view], delta),
    isIncomplete: delta < 0.95 * fanAngle(scan, detectorReach(scan)),
  };
}
