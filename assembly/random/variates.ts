import { get, set, setSome } from '../access';
import { nextUniform } from './generator';
import { nextGamma, nextNormalPair, nextPoisson } from './laws';

export function randomUniform(state: usize, out: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, nextUniform(state));
}

/** Standard normal variates. They come in pairs, and an odd length drops the last one's partner. */
export function randomNormal(state: usize, out: usize, length: i32): void {
  for (let i = 0; i < length; i += 2) setSome(out, i, nextNormalPair(state), i + 1 < length);
}

/** A gamma variate of scale 1 for each shape. `out` may be `shapes`. */
export function randomGamma(state: usize, shapes: usize, out: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, nextGamma(state, get(shapes, i)));
}

/** A Poisson variate for each mean. `out` may be `means`. */
export function randomPoisson(state: usize, means: usize, out: usize, length: i32): void {
  for (let i = 0; i < length; i++) set(out, i, nextPoisson(state, get(means, i)));
}
