// What the drivers of nonlinear fits share.
import type { Step } from '../../common/driver.js';
import { rounded, type Warning } from '../../common/errors.js';
import type { HistoryEntry, SolverResult, StopReason } from '../../common/solver.js';
import type { Fit } from './fit-types.js';
import { type Model, readingsNorm, type Trial } from './model.js';

/** A result before the driver completes it. */
export type Unfinished<Result extends SolverResult> = Omit<Result, 'converged' | 'iterations' | 'history'>;

/** Makes the steps and the outcome that the driver is told of. */
export class FitReporter {
  private readonly size: number;

  constructor(
    model: Pick<Model, 'readings'>,
    readonly warnings: Warning[],
  ) {
    this.size = readingsNorm(model.readings);
  }

  step<Extra extends object>({ x, misfit }: Trial, extra: Extra): Step<Float64Array, HistoryEntry & Extra> {
    return { entry: { residual: misfit / this.size, ...extra }, estimate: () => x.copy() };
  }

  outcome({ x, fitted, misfit }: Trial, stopReason: StopReason): Unfinished<Fit> {
    const { warnings } = this;
    const residual = misfit / this.size;
    if (stopReason === 'stalled' || stopReason === 'max-iterations') {
      const mend =
        stopReason === 'stalled'
          ? 'no step lowers it: check the jacobian, or that the model is smooth'
          : 'raise maxIterations, or start closer';
      warnings.push({
        code: 'NOT_CONVERGED',
        message: `the fit ended unsettled, at a relative misfit of ${rounded(residual)}; ${mend}`,
      });
    }
    return { solution: x.copy(), fitted: fitted.copy(), residual, stopReason, warnings };
  }
}
