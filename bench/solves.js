import { race } from './harness.js';
import { coreShare } from './profile.js';

/** A solver's case, with the share of its time in the core. `make` builds the problem, and returns the solve. */
export const timedSolve =
  (label, make, numpyMs = null, barMs = null, rounds = 15) =>
  async () => {
    const work = make();
    const { firstMs, warmMs } = race({ work }, { warmUpMs: 2000, rounds }).work;
    const share = await coreShare(work);
    return {
      case: label,
      firstMs,
      warmMs,
      numpyMs,
      coreShare: share,
      bar: `${barMs ? `≤ ${barMs} ms, ` : ''}core ≥ 0.8`,
      pass: share >= 0.8 && (barMs === null || warmMs <= barMs),
    };
  };
