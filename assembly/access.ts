// Indexed access to raw arrays. The debug core asserts that each store is aligned, and falls on no guard.

/** Four of the bytes that bindings/guards.ts puts round each buffer. */
const GUARD: u32 = 0xa5a5a5a5;

/** The address of a store of `bytes` bytes, made of entries of `size`. */
@inline
function writable(address: usize, size: usize, bytes: usize): usize {
  if (!ASC_NO_ASSERT) {
    assert(address >= 1024 && address % size == 0);
    assert(load<u32>(address + bytes - 4) != GUARD || load<u32>(address + bytes) != GUARD);
  }
  return address;
}


@inline
export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}


@inline
export function set(array: usize, index: i32, value: f64): void {
  store<f64>(writable(at(array, index), 8, 8), value);
}

/** Entries index and index + 1 of an f64 array. */
@inline
export function getPair(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 3));
}


@inline
export function setPair(array: usize, index: i32, pair: v128): void {
  v128.store(writable(at(array, index), 8, 16), pair);
}

/** The address of an f64 array's entry. */
@inline
export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}


@inline
export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}


@inline
export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(writable(array + ((<usize>index) << 2), 4, 4), value);
}


@inline
export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Two entries, or one in both lanes: lets the edge of an array share the code of its interior. */
@inline
export function getSome(array: usize, index: i32, isPair: bool): v128 {
  return isPair ? getPair(array, index) : v128.load64_splat(at(array, index));
}


@inline
export function setSome(array: usize, index: i32, values: v128, isPair: bool): void {
  if (isPair) setPair(array, index, values);
  else v128.store64_lane(at(array, index), values, 0);
}

/** a + b·c, rounded twice. */
@inline
export function plusProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** a − b·c, rounded twice. */
@inline
export function subtractProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.sub(a, f64x2.mul(b, c));
}

/** Each lane limited to [low, high]. NaN passes through. */
@inline
export function clampPair(values: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(values, low), high);
}
