// How a weight was chosen.
import { toDense } from '../common/arrays.js';
import { checkNumber, isRecord } from '../common/checks.js';
import { invalidInput, unexpected } from '../common/errors.js';
import { exp, log } from '../numerics/elementary.js';
import type { RegularizationCurve } from '../numerics/regularize/types.js';
import { drawChart } from './chart/chart.js';
import type { Layer } from './chart/layers.js';
import { extremesOf } from './chart/scale.js';
import { formatNumber } from './chart/ticks.js';
import { chartOfCurves } from './curves.js';
import type { Figure } from './figure.js';
import { CURVE_OPTIONS, withDefaults } from './input.js';
import { PALETTE } from './style.js';
import { readText } from './text/text.js';
import type { AxisScale, CurveOptions, RegularizedResult } from './types.js';

interface Scan extends RegularizationCurve {
  /** Whether the regularisation counts singular values. */
  isRank: boolean;
  /** A path has relative misfits, and GCV scores whatever the rule. */
  isPath: boolean;
  choice?: { value: number; rule: string };
}

const SCORE_LABELS = new Map([
  ['gcv', 'GCV score'],
  ['guarded-gcv', 'GCV score'],
  ['discrepancy', 'misfit over that of the noise'],
  ['marginal-likelihood', '−2 log likelihood'],
  ['l-curve', '−curvature'],
  ['quasi-optimality', 'drift of the solution'],
]);
const FEW_POINTS = 40;
/** Of the misfit without any solution. */
const TAIL_SHARE = 0.7;

function readScan(result: RegularizedResult): Scan {
  const given: Record<string, unknown> = isRecord(result) ? result : {};
  const { path, regularization: chosen } = given;
  const isPath =
    Array.isArray(path) && path.length > 0 && path.every((step) => isRecord(step) && 'penalty' in step);
  const along = (field: string): unknown[] => (path as Record<string, unknown>[]).map((step) => step[field]);
  const curve = isPath
    ? {
        regularization: along('regularization'),
        misfit: along('residual'),
        penalty: along('penalty'),
        score: along('gcv'),
      }
    : 'misfit' in given && 'penalty' in given
      ? given
      : given.curve;
  if (!isRecord(curve))
    throw unexpected(
      'result',
      result,
      'one with a curve or a path, as tikhonov, the Cauchy solvers and findVoids return; try plotConvergence',
    );
  const [regularization, misfit, penalty, score] = ['regularization', 'misfit', 'penalty', 'score'].map(
    (field) =>
      toDense(`result.curve.${field}`, curve[field] ?? []).data.map((value) =>
        Number.isFinite(value) ? value : NaN,
      ),
  );
  if (
    [misfit, penalty, score.length > 0 ? score : misfit].some(
      ({ length }) => length !== regularization.length,
    )
  )
    throw invalidInput(
      `result.curve has ${regularization.length} weights; expected as many misfits, penalties and scores`,
    );
  const choice =
    isRecord(chosen) && 'rule' in chosen
      ? {
          value: checkNumber('result.regularization.value', chosen.value),
          rule: readText('result.regularization.rule', chosen.rule),
        }
      : undefined;
  const isRank = regularization.length > 1 && regularization.every((value, index) => value === index);
  return { regularization, misfit, penalty, score, isRank, isPath, choice };
}

/** What `values` is at the weight chosen: between its neighbours, or at the nearer end of the scan. */
function atChoice({ regularization: weights }: Scan, value: number, values: Float64Array): number {
  const exact = weights.indexOf(value);
  if (exact >= 0) return values[exact];
  const after = weights.findIndex((weight, at) => at > 0 && weight > value !== weights[at - 1] > value);
  if (after < 0)
    return values[value < weights[0] === weights[0] < weights[weights.length - 1] ? 0 : weights.length - 1];
  const share = log(value / weights[after - 1]) / log(weights[after] / weights[after - 1]);
  const [from, to] = [values[after - 1], values[after]];
  return from > 0 && to > 0 ? from * exp(share * log(to / from)) : from + share * (to - from);
}

function drawScan(scan: Scan, x: Float64Array, y: Float64Array, options: CurveOptions): Figure {
  const layers: Layer[] = [
    { traces: [{ x, y }], style: x.length <= FEW_POINTS ? 'line-points' : 'line', color: PALETTE[0] },
  ];
  if (scan.choice && x.length > 0) {
    const { value, rule } = scan.choice;
    layers.push({
      traces: [{ x: [atChoice(scan, value, x)], y: [atChoice(scan, value, y)] }],
      style: 'points',
      color: PALETTE[1],
      weight: 4,
      label: `${scan.isRank ? 'rank' : 'weight'} ${formatNumber(value, scan.isRank ? 9 : 3)} (${rule})`,
    });
  }
  return drawChart(chartOfCurves(layers, options));
}

export const logIfAnyPositive = (values: Float64Array): AxisScale =>
  values.some((value) => value > 0) ? 'log' : 'linear';

/** At the highest weights the solution shrinks to nothing, in a long drop that would flatten the L. */
function withoutTail(scan: Scan): Float64Array {
  const { misfit, penalty, choice } = scan;
  const [least, most] = extremesOf([misfit]) ?? [0, 0];
  const limit = Math.max(TAIL_SHARE * most, choice ? 2 * atChoice(scan, choice.value, misfit) : 2 * least);
  return scan.isPath ? penalty : penalty.map((value, at) => (misfit[at] > limit ? NaN : value));
}

/** The penalty against the misfit at each weight that was scanned, with the one chosen. */
export function plotLCurve(result: RegularizedResult, options: CurveOptions = {}): Figure {
  const scan = readScan(result);
  const wishes = withDefaults(options, CURVE_OPTIONS, {
    xLabel: scan.isPath ? 'relative misfit' : 'misfit ‖Ax − b‖',
    yLabel: scan.isPath ? 'penalty' : 'penalty ‖Lx‖',
    xScale: logIfAnyPositive(scan.misfit),
    yScale: logIfAnyPositive(scan.penalty),
  });
  return drawScan(scan, scan.misfit, withoutTail(scan), wishes);
}

/** The GCV score against the weight, with the one chosen. If another rule chose, its own score is shown, and named. */
export function plotGcv(result: RegularizedResult, options: CurveOptions = {}): Figure {
  const scan = readScan(result);
  const rule = scan.isPath ? 'gcv' : (scan.choice?.rule ?? '');
  if (scan.score.length < scan.regularization.length)
    throw invalidInput(
      "result.curve has no scores, as no rule chose the weight; solve with regularization: 'gcv'",
    );
  const scores = rule === 'discrepancy' ? scan.score.map((score) => score + 1) : scan.score;
  const isSigned = rule === 'marginal-likelihood' || scores.some((score) => score < 0);
  const wishes = withDefaults(options, CURVE_OPTIONS, {
    xLabel: scan.isRank ? 'rank' : 'regularisation weight',
    yLabel: SCORE_LABELS.get(rule) ?? 'score',
    xScale: scan.isRank ? 'linear' : logIfAnyPositive(scan.regularization),
    yScale: isSigned ? 'linear' : logIfAnyPositive(scores),
  });
  return drawScan(scan, scan.regularization, scores, wishes);
}
