/**
 * A ray's walk down a sheet : in each row it crosses at most two cells, and shares its length between them.
 * Positions are cell indices in the sheet, in 32.32 fixed point. Traces hold no addresses, so they can be moved.
 */
@unmanaged
export class Trace {
  /** The position in row 0. */
  origin: i64;
  /** Added for each row: the sheet's stride plus the ray's slope. */
  step: i64;
  firstRow: i32;
  endRow: i32;
  /** Half the distance that the ray moves sideways within a row, in units of 2⁻³² cells. */
  halfDrift: i32;
  /** The ray's length within one row, in pixels, over twice `halfDrift`. */
  weight: f32;
}

/** A trace is followed by the index of each lane's reading, −1 for none. */
export const TARGETS: usize = 32;
export const TRACE_BYTES: usize = 48;
