// From a kernel's samples round a ring to its means against cos mϑ and sin mϑ.
import type { Scope } from '../../../bindings/scope.js';
import { planFor } from '../../numerics/fft/plans.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../numerics/linalg/core/products.js';
import { Turns } from '../green/sites.js';
import type { HalfRule } from './quadrature.js';

export interface Harmonics {
  /** Where the kernel is to be sampled. */
  turns: Turns;
  /**
   * Takes a row of `width` samples for each angle, and writes a row for each mode. Unless the samples go all round,
   * an even kernel has only cosines and an odd one only sines; the other output must then be undefined.
   */
  transform(samples: number, width: number, cosines: number | undefined, sines: number | undefined): void;
}

/** The sources that are assembled together. */
export const TILE = 32;
/** With fewer modes than this, a product is faster than the FFT. */
const FEWEST_FOR_FFT = 20;

export const isSymmetricShift = (shift: number): boolean => shift === 0 || shift === 0.5;

function tablesOf(scope: Scope, modes: Int32Array, turns: Turns, weights: ArrayLike<number>): CoreMatrix[] {
  const tables = [0, 1].map(() => CoreMatrix.uninitialized(scope, modes.length, weights.length));
  const [listed, given] = [scope.integersOf(modes), scope.copyOf(weights)];
  scope.kernels.harmonicTables(
    tables[0].pointer,
    tables[1].pointer,
    listed.pointer,
    modes.length,
    turns.angles.pointer,
    given.pointer,
    weights.length,
  );
  return tables;
}

function byProduct(scope: Scope, modes: Int32Array, turns: Turns, weights: ArrayLike<number>): Harmonics {
  const tables = tablesOf(scope, modes, turns, weights);
  const transform: Harmonics['transform'] = (samples, width, ...outputs) =>
    outputs.forEach((out, index) => {
      if (out === undefined) return;
      addProduct(
        new CoreMatrix(out, modes.length, width, width).clear(),
        1,
        tables[index],
        new CoreMatrix(samples, turns.count, width, width),
      );
    });
  return { turns, transform };
}

export const continuousHarmonics = (
  scope: Scope,
  modes: Int32Array,
  { angles, weights }: HalfRule,
): Harmonics => byProduct(scope, modes, Turns.of(scope, angles), weights);

/** For sources at the angles 2π(q + shift)/angles from the target. */
export function discreteHarmonics(scope: Scope, modes: Int32Array, angles: number, shift: number): Harmonics {
  const mirror = angles - 2 * shift;
  const known = isSymmetricShift(shift) ? Math.floor(mirror / 2) + 1 : angles;
  const turns = new Turns(scope, known).setEven(known, angles, shift);
  const bytes = scope.kernels.harmonicsWorkspaceBytes(angles, TILE);
  if (bytes === 0 || modes.length < FEWEST_FOR_FFT) {
    const isDoubled = (q: number): boolean => known < angles && mirror - q >= known && mirror - q < angles;
    return byProduct(
      scope,
      modes,
      turns,
      Array.from({ length: known }, (_, q) => (isDoubled(q) ? 2 : 1) / angles),
    );
  }
  const [plan, workspace] = [scope.resident(planFor(scope, angles).table), scope.workspace(bytes)];
  const [cosineTable, sineTable] = tablesOf(scope, modes, turns, [1 / angles]);
  const listed = scope.integersOf(modes).pointer;
  const transform: Harmonics['transform'] = (samples, width, cosines, sines) =>
    scope.kernels.ringHarmonics(
      cosines ?? 0,
      sines ?? 0,
      samples,
      width,
      known,
      known < angles ? mirror : 0,
      cosines === undefined ? -1 : 1,
      plan,
      listed,
      cosineTable.pointer,
      sineTable.pointer,
      modes.length,
      workspace,
    );
  return { turns, transform };
}
