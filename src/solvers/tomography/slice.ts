// The reconstruction of one slice: correct the readings, settle the geometry, solve, report.
import { type CoreArray, type Scope, withScopeSteps } from '../../../bindings/scope.js';
import { drive, mapSteps, type Steps, type Task } from '../../common/driver.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { Matrix } from '../../common/shapes.js';
import { uploadFinite } from '../../common/upload.js';
import type { Grid } from '../../discretization/rays/geometry.js';
import { axisCell, type Scan, type ViewScan } from '../../discretization/rays/scan.js';
import { projectorSource } from '../../discretization/rays/traces.js';
import { adjointMismatch, type CoreOperator, type OperatorSource } from '../../numerics/operator.js';
import { restrict, scale } from '../../numerics/vector.js';
import { croppedImage, widenedGrid } from './canvas.js';
import { type Corrected, correctSlice, noiseNormOf } from './correction.js';
import type { InnerSteps, Outcome } from './descent.js';
import { fbpBytes, filteredBackProjection } from './fbp.js';
import { Fit } from './fit.js';
import { IMAGES_HELD, iterate } from './iterate.js';
import { gridOf, type Problem, supportOf } from './problem.js';
import { reviewScan } from './scan-review.js';
import type { Settings } from './settings.js';
import type { Reconstruction, TomographyEntry } from './types.js';

/** Arrays the size of the sinogram that an iterative method, and FBP, hold at once. */
const SINOGRAMS_HELD = { iterative: 12, fbp: 5 };
/** A relative misfit, beyond the noise if that is known, that a sound set-up stays below. */
const POOR_FIT = 0.15;

interface SetUp {
  scan: Scan | undefined;
  grid: Grid;
  /** The grid that is solved on. */
  widened: Grid;
  source: OperatorSource;
}

/** Sizes the work, and refuses it if it does not fit. */
function setUp(problem: Problem, scan: Scan | undefined, settings: Settings): SetUp {
  const { method, padding, maxMemory } = settings;
  const grid = gridOf(problem, scan);
  const widened = method === 'fbp' || problem.support !== undefined ? grid : widenedGrid(grid, scan, padding);
  const source = problem.operator ?? projectorSource(scan as Scan, widened, settings.subsets);
  // The support and the result's two copies are three more images.
  const imageBytes = 8 * (IMAGES_HELD[method] + 3) * (widened.rows + 7) * (widened.columns + 7);
  const otherBytes =
    method === 'fbp'
      ? 8 * SINOGRAMS_HELD.fbp * source.rows + Math.max(source.bytes, fbpBytes(scan as ViewScan, settings))
      : 8 * SINOGRAMS_HELD.iterative * source.rows + source.bytes;
  const work = `'${method}' on ${widened.rows}×${widened.columns} pixels and ${source.rows} readings`;
  requireMemory(work, imageBytes + otherBytes, maxMemory, 'raise maxMemory, or use a coarser grid');
  return { scan, grid, widened, source };
}

function openOperator(scope: Scope, source: OperatorSource, warnings: Warning[]): CoreOperator {
  const operator = source.open(scope);
  const mismatch = source.hasCallbacks ? adjointMismatch(operator, 0) : 0;
  const found = `operator.adjoint is not the transpose of operator.apply: ⟨Ax, y⟩ and ⟨x, Aᵀy⟩ differ by ${rounded(100 * mismatch)} %`;
  if (mismatch > 0.25) throw invalidInput(found);
  if (mismatch > 1e-3)
    warnings.push({ code: 'INEXACT_ADJOINT', message: `${found}, so the iteration may not settle` });
  return operator;
}

function solveDirectly(
  scope: Scope,
  { scan, grid, source }: SetUp,
  { sinogram }: Corrected,
  support: CoreArray | undefined,
  settings: Settings,
  warnings: Warning[],
): Outcome {
  const image = scope.uninitialized(source.columns);
  filteredBackProjection(image, sinogram, scan as ViewScan, grid, settings, warnings);
  if (support) restrict(image, support);
  const projection = scope.uninitialized(source.rows);
  source.open(scope).apply(image, projection);
  return { image, projection, stopReason: 'direct', weight: 0, rule: 'none' };
}

