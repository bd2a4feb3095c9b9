// What the forward solvers share: one solve, and a series of them on one factorisation.
import { sameShape } from '../../common/arrays.js';
import { checkFields } from '../../common/checks.js';
import { drive, finish, type Steps, type Task } from '../../common/driver.js';
import type { Cloud } from '../../discretization/geometry/cloud.js';
import type { Region } from '../../discretization/geometry/region.js';
import { type Boundary, samplesOf } from '../../discretization/mfs/boundary.js';
import { type Equation, type Field, fieldOf } from '../../discretization/mfs/field.js';
import type { Fit } from '../../discretization/mfs/layout.js';
import type { Plan } from '../../discretization/mfs/plan.js';
import { discretizationOf, warningsOf } from './report.js';
import { entryOf, type Outcome, search } from './search.js';
import type { Settings } from './settings.js';
import type { ForwardEntry, ForwardResult, Prepared } from './types.js';

/** A problem, all but what drives it. */
export interface SetUp<Kind extends Equation> {
  equation: Kind;
  medium: Region | Cloud;
  settings: Settings;
  /** The problem's fields that drive it. */
  loadFields: readonly string[];
  pose(load: Record<string, unknown>): { boundary: Boundary; plan(): Plan };
}

const MAX_ATTEMPTS = 60;
/** A kept factorisation serves while its misfit is within the tolerance, or this many times its first. */
const KEPT_SLACK = 10;

function* resultOf<Kind extends Equation>(
  { equation, medium, settings }: SetUp<Kind>,
  boundary: Boundary,
  steps: (field: (fit: Fit) => Field) => Steps<Field, ForwardEntry, Outcome>,
): Task<[ForwardResult<Kind>, Outcome]> {
  const field = ({ terms }: Fit): Field<Kind> => fieldOf(equation, medium, terms, boundary.known);
  const outcome = yield* drive(
    steps((fit) => structuredClone(field(fit))),
    { ...settings, maxIterations: settings.maxIterations ?? MAX_ATTEMPTS },
  );
  const { layout, fit, converged, stopReason, iterations, history } = outcome;
  const solved = field(fit);
  const warnings = warningsOf(outcome, boundary, solved, settings);
  return [
    {
      field: solved,
      misfit: fit.misfit,
      discretization: discretizationOf(layout, fit),
      converged,
      stopReason,
      iterations,
      history,
      warnings,
    },
    outcome,
  ];
}

export function* onceTask<Kind extends Equation>(
  setUp: SetUp<Kind>,
  problem: object,
): Task<ForwardResult<Kind>> {
  const { boundary, plan } = setUp.pose(problem as Record<string, unknown>);
  const [result] = yield* resultOf(setUp, boundary, (field) =>
    search(plan(), boundary, setUp.settings, false, field),
  );
  return result;
}

export function prepared<Kind extends Equation>(setUp: SetUp<Kind>): Prepared<object, ForwardResult<Kind>> {
  const { settings } = setUp;
  let kept: { outcome: Outcome; shape: number[] } | undefined;
  const solve = (load: object): ForwardResult<Kind> => {
    const { boundary, plan } = setUp.pose(
      checkFields('load', load as Record<string, unknown>, setUp.loadFields),
    );
    const shape = samplesOf(boundary)?.shape ?? [];
    const earlier = kept && sameShape(kept.shape, shape) ? kept.outcome : undefined;
    function* steps(field: (fit: Fit) => Field): Steps<Field, ForwardEntry, Outcome> {
      const fit = earlier && (yield* earlier.system(boundary, settings.team));
      if (!earlier || !fit || !(fit.misfit <= Math.max(settings.tolerance, KEPT_SLACK * earlier.fit.misfit)))
        return yield* search(plan(), boundary, settings, true, field);
      yield { entry: entryOf(earlier.layout, fit), estimate: () => field(fit) };
      return { ...earlier, fit, stopReason: fit.misfit <= settings.tolerance ? 'tolerance' : 'stalled' };
    }
    const [result, outcome] = finish(resultOf(setUp, boundary, steps));
    if (outcome.system !== earlier?.system) kept = { outcome, shape };
    return result;
  };
  return Object.freeze({ solve });
}
