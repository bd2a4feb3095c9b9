// The conditions at the nodes. Each node has one unknown x: the flux where the potential is given, and else the potential.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../numerics/linalg/core/products.js';
import { entriesOf } from '../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../numerics/regularize/scaling.js';
import { combine } from '../../numerics/vector.js';
import type { GridNode } from './grid.js';
import { blendColumns, type Operators } from './operators.js';
import { inPattern } from '../conditions.js';

/** A column for each field. `value` has a row for each node and interior point, and `flux` one for each node. */
export interface WallState {
  value: CoreMatrix;
  flux: CoreMatrix;
}

/** The potential is kept·x + value, and the flux is flux − drawn·x. The last two have a column for each pattern. */
export interface NodalData {
  kept: Float64Array;
  drawn: Float64Array;
  value: Float64Array;
  flux: Float64Array;
}

/** `order` counts the interior points too. */
export function nodalDataOf(nodes: readonly GridNode[], order: number, patterns: number): NodalData {
  const [kept, drawn] = [new Float64Array(order).fill(1), new Float64Array(nodes.length)];
  const [value, flux] = [new Float64Array(order * patterns), new Float64Array(nodes.length * patterns)];
  nodes.forEach(({ portions }, node) => {
    for (const {
      span: { condition },
      station,
      share,
    } of portions) {
      const coefficient = condition.coefficient?.[0](station) ?? 0;
      if (condition.value) kept[node] = 0;
      drawn[node] += condition.value ? -1 : share * coefficient;
      for (let pattern = 0, entry = node * patterns; pattern < patterns; pattern++, entry++) {
        if (condition.value) value[entry] = inPattern(condition.value, pattern)(station);
        if (condition.flux) flux[entry] += share * inPattern(condition.flux, pattern)(station);
        if (condition.ambient)
          flux[entry] += share * coefficient * inPattern(condition.ambient, pattern)(station);
      }
    }
  });
  return { kept, drawn, value, flux };
}

/** Whether nothing on the walls fixes the level of the potential. */
export const isFloating = ({ drawn }: NodalData): boolean => drawn.every((share) => share === 0);

export class NodalConditions {
  readonly kept: CoreArray;
  readonly drawn: CoreArray;
  /** The state at x = 0. */
  readonly given: WallState;

  constructor(scope: Scope, { kept, drawn, value, flux }: NodalData) {
    const patterns = value.length / kept.length;
    [this.kept, this.drawn] = [scope.copyOf(kept), scope.copyOf(drawn)];
    this.given = {
      value: CoreMatrix.over(scope.copyOf(value), kept.length, patterns),
      flux: CoreMatrix.over(scope.copyOf(flux), drawn.length, patterns),
    };
  }

  /** Writes a block of the matrix of the equations for x, from the rows `top` and the nodes `left` on. */
  writeBlock(
    out: CoreMatrix,
    { values, fluxes }: Pick<Operators, 'values' | 'fluxes'>,
    top: number,
    left: number,
  ): CoreMatrix {
    const { rows, columns } = out;
    return blendColumns(
      out,
      values.block(top, left, rows, columns),
      this.kept.part(left, columns),
      fluxes.block(top, left, rows, columns),
      this.drawn.part(left, columns),
    );
  }

  /** Adds the right side that the given data make. */
  addRightSide(out: CoreMatrix, { values, fluxes }: Pick<Operators, 'values' | 'fluxes'>): CoreMatrix {
    addProduct(out, 1, fluxes, this.given.flux);
    addProduct(out, -1, values, this.given.value);
    return out;
  }

  /** The state of some unknowns, added to a contiguous `base`. */
  stateOf(scope: Scope, x: CoreMatrix, base: Partial<WallState> = {}): WallState {
    const value = scaleRows(x.clone(scope), this.kept);
    const flux = scaleRows(x.block(0, 0, this.drawn.length, x.columns).clone(scope), this.drawn).scale(-1);
    for (const [part, added] of [
      [value, base.value],
      [flux, base.flux],
    ]) {
      if (!part || !added) continue;
      const entries = entriesOf(scope, part);
      combine(entries, 1, entries, 1, entriesOf(scope, added));
    }
    return { value, flux };
  }
}
