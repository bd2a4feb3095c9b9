// Levenberg–Marquardt on the positions along the lines, in units of the outline's size.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import type { Steps } from '../../../common/driver.js';
import type { StopReason } from '../../../common/solver.js';
import { clamp } from '../../../numerics/lists.js';
import { type Fittable, LevenbergMarquardt } from '../../../numerics/optimize/marquardt-step.js';
import type { Trial } from '../../../numerics/optimize/model.js';
import type { BoundaryEntry } from './types.js';
import { type Line, limitsOf } from './search-lines.js';

export interface LineModel extends Fittable {
  readonly rows: number;
  /** For the history. */
  entryOf(trial: Trial): BoundaryEntry;
}

const LEAST_GAIN = 1e-6;
const MOST_STEPS = 100;
const LONGEST_STEP = 0.2;

export function* fitAlongLines(
  scope: Scope,
  model: LineModel,
  lines: readonly Line[],
  size: number,
  start: Float64Array,
): Steps<Float64Array, BoundaryEntry, { stopReason: StopReason; trial: Trial; positions: Float64Array }> {
  const [least, most] = limitsOf(lines);
  const [x, lower, upper] = [start.map((t, line) => clamp(t, least[line], most[line])), least, most].map(
    (all) => scope.copyOf(all.map((t) => t / size)),
  );
  const first = model.evaluate({
    x,
    residual: scope.zeros(model.rows),
    fitted: scope.zeros(0),
    misfit: Infinity,
  });
  const method = new LevenbergMarquardt(
    scope,
    model,
    first,
    { lower, upper },
    { tolerance: 1e-10, isUniform: true, damping: 1e-6, longestStep: LONGEST_STEP },
  );
  const estimate = (): Float64Array => method.current.x.copy().map((t) => size * t);
  let stopReason: StopReason | undefined;
  for (let step = 1; !stopReason; step++) {
    const before = method.current.misfit;
    if (before === 0 || typeof withScope((inner) => method.step(inner)) === 'string')
      stopReason = 'tolerance';
    else {
      const interruption = yield { entry: model.entryOf(method.current), estimate };
      stopReason =
        interruption ??
        (method.current.misfit > (1 - LEAST_GAIN) * before
          ? 'tolerance'
          : step >= MOST_STEPS
            ? 'stalled'
            : undefined);
    }
  }
  return { stopReason, trial: method.current, positions: estimate() };
}
