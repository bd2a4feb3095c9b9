// What a user must know before trusting a Cauchy solution.
import { missingReadings, rounded, type Warning } from '../../common/errors.js';
import type { Inference } from '../../discretization/inversion/evidence.js';
import type { Table } from '../../discretization/inversion/noise.js';
import { sumOf } from '../../numerics/lists.js';
import type { Survey } from './survey.js';

/** Shares of the field's size: an uncertainty that leaves it undetermined, and misfits of readings and of exact data. */
const [UNDETERMINED, UNEXPLAINED, INEXACT] = [0.2, 0.4, 1e-3];
/** With fewer readings the smoothness of the field, and so the error bars, are a guess. */
const FEW_READINGS = 16;

interface Findings {
  table: Table;
  inference: Inference;
  /** Each row's misfit, squared. */
  squares: Float64Array;
  /** The root mean square of the data. */
  size: number;
  uncertainty: number;
  hasUnknownWall: boolean;
}

function undetermined(survey: Survey, { table, uncertainty, hasUnknownWall }: Findings): string | undefined {
  const present = survey.rows.filter((_, row) => !table.missing[row]);
  // A channel of nothing but NaN still has its sensors.
  const hasBoth = new Set(present.map(({ kind }) => kind)).size > 1 || present.some(({ wall }) => !wall);
  if (hasUnknownWall && !(hasBoth && present.some((row) => survey.knowledge.isExtra(row))))
    return 'one condition on each known wall fits any field on the hidden one; give both value and normalDerivative on one stretch, a known wall in parts with readings on it, or sensors within the domain';
  const readings = present.filter(({ datum }) => !datum).length;
  if (hasUnknownWall && readings > 0 && readings < FEW_READINGS)
    return `${readings} readings are too few to tell how smooth the field is, so its error bars may be too narrow; add sensors`;
  if (uncertainty > UNDETERMINED)
    return `the readings leave the wall's values uncertain by about ${rounded(uncertainty)} of the field; add sensors nearer to it, or lower their noise`;
  return undefined;
}

export function doubtsOf(survey: Survey, findings: Findings): Warning[] {
  const { table, inference, squares, size } = findings;
  const { rows, channels, physics } = survey;
  const warnings: Warning[] = [];
  const missing = sumOf(table.missing);
  if (missing > 0) warnings.push(missingReadings(missing, rows.filter(({ datum }) => !datum).length));
  warnings.push(...inference.noise.warnings(channels));
  const [exact, noisy] = [true, false].map((isExact) => {
    const own = squares.filter((_, row) => !table.missing[row] && (table.noise[row] === 0) === isExact);
    return Math.sqrt(sumOf(own) / own.length) / size || 0;
  });
  if (noisy > UNEXPLAINED || exact > Math.max(INEXACT, noisy)) {
    const [what, share] = noisy > UNEXPLAINED ? ['readings', noisy] : ['exact data', exact];
    const message = `the ${what} are missed by ${rounded(share)} of their size; check the positions, the signs${physics.wavenumber ? ', the wavenumber' : ''} and the corners, and that the data do not jump`;
    warnings.push({ code: 'LARGE_MISFIT', message });
  }
  const isFloating =
    physics.equation === 'laplace' && rows.every(({ kind }, row) => kind === 'slope' || table.missing[row]);
  if (isFloating)
    warnings.push({
      code: 'NOT_UNIQUE',
      message: 'fluxes alone fix the field only up to a constant; its gradient is unique',
    });
  const message = undetermined(survey, isFloating ? { ...findings, uncertainty: 0 } : findings);
  return message ? [...warnings, { code: 'UNDETERMINED', message }] : warnings;
}
