// The real basis cas(2πk·x), cas = cos + sin. Coefficients run row by row from −k to k; a signal has one row.
// A wide array reaches twice as far, and so holds the products of two basis functions.
import { at, get, set } from '../access';
import { fftColumns, fftRows } from '../fft/transform';
import { combine } from '../vector/arithmetic';

/** src/solvers/bayes/layered/fourier/basis.ts fills it. */
@unmanaged
export class CasBasis {
  /** ν = 2 − d/2 */
  smoothness: f64;
  /** The largest k along each axis. */
  halfRows: i32;
  halfColumns: i32;
  size: i32;
  /** The periodic grid on which functions of a field are taken. */
  gridRows: i32;
  gridColumns: i32;
  rowPlan: usize;
  columnPlan: usize;
  /** Of −Δ. */
  eigenvalues: usize;
  /** Three grids. The first is the one that is transformed. */
  grids: usize;
  /** Four wide arrays. */
  tables: usize;
  /** For transforms, products and LU factors. */
  workspace: usize;
}


@inline
export function gridSize(basis: CasBasis): i32 {
  return basis.gridRows * basis.gridColumns;
}


@inline
export function wideSize(basis: CasBasis): i32 {
  return (4 * basis.halfRows + 1) * (4 * basis.halfColumns + 1);
}

/** Hartley's transform, which is its own transpose. */
function transformGrid(basis: CasBasis): void {
  const count = gridSize(basis),
    re = basis.grids,
    im = at(re, count);
  memory.fill(im, 0, 8 * count);
  fftRows(basis.rowPlan, re, im, basis.gridRows, basis.workspace);
  if (basis.gridRows > 1)
    fftColumns(basis.columnPlan, re, im, basis.gridColumns, basis.gridColumns, basis.workspace);
  combine(re, 1, re, -1, im, count);
}

function exchangeWithGrid(basis: CasBasis, coefficients: usize, reach: i32, isToGrid: bool): void {
  const down = reach * basis.halfRows,
    across = reach * basis.halfColumns;
  for (let row = -down, index = 0; row <= down; row++) {
    const line = at(basis.grids, (row < 0 ? row + basis.gridRows : row) * basis.gridColumns);
    for (let column = -across; column <= across; column++, index++) {
      const place = column < 0 ? column + basis.gridColumns : column;
      if (isToGrid) set(line, place, get(coefficients, index));
      else set(coefficients, index, get(line, place));
    }
  }
}

/** Sums a series on the first grid. `reach` is 2 for a wide array, and otherwise 1. */
export function casToGrid(basis: CasBasis, coefficients: usize, reach: i32): void {
  memory.fill(basis.grids, 0, 8 * gridSize(basis));
  exchangeWithGrid(basis, coefficients, reach, true);
  transformGrid(basis);
}

/** The transpose of `casToGrid`. It overwrites the grid. */
export function casFromGrid(basis: CasBasis, coefficients: usize, reach: i32): void {
  transformGrid(basis);
  exchangeWithGrid(basis, coefficients, reach, false);
}
