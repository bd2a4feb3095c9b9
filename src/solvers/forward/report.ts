// What a user must know about a forward solution.
import { rounded, type Warning } from '../../common/errors.js';
import { isZero } from '../../discretization/green/basis.js';
import { widthOf } from '../../discretization/green/terms.js';
import { type Boundary, ROWS_PER_STATION } from '../../discretization/mfs/boundary.js';
import type { Field } from '../../discretization/mfs/field.js';
import type { Fit, Layout } from '../../discretization/mfs/layout.js';
import { entryOf, type Outcome } from './search.js';
import type { Settings } from './settings.js';
import type { Discretization } from './types.js';

/** An error on the boundary that grows this many times in the medium shows a resonance. */
const RESONANT_GAIN = 1000;

export function discretizationOf(layout: Layout, fit: Fit): Discretization {
  const { nodes, sources } = entryOf(layout, fit);
  return {
    engine: layout.engine,
    nodes,
    sources,
    angles: layout.angles,
    ...(layout.offset !== undefined && { offset: layout.offset }),
    rank: fit.rank,
  };
}

function remedyOf({ limit, stopReason, layout }: Outcome, settings: Settings, isFloating: boolean): string {
  if (limit === 'memory') return 'a finer discretisation would pass options.maxMemory';
  if (limit === 'work') return 'a finer discretisation would take long; set options.maxIterations to go on';
  if (stopReason !== 'stalled') return 'refinement was cut short';
  if (isFloating)
    return 'with no value or displacement fixed, the data must have no net flux, force or moment';
  if (!layout.checks && layout.engine !== 'circles')
    return 'sample the data more finely, or give them as a function; noisy data belong in value: { readings }';
  if (settings.isEven || settings.isPaper)
    return 'use more nodes or other sources, or leave the method and the sizes to the defaults';
  return 'the data or the shape are too rough for it; list in jumps any point where the data jump';
}

export function warningsOf(
  outcome: Outcome,
  boundary: Boundary,
  { equation, isExterior }: Field,
  settings: Settings,
): Warning[] {
  const { layout, fit } = outcome;
  const warnings: Warning[] = [];
  const isStatic = equation === 'elasticity' || equation === 'laplace';
  const isFloating =
    isStatic && !isExterior && layout.nodes.every((node) => isZero(boundary.weightsAt(node).value));
  if (fit.misfit > settings.tolerance) {
    warnings.push({
      code: 'LARGE_MISFIT',
      message: `the boundary condition is missed by ${rounded(fit.misfit)} of the data, above the tolerance ${settings.tolerance}, and the field may be off by that order; ${remedyOf(outcome, settings, isFloating)}`,
    });
  }
  const columns = layout.groups.reduce((total, group) => total + widthOf(group), 0);
  if (
    !layout.checks &&
    layout.engine !== 'circles' &&
    columns > 0.9 * layout.nodes.length * ROWS_PER_STATION[boundary.equation]
  ) {
    warnings.push({
      code: 'MISFIT_UNCHECKED',
      message:
        'with as many sources as nodes, an array of data cannot show the error between its rings or points; lower options.sourceCount, or give the data as a function',
    });
  }
  if (isFloating) {
    const freedom = equation === 'laplace' ? 'a constant; its gradient is' : 'a rigid motion; its stress is';
    warnings.push({
      code: 'NOT_UNIQUE',
      message: `the conditions fix the field only up to ${freedom} unique`,
    });
  }
  if (fit.gain > RESONANT_GAIN) {
    warnings.push({
      code: 'NEAR_RESONANCE',
      message: `the wavenumber is near a resonance: an error on the boundary grows about ${rounded(fit.gain)} times inside, and the field may hold any share of that mode; move the wavenumber, or give the wall an impedance`,
    });
  }
  return warnings;
}