/** `unit` is the value, to the user, of a pixel that holds 1. */
function solveIteratively(
  scope: Scope,
  { scan, widened, source }: SetUp,
  corrected: Corrected,
  support: CoreArray | undefined,
  unit: number,
  settings: Settings,
  warnings: Warning[],
): InnerSteps {
  const { sinogram: readings, weights } = corrected;
  const { method, bounds, regularization } = settings;
  scope.kernels.dropMissing(readings.pointer, weights.pointer, readings.length);
  const fit = new Fit(scope, {
    operator: openOperator(scope, source, warnings),
    isNonNegative: scan !== undefined,
    rows: widened.rows,
    columns: widened.columns,
    readings,
    weights,
    bounds: [bounds[0] / unit, bounds[1] / unit],
    support,
  });
  const isWeight = typeof regularization === 'number' && method !== 'cgls';
  return iterate(
    scope,
    fit,
    isWeight ? { ...settings, regularization: regularization / unit } : settings,
    noiseNormOf(corrected) ?? 0,
    warnings,
  );
}

/** The misfit relative to the readings, with a warning if noise does not explain it. */
function reviewFit(
  scope: Scope,
  corrected: Corrected,
  { projection, stopReason, rule }: Outcome,
  warnings: Warning[],
): number {
  const { sinogram, weights } = corrected;
  const { pointer, length } = sinogram;
  scope.kernels.dropMissing(pointer, weights.pointer, length);
  const [misfit, size] = [projection, scope.zeros(length)].map((fitted) =>
    Math.sqrt(scope.kernels.weightedSquaredDistance(fitted.pointer, pointer, weights.pointer, length)),
  );
  const isChosen =
    rule !== 'none' && rule !== 'given' && stopReason !== 'stopped' && stopReason !== 'max-iterations';
  if (isChosen && misfit > POOR_FIT * size + (noiseNormOf(corrected) ?? 0)) {
    const message = `the image explains the readings only to ${Math.round((100 * misfit) / size)} %; unless they are that noisy, check the angles and their direction, the offset, and that the object fits the grid (or set padding)`;
    warnings.push({ code: 'POOR_FIT', message });
  }
  return misfit === 0 ? 0 : misfit / Math.max(size, Number.MIN_VALUE);
}

type SliceOutcome = Omit<Reconstruction, 'converged' | 'iterations' | 'history'>;

function* sliceSteps(
  scope: Scope,
  problem: Problem,
  settings: Settings,
  slice: number,
): Steps<Matrix, TomographyEntry, SliceOutcome> {
  const warnings: Warning[] = [];
  const { method } = settings;
  let layout = setUp(problem, problem.scan, settings);
  const corrected = correctSlice(scope, problem, settings, slice, warnings);
  if (problem.scan?.kind === 'views') {
    const reviewed = reviewScan(corrected.sinogram, problem.scan, problem, settings, warnings);
    if (reviewed !== problem.scan) layout = setUp(problem, reviewed, settings);
  }

  const { scan, grid, widened } = layout;
  const mask = supportOf(problem, grid);
  const support = mask && uploadFinite(scope, 'support', mask, grid.columns);
  const unit = scan ? corrected.unit / grid.pixelSize : corrected.unit;
  const outcome =
    method === 'fbp'
      ? solveDirectly(scope, layout, corrected, support, settings, warnings)
      : yield* mapSteps(
          solveIteratively(scope, layout, corrected, support, unit, settings, warnings),
          ({ entry, estimate }) => ({
            entry: { ...entry, regularization: entry.regularization * unit },
            estimate: () => croppedImage(estimate(), widened, grid, unit),
          }),
        );

  const { projection, stopReason, rule, sparsity } = outcome;
  const residual = reviewFit(scope, corrected, outcome, warnings);
  scale(projection, corrected.unit, projection);
  return {
    image: croppedImage(outcome.image, widened, grid, unit),
    grid,
    method,
    regularization: { value: method === 'cgls' ? outcome.weight : outcome.weight * unit, rule },
    fitted: { rows: problem.readings.views, columns: problem.readings.cells, data: projection.copy() },
    residual,
    ...(scan?.kind === 'views' && { axis: { offset: scan.offset, cell: axisCell(scan) } }),
    ...(sparsity && { sparsity }),
    stopReason,
    warnings,
  };
}

export function reconstructSlice(problem: Problem, settings: Settings, slice: number): Task<Reconstruction> {
  return drive(
    withScopeSteps((scope) => sliceSteps(scope, problem, settings, slice)),
    settings,
  );
}
