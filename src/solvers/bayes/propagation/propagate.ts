// Sweeps over the sites until the mean, the deviations and the weight settle.
import { type Scope, withScopeSteps } from '../../../../bindings/scope.js';
import { PAUSE, type Pausing, type Steps } from '../../../common/driver.js';
import { WellposedError } from '../../../common/errors.js';
import type { Interruption, StopReason } from '../../../common/solver.js';
import { combine, copy, distance, dot, norm } from '../../../numerics/vector.js';
import type { Approximation } from './approximation.js';
import { DiagonalApproximation } from './diagonal.js';
import { FullApproximation } from './full.js';
import { diagonalSweep, parallelSweep, refresh, serialSweep, type Sweep } from './schedules.js';
import type { Sites } from './sites.js';
import type { CountEntry, PropagationSchedule } from './types.js';
import type { Weight } from './weight.js';

export const MOST_SWEEPS = 200;
const TOLERANCE = 1e-3;
/** The weight may change by this many times the tolerance, since the posterior depends on it so little. */
const WEIGHT_SLACK = 3;
/** From this many unknowns, a sweep with the whole covariance costs more than this many of the diagonal schedule. */
const [WARM_START_SIZE, WARM_SWEEPS] = [700, 20];
const LEAST_DAMPING = 0.05;

interface Propagation<Kind = Approximation> {
  approximation: Kind;
  stopReason: StopReason;
  /** Set if the driver asked for the end, even where the last sweep also met the tolerance. */
  interruption?: Interruption;
}

interface SweepSettings {
  tolerance?: number;
  damping?: number;
  seed: number;
}

type Sweeps<Kind> = Steps<Float64Array, CountEntry, Propagation<Kind>>;

function* settle<Kind extends Approximation>(
  scope: Scope,
  approximation: Kind,
  sweep: Sweep,
  weight: Weight,
  { tolerance = TOLERANCE, damping = 0.5, seed }: SweepSettings,
): Sweeps<Kind> {
  const { mean, variances, images, sites } = approximation;
  const [step, lastStep, std, lastStd] = [0, 1, 2, 3].map(() => scope.zeros(sites.size));
  const findStd = (): void => scope.kernels.scaledRoots(std.pointer, 1, variances.pointer, sites.size);
  refresh(approximation);
  findStd();
  for (;;) {
    copy(step, mean);
    copy(lastStd, std);
    sweep(weight.value, damping);
    findStd();
    combine(step, 1, mean, -1, step);
    const proposal = weight.proposal(approximation, seed);
    // A mean that is known to many digits must settle within its deviation.
    const size = Math.min(Math.max(norm(mean), norm(std)), 10 * norm(std));
    const change = Math.max(
      norm(step) / size,
      distance(std, lastStd) / norm(std),
      Math.abs(proposal / weight.value - 1) / WEIGHT_SLACK,
    );
    if (!Number.isFinite(change))
      throw new WellposedError(
        'NO_CONVERGENCE',
        "the sweeps diverged; lower options.damping, or use the method 'serial'",
      );
    const entry = { residual: sites.residualAt(images), regularization: weight.value, change };
    const interruption = yield { entry, estimate: () => mean.copy() };
    if (change <= tolerance) return { approximation, stopReason: 'tolerance', interruption };
    if (interruption) return { approximation, stopReason: interruption, interruption };
    // Steps that swing back and forth without shrinking were too long.
    if (dot(step, lastStep) < -0.7 * dot(lastStep, lastStep))
      damping = Math.min(damping, Math.max(0.7 * damping, LEAST_DAMPING));
    copy(lastStep, step);
    weight.approach(proposal);
  }
}

function startDiagonal(scope: Scope, sites: Sites): DiagonalApproximation {
  const approximation = new DiagonalApproximation(scope, sites);
  // The counts see a constant, which is all that the usual penalties leave free.
  if ((sites.model.nullity ?? Infinity) > 1) {
    approximation.findVariances();
    approximation.requireDefinite();
  }
  return approximation;
}

function propagateDiagonally(
  scope: Scope,
  sites: Sites,
  weight: Weight,
  settings: SweepSettings,
): Sweeps<Approximation> {
  scope.kernels.startSites(sites.table, weight.value, sites.level);
  const approximation = startDiagonal(scope, sites);
  return settle(scope, approximation, diagonalSweep(approximation), weight, settings);
}

/** Leaves the stand-ins and the weight near where the diagonal schedule would. */
function* warmUp(scope: Scope, sites: Sites, weight: Weight): Pausing<void> {
  const sweeps = propagateDiagonally(scope, sites, weight, { seed: 0 });
  for (let done = 0; done < WARM_SWEEPS && !sweeps.next().done; done++) yield PAUSE;
}

export function* propagateFully(
  scope: Scope,
  sites: Sites,
  weight: Weight,
  schedule: PropagationSchedule,
  settings: SweepSettings,
): Sweeps<FullApproximation> {
  const { seed, damping = 1 } = settings;
  if (schedule === 'parallel' && sites.size >= WARM_START_SIZE)
    yield* withScopeSteps((inner) => warmUp(inner, sites, weight));
  else scope.kernels.startSites(sites.table, weight.value, sites.level);
  const approximation = new FullApproximation(scope, sites);
  if (schedule === 'parallel')
    return yield* settle(scope, approximation, parallelSweep(approximation), weight, settings);
  const sweep = serialSweep(scope, approximation, seed, schedule === 'serial-cholesky');
  return yield* settle(scope, approximation, sweep, weight, { ...settings, damping });
}

export const propagate = (
  scope: Scope,
  sites: Sites,
  weight: Weight,
  schedule: PropagationSchedule,
  settings: SweepSettings,
): Sweeps<Approximation> =>
  schedule === 'diagonal'
    ? propagateDiagonally(scope, sites, weight, settings)
    : propagateFully(scope, sites, weight, schedule, settings);
