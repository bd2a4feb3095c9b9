// Payne and Hanek's reduction of large angles. The standard library's loses digits next to a multiple of π/2.
import { HALF_PI_0, HALF_PI_1, HALF_PI_2, INVERSE_TURN } from './coefficients';

const TWO_TO_32: f64 = 4294967296.0;

/** The 64 bits of 1/2π that follow binary place `place`, which is at least −64. */
function inverseTurnBits(place: i32): u64 {
  const word = INVERSE_TURN + <usize>(((place + 64) >> 6) << 3);
  const shift = <u64>(place & 63);
  return (load<u64>(word) << shift) | ((load<u64>(word, 8) >> 1) >> (63 - shift));
}

/** The upper half of the 128-bit product. */
function highProduct(a: u64, b: u64): u64 {
  const first = (a >> 32) * <u32>b + ((<u64>(<u32>a) * <u32>b) >> 32);
  const second = <u64>(<u32>a) * (b >> 32) + <u32>first;
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/** (r, n) with x = r + n·π/2 up to whole turns and |r| ≤ π/4, for a finite |x| ≥ 1. */
export function reduceLargeAngle(x: f64): v128 {
  // |x| = mantissa·2^exponent, so the bits of 1/2π up to that place add only whole turns.
  const bits = reinterpret<u64>(abs(x));
  const mantissa = (bits & 0xfffffffffffff) | 0x10000000000000;
  const exponent = <i32>(bits >> 52) - 1075;
  // The fraction of a turn, in 128 bits. No double comes so near a quarter turn that fewer than 64 are left.
  const middle = inverseTurnBits(exponent + 64);
  const carried = highProduct(mantissa, inverseTurnBits(exponent + 128));
  const low = mantissa * middle + carried;
  const high = mantissa * inverseTurnBits(exponent) + highProduct(mantissa, middle) + <u64>(low < carried);
  const quarters = (high + ((<u64>1) << 61)) >> 62;
  const rest = <i64>(high - (quarters << 62));
  // A head of 24 bits has an exact product with the first part of π/2.
  const fraction = <f64>low / (TWO_TO_32 * TWO_TO_32);
  const head = <f64>(<f32>(<f64>rest + fraction));
  const tail = <f64>(rest - <i64>head) + (trunc(head) - head) + fraction;
  const angle = head * HALF_PI_0 + (head * (HALF_PI_1 + HALF_PI_2) + tail * (Math.PI / 2));
  const reduction = f64x2(angle * (4 / (TWO_TO_32 * TWO_TO_32)), <f64>quarters);
  return x < 0 ? f64x2.neg(reduction) : reduction;
}
