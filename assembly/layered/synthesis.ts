// Sums series in the cas basis at given places, axis by axis: cas(a + b) = cas(a)·cos(b) + cas(−a)·sin(b).
import { at, get, set } from '../access';
import { TRANSPOSE_A, TRANSPOSE_B } from '../dense/layout';
import { addProduct } from '../dense/multiply';
import { sinEntries } from '../elementary/entries';
import { multiplyEntries, scale } from '../vector/arithmetic';

/** src/solvers/bayes/layered/fourier/synthesis.ts fills it. */
@unmanaged
class CasSynthesis {
  /** Two, or one for a signal. */
  terms: i32;
  modeRows: i32;
  modeColumns: i32;
  /** The places are a grid of rows × columns or, with 0 rows, a list of `columns` points. */
  rows: i32;
  columns: i32;
  /** For each term, a row of its factor for each mode. */
  down: usize;
  across: usize;
  /** modeRows × columns */
  partial: usize;
  workspace: usize;
}

/** amplitude·sin(k·wavenumber·place + phase): a row for each k from −half to half. */
export function tabulateCasFactors(
  out: usize,
  half: i32,
  wavenumber: f64,
  places: usize,
  count: i32,
  phase: f64,
  amplitude: f64,
): void {
  for (let k = -half; k <= half; k++, out = at(out, count)) {
    for (let i = 0; i < count; i++) set(out, i, k * wavenumber * get(places, i) + phase);
    sinEntries(out, count, out);
    scale(out, amplitude, out, count);
  }
}

/** out += the series at the places. */
export function addCasSeries(out: usize, record: usize, coefficients: usize): void {
  const plan = changetype<CasSynthesis>(record),
    partial = plan.partial,
    workspace = plan.workspace;
  const height = plan.modeRows,
    width = plan.modeColumns,
    rows = plan.rows,
    n = plan.columns;
  for (let term = 0; term < plan.terms; term++) {
    const across = at(plan.across, term * width * n),
      down = at(plan.down, term * height * (rows ? rows : n));
    memory.fill(partial, 0, 8 * height * n);
    addProduct(partial, n, 1, coefficients, width, across, n, height, n, width, 0, workspace);
    if (rows) addProduct(out, n, 1, down, rows, partial, n, rows, n, height, TRANSPOSE_A, workspace);
    else {
      for (let k = 0; k < height * n; k += n)
        for (let i = 0; i < n; i++) set(out, i, get(out, i) + get(down, k + i) * get(partial, k + i));
    }
  }
}

/** out += the transpose of `addCasSeries`, applied to values at the places. */
export function addCasMoments(out: usize, record: usize, values: usize): void {
  const plan = changetype<CasSynthesis>(record),
    partial = plan.partial,
    workspace = plan.workspace;
  const height = plan.modeRows,
    width = plan.modeColumns,
    rows = plan.rows,
    n = plan.columns;
  for (let term = 0; term < plan.terms; term++) {
    const across = at(plan.across, term * width * n),
      down = at(plan.down, term * height * (rows ? rows : n));
    memory.fill(partial, 0, 8 * height * n);
    if (rows) addProduct(partial, n, 1, down, rows, values, n, height, n, rows, 0, workspace);
    else for (let k = 0; k < height * n; k += n) multiplyEntries(at(partial, k), at(down, k), values, n);
    addProduct(out, width, 1, partial, n, across, n, height, width, n, TRANSPOSE_B, workspace);
  }
}
