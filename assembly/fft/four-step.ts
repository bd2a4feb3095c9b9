// Transforms too long for the cache. With n = n₁n₂ and the data as an n₁ × n₂ matrix: transform the columns,
// multiply entry (k, j) by ω^(kj), transpose, and transform the columns again. Memory is crossed twice.
import { at } from '../access';
import { rootOfUnity, times } from '../complex';
import { bufferBytes, gatherColumns, LANES, scatterColumns } from './layout';
import { buildStockhamTable, stockham, stockhamTableBytes } from './stockham';

/** ω^m is the product of a coarse root, at m >> FINE_BITS, and a fine one. */
const FINE_BITS = 10;
const FINE_COUNT = 1 << FINE_BITS;

/** The largest divisor that is at most √length. */
function heightOf(length: i32): i32 {
  let height = <i32>sqrt(<f64>length);
  while (length % height != 0) height--;
  return height;
}

// The table: 16 bytes with n₁ and the offsets of the two Stockham tables; fine roots; coarse roots;
// ω^(k·lane) for k < n₁; the Stockham tables.
@inline
function laneRootsOffset(length: i32): usize {
  return (<usize>(2 + FINE_COUNT + (length >> FINE_BITS))) << 4;
}

export function fourStepTableBytes(length: i32): usize {
  const height = heightOf(length);
  return (
    laneRootsOffset(length) +
    ((<usize>(height * LANES)) << 4) +
    stockhamTableBytes(height) +
    stockhamTableBytes(length / height)
  );
}

export function fourStepWorkspaceBytes(length: i32): f64 {
  return 2 * <f64>bufferBytes((length / heightOf(length)) * LANES) + 16 * <f64>length;
}

export function buildFourStepTable(table: usize, length: i32): void {
  const height = heightOf(length);
  let next = table + 16;
  for (let m = 0; m < FINE_COUNT; m++, next += 16) v128.store(next, rootOfUnity(m, length));
  for (let m = 0; m <= length >> FINE_BITS; m++, next += 16)
    v128.store(next, rootOfUnity(m << FINE_BITS, length));
  for (let k = 0; k < height; k++) {
    for (let lane = 0; lane < LANES; lane++, next += 16) v128.store(next, rootOfUnity(k * lane, length));
  }
  store<i32>(table, height);
  store<usize>(table, next - table, 4);
  buildStockhamTable(next, height);
  next += stockhamTableBytes(height);
  store<usize>(table, next - table, 8);
  buildStockhamTable(next, length / height);
}

/** Twiddles the transformed columns from `column` on, and files them in panels of [n₂][LANES of n₁]. */
function twiddleAndTranspose(
  table: usize,
  length: i32,
  block: usize,
  column: i32,
  lanes: i32,
  panels: usize,
): void {
  const height = load<i32>(table);
  const width = length / height;
  const fine = table + 16;
  const coarse = fine + (FINE_COUNT << 4);
  let laneRoots = table + laneRootsOffset(length);
  for (let k = 0; k < height; k++, laneRoots += LANES << 4) {
    const power = <usize>(k * column);
    const root = times(
      v128.load(coarse + ((power >> FINE_BITS) << 4)),
      v128.load(fine + ((power & (FINE_COUNT - 1)) << 4)),
    );
    const panelStart = k & -LANES;
    const panelLanes = min(LANES, height - panelStart);
    let target = panels + ((<usize>(panelStart * width + column * panelLanes + k - panelStart)) << 4);
    for (
      let lane: usize = 0;
      lane < (<usize>lanes) << 4;
      lane += 16, block += 16, target += (<usize>panelLanes) << 4
    ) {
      v128.store(target, times(times(v128.load(block), v128.load(laneRoots + lane)), root));
    }
  }
}

export function fourStep(table: usize, length: i32, re: usize, im: usize, workspace: usize): void {
  const height = load<i32>(table);
  const width = length / height;
  const spare = workspace + bufferBytes(width * LANES);
  const panels = spare + bufferBytes(width * LANES);
  for (let column = 0; column < width; column += LANES) {
    const lanes = min(LANES, width - column);
    gatherColumns(workspace, at(re, column), at(im, column), height, width, lanes);
    const block = stockham(table + load<usize>(table, 4), height, lanes, workspace, spare);
    twiddleAndTranspose(table, length, block, column, lanes, panels);
  }
  for (let column = 0; column < height; column += LANES) {
    const lanes = min(LANES, height - column);
    const panel = panels + ((<usize>(column * width)) << 4);
    const block = stockham(table + load<usize>(table, 8), width, lanes, panel, spare);
    scatterColumns(block, at(re, column), at(im, column), width, height, lanes);
  }
}
