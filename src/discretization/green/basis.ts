// The Green's functions, as data. assembly/green/layout.ts has the records that the core reads.
import type { Scope } from '../../../bindings/scope.js';

export type Complex = readonly [re: number, im: number];

export const ZERO: Complex = [0, 0];
export const ONE: Complex = [1, 0];

export const isZero = ([re, im]: Complex): boolean => re === 0 && im === 0;
export const scaled = ([re, im]: Complex, factor: number): Complex => [factor * re, factor * im];
export const sizeOfComplex = ([re, im]: Complex): number => Math.abs(re) + Math.abs(im);

/** In the order of the core's kinds. With d the distance, ν the source's normal and k the parameter: */
export const KINDS = [
  /** 1/4πd */
  'laplace-3d',
  /** (i/4)·H₀(kd) */
  'helmholtz-2d',
  /** exp(ikd)/d */
  'helmholtz-3d',
  /** J₀(kd) */
  'regular-2d',
  /** sin(kd)/kd */
  'regular-3d',
  /** −ℓ/2π and −d²ℓ/8πL², with ℓ = ln(d/L) and L the parameter */
  'plate',
  /** d⁴/64 */
  'quartic',
  /** cos(k·ν·x) + sin(k·ν·x) */
  'standing-wave',
  /** exp(ik·ν·x) */
  'travelling-wave',
  /** exp(−ik·x·y), for a direction x and a source at y */
  'far-field',
  /** Point forces along ν, z × ν and z; the parameter is Lamé's first. */
  'kelvin',
  /** −ln(d/L)/2π, with L the parameter */
  'laplace-2d',
  /** −Y₀(kd)/4 */
  'standing-2d',
  /** K₀(kd)·exp(exponent)/2π */
  'modified-2d',
  /** (d/L)^ν·cos(νψ + δ), with ψ the angle from an axis. In place of a normal a source has ν, δ and the axis's angle. */
  'corner-power',
  /** The same with J_ν(kd) */
  'corner-bessel',
  /** The same with I_ν(kd)·exp(−exponent) */
  'corner-modified',
] as const;

export interface Basis {
  kind: (typeof KINDS)[number];
  parameter?: number;
  shear?: number;
  exponent?: number;
  /** The kernel is monopole·G + dipole·∂G/∂ν; without these, G itself. */
  monopole?: Complex;
  dipole?: Complex;
}

/** A wave of no wavenumber is 1 everywhere. */
export const CONSTANT: Basis = { kind: 'standing-wave', parameter: 0 };

/** The strengths that a source has. */
export const componentsOf = ({ kind }: Basis): number => (kind === 'kelvin' ? 3 : kind === 'plate' ? 2 : 1);

export const isComplexBasis = ({ kind }: Basis): boolean => /helmholtz|travelling|far/.test(kind);

export const wavenumberOf = ({ kind, parameter = 0 }: Basis): number =>
  /helmholtz|regular|wave|far/.test(kind) ? parameter : 0;

/** The real planes of a row. Complex weights give a real kernel an imaginary plane. */
export const planesOf = (basis: Basis, hasComplexWeights: boolean): number =>
  Math.max(componentsOf(basis), isComplexBasis(basis) || hasComplexWeights ? 2 : 1);

/** The address of its record. */
export function uploadBasis(scope: Scope, basis: Basis, planes: number): number {
  const { kind, parameter = 0, shear = 0, exponent = 0, monopole, dipole } = basis;
  const isLayered = monopole !== undefined || dipole !== undefined;
  return scope.copyOf([
    KINDS.indexOf(kind),
    planes,
    parameter,
    shear,
    Number(isLayered),
    ...(monopole ?? ONE),
    ...(dipole ?? ZERO),
    exponent,
  ]).pointer;
}
