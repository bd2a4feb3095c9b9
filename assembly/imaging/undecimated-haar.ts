// One level of the undecimated Haar transform, periodic at the borders, which makes it a Parseval frame.
// It pairs each pixel with those `shift` to the right and below. `dual` holds the three detail bands, an image each.
import { at, clampPair, getSome, setSome, sumOfPair } from '../access';


@inline
function addClipped(band: usize, c: i32, detail: v128, bound: v128, isPair: bool): void {
  setSome(band, c, clampPair(f64x2.add(getSome(band, c, isPair), detail), f64x2.neg(bound), bound), isPair);
}

/** Returns the sum of the three details' magnitudes. */
@inline
function analyseAt(
  row: usize,
  below: usize,
  c: i32,
  right: i32,
  coarse: usize,
  dual: usize,
  size: i32,
  bound: v128,
  isPair: bool,
): v128 {
  const quarter = f64x2.splat(0.25);
  const sumLeft = f64x2.mul(quarter, f64x2.add(getSome(row, c, isPair), getSome(below, c, isPair)));
  const gapLeft = f64x2.mul(quarter, f64x2.sub(getSome(row, c, isPair), getSome(below, c, isPair)));
  const sumRight = f64x2.mul(quarter, f64x2.add(getSome(row, right, isPair), getSome(below, right, isPair)));
  const gapRight = f64x2.mul(quarter, f64x2.sub(getSome(row, right, isPair), getSome(below, right, isPair)));
  const across = f64x2.sub(sumLeft, sumRight);
  const down = f64x2.add(gapLeft, gapRight);
  const diagonal = f64x2.sub(gapLeft, gapRight);
  setSome(coarse, c, f64x2.add(sumLeft, sumRight), isPair);
  if (size) {
    addClipped(dual, c, across, bound, isPair);
    addClipped(at(dual, size), c, down, bound, isPair);
    addClipped(at(dual, 2 * size), c, diagonal, bound, isPair);
  }
  return f64x2.add(f64x2.add(f64x2.abs(across), f64x2.abs(down)), f64x2.abs(diagonal));
}

/**
 * Writes the coarse band, and returns the ℓ¹ norm of the detail bands.
 * Unless `dual` is null, it also adds them to the dual, clipped to ±bound.
 */
export function frameAnalyse(
  image: usize,
  rows: i32,
  columns: i32,
  shift: i32,
  coarse: usize,
  dual: usize,
  bound: f64,
): f64 {
  const size = dual ? rows * columns : 0;
  const bounds = f64x2.splat(bound);
  let pairs = f64x2.splat(0);
  let edges = 0.0;
  for (let r = 0; r < rows; r++, coarse = at(coarse, columns), dual = at(dual, columns)) {
    const row = at(image, r * columns);
    const below = at(image, ((r + shift) % rows) * columns);
    let c = 0;
    for (; c + shift + 1 < columns; c += 2)
      pairs = f64x2.add(pairs, analyseAt(row, below, c, c + shift, coarse, dual, size, bounds, true));
    for (; c < columns; c++)
      edges += f64x2.extract_lane(
        analyseAt(row, below, c, (c + shift) % columns, coarse, dual, size, bounds, false),
        0,
      );
  }
  return sumOfPair(pairs) + edges;
}

/** The bands at index i, with the signs of a pixel that is on the right, or below, in its group of four. */
@inline
function contribution(
  coarse: usize,
  dual: usize,
  size: i32,
  i: i32,
  isRight: bool,
  isBelow: bool,
  isPair: bool,
): v128 {
  const mean = getSome(coarse, i, isPair);
  const across = getSome(dual, i, isPair);
  const down = getSome(dual, size + i, isPair);
  const diagonal = getSome(dual, 2 * size + i, isPair);
  const sum = isRight ? f64x2.sub(mean, across) : f64x2.add(mean, across);
  const gap = isRight ? f64x2.sub(down, diagonal) : f64x2.add(down, diagonal);
  return isBelow ? f64x2.sub(sum, gap) : f64x2.add(sum, gap);
}


@inline
function synthesiseAt(
  out: usize,
  coarse: usize,
  dual: usize,
  size: i32,
  row: i32,
  above: i32,
  c: i32,
  left: i32,
  isPair: bool,
): void {
  const own = f64x2.add(
    contribution(coarse, dual, size, row + c, false, false, isPair),
    contribution(coarse, dual, size, row + left, true, false, isPair),
  );
  const upper = f64x2.add(
    contribution(coarse, dual, size, above + c, false, true, isPair),
    contribution(coarse, dual, size, above + left, true, true, isPair),
  );
  setSome(out, row + c, f64x2.mul(f64x2.splat(0.25), f64x2.add(own, upper)), isPair);
}

/** The adjoint of the level: an image from a coarse band and the dual's detail bands. */
export function frameSynthesise(
  out: usize,
  rows: i32,
  columns: i32,
  shift: i32,
  coarse: usize,
  dual: usize,
): void {
  const size = rows * columns;
  for (let r = 0; r < rows; r++) {
    const above = ((r + rows - (shift % rows)) % rows) * columns;
    for (let c = 0; c < columns;) {
      if (c >= shift && c + 1 < columns) {
        synthesiseAt(out, coarse, dual, size, r * columns, above, c, c - shift, true);
        c += 2;
      } else {
        synthesiseAt(
          out,
          coarse,
          dual,
          size,
          r * columns,
          above,
          c,
          (c + columns - (shift % columns)) % columns,
          false,
        );
        c++;
      }
    }
  }
}
