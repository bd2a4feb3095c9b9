// How well a biharmonic field meets its readings, and what a user must know before trusting its boundary.
import { withScope } from '../../../../bindings/scope.js';
import { rootMeanSquare } from '../../../common/arrays.js';
import { missingReadings, rounded, type Warning } from '../../../common/errors.js';
import type { StopReason } from '../../../common/solver.js';
import type { Design } from '../../../discretization/inversion/design.js';
import type { Inference } from '../../../discretization/inversion/evidence.js';
import type { Table } from '../../../discretization/inversion/noise.js';
import { PLATE_QUANTITIES } from '../../../discretization/mfs/plate-readings.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { columnOf, complexEntriesOf } from '../../../numerics/linalg/core/transfer.js';
import { firstFew, sumOf } from '../../../numerics/lists.js';
import type { BiharmonicBoundaryResult } from './types.js';
import type { PlateSurvey } from './survey.js';
import type { Line } from './search-lines.js';

export type Located = Pick<BiharmonicBoundaryResult, 'positions' | 'lower' | 'upper' | 'found'>;
type Agreement = Pick<BiharmonicBoundaryResult, 'fitted' | 'residual' | 'residuals'>;

/** A position is undetermined if its interval takes this share of its line's range. */
const UNDETERMINED = 0.5;
/** Readings that are missed by this share of their size are not those of a biharmonic field. */
const UNEXPLAINED = 0.3;

export function agreementOf(
  { channels }: PlateSurvey,
  table: Table,
  design: Design,
  coefficients: Float64Array,
): Agreement {
  const all = withScope((scope) => {
    const matrix = CoreMatrix.uninitialized(scope, table.re.length, coefficients.length);
    design.fill(matrix);
    return complexEntriesOf(product(scope, matrix, columnOf(scope, coefficients))).re;
  });
  const isRead = (_: number, row: number): boolean => !table.missing[row];
  const misses = all.map((fitted, row) => fitted - table.re[row]);
  const residual = rootMeanSquare(misses.filter(isRead)) / (rootMeanSquare(table.re.filter(isRead)) || 1);
  const agreement: Agreement = { fitted: {}, residual, residuals: {} };
  channels.forEach(({ name, factor }, channel) => {
    const gaps = misses.filter((_, row) => table.channels[row] === channel && !table.missing[row]);
    agreement.fitted[name] = all
      .filter((_, row) => table.channels[row] === channel)
      .map((fitted) => fitted / factor);
    agreement.residuals[name] =
      Math.sqrt(gaps.reduce((sum, gap) => sum + gap * gap, 0) / gaps.length) / factor;
  });
  return agreement;
}

export function boundaryDoubts(
  { channels }: PlateSurvey,
  table: Table,
  inference: Inference,
  lines: readonly Line[],
  { lower, upper, found, residual, residuals, stopReason }: Located & Agreement & { stopReason: StopReason },
): Warning[] {
  const missing = sumOf(table.missing);
  const warnings = [
    ...(missing > 0 ? [missingReadings(missing, table.re.length)] : []),
    ...inference.warnings,
    ...inference.noise.warnings(channels),
  ];
  if (residual > UNEXPLAINED) {
    const message = `the readings are missed by ${rounded(residual)} of their size; check the positions and the normals, and that no load or corner lies within the outline`;
    warnings.push({ code: 'LARGE_MISFIT', message });
  }
  const absent = PLATE_QUANTITIES.filter((name) => !((residuals[name] ?? NaN) >= 0));
  if (absent.length > 0) {
    const message = `without ${absent.join(' and ')} the readings on one wall do not fix the field beyond it; give all four quantities`;
    warnings.push({ code: 'UNDETERMINED', message });
  }
  const lost = [...lines.keys()].filter((line) => !found[line]);
  if (lost.length > 0) {
    const message = `the condition holds nowhere on ${lost.length} of ${lines.length} lines (${firstFew(lost, 8)}), whose points are its closest approach; check lines.range and hidden`;
    warnings.push({ code: 'NOT_FOUND', message });
  }
  const vague = [...lines.keys()].filter(
    (line) =>
      found[line] && upper[line] - lower[line] > UNDETERMINED * Math.abs(lines[line].to - lines[line].from),
  );
  if (vague.length > 0) {
    const message = `on ${vague.length} of ${lines.length} lines (${firstFew(vague, 8)}) the boundary may lie on most of the range, since the field changes too little along them; turn those lines, or lower the noise`;
    warnings.push({ code: 'UNDETERMINED', message });
  }
  if (stopReason === 'stalled' || stopReason === 'max-iterations')
    warnings.push({
      code: 'NOT_CONVERGED',
      message:
        'the fit ended unsettled; raise options.maxIterations or options.regularization, or start closer',
    });
  return warnings;
}
