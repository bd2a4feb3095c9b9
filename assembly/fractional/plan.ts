// What a march needs, as 32-bit counts and addresses. src/solvers/coefficients/reaction/marcher.ts writes it in this order.

@unmanaged
export class Plan {
  size: i32;
  probes: i32;
  /** Of the memory: the unknowns, and then a column for each probe. */
  width: i32;
  past: usize;
  rule: usize;
  /** Rows of `size`: M·u⁰, the steady load less K·u⁰, and then the profiles of the transient loads. */
  loads: usize;
  profiles: i32;
  /** A row of `size` for each probe. */
  readouts: usize;
  /** For each probe: its reading of u⁰, how far that is above the true one, and its weight. */
  records: usize;
  /** 7·size + 2·probes numbers, which are zeros at first. */
  workspace: usize;
  /** In modes, the eigenvalues. At nodes, the entries of K. */
  stiffness: usize;

  // The rest is null in modes.
  mass: usize;
  rowStarts: usize;
  columnIndices: usize;
  /** Room for the entries of K + (c + ρ)M. */
  shifted: usize;
  /** 0 for an unknown that is held, and otherwise 1. */
  free: usize;
  initial: usize;
  /** A further source at the nodes; then its steepest fall with u, and room for the step's damping. */
  forcing: usize;
  polynomial: usize;
  coefficients: i32;
  // The factor of K + (c + ρ)M for a usual ρ, as `solveSupernodal` takes it.
  order: usize;
  factor: usize;
  supernodes: usize;
  supernodeCount: i32;
  rows: usize;
  buffer: usize;
}
