// What the terminal says of a result.
import { rounded } from '../common/errors.js';
import type { Regularization } from '../common/solver.js';
import type { ResultFile } from '../solvers/problem-types.js';

const estimate = (value: number, std: number): string =>
  `${Number(value.toPrecision(4))} ± ${Number(std.toPrecision(2))}`;
const place = (point: ArrayLike<number>): string => `(${Array.from(point, rounded).join(', ')})`;

function span(values: ArrayLike<number>): string {
  const all = Float64Array.from(values).filter(Number.isFinite);
  if (all.length === 0) return 'nowhere';
  return `from ${rounded(all.reduce((least, own) => Math.min(least, own)))} to ${rounded(all.reduce((most, own) => Math.max(most, own)))}`;
}

function findingsOf({ solver, result }: ResultFile): string[] {
  switch (solver) {
    case 'reconstruct':
      return [`${result.grid.rows}×${result.grid.columns} pixels, ${span(result.image.data)}`];
    case 'reconstructStack':
      return [
        `${result.slices.length} slices of ${result.slices[0].grid.rows}×${result.slices[0].grid.columns} pixels`,
      ];
    case 'recoverRobinProfile':
    case 'recoverRobinGraded':
      return [
        `mean coefficient ${estimate(result.mean.value, result.mean.std)}`,
        `peak ${estimate(result.peak.value, result.peak.std)} at ${place(result.peak.point)}`,
      ];
    case 'variationalBayes':
    case 'expectationPropagation':
    case 'layeredGaussian': {
      if ('solution' in result) return [`solution ${span(result.solution)}`];
      const { mean, std, functionals, chain } = result;
      return [
        `mean ${span(mean)}, standard deviation ${span(std)}`,
        ...('noise' in result ? [`noise ${rounded(result.noise)}`] : []),
        ...Array.from(
          functionals?.mean ?? [],
          (value, index) => `functional ${index}: ${estimate(value, functionals?.std[index] ?? 0)}`,
        ),
        ...(chain
          ? [
              `${chain.draws} draws, effective size ${rounded(chain.effectiveSize)}, split R-hat ${rounded(chain.splitRHat)}`,
            ]
          : []),
      ];
    }
    case 'recoverRobinPatches':
      return result.patches.map(
        ({ from, to }, patch) =>
          `from ${rounded(from)} to ${rounded(to)}: ${estimate(result.coefficient[patch], result.std[patch])}`,
      );
    case 'recoverReactionRate':
      return [`rate ${span(result.rate)}, standard deviation ${span(result.std)}`];
    case 'recoverConductivity':
      return [
        `least eigenvalue ${span(result.eigenvalues.least)}`,
        `greatest ${span(result.eigenvalues.greatest)}`,
      ];
    case 'imageFromElectrodes':
      return [`relative change ${span(result.change)}`];
    case 'findWallLoss':
    case 'findPolygonalBoundary':
      return [
        `deepest loss ${estimate(result.deepest.loss, result.deepest.std)} at ${place(result.deepest.point)}`,
        `lost area ${estimate(result.lostArea.value, result.lostArea.std)}`,
      ];
    case 'findBiharmonicBoundary':
      return [
        `found on ${result.found.filter(Boolean).length} of ${result.found.length} lines, ${span(result.positions)} along them`,
      ];
    case 'findVoids':
      if (result.voids.length === 0) return ['no void'];
      return result.voids.map(
        ({ type, centroid, area, std }) => `${type} at ${place(centroid)}, area ${estimate(area, std.area)}`,
      );
    case 'solveLaplaceCauchy':
    case 'solveHelmholtzCauchy':
      return [
        ...('re' in result.wall.value ? [] : [`value on the hidden wall ${span(result.wall.value)}`]),
        `standard deviation ${span(result.wall.std.value)}`,
        ...result.corners.flatMap(({ tip, intensities, std }) =>
          're' in intensities || std.length === 0
            ? []
            : `first intensity at ${place(tip)}: ${estimate(intensities[0], std[0])}`,
        ),
      ];
    default:
      return [
        `${result.discretization.nodes} nodes, ${result.discretization.sources} sources`,
        ...('charge' in result && result.charge !== undefined
          ? [`charge ${Number(result.charge.toPrecision(7))}`]
          : []),
      ];
  }
}

export function describeResult(file: ResultFile, seconds: string): string[] {
  const { iterations, stopReason, history } = file.result;
  const {
    regularization,
    misfit,
    residual = history.at(-1)?.residual,
  } = file.result as { regularization?: Regularization; misfit?: number; residual?: number };
  const gap = misfit ?? residual;
  const run = [
    `${iterations} iteration${iterations === 1 ? '' : 's'} (${stopReason}) in ${seconds} s`,
    ...(regularization ? [`regularization ${rounded(regularization.value)} (${regularization.rule})`] : []),
    ...(gap === undefined ? [] : [`misfit ${rounded(100 * gap)} %`]),
  ];
  return [`${file.solver}: ${run.join(', ')}`, ...findingsOf(file)];
}
