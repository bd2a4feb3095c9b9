// The records that the Green's function kernels share with src/discretization/green.
import { get } from '../access';

export enum Kind {
  Laplace3,
  Helmholtz2,
  Helmholtz3,
  Regular2,
  Regular3,
  Plate,
  Quartic,
  StandingWave,
  TravellingWave,
  FarField,
  Kelvin,
  Laplace2,
  Standing2,
  Modified2,
  CornerPower,
  CornerBessel,
  CornerModified,
}

// A basis is Φ = p·G + q·∂G/∂ν, with ν the normal at the source. Its record, in f64:
const KIND = 0;
/** The real planes of a row: real and imaginary parts, the plate's two kernels, or three directions of force. */
export const PLANES = 1;
/** The wavenumber, a length L, or Lamé's first parameter. */
export const PARAMETER = 2;
export const SHEAR = 3;
/** Whether p and q, which follow as complex numbers, differ from 1 and 0. */
export const IS_LAYERED = 4;
export const MONOPOLE = 5;
export const DIPOLE = 7;
/** Keeps the modified Bessel functions in range. */
export const EXPONENT = 9;

// A probe reads a·u + b·∂u/∂n at a point; for a solid, e·(a·displacement + b·traction). Its record, in f64:
export const NORMAL = 3;
export const DIRECTION = 6;
export const VALUE_WEIGHT = 9;
export const SLOPE_WEIGHT = 11;
/** The highest derivative that it reads. With 2 it reads ∂²u/∂n∂e alone. */
export const ORDER = 13;
export const PROBE_LENGTH = 16;

// Sites are planes of f64, an even `stride` apart. A site lies at x − lag, so that a probe on the x axis finds its
// distance from a neighbouring ring without cancellation. An odd count is padded with a copy of the last site.
export const SITE_Y = 1;
export const SITE_Z = 2;
export const SITE_LAG = 3;
export const SITE_NORMAL = 4;

/** The sites that one pass takes; its planes stay in the first-level cache. */
export const CHUNK = 128;
export const PLANE: usize = 8 * CHUNK;

// The workspace, by byte offset. With x from the source to the probe, a kernel is V, its gradient A·x + B·ν and its
// Hessian A·I + S·x·xᵀ. These four have two planes each, and the result three.
export const X: usize = 0;
export const Y: usize = PLANE;
export const Z: usize = 2 * PLANE;
export const SQUARE: usize = 3 * PLANE;
export const V: usize = 4 * PLANE;
export const A: usize = 6 * PLANE;
export const B: usize = 8 * PLANE;
export const S: usize = 10 * PLANE;
export const RESULT: usize = 12 * PLANE;

export function greenWorkspaceBytes(): i32 {
  return 15 * <i32>PLANE;
}


@inline
export function kindOf(basis: usize): Kind {
  return <Kind>(<i32>get(basis, KIND));
}

/** An entry of a record in both lanes. */
@inline
export function both(record: usize, index: i32): v128 {
  return f64x2.splat(get(record, index));
}


@inline
export function dotOfThree(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y)), f64x2.mul(c, z));
}

/** x·(a, b, c), for the pair of offsets at w. */
@inline
export function offsetAlong(w: usize, a: v128, b: v128, c: v128): v128 {
  return dotOfThree(a, v128.load(w, X), b, v128.load(w, Y), c, v128.load(w, Z));
}

/** (a, b, c) times the vectors of two sites, whose three planes are `step` bytes apart. */
@inline
export function siteAlong(site: usize, step: usize, a: v128, b: v128, c: v128): v128 {
  return dotOfThree(a, v128.load(site), b, v128.load(site + step), c, v128.load(site + 2 * step));
}
