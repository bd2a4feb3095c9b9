// Lagrange's basis on simplices. A local unknown has d + 1 whole weights that sum to the order: its place among the vertices.
import { at, get, getInt, set, setInt } from '../access';
import { intAt } from '../sparse/integers';

/**
 * At points given by their cell and d + 1 barycentric coordinates, writes the `local` values and, unless null, the local × d
 * gradients. The workspace is 32 numbers.
 */
export function basisAt(
  values: usize,
  gradients: usize,
  cellOf: usize,
  coordinates: usize,
  count: i32,
  geometry: usize,
  d: i32,
  weights: usize,
  local: i32,
  order: i32,
  workspace: usize,
): void {
  for (let p = 0; p < count; p++) {
    // For each vertex and weight m: Π (order·λ − k)/(k + 1) over k < m, and its derivative.
    for (let v = 0; v <= d; v++) {
      const scaled = order * get(coordinates, p * (d + 1) + v);
      let factor = 1.0,
        slope = 0.0;
      for (let m = 0; m <= order; m++) {
        set(workspace, 8 * v + 2 * m, factor);
        set(workspace, 8 * v + 2 * m + 1, slope);
        slope = (slope * (scaled - m) + factor * order) / (m + 1);
        factor = (factor * (scaled - m)) / (m + 1);
      }
    }
    const record = at(geometry, max(0, getInt(cellOf, p)) * (1 + d * d) + 1);
    for (let i = 0; i < local; i++) {
      const own = intAt(weights, i * (d + 1)),
        gradient = at(gradients, (p * local + i) * d);
      let value = 1.0,
        first = 0.0;
      for (let v = 0; v <= d; v++) value *= get(workspace, 8 * v + 2 * getInt(own, v));
      set(values, p * local + i, value);
      if (!gradients) continue;
      for (let v = 0; v <= d; v++) {
        let slope = 1.0;
        for (let w = 0; w <= d; w++) slope *= get(workspace, 8 * w + 2 * getInt(own, w) + i32(w == v));
        if (v == 0) first = slope;
        else
          for (let a = 0; a < d; a++)
            set(gradient, a, (v > 1 ? get(gradient, a) : 0) + (slope - first) * get(record, (v - 1) * d + a));
      }
    }
  }
}

/**
 * Fills zeroed compressed rows, `each` for a point, with the local × `each` numbers that `basisAt` gave there.
 * Those of a point whose cell is negative stay zero.
 */
export function interpolationRows(
  rowStarts: usize,
  columns: usize,
  values: usize,
  basis: usize,
  cellOf: usize,
  count: i32,
  unknowns: usize,
  local: i32,
  each: i32,
): void {
  for (let p = 0, row = 0; p < count; p++) {
    const cell = getInt(cellOf, p);
    for (let part = 0; part < each; part++, row++) {
      setInt(rowStarts, row + 1, (row + 1) * local);
      for (let i = 0; i < local && cell >= 0; i++) {
        setInt(columns, row * local + i, getInt(unknowns, cell * local + i));
        set(values, row * local + i, get(basis, (p * local + i) * each + part));
      }
    }
  }
}

/** The d coordinates of `samples` points in each cell, given by their barycentric coordinates. */
export function placeSamples(
  out: usize,
  nodes: usize,
  cells: usize,
  count: i32,
  d: i32,
  coordinates: usize,
  samples: i32,
): void {
  for (let c = 0, k = 0; c < count; c++, cells = intAt(cells, d + 1)) {
    for (let s = 0; s < samples; s++) {
      for (let a = 0; a < d; a++) {
        let total = 0.0;
        for (let v = 0; v <= d; v++)
          total += get(coordinates, s * (d + 1) + v) * get(nodes, getInt(cells, v) * d + a);
        set(out, k++, total);
      }
    }
  }
}
