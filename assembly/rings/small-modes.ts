// The systems of one or two circles, mode by mode. `arrays` lists addresses, real part then imaginary: the entries of
// the matrix by rows, then a vector. Singular values at most `least` are cut. Entries must be of order 1.
import { get, getInt, set, sumOfPair } from '../access';
import { complex, times } from '../complex';


@inline
function entryOf(arrays: usize, array: i32, mode: i32): v128 {
  return complex(
    get(<usize>getInt(arrays, 2 * array), mode),
    get(<usize>getInt(arrays, 2 * array + 1), mode),
  );
}


@inline
function setEntry(arrays: usize, array: i32, mode: i32, z: v128): void {
  set(<usize>getInt(arrays, 2 * array), mode, f64x2.extract_lane(z, 0));
  set(<usize>getInt(arrays, 2 * array + 1), mode, f64x2.extract_lane(z, 1));
}


@inline
function squared(z: v128): f64 {
  return sumOfPair(f64x2.mul(z, z));
}

/** conj(w)·z·factor */
@inline
function timesConjugate(z: v128, w: v128, factor: f64): v128 {
  return times(z, f64x2.mul(w, complex(factor, -factor)));
}

/** Overwrites the vector with the solution, and returns the sum of the ranks. */
export function solveSmallModes(arrays: usize, order: i32, count: i32, least: f64): i32 {
  const floor = least * least;
  let rank = 0;
  for (let m = 0; m < count; m++) {
    if (order == 2) rank += solveTwo(arrays, m, floor);
    else {
      const symbol = entryOf(arrays, 0, m);
      const isKept = squared(symbol) > floor;
      setEntry(arrays, 1, m, timesConjugate(entryOf(arrays, 1, m), symbol, isKept ? 1 / squared(symbol) : 0));
      rank += <i32>isKept;
    }
  }
  return rank;
}

/** Elimination on the largest entry: Cramer's rule would leave a large residual when the matrix is nearly singular. */
function solveTwo(arrays: usize, m: i32, floor: f64): i32 {
  let pivot = 0,
    most = 0.0,
    total = 0.0;
  for (let index = 0; index < 4; index++) {
    const square = squared(entryOf(arrays, index, m));
    total += square;
    if (square > most) pivot = index;
    most = max(most, square);
  }
  const a = entryOf(arrays, pivot, m),
    b = entryOf(arrays, pivot ^ 1, m),
    c = entryOf(arrays, pivot ^ 2, m),
    d = entryOf(arrays, pivot ^ 3, m);
  const f = entryOf(arrays, 4 + (pivot >> 1), m),
    g = entryOf(arrays, 5 - (pivot >> 1), m);
  let x = f64x2.splat(0),
    y = x,
    rank = 0;
  if (total > floor) {
    const multiplier = timesConjugate(c, a, 1 / most);
    const rest = f64x2.sub(d, times(multiplier, b));
    // The smaller singular value is |det|/‖E‖ when it is small; at rank one the pseudo-inverse is Eᴴ/‖E‖².
    rank = most * squared(rest) > floor * total ? 2 : 1;
    if (rank == 2) {
      y = timesConjugate(f64x2.sub(g, times(multiplier, f)), rest, 1 / squared(rest));
      x = timesConjugate(f64x2.sub(f, times(b, y)), a, 1 / most);
    } else {
      x = f64x2.add(timesConjugate(f, a, 1 / total), timesConjugate(g, c, 1 / total));
      y = f64x2.add(timesConjugate(f, b, 1 / total), timesConjugate(g, d, 1 / total));
    }
  }
  setEntry(arrays, 4 + (pivot & 1), m, x);
  setEntry(arrays, 5 - (pivot & 1), m, y);
  return rank;
}

/** With the vector as a row w: the largest ‖w·E⁻¹‖, taking a singular value that is cut to be `least`. */
export function smallModesGain(arrays: usize, order: i32, count: i32, least: f64): f64 {
  const floor = least * least;
  let most = 0.0;
  for (let m = 0; m < count; m++) {
    const a = entryOf(arrays, 0, m),
      b = entryOf(arrays, 1, m);
    if (order == 1) {
      most = max(most, squared(b) / max(squared(a), floor));
      continue;
    }
    const c = entryOf(arrays, 2, m),
      d = entryOf(arrays, 3, m),
      u = entryOf(arrays, 4, m),
      v = entryOf(arrays, 5, m);
    const total = max(squared(a) + squared(b) + squared(c) + squared(d), floor);
    const adjugate =
      squared(f64x2.sub(times(u, d), times(v, c))) + squared(f64x2.sub(times(v, a), times(u, b)));
    most = max(most, adjugate / max(squared(f64x2.sub(times(a, d), times(b, c))), floor * total));
  }
  return sqrt(most);
}
