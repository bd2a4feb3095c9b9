// The four quantities that can be read of a biharmonic field: ψ, ∂ψ/∂n, ω = Δψ and ∂ω/∂n.
import type { Basis } from '../green/basis.js';
import type { Term } from '../green/terms.js';

export const PLATE_QUANTITIES = ['value', 'normalDerivative', 'laplacian', 'laplacianDerivative'] as const;
export type PlateQuantity = (typeof PLATE_QUANTITIES)[number];

/** The power of length by which a quantity is divided. An odd one is a normal derivative, and from 2 on it is read of ω. */
export const orderOf = (quantity: PlateQuantity): number => PLATE_QUANTITIES.indexOf(quantity);

/** The first plate kernel is harmonic, and the Laplacian of the second is this over L². */
export const laplacianBasis = ({ parameter = 1 }: Basis): Basis => ({
  kind: 'laplace-2d',
  parameter: parameter / Math.E,
});

export function laplacianTerm(term: Term): Term {
  const { parameter = 1 } = term.basis;
  return {
    ...term,
    basis: laplacianBasis(term.basis),
    strengths: [term.strengths[1].map((strength) => strength / parameter / parameter)],
  };
}
