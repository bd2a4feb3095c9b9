// Complex numbers as (re, im) in one vector.

@inline
export function complex(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

/** (im, re) */
@inline
export function swapParts(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** z·w, for w prepared as (re, re) and (−im, im). */
@inline
export function timesPrepared(z: v128, wRe: v128, wIm: v128): v128 {
  return f64x2.add(f64x2.mul(z, wRe), f64x2.mul(swapParts(z), wIm));
}


@inline
export function times(z: v128, w: v128): v128 {
  return timesPrepared(
    z,
    v128.shuffle<f64>(w, w, 0, 0),
    v128.xor(v128.shuffle<f64>(w, w, 1, 1), f64x2(-0.0, 0)),
  );
}

/** exp(−2πik/n), reduced to the first octant in integers so that every root is good to the last place. */
export function rootOfUnity(k: i64, n: i64): v128 {
  const eighths = 8 * (k % n);
  const octant = <i32>(eighths / n);
  const remainder = eighths % n;
  const angle = (Math.PI / 4) * (<f64>(octant & 1 ? n - remainder : remainder) / <f64>n);
  const isSwapped = ((octant + 1) & 2) != 0;
  const cosine = isSwapped ? Math.sin(angle) : Math.cos(angle);
  const sine = isSwapped ? Math.cos(angle) : Math.sin(angle);
  return complex((octant + 2) & 4 ? -cosine : cosine, octant & 4 ? sine : -sine);
}

// Two complex numbers at a time, with their parts in separate vectors.

/** The real parts of (a + ib)(c + id) */
@inline
export function productRe(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d));
}

/** The imaginary parts of (a + ib)(c + id) */
@inline
export function productIm(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, d), f64x2.mul(b, c));
}
