// The balancing principle with an unknown constant (Cao, Pereverzev and Sincich).
import { pow } from '../elementary.js';
import type { Spectrum } from './spectrum.js';

/** Both grids rise by this factor. */
const RATIO = 1.3;

/** The first entry and the length of each grid. */
export interface BalancingGrids {
  weights: readonly [first: number, count: number];
  constants: readonly [first: number, count: number];
}

interface Balance {
  alpha: number;
  /** The constant K that goes with it; NaN if none balances the errors. */
  constant: number;
  alphas: number[];
  /** The statistic T at each weight. */
  scores: number[];
}

const gridOf = ([first, count]: readonly [number, number]): number[] =>
  Array.from({ length: count }, (_, index) => first * pow(RATIO, index));

/** Given the weight that each constant allows, the index of the one after the first that is well clear of the least weight. */
export function balancedIndex(allowed: readonly number[], leastWeight: number): number | undefined {
  const jump = (RATIO * RATIO + 1) / (RATIO - 1);
  const first = allowed.findIndex((alpha) => alpha >= 9 * leastWeight * jump * jump);
  return first < 0 ? undefined : Math.min(first + 1, allowed.length - 1);
}

/** `reference` is a norm of the noise, and only shifts the grid of constants. The default grids do not depend on units. */
export function balance({ scope, parts }: Spectrum, reference: number, grids?: BalancingGrids): Balance {
  const alphas = gridOf(grids?.weights ?? [1e-9, 80]);
  const constants = gridOf(grids?.constants ?? [0.006 * pow(RATIO, -20), 100]);
  const [{ values, energies }, grid] = [parts, scope.copyOf(alphas).pointer];
  const scores = alphas.map(
    (_, index) =>
      scope.kernels.balancingStatistic(values.pointer, energies.pointer, values.length, grid, index) /
      reference,
  );
  const allowed = constants.map((constant) => alphas[scores.findLastIndex((score) => score <= constant)]);
  const index = balancedIndex(allowed, alphas[0]);
  return index === undefined
    ? { alpha: allowed[0], constant: NaN, alphas, scores }
    : { alpha: allowed[index], constant: constants[index], alphas, scores };
}
