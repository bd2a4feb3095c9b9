// Exact integrals over spans of a wall that need not end at its nodes.
//
// Edge e reaches from starts[e] to starts[e + 1], and has order + 1 evenly spaced unknowns. A span is four numbers: from, to, a
// factor and a column. One with no length stands for the integrand's value at that place. The workspace is 20 numbers.
import { at, get, getInt, set } from '../access';

/** The last edge that starts at or before a place. */
function edgeAt(starts: usize, edges: i32, place: f64): i32 {
  let low = 0,
    high = edges - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (get(starts, middle) <= place) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** mass += weight·φᵢ·φⱼ at a share of the way along an edge. */
function addSample(mass: usize, order: i32, share: f64, weight: f64): void {
  const basis = at(mass, 16);
  for (let i = 0; i <= order; i++) {
    let value = 1.0;
    for (let k = 0; k <= order; k++) if (k != i) value *= (order * share - k) / (i - k);
    set(basis, i, value);
  }
  for (let i = 0, entry = 0; i <= order; i++)
    for (let j = 0; j <= order; j++, entry++)
      set(mass, entry, get(mass, entry) + weight * (get(basis, i) * get(basis, j)));
}

/** factor·∫φᵢ·φⱼ over what the span covers of edge e, by four Gauss points. */
function edgeMass(mass: usize, starts: usize, e: i32, order: i32, span: usize): void {
  const start = get(starts, e),
    length = get(starts, e + 1) - start;
  const low = max(0, (get(span, 0) - start) / length),
    high = min(1, (get(span, 1) - start) / length);
  memory.fill(mass, 0, 128);
  if (get(span, 0) == get(span, 1)) {
    addSample(mass, order, low, get(span, 2));
    return;
  }
  const half = (high - low) / 2;
  for (let point = 0; point < 4; point++) {
    const offset = point < 2 ? 0.3399810435848563 : 0.8611363115940526,
      weight = point < 2 ? 0.6521451548625461 : 0.3478548451374538;
    addSample(
      mass,
      order,
      low + half * (point & 1 ? 1 + offset : 1 - offset),
      weight * half * length * get(span, 2),
    );
  }
}

/** Adds factor·∫φᵢ·φⱼ of each span. `slots` has the places in `values` of each edge's (order + 1)² entries. */
export function addSpanMass(
  values: usize,
  slots: usize,
  starts: usize,
  edges: i32,
  order: i32,
  spans: usize,
  count: i32,
  workspace: usize,
): void {
  const entries = (order + 1) * (order + 1);
  for (let span = spans; span < at(spans, 4 * count); span += 32) {
    let e = edgeAt(starts, edges, get(span, 0));
    do {
      edgeMass(workspace, starts, e, order, span);
      for (let entry = 0; entry < entries; entry++) {
        const slot = getInt(slots, e * entries + entry);
        set(values, slot, get(values, slot) + get(workspace, entry));
      }
    } while (++e < edges && get(starts, e) < get(span, 1));
  }
}

/**
 * Adds sign·factor·∫φᵢ·field of each span to the `width` columns of `out` from column·width on. `field` has a row of `width` for
 * each unknown of each edge, and `rows` tells which row of `out` that unknown has.
 */
export function addSpanLoads(
  out: usize,
  stride: i32,
  rows: usize,
  sign: f64,
  field: usize,
  width: i32,
  starts: usize,
  edges: i32,
  order: i32,
  spans: usize,
  count: i32,
  workspace: usize,
): void {
  const local = order + 1;
  for (let span = spans; span < at(spans, 4 * count); span += 32) {
    let e = edgeAt(starts, edges, get(span, 0));
    do {
      edgeMass(workspace, starts, e, order, span);
      for (let i = 0; i < local; i++) {
        const target = at(out, getInt(rows, e * local + i) * stride + <i32>get(span, 3) * width);
        for (let j = 0; j < local; j++) {
          const factor = sign * get(workspace, i * local + j),
            source = at(field, (e * local + j) * width);
          for (let c = 0; c < width; c++) set(target, c, get(target, c) + factor * get(source, c));
        }
      }
    } while (++e < edges && get(starts, e) < get(span, 1));
  }
}
