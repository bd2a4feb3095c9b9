// A plan is 16 bytes with the length and whether its factors are small, then its algorithm's table.
// It holds no addresses, so it can be moved. Sizes are f64, because an absurd one passes 2³².
import { bluesteinTableBytes, bluesteinWorkspaceBytes, buildBluesteinTable } from './bluestein';
import { bufferBytes, LANES } from './layout';
import { buildSmoothTable, smoothTableBytes, smoothWorkspaceBytes } from './smooth';
import { hasSmallFactors } from './stockham';

export const TABLE: usize = 16;
/** Longer columns are transformed one by one. */
export const LONGEST_COLUMN = 8192;


@inline
export function planLength(plan: usize): i32 {
  return load<i32>(plan);
}


@inline
export function isSmooth(plan: usize): bool {
  return load<i32>(plan, 4) != 0;
}

export function fftPlanBytes(length: i32): f64 {
  return <f64>TABLE + (hasSmallFactors(length) ? <f64>smoothTableBytes(length) : bluesteinTableBytes(length));
}

/** The workspace of `fftRows` and `fftBuildPlan`, or of `fftColumns`. */
export function fftWorkspaceBytes(length: i32, forColumns: bool): f64 {
  const isDirect = hasSmallFactors(length);
  if (forColumns && isDirect && length <= LONGEST_COLUMN) return 2 * <f64>bufferBytes(length * LANES);
  return (
    (isDirect ? smoothWorkspaceBytes(length) : bluesteinWorkspaceBytes(length)) +
    (forColumns ? 16 * <f64>length : 0)
  );
}

export function fftBuildPlan(plan: usize, length: i32, workspace: usize): void {
  store<i32>(plan, length);
  store<i32>(plan, <i32>hasSmallFactors(length), 4);
  if (isSmooth(plan)) buildSmoothTable(plan + TABLE, length);
  else buildBluesteinTable(plan + TABLE, length, workspace);
}
