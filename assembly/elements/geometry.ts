// Affine simplices in 1, 2 or 3 dimensions. Nodes are rows of d coordinates, and cells rows of d + 1 nodes.
import { at, get, getInt, getPair, plusProduct, set, setInt, sumOfPair } from '../access';
import { intAt } from '../sparse/integers';

/** Writes the measure, and then the gradients of the barycentric coordinates 1 to d. Returns the determinant. */
function describeCell(out: usize, nodes: usize, cell: usize, d: i32): f64 {
  const o = at(nodes, d * getInt(cell, 0)),
    p = at(nodes, d * getInt(cell, 1));
  const ax = get(p, 0) - get(o, 0);
  if (d == 1) {
    set(out, 0, abs(ax));
    set(out, 1, 1 / ax);
    return ax;
  }
  const q = at(nodes, d * getInt(cell, 2));
  const ay = get(p, 1) - get(o, 1),
    bx = get(q, 0) - get(o, 0),
    by = get(q, 1) - get(o, 1);
  const area = ax * by - ay * bx;
  if (d == 2) {
    const inverse = 1 / area;
    set(out, 0, 0.5 * abs(area));
    set(out, 1, by * inverse);
    set(out, 2, -bx * inverse);
    set(out, 3, -ay * inverse);
    set(out, 4, ax * inverse);
    return area;
  }
  const r = at(nodes, 3 * getInt(cell, 3));
  const az = get(p, 2) - get(o, 2),
    bz = get(q, 2) - get(o, 2);
  const cx = get(r, 0) - get(o, 0),
    cy = get(r, 1) - get(o, 1),
    cz = get(r, 2) - get(o, 2);
  const volume = cx * (ay * bz - az * by) + cy * (az * bx - ax * bz) + cz * area;
  set(out, 0, abs(volume) / 6);
  set(out, 1, (by * cz - bz * cy) / volume);
  set(out, 2, (bz * cx - bx * cz) / volume);
  set(out, 3, (bx * cy - by * cx) / volume);
  set(out, 4, (cy * az - cz * ay) / volume);
  set(out, 5, (cz * ax - cx * az) / volume);
  set(out, 6, (cx * ay - cy * ax) / volume);
  set(out, 7, (ay * bz - az * by) / volume);
  set(out, 8, (az * bx - ax * bz) / volume);
  set(out, 9, area / volume);
  return volume;
}

/** A record of 1 + d² numbers for each cell, as `describeCell` writes it. */
export function cellGeometry(out: usize, nodes: usize, cells: usize, count: i32, d: i32): void {
  for (let c = 0; c < count; c++) describeCell(at(out, c * (1 + d * d)), nodes, intAt(cells, c * (d + 1)), d);
}

/** A cell's determinant, or 0 if that is within `flatness` of its extent's measure. */
function soundDeterminant(cell: usize, nodes: usize, d: i32, flatness: f64, workspace: usize): f64 {
  const determinant = describeCell(workspace, nodes, cell, d);
  let extent = 0.0;
  for (let v = 1; v <= d; v++)
    for (let a = 0; a < d; a++)
      extent = max(extent, abs(get(nodes, d * getInt(cell, v) + a) - get(nodes, d * getInt(cell, 0) + a)));
  for (let a = 0; a < d; a++) flatness *= extent;
  return abs(determinant) > flatness ? determinant : 0;
}

/** Nearly every triangle is anticlockwise with room to spare, which takes little to see. */
@inline
function isPlainlySound(cell: usize, nodes: usize, flatness: f64): bool {
  const origin = getPair(nodes, 2 * getInt(cell, 0));
  const a = f64x2.sub(getPair(nodes, 2 * getInt(cell, 1)), origin),
    b = f64x2.sub(getPair(nodes, 2 * getInt(cell, 2)), origin);
  const area =
    f64x2.extract_lane(a, 0) * f64x2.extract_lane(b, 1) - f64x2.extract_lane(a, 1) * f64x2.extract_lane(b, 0);
  return area > flatness * sumOfPair(plusProduct(f64x2.mul(a, a), b, b));
}

/**
 * Swaps two nodes of each cell that is inside out. Returns the first cell that is flat to within `flatness` of its extent,
 * or −1. The workspace is 10 numbers.
 */
export function orientCells(
  cells: usize,
  nodes: usize,
  count: i32,
  d: i32,
  flatness: f64,
  workspace: usize,
): i32 {
  for (let c = 0; c < count; c++, cells = intAt(cells, d + 1)) {
    if (d == 2 && isPlainlySound(cells, nodes, flatness)) continue;
    const determinant = soundDeterminant(cells, nodes, d, flatness, workspace);
    if (determinant == 0) return c;
    if (determinant > 0) continue;
    const last = getInt(cells, d);
    setInt(cells, d, getInt(cells, d - 1));
    setInt(cells, d - 1, last);
  }
  return -1;
}
