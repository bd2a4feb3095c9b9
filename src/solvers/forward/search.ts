// Runs a plan: solves each layout that it proposes, and keeps the best.
import type { Steps } from '../../common/driver.js';
import { WellposedError } from '../../common/errors.js';
import type { StopReason } from '../../common/solver.js';
import type { Boundary } from '../../discretization/mfs/boundary.js';
import { workOf } from '../../discretization/mfs/cost.js';
import type { Field } from '../../discretization/mfs/field.js';
import type { Fit, Layout, System } from '../../discretization/mfs/layout.js';
import type { Plan } from '../../discretization/mfs/plan.js';
import { countsOf, systemOf } from '../../discretization/mfs/systems.js';
import type { Settings } from './settings.js';
import type { ForwardEntry } from './types.js';

interface Attempt {
  layout: Layout;
  system: System;
  fit: Fit;
}

export interface Outcome extends Attempt {
  stopReason: StopReason;
  /** What kept the search from going on. */
  limit?: 'memory' | 'work';
}

/** Unless `maxIterations` asks for more, a search starts no refinement that would take it past this many operations. */
const WORK_LIMIT = 2e11;
/** Of two layouts whose misfits are this close, the finer has the better field. */
const CLOSE = 1.5;

export const entryOf = ({ nodes, groups, angles }: Layout, { misfit }: Fit): ForwardEntry => ({
  residual: misfit,
  nodes: nodes.length * angles,
  sources: groups.reduce((total, { seeds }) => total + seeds.length * angles, 0),
});

function better(attempt: Attempt, best: Attempt | undefined, tolerance: number): Attempt {
  if (!best) return attempt;
  const [own, other] = [attempt, best].map(({ layout, fit }) => entryOf(layout, fit));
  return own.residual <
    other.residual * (own.sources > other.sources && other.residual > tolerance ? CLOSE : 1)
    ? attempt
    : best;
}

export function* search(
  plan: Plan,
  boundary: Boundary,
  settings: Settings,
  keeps: boolean,
  fieldOf: (fit: Fit) => Field,
): Steps<Field, ForwardEntry, Outcome> {
  const { tolerance, maxMemory, maxIterations } = settings;
  let best: Attempt | undefined;
  const end = (otherwise: StopReason, limit?: Outcome['limit']): Outcome => {
    if (!best)
      throw new WellposedError(
        'SINGULAR',
        'no source could be placed off the boundary; give more points, or another options.offset',
      );
    if (Number.isFinite(best.fit.misfit))
      return { ...best, stopReason: best.fit.misfit <= tolerance ? 'tolerance' : otherwise, limit };
    throw new WellposedError(
      'SINGULAR',
      "the system is singular, or its solution overflows; leave the sources to the defaults, or set options.factorization to 'qr'",
    );
  };
  let work = 0;
  for (let fit: Fit | undefined; ;) {
    let next: Omit<Attempt, 'fit'>;
    try {
      const proposal = plan.next(fit as Fit);
      if (proposal.done) return end('stalled');
      const counts = countsOf(proposal.value, boundary, keeps);
      // A solve skips empty modes, so the last one tells how many count.
      const share =
        best && counts.engine === 'rings' ? best.fit.blocks / (Math.floor(best.layout.angles / 2) + 1) : 1;
      work += share * workOf(counts);
      if (best && maxIterations === undefined && work > WORK_LIMIT) return end('stalled', 'work');
      next = { layout: proposal.value, system: systemOf(proposal.value, counts, maxMemory) };
    } catch (error) {
      if (best && error instanceof WellposedError && error.code === 'TOO_LARGE')
        return end('stalled', 'memory');
      throw error;
    }
    fit = yield* next.system(boundary, settings.team);
    best = better({ ...next, fit }, best, tolerance);
    const { fit: bestFit } = best;
    const interruption = yield { entry: entryOf(next.layout, fit), estimate: () => fieldOf(bestFit) };
    if (interruption) return end(interruption);
  }
}
