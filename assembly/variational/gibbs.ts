// A linear problem in its modes: x = centre + X·z, with the misfit Σ(sz − c)² + rest and the roughness Σz² past the free modes.
import { at, get, getSome, plusProduct, set, setSome, sumOfPair } from '../access';
import { recordDraw } from '../chains/record';
import { addMatrixVector } from '../dense/matrix-vector';
import { nextNormalPair } from '../random/laws';
import { dot } from '../vector/reductions';
import { nextPrecisions } from './precisions';

/** Given η, each z is normal. Writes its mean, and its deviation for τ = 1. */
export function modeMoments(
  means: usize,
  deviations: usize,
  values: usize,
  coefficients: usize,
  free: i32,
  size: i32,
  ratio: f64,
): void {
  for (let j = 0; j < size; j++) {
    const value = get(values, j),
      variance = 1 / (value * value + (j < free ? 0 : ratio));
    set(means, j, value * variance * get(coefficients, j));
    set(deviations, j, sqrt(variance));
  }
}

/** Draws z for the modes from `first` to `end`, and returns their part of the misfit. */
function drawModes(
  z: usize,
  random: usize,
  values: usize,
  coefficients: usize,
  first: i32,
  end: i32,
  ratio: f64,
  noise: f64,
): f64 {
  let misfit = 0.0;
  for (let j = first; j < end; j += 2) {
    const isPair = j + 1 < end;
    const value = getSome(values, j, isPair),
      coefficient = getSome(coefficients, j, isPair);
    const variance = f64x2.div(f64x2.splat(1), plusProduct(f64x2.splat(ratio), value, value));
    const mean = f64x2.mul(f64x2.mul(value, variance), coefficient);
    const drawn = plusProduct(
      mean,
      f64x2.mul(f64x2.sqrt(variance), f64x2.splat(noise)),
      nextNormalPair(random),
    );
    const gap = f64x2.sub(f64x2.mul(value, drawn), coefficient);
    const square = f64x2.mul(gap, gap);
    misfit += isPair ? sumOfPair(square) : f64x2.extract_lane(square, 0);
    setSome(z, j, drawn, isPair);
  }
  return misfit;
}

/**
 * The state is z, then λ and τ; `draw` has room for as much. New precisions are refused if η would leave
 * [lowest, highest]. Returns how many were accepted.
 */
export function gibbsSteps(
  state: usize,
  random: usize,
  record: usize,
  steps: i32,
  hierarchy: usize,
  lowest: f64,
  highest: f64,
  basis: usize,
  centre: usize,
  values: usize,
  coefficients: usize,
  rest: f64,
  free: i32,
  size: i32,
  draw: usize,
): i32 {
  let accepted = 0;
  for (let step = 0; step < steps; step++) {
    const ratio = get(state, size) / get(state, size + 1),
      noise = 1 / sqrt(get(state, size + 1));
    let misfit = rest + drawModes(state, random, values, coefficients, 0, free, 0, noise);
    misfit += drawModes(state, random, values, coefficients, free, size, ratio, noise);
    const roughness = dot(at(state, free), at(state, free), size - free);
    const precisions = nextPrecisions(random, hierarchy, roughness / 2, misfit / 2);
    const next = f64x2.extract_lane(precisions, 0) / f64x2.extract_lane(precisions, 1);
    if (next >= lowest && next <= highest) {
      v128.store(at(state, size), precisions);
      accepted++;
    }
    if (!record) continue;
    memory.copy(draw, centre, 8 * size);
    addMatrixVector(draw, 1, basis, size, size, size, state);
    v128.store(at(draw, size), v128.load(at(state, size)));
    recordDraw(record, draw);
  }
  return accepted;
}
