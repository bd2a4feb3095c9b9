// The path of falling weights, and the rules that choose a rung of it.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import type { Warning } from '../../../common/errors.js';
import type { Interruption, Regularization, StopReason } from '../../../common/solver.js';
import { log, pow } from '../../../numerics/elementary.js';
import { clamp } from '../../../numerics/lists.js';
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

/** On the plateau the squared misfit falls by less than this share while the weight falls to about that one. */
const [PLATEAU, PLATEAU_RATIO] = [0.005, 0.3];
/** A rung that gains less than this, yet moves the tensor further than the one before, is fitting the mesh's error. */
const NEAR_PLATEAU = 0.1;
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
  const before = clamp(Math.ceil(log(wanted / first) / log(ratio) - 1e-6), 0, 4 * rungs);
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
  // On a slow path the misfit zigzags from one rung to the next.
  const span = Math.round(log(PLATEAU_RATIO) / log(ratio));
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
  let chosen: number | undefined;
  let [lastChange, leastChange] = [Infinity, Infinity];

  for (const weight of weightsFor(penalty.kind, wanted)) {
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
    const fall =
      path.length > span + 1 ? path[path.length - 1].residual / path[path.length - 1 - span].residual : 0;
    const gain = 1 - fall * fall;
    const choose = (rung: number, estimate: CoreArray): void => {
      chosen = path[path.length + rung].regularization;
      copy(best, estimate);
    };
    if (blind === 'plateau' && chosen === undefined) {
      if (span === 1 && gain < NEAR_PLATEAU && change > lastChange) choose(-2, last);
      else if (!(gain >= PLATEAU)) choose(-1, x);
      if (chosen !== undefined && wanted === 'plateau') break;
    } else if (blind === 'quasi-optimality' && path.length > 1 && change < leastChange) {
      leastChange = change;
      choose(-1, x);
    }
    lastChange = change;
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
