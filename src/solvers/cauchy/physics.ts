// What differs between Laplace's equation and the two of Helmholtz.
import type { Basis } from '../../discretization/green/basis.js';
import { acoustic, POTENTIAL, type Vocabulary } from '../../discretization/mfs/read-boundary.js';

export interface Physics {
  equation: 'laplace' | 'helmholtz' | 'modified';
  /** 0 for Laplace's equation. */
  wavenumber: number;
}

/** Up to this argument the modified Bessel functions need no scaling. */
const UNSCALED = 50;

export const wordsOf = ({ equation, wavenumber }: Physics): Vocabulary =>
  equation === 'laplace' ? POTENTIAL : acoustic(-wavenumber);

/** The Green's function, for sources at about `depth` from a domain of some size. */
export function sourceBasis(
  { equation, wavenumber }: Physics,
  isComplex: boolean,
  size: number,
  depth: number,
): Basis {
  if (equation === 'laplace') return { kind: 'laplace-2d', parameter: size };
  if (equation === 'helmholtz')
    return { kind: isComplex ? 'helmholtz-2d' : 'standing-2d', parameter: wavenumber };
  return { kind: 'modified-2d', parameter: wavenumber, exponent: Math.max(0, wavenumber * depth - UNSCALED) };
}

export function cornerBasis({ equation, wavenumber }: Physics, size: number): Basis {
  if (equation === 'laplace') return { kind: 'corner-power', parameter: size };
  if (equation === 'helmholtz') return { kind: 'corner-bessel', parameter: wavenumber };
  return {
    kind: 'corner-modified',
    parameter: wavenumber,
    exponent: Math.max(0, 2 * wavenumber * size - 4 * UNSCALED),
  };
}
