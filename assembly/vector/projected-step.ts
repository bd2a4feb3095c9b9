import { clampPair, getSome, setSome } from '../access';


@inline
function projectSome(
  out: usize,
  x: usize,
  step: v128,
  direction: usize,
  low: v128,
  high: v128,
  mask: usize,
  i: i32,
  isPair: bool,
): void {
  const moved = clampPair(
    f64x2.sub(getSome(x, i, isPair), f64x2.mul(step, getSome(direction, i, isPair))),
    low,
    high,
  );
  setSome(out, i, mask ? v128.and(moved, f64x2.ne(getSome(mask, i, isPair), f64x2.splat(0))) : moved, isPair);
}

/** out = x − step·direction, limited to [lower, upper], and 0 where the mask is. A null mask leaves all free. */
export function projectedStep(
  out: usize,
  x: usize,
  step: f64,
  direction: usize,
  lower: f64,
  upper: f64,
  mask: usize,
  length: i32,
): void {
  const steps = f64x2.splat(step);
  const low = f64x2.splat(lower);
  const high = f64x2.splat(upper);
  let i = 0;
  for (; i + 1 < length; i += 2) projectSome(out, x, steps, direction, low, high, mask, i, true);
  if (i < length) projectSome(out, x, steps, direction, low, high, mask, i, false);
}
