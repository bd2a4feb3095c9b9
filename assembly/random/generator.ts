// xoshiro256++ (Blackman and Vigna). The state is four u64 words that the caller owns.

/** Fills the state from a seed of up to 53 bits, by SplitMix64. */
export function randomSeed(state: usize, seed: f64): void {
  let counter = <u64>(<i64>seed);
  for (let word: usize = 0; word < 32; word += 8) {
    counter += 0x9e3779b97f4a7c15;
    let mixed = (counter ^ (counter >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    store<u64>(state + word, mixed ^ (mixed >> 31));
  }
}


@inline
export function nextBits(state: usize): u64 {
  const s0 = load<u64>(state, 0);
  const s1 = load<u64>(state, 8);
  const s2 = load<u64>(state, 16) ^ s0;
  const s3 = load<u64>(state, 24);
  store<u64>(state, s0 ^ s3 ^ s1, 0);
  store<u64>(state, s1 ^ s2, 8);
  store<u64>(state, s2 ^ (s1 << 17), 16);
  store<u64>(state, rotl<u64>(s3 ^ s1, 45), 24);
  return rotl<u64>(s0 + s3, 23) + s0;
}

/** Uniform on [0, 1), a multiple of 2⁻⁵³. */
@inline
export function nextUniform(state: usize): f64 {
  return <f64>(<i64>(nextBits(state) >> 11)) * (1.0 / 9007199254740992.0);
}
