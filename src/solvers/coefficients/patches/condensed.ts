// The steady body, condensed once onto its hidden wall, so that each coefficient costs one small dense solve.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { Condenser, sweepBytes } from '../../../discretization/fem/system.js';
import { CoreCholesky } from '../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { sparseTimes } from '../../../numerics/sparse/products.js';
import type { Equations, PatchBody } from './body.js';
import { blend, type Forward } from './forward.js';
import { denseForms, type Span, type WallForms } from './wall.js';

/** u = rest + extension·y, where y is the potential on the wall. */
export class CondensedBody implements Forward {
  private readonly forms: WallForms;
  private readonly condenser: Condenser;
  private readonly complement: CoreMatrix;
  private readonly rest: CoreMatrix;
  /** What the sensors read of those two. */
  private readonly response: CoreMatrix;
  private readonly offset: CoreMatrix;
  private readonly loads: CoreMatrix;
  /** rest − ambient on the wall. */
  private readonly gap: CoreMatrix;
  /** These two have the spare row of `denseForms`. */
  private readonly system: CoreMatrix;
  private readonly y: CoreMatrix;
  private readonly factor: CoreCholesky;

  constructor(scope: Scope, body: PatchBody, equations: Equations) {
    const { matrix, sensors, free, ambient } = equations;
    const [kept, { patterns, wall }] = [body.freeOnWall(free), body];
    const condenser = (this.condenser = new Condenser(scope, matrix, kept, body.experiment.maxMemory, free));
    this.complement = CoreMatrix.uninitialized(scope, kept.length, kept.length);
    this.response = CoreMatrix.uninitialized(scope, sensors.rows, kept.length);
    condenser.sweep((inner, columns, first) => {
      this.complement.block(0, first, kept.length, columns.columns).set(condenser.reactions(inner, columns));
      this.response.block(0, first, sensors.rows, columns.columns).set(sparseTimes(inner, sensors, columns));
    });
    this.forms = denseForms(scope, wall, kept);
    this.rest = condenser.system.solve(scope, matrix, equations);
    this.offset = sparseTimes(scope, sensors, this.rest).clone(scope, 'transpose');
    const unbalanced = blend(scope, -1, sparseTimes(scope, matrix, this.rest), 1, equations.loads);
    this.loads = CoreMatrix.zeros(scope, kept.length + 1, patterns);
    this.loads.block(0, 0, kept.length, patterns).gatherRows(unbalanced, scope.integersOf(kept).pointer);
    const onWall = CoreMatrix.uninitialized(scope, ambient.rows, patterns);
    this.gap = blend(
      scope,
      1,
      onWall.gatherRows(this.rest, scope.integersOf(wall.unknowns).pointer),
      -1,
      ambient,
    );
    this.system = CoreMatrix.zeros(scope, kept.length + 1, kept.length + 1);
    this.y = this.loads.clone(scope);
    this.factor = new CoreCholesky(this.system.block(0, 0, kept.length, kept.length));
  }

  static bytesOf({ space, wall, experiment }: PatchBody): number {
    const kept = wall.edges.length * space.order + wall.runs.length;
    return sweepBytes(space.size) + 8 * kept * (3 * kept + experiment.points.rows);
  }

  solve(spans: readonly Span[], out: CoreMatrix): boolean {
    const { forms, system, factor, y } = this;
    system.clear();
    factor.lower.set(this.complement);
    forms.addMass(system, spans);
    if (typeof CoreCholesky.attempt(factor.lower) === 'number') return false;
    const own = this.solved(forms.addLoads(y.set(this.loads), spans, this.gap, -1));
    addProduct(out.set(this.offset), 1, own, this.response, 'transpose', 'transpose');
    return true;
  }

  differentiate(scope: Scope, changes: readonly Span[], count: number): CoreMatrix {
    const { forms, y } = this;
    const loads = CoreMatrix.zeros(scope, y.rows, count * y.columns);
    withScope((inner) =>
      forms.addLoads(loads, changes, blend(inner, 1, forms.gathered(inner, y), 1, this.gap), -1),
    );
    return product(scope, this.solved(loads), this.response, 'transpose', 'transpose');
  }

  potential(scope: Scope): CoreMatrix {
    const { condenser, y, rest } = this;
    return blend(scope, 1, condenser.extended(scope, y.block(0, 0, y.rows - 1, y.columns)), 1, rest);
  }

  /** In place. Clears the spare row, and returns the others. */
  private solved(loads: CoreMatrix): CoreMatrix {
    const own = loads.block(0, 0, loads.rows - 1, loads.columns);
    loads.block(own.rows, 0, 1, loads.columns).clear();
    this.factor.solveInPlace(own);
    return own;
  }
}
