// The path of falling weights, and the rules that choose a rung of it.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import type { Warning } from '../../../common/errors.js';
import type { Interruption, Regularization, StopReason } from '../../../common/solver.js';
import { log, pow } from '../../../numerics/elementary.js';
import { copy, distance } from '../../../numerics/vector.js';
import type { TensorDescent } from './descent.js';
import type { ConductivityEntry, ConductivityPenalty, ConductivityRule } from './types.js';

export const PATHS: Record<
  ConductivityPenalty,
  { first: number; ratio: number; rungs: number; firstSteps: number; blindRule: ConductivityRule }
> = {
  gradient: { first: 0.1, ratio: 0.3, rungs: 12, firstSteps: 3, blindRule: 'plateau' },
  'total-variation': { first: 0.1, ratio: 0.5, rungs: 16, firstSteps: 3, blindRule: 'quasi-optimality' },
  l2: { first: 10, ratio: 0.7, rungs: 36, firstSteps: 1, blindRule: 'plateau' },
};

/** A rung that lowers the squared misfit by less than this share, for a weight that falls to 0.3, has reached the plateau. */
const PLATEAU = 0.005;
/** Newton's method stays on a rung until a step is this small, or for this many steps. */
const [SETTLED, MOST_STEPS] = [1e-3, 5];

export interface PathOutcome {
  path: ConductivityEntry[];
  regularization: Regularization<ConductivityRule | 'given'>;
  stopReason: StopReason;
  warnings: Warning[];
}

function weightsFor(penalty: ConductivityPenalty, wanted: number | ConductivityRule): number[] {
  const { first, ratio, rungs } = PATHS[penalty];
  if (typeof wanted !== 'number') return Array.from({ length: rungs }, (_, rung) => first * pow(ratio, rung));
  const before = Math.min(4 * rungs, Math.max(0, Math.ceil(log(wanted / first) / log(ratio) - 1e-6)));
  return [...Array.from({ length: before }, (_, rung) => first * pow(ratio, rung)), wanted];
}

/** It leaves the descent at the rung that was chosen. */
export function* followPath(
  scope: Scope,
  descent: TensorDescent,
  wanted: number | ConductivityRule,
): Steps<CoreArray, ConductivityEntry, PathOutcome> {
  const { x, misfit, penalty } = descent;
  const { ratio, firstSteps, blindRule } = PATHS[penalty.kind];
  const blind = wanted === 'discrepancy' ? blindRule : wanted;
  const [last, best] = [scope.clone(x), scope.clone(x)];
  const path: ConductivityEntry[] = [];
  const entryAt = (regularization: number): ConductivityEntry => ({
    residual: Math.sqrt(descent.square / misfit.energy),
    regularization,
  });
  const outcome = (value: number, rule: ConductivityRule | 'given', stopReason: StopReason): PathOutcome => ({
    path,
    regularization: { value, rule },
    stopReason,
    warnings: [],
  });
  let [chosen, leastChange]: [number | undefined, number] = [undefined, Infinity];

  for (const weight of weightsFor(penalty.kind, wanted)) {
    const before = descent.square;
    const steps = descent.isExact || weight === wanted ? MOST_STEPS : path.length === 0 ? firstSteps : 1;
    let interruption: Interruption | undefined;
    for (let step = 0, change = 1; step < steps && change > SETTLED && !interruption; step++) {
      change = descent.step(weight);
      interruption = yield { entry: entryAt(weight), estimate: () => x };
    }
    path.push(entryAt(weight));
    const rule = typeof wanted === 'number' ? 'given' : wanted;
    if (wanted === 'discrepancy' && descent.square <= (misfit.noiseEnergy ?? 0))
      return outcome(weight, rule, 'discrepancy');
    if (interruption) return outcome(weight, rule, interruption);

    const change = distance(x, last);
    const isFlat = path.length >= 3 && 1 - descent.square / before < (PLATEAU * log(ratio)) / log(0.3);
    const isBest =
      blind === 'plateau'
        ? isFlat && chosen === undefined
        : blind === 'quasi-optimality' && path.length > 1 && change < leastChange;
    if (isBest) {
      [chosen, leastChange] = [weight, change];
      copy(best, x);
      if (wanted === 'plateau') break;
    }
    copy(last, x);
  }

  const end = path[path.length - 1].regularization;
  if (chosen !== undefined && chosen !== end) descent.moveTo(best);
  const result = outcome(chosen ?? end, typeof blind === 'number' ? 'given' : blind, 'tolerance');
  if (wanted === 'discrepancy') {
    const message = `the misfit never came down to the noise, as happens when the mesh's error is larger, so the rule '${blindRule}' chose the weight; use a finer mesh, or leave noise out`;
    result.warnings.push({ code: 'DISCREPANCY_OUT_OF_REACH', message });
  }
  return result;
}
