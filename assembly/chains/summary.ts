// What the records of equally long chains say. They lie `stride` numbers apart, and hold at least four blocks.
import { at, get, set } from '../access';
import { selectSmallest } from '../vector/order';
import { dot, sum } from '../vector';
import { BLOCK_LENGTH, blockOf, BLOCKS, COLUMNS, DRAWS, HEADER } from './record';

/** Subtracts the mean, and returns it. */
function centre(x: usize, length: i32): f64 {
  const mean = sum(x, length) / length;
  for (let i = 0; i < length; i++) set(x, i, get(x, i) - mean);
  return mean;
}

/** The variance of a centred series' mean, times its length, by Geyer's initial monotone sequence. */
function longRunVariance(x: usize, length: i32): f64 {
  let total = -dot(x, x, length),
    last = Infinity;
  for (let lag = 0; lag + 1 < length; lag += 2) {
    last = min(last, dot(x, at(x, lag), length - lag) + dot(x, at(x, lag + 1), length - lag - 1));
    if (last <= 0) break;
    total += 2 * last;
  }
  return total / length;
}

/** Entry `index` of every closed block. */
function gatherBlocks(out: usize, record: usize, index: i32): usize {
  for (let block = 0; block < i32(get(record, BLOCKS)); block++)
    set(out, block, get(blockOf(record, block), index));
  return out;
}

/** Gelman and Rubin's ratio, on the halves of each chain. */
function splitRHat(records: usize, stride: i32, chains: i32, column: i32, workspace: usize): f64 {
  const half = i32(get(records, BLOCKS)) / 2,
    means = at(workspace, 2 * half + 1);
  let within = 0.0;
  for (let part = 0; part < 2 * chains; part++) {
    if (part % 2 == 0) gatherBlocks(workspace, at(records, (part / 2) * stride), column);
    const draws = at(workspace, (part % 2) * half);
    set(means, part, centre(draws, half));
    within += dot(draws, draws, half) / (half - 1) / (2 * chains);
  }
  centre(means, 2 * chains);
  const between = dot(means, means, 2 * chains) / (2 * chains - 1);
  return between == 0 ? 1 : sqrt(f64(half - 1) / half + between / within);
}

/**
 * Writes four rows: each column's mean, standard deviation, effective sample size and split R-hat.
 * The workspace is the count of blocks and 2·chains + 1 numbers.
 */
export function summarizeChains(
  out: usize,
  records: usize,
  stride: i32,
  chains: i32,
  workspace: usize,
): void {
  const columns = i32(get(records, COLUMNS)),
    blocks = i32(get(records, BLOCKS)),
    draws = get(records, DRAWS);
  for (let c = 0; c < columns; c++) {
    let within = 0.0,
      longRun = 0.0;
    for (let chain = 0; chain < chains; chain++) {
      const record = at(records, chain * stride);
      centre(gatherBlocks(workspace, record, columns + c), blocks);
      longRun += longRunVariance(workspace, blocks) / get(record, BLOCK_LENGTH) / chains;
    }
    for (let chain = 0; chain < chains; chain++) {
      const own = at(records, chain * stride + HEADER + c),
        offset = get(own, columns) / draws;
      set(workspace, chain, get(own, 0) + offset);
      within += max(0, get(own, 2 * columns) - draws * offset * offset);
    }
    set(out, c, centre(workspace, chains));
    const total = chains * draws,
      variance = (within + draws * dot(workspace, workspace, chains)) / (total - 1);
    set(out, columns + c, sqrt(variance));
    set(out, 2 * columns + c, variance == 0 ? 1 : (total * variance) / max(longRun, variance));
    set(out, 3 * columns + c, splitRHat(records, stride, chains, c, workspace));
  }
}

/** Each column's quantile at `share`, between neighbouring draws. The workspace is `rows` numbers. */
export function columnQuantiles(
  out: usize,
  draws: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  share: f64,
  workspace: usize,
): void {
  const place = share * (rows - 1),
    above = min(i32(place) + 1, rows - 1);
  for (let c = 0; c < columns; c++) {
    for (let row = 0; row < rows; row++) set(workspace, row, get(draws, row * stride + c));
    const high = selectSmallest(workspace, rows, above),
      low = selectSmallest(workspace, above, above - 1);
    set(out, c, high - (above - place) * (high - low));
  }
}
