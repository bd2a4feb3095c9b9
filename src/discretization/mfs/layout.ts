// One discretisation of a boundary value problem, and what solving it gives.
import type { Pausing } from '../../common/driver.js';
import type { Team } from '../../common/team.js';
import type { Vector } from '../geometry/region.js';
import type { SourceGroup, Term } from '../green/terms.js';
import type { Factoring } from '../rings/block-factor.js';
import type { Boundary, Station } from './boundary.js';

/** Circles in the plane and rings in space are solved mode by mode; anything else as one dense system. */
export type Engine = 'circles' | 'rings' | 'dense';

export interface Layout extends Factoring {
  engine: Engine;
  nodes: readonly Station[];
  /** Between the nodes. Data that are known only at the nodes have none. */
  checks?: readonly Station[];
  /** Points within the medium, at which a resonance would show. */
  witnesses?: readonly Vector[];
  groups: readonly SourceGroup[];
  /** The points on each ring of nodes or sources; 1 for lone points. */
  angles: number;
  /** The sources' lead on the nodes, in steps of the angle. */
  rotation: number;
  isContinuous?: boolean;
  /** Of circles. */
  center?: Vector;
  /** Modes whose data stay below this share of the largest datum are skipped. */
  negligible: number;
  /** The sources' distance from the boundary, if they share one. */
  offset?: number;
}

export interface Fit {
  terms: Term[];
  /** The largest misfit between the nodes, relative to the largest datum. */
  misfit: number;
  /** The same at each check. */
  misfits: number[];
  /** The blocks that were solved, and the sum of their ranks. */
  blocks: number;
  rank: number;
  /** How many times an error on the boundary grew at the witnesses. */
  gain: number;
}

/** Solves for any data under the conditions that it first met. */
export type System = (boundary: Boundary, team: Team) => Pausing<Fit>;

/** Rows between the nodes, and the size of the data, give a fit its misfits. */
export function relativeMisfits(
  gaps: number[],
  perStation: number,
  size: number,
): Pick<Fit, 'misfit' | 'misfits'> {
  const misfits = Array.from({ length: gaps.length / perStation }, (_, station) => {
    const gap = Math.max(...gaps.slice(station * perStation, (station + 1) * perStation));
    return gap === 0 ? 0 : gap / size;
  });
  return { misfit: misfits.reduce((most, misfit) => Math.max(most, misfit), 0), misfits };
}
