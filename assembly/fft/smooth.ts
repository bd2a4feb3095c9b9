// Transforms of lengths with small prime factors: in cache when they fit, in four steps when not.
import { buildFourStepTable, fourStep, fourStepTableBytes, fourStepWorkspaceBytes } from './four-step';
import { bufferBytes, interleave, separate } from './layout';
import { buildStockhamTable, stockham, stockhamTableBytes } from './stockham';

const LONGEST_IN_CACHE = 1 << 16;

export function smoothTableBytes(length: i32): usize {
  return length > LONGEST_IN_CACHE ? fourStepTableBytes(length) : stockhamTableBytes(length);
}

export function smoothWorkspaceBytes(length: i32): f64 {
  return length > LONGEST_IN_CACHE ? fourStepWorkspaceBytes(length) : 2 * <f64>bufferBytes(length);
}

export function buildSmoothTable(table: usize, length: i32): void {
  if (length > LONGEST_IN_CACHE) buildFourStepTable(table, length);
  else buildStockhamTable(table, length);
}

export function smoothTransform(table: usize, length: i32, re: usize, im: usize, workspace: usize): void {
  if (length > LONGEST_IN_CACHE) {
    fourStep(table, length, re, im, workspace);
    return;
  }
  interleave(workspace, re, im, length);
  separate(stockham(table, length, 1, workspace, workspace + bufferBytes(length)), re, im, length);
}

/** The smallest 2ᵃ3ᵇ5ᶜ that is at least `length`. */
export function fftFastLength(length: i32): i32 {
  let best = <i64>i32.MAX_VALUE;
  for (let fives: i64 = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let candidate = odd;
      while (candidate < length) candidate <<= 1;
      best = min(best, candidate);
    }
  }
  return <i32>best;
}
