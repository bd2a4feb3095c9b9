import { checkPositive } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { ComplexVector, MatrixInput } from '../../common/shapes.js';
import { cos, hypot, log, sin } from '../../numerics/elementary.js';
import { toDirections } from '../geometry/points.js';
import { ORIGIN, Probes, valueProbe } from '../green/probes.js';
import { type Term, valueAt } from '../green/terms.js';
import { type Field, readField } from './field.js';
import { respond } from './respond.js';

export interface FarField {
  /** The u∞ of u ≈ u∞·exp(ikr)/r in space, or u∞·exp(ikr)/√r in the plane, with r from the origin. */
  pattern: ComplexVector;
  /** 20·log₁₀|u∞/A| in dB, at one unit of length. A is the incident field at the body's centre, or 1 without one. */
  targetStrength: Float64Array;
}

/** What an exterior acoustic field radiates in each direction. The directions need not be of unit length. */
export function farField(field: Field<'helmholtz'>, directions: MatrixInput): FarField {
  const [{ equation, terms, incident, isExterior }, { dimension, center }] = readField(field);
  if (equation !== 'helmholtz' || !isExterior)
    throw invalidInput(
      'field is not an exterior acoustic one; only solveExteriorHelmholtz gives a far field',
    );
  const units = toDirections('directions', directions, dimension);
  const wavenumber = checkPositive('field.terms[0].basis.parameter', terms[0].basis.parameter);
  // The phase of a circle's centre is added below, since a direction must not be shifted by it.
  const distant = terms.map((term): Term => ({
    ...term,
    center: ORIGIN,
    basis: { ...term.basis, kind: 'far-field' },
  }));
  const [{ re, im }] = respond(distant, new Probes([valueProbe(ORIGIN)]), units);
  if (dimension === 2) {
    const [[x, y], size] = [terms[0].center, 1 / Math.sqrt(8 * Math.PI * wavenumber)];
    re.forEach((real, row) => {
      const phase = Math.PI / 4 - wavenumber * (x * units.data[2 * row] + y * units.data[2 * row + 1]);
      [re[row], im[row]] = [
        size * (real * cos(phase) - im[row] * sin(phase)),
        size * (real * sin(phase) + im[row] * cos(phase)),
      ];
    });
  }
  const [amplitudeRe, amplitudeIm] = incident.length > 0 ? valueAt(incident[0], center) : [1, 0];
  const amplitude = hypot(amplitudeRe, amplitudeIm);
  return {
    pattern: { re, im },
    targetStrength: re.map((real, row) => (20 / Math.LN10) * log(hypot(real, im[row]) / amplitude)),
  };
}
