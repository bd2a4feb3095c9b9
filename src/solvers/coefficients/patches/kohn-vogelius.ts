// Kohn and Vogelius's misfit eᵀ·W·e, W = A + α·M, where e is the A-harmonic extension of the gap on the measured wall.
// All is condensed once onto the measured and the hidden wall, and the residual is Lᵀ·e with L·Lᵀ = W.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { addMass } from '../../../discretization/fem/forms.js';
import { uniform } from '../../../discretization/fem/functions.js';
import { Condenser, sweepBytes } from '../../../discretization/fem/system.js';
import { CoreCholesky } from '../../../numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import {
  addGram,
  addProduct,
  product,
  solveTriangularInPlace,
} from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { addAdjoint, sparseTimes } from '../../../numerics/sparse/products.js';
import { sum } from '../../../numerics/vector.js';
import type { Equations, PatchBody } from './body.js';
import { blend } from './forward.js';
import type { Metric } from './metric.js';
import { MeasuredTrace } from './trace.js';
import { denseForms, type Span, type WallForms } from './wall.js';

/** α times the body's area. */
const USUAL_MASS_WEIGHT = 400;

/** The unknowns are those of the measured wall alone, those that the walls share, and those of the hidden wall alone. */
export class KohnVogelius implements Metric {
  readonly length: number;
  private readonly size: number;
  /** The first unknown of the hidden wall, and the first that is not measured. */
  private readonly hidden: number;
  private readonly unmeasured: number;
  private readonly forms: WallForms;
  private readonly projection: CoreMatrix;
  private readonly filling?: CoreSparse;
  /** The hidden wall's rows of A, and what W leaves for L's last block; both without the coefficient. */
  private readonly bare: CoreMatrix;
  private readonly remainder: CoreMatrix;
  /** The rows of A that are not measured, with their own square factored. */
  private readonly rows: CoreMatrix;
  private readonly lower: CoreMatrix;
  /** A column for each frame, and the spare row of `denseForms`. */
  private readonly e: CoreMatrix;

  constructor(
    scope: Scope,
    private readonly body: PatchBody,
    { matrix, open, free }: Equations,
    data: Float64Array,
    massWeight?: number,
  ) {
    const [trace, onWall] = [new MeasuredTrace(body), new Set(body.freeOnWall(free))];
    const mask = free.view();
    const measured = new Set(trace.wall.unknowns.filter((unknown) => mask[unknown] !== 0));
    const kept = [...new Set([...measured, ...onWall])].sort(
      (a, b) =>
        Number(onWall.has(a)) - Number(measured.has(a)) - Number(onWall.has(b)) + Number(measured.has(b)),
    );
    const [size, hidden, { maxMemory, points }] = [kept.length, kept.length - onWall.size, body.experiment];
    [this.size, this.hidden, this.unmeasured, this.length] = [
      size,
      hidden,
      measured.size,
      size * body.frames,
    ];
    requireMemory(
      `Kohn and Vogelius's misfit on ${size} of ${matrix.rows} unknowns`,
      sweepBytes(matrix.rows) + 8 * size * (5 * size + points.rows),
      maxMemory,
      "raise maxMemory, or use a coarser mesh or 'least-squares'",
    );
    this.forms = denseForms(scope, body.wall, kept.slice(hidden));
    this.projection = trace.projectionIn(scope, kept.slice(0, measured.size));
    if (data.some(Number.isNaN)) this.filling = trace.fillingIn(scope, data);
    this.bare = CoreMatrix.uninitialized(scope, onWall.size, size);
    this.rows = CoreMatrix.uninitialized(scope, size - measured.size, size);
    this.lower = CoreMatrix.uninitialized(scope, size, size);
    this.e = CoreMatrix.zeros(scope, size + 1, body.frames);
    withScope((inner) => {
      const condenser = new Condenser(inner, matrix, kept, maxMemory, free);
      const mass = addMass(open.zeros(inner), open, uniform(inner));
      const weight = body.conductance * (massWeight ?? USUAL_MASS_WEIGHT / sum(mass.values));
      condenser.sweep((own, columns, first) => {
        const [width, block] = [columns.columns, condenser.reactions(own, columns)];
        this.bare.block(0, first, onWall.size, width).set(block.block(hidden, 0, onWall.size, width));
        if (weight > 0) blend(own, 1, block, weight, condenser.reduced(own, sparseTimes(own, mass, columns)));
        this.lower.block(0, first, size, width).set(block);
      });
    });
    const [leading, below] = [
      this.lower.block(0, 0, hidden, hidden),
      this.lower.block(hidden, 0, onWall.size, hidden),
    ];
    CoreCholesky.factor(leading, "Kohn and Vogelius's matrix", 'raise options.massWeight');
    solveTriangularInPlace(leading, below, { triangle: 'lower', form: 'transpose', side: 'right' });
    this.remainder = this.corner.clone(scope);
    addGram(this.remainder, -1, below);
    this.lower.clear(1);
  }

