// How each gradient method turns its history into the next direction.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { combine, dot, scale } from '../vector.js';
import type { Evaluated } from './line-search.js';

export interface DirectionRule {
  /** The line search's bound on the slope. */
  flatness: number;
  /** Replaces the direction after a step of `length` along it, and returns the step to try first. */
  next(direction: CoreArray, length: number, before: Evaluated, after: Evaluated): number;
  /** Forgets the history. */
  reset(): void;
}

/** The two-loop recursion over the last `memory` steps. Unless `rescales`, its first guess of the inverse is the identity. */
export function limitedMemoryBfgs(
  scope: Scope,
  size: number,
  memory: number,
  rescales = true,
): DirectionRule {
  const unused = Array.from({ length: memory + 1 }, () => ({
    step: scope.uninitialized(size),
    turn: scope.uninitialized(size),
    curvature: 0,
  }));
  /** The newest first. */
  const pairs: typeof unused = [];
  return {
    flatness: 0.9,
    reset: () => void unused.push(...pairs.splice(0)),
    next(direction, length, before, after) {
      const pair = unused[0];
      scale(pair.step, length, direction);
      combine(pair.turn, 1, after.gradient, -1, before.gradient);
      pair.curvature = dot(pair.step, pair.turn);
      if (pair.curvature > 0) pairs.unshift(...unused.splice(0, 1));
      unused.push(...pairs.splice(memory));

      scale(direction, -1, after.gradient);
      if (pairs.length === 0) return length;
      const shares = pairs.map(({ step, turn, curvature }) => {
        const share = dot(step, direction) / curvature;
        combine(direction, 1, direction, -share, turn);
        return share;
      });
      if (rescales) scale(direction, pairs[0].curvature / dot(pairs[0].turn, pairs[0].turn), direction);
      for (let index = pairs.length - 1; index >= 0; index--) {
        const { step, turn, curvature } = pairs[index];
        combine(direction, 1, direction, shares[index] - dot(turn, direction) / curvature, step);
      }
      return 1;
    },
  };
}

export type ConjugateFormula = 'polak-ribiere' | 'fletcher-reeves';

export function conjugateDirections(formula: ConjugateFormula, restarts = true): DirectionRule {
  return {
    flatness: 0.1,
    reset: () => undefined,
    next(direction, length, before, after) {
      const [square, overlap] = [dot(after.gradient, after.gradient), dot(after.gradient, before.gradient)];
      // Fletcher–Reeves jams once successive gradients line up, so it takes Powell's restart.
      const numerator =
        formula === 'polak-ribiere'
          ? Math.max(0, square - overlap)
          : !restarts || Math.abs(overlap) < 0.2 * square
            ? square
            : 0;
      const previousSlope = dot(before.gradient, direction);
      combine(direction, -1, after.gradient, numerator / dot(before.gradient, before.gradient), direction);
      return (length * previousSlope) / dot(after.gradient, direction);
    },
  };
}
