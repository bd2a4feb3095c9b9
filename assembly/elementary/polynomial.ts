// Polynomials from a table of coefficients, lowest power first.
import { get, plusProduct } from '../access';

/** For code that is not hot. */
export function polynomial(table: usize, terms: i32, x: f64): f64 {
  let total = get(table, terms - 1);
  for (let k = terms - 2; k >= 0; k--) total = total * x + get(table, k);
  return total;
}


@inline
function upToTwo(table: usize, terms: i32, x: v128): v128 {
  const low = v128.load64_splat(table);
  return terms > 1 ? plusProduct(low, x, v128.load64_splat(table + 8)) : low;
}


@inline
function upToFour(table: usize, terms: i32, x: v128, x2: v128): v128 {
  const low = upToTwo(table, terms, x);
  return terms > 2 ? plusProduct(low, x2, upToTwo(table + 16, terms - 2, x)) : low;
}


@inline
function upToEight(table: usize, terms: i32, x: v128, x2: v128, x4: v128): v128 {
  const low = upToFour(table, terms, x, x2);
  return terms > 4 ? plusProduct(low, x4, upToFour(table + 32, terms - 4, x, x2)) : low;
}

/**
 * For a constant count of 2 to 25 terms, which unrolls. Estrin's scheme keeps the chain of dependent operations
 * short; the constant term comes last, so that only one rounding is of the size of the result.
 */
@inline
export function polynomialPair(table: usize, terms: i32, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const x8 = f64x2.mul(x4, x4);
  let rest = upToEight(table + 8, terms - 1, x, x2, x4);
  if (terms > 9) {
    let high = upToEight(table + 72, terms - 9, x, x2, x4);
    if (terms > 17) high = plusProduct(high, x8, upToEight(table + 136, terms - 17, x, x2, x4));
    rest = plusProduct(rest, x8, high);
  }
  return plusProduct(v128.load64_splat(table), x, rest);
}