  measure(spans: readonly Span[], gap: CoreArray, out: CoreArray): boolean {
    const { size, hidden, unmeasured, rows, e } = this;
    return withScope((scope) => {
      const [own, count] = [size - hidden, rows.rows];
      const mass = CoreMatrix.zeros(scope, own + 1, own + 1);
      this.forms.addMass(mass, spans);
      const robin = mass.block(0, 0, own, own);
      const added = CoreMatrix.zeros(scope, own, size);
      added.block(0, hidden, own, own).set(robin);
      rows.set(blend(scope, 1, added, 1, this.bare).block(unmeasured - hidden, 0, count, size));
      this.corner.set(blend(scope, 1, robin.clone(scope), 1, this.remainder)).clear(1);
      if ([this.corner, this.interior.lower].some((block) => typeof CoreCholesky.attempt(block) === 'number'))
        return false;
      this.corner.clear(1);
      const whole = e.block(0, 0, size, e.columns).clear();
      this.extend(whole, CoreMatrix.over(gap, 1, gap.length));
      addProduct(CoreMatrix.over(out.fill(0), e.columns, size), 1, whole, this.lower, 'transpose');
      return true;
    });
  }

  /**
   * Where W changes by B, the residual changes by Lᵀ·de + ½·L⁻¹·B·e, up to a rotation that leaves its norm alone. So the gradient
   * is exact.
   */
  differentiate(scope: Scope, changes: readonly Span[], slopes: CoreMatrix): CoreMatrix {
    const { size, hidden, unmeasured, forms } = this;
    const [own, width] = [size - hidden, slopes.rows * this.body.frames];
    const out = CoreMatrix.zeros(scope, width, size);
    withScope((inner) => {
      const onWall = forms.gathered(inner, this.e.block(hidden, 0, own + 1, this.e.columns));
      const loads = forms
        .addLoads(CoreMatrix.zeros(inner, own + 1, width), changes, onWall)
        .block(0, 0, own, width);
      const change = CoreMatrix.zeros(inner, size, width);
      change
        .block(unmeasured, 0, size - unmeasured, width)
        .set(loads.block(unmeasured - hidden, 0, size - unmeasured, width));
      solveTriangularInPlace(this.corner, loads, { triangle: 'lower' });
      out.block(0, hidden, width, own).set(loads, 'transpose').scale(-0.5);
      addProduct(out, 1, this.extend(change, slopes), this.lower, 'transpose');
    });
    return CoreMatrix.over(entriesOf(scope, out), slopes.rows, this.length);
  }

  adjoint(scope: Scope, vectors: CoreMatrix): CoreMatrix {
    const { size, unmeasured, projection, filling } = this;
    const width = vectors.rows * this.body.frames;
    const loads = product(
      scope,
      this.lower,
      CoreMatrix.over(entriesOf(scope, vectors), width, size),
      'plain',
      'transpose',
    );
    const [top, rest] = [
      loads.block(0, 0, unmeasured, width),
      loads.block(unmeasured, 0, size - unmeasured, width),
    ];
    this.interior.solveInPlace(rest);
    addProduct(top, -1, this.rows.block(0, 0, rest.rows, unmeasured), rest, 'transpose');
    const entries = entriesOf(scope, product(scope, top, projection, 'transpose'));
    const [each, out] = [entries.length / vectors.rows, filling ? scope.zeros(entries.length) : entries];
    for (let first = 0; filling && first < entries.length; first += each)
      addAdjoint(scope, out.part(first, each), filling, entries.part(first, each));
    return CoreMatrix.over(out, vectors.rows, each);
  }

  /** The hidden wall's block of L. */
  private get corner(): CoreMatrix {
    return this.lower.block(this.hidden, this.hidden, this.size - this.hidden, this.size - this.hidden);
  }

  private get interior(): CoreCholesky {
    return new CoreCholesky(this.rows.block(0, this.unmeasured, this.rows.rows, this.rows.rows));
  }

  /** Overwrites loads, which are 0 on the measured wall, by the solution whose values there are the projected gaps. */
  private extend(loads: CoreMatrix, gaps: CoreMatrix): CoreMatrix {
    const { size, unmeasured, projection, filling } = this;
    const width = loads.columns;
    const [top, rest] = [
      loads.block(0, 0, unmeasured, width),
      loads.block(unmeasured, 0, size - unmeasured, width),
    ];
    withScope((scope) => {
      const filled = filling
        ? sparseTimes(scope, filling, gaps.clone(scope, 'transpose')).clone(scope, 'transpose')
        : gaps;
      addProduct(
        top,
        1,
        projection,
        CoreMatrix.over(entriesOf(scope, filled), width, projection.columns),
        'plain',
        'transpose',
      );
    });
    addProduct(rest, -1, this.rows.block(0, 0, rest.rows, unmeasured), top);
    this.interior.solveInPlace(rest);
    return loads;
  }
}
