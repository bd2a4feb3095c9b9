// The whole body, factored anew for each coefficient. A transient is u = base + Σ series(T)·(A + shift·M)⁻¹·load over its forcings;
// a steady body is the case with no M and one term.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { WellposedError } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { HeldSystem } from '../../../discretization/fem/system.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { sparseTimes } from '../../../numerics/sparse/products.js';
import { combine, copy, largestMagnitude, scale } from '../../../numerics/vector.js';
import type { Equations, PatchBody } from './body.js';
import { blend, type Forward } from './forward.js';
import type { Forcing } from './time.js';
import { type Span, WallForms } from './wall.js';

interface Term {
  /** Without the hidden wall's share, which only the constant forcing has. */
  loads: CoreMatrix;
  /** A row for each time. */
  series: CoreMatrix;
  /** On the wall, what each solve of the recurrence gave. The coefficient acts on these. */
  traces: CoreMatrix[];
}

export class WholeBody implements Forward {
  private readonly forms: WallForms;
  private readonly system: HeldSystem;
  /** A + shift·M, without and with the hidden wall's coefficient. */
  private readonly bare: CoreSparse;
  private readonly matrix: CoreSparse;
  /** shift·M */
  private readonly mass?: CoreSparse;
  private readonly base: CoreMatrix;
  /** base − ambient on the wall. */
  private readonly gap: CoreMatrix;
  /** The constant one is first. */
  private readonly terms: Term[];
  private readonly last: CoreMatrix;

  constructor(
    scope: Scope,
    private readonly body: PatchBody,
    private readonly equations: Equations,
  ) {
    const { open, matrix, free, held, ambient } = equations;
    const { course, maxMemory, points } = body.experiment;
    const { rowStarts, columnIndices } = open.pattern;
    this.forms = new WallForms(scope, body.wall, body.wall.unknowns, (row, column) =>
      columnIndices.indexOf(column, rowStarts[row]),
    );
    const isHolding = body.drive.parts.some(({ condition }) => condition.value);
    this.system = new HeldSystem(scope, matrix, maxMemory, isHolding ? free : undefined);
    [this.bare, this.matrix] = [0, 1].map(() => ({ ...matrix, values: scope.clone(matrix.values) }));
    [this.base, this.last] = [held.clone(scope), held.clone(scope)];

    const loads = new Map<Forcing, CoreMatrix>([['constant', equations.loads.clone(scope)]]);
    let series = [CoreMatrix.identity(scope, 1, 1)];
    if (course) {
      const [mass, initial] = [body.capacityIn(scope, open), body.initialIn(scope)];
      blend(scope, 1, this.base, 1, scaleRows(initial.clone(scope), free));
      // Where a wall's value differs from the initial one, it jumps at time 0.
      if (largestMagnitude(entriesOf(scope, blend(scope, 1, initial, -1, this.base))) > 0)
        loads.set('initial', sparseTimes(scope, mass, initial));
      if (course.isModulated) {
        const constant = body.ambientLoadsIn(scope, open);
        loads
          .set('modulated', blend(scope, 1, equations.loads.clone(scope), -1, constant))
          .set('constant', constant);
      }
      const expansion = course.expand(scope, [...loads.keys()]);
      scale(mass.values, expansion.shift, mass.values);
      combine(this.bare.values, 1, matrix.values, 1, mass.values);
      [this.mass, series] = [mass, expansion.series];
    }
    const count = series.reduce((sum, { columns }) => sum + columns, 0);
    requireMemory(
      `a series of ${count} terms for ${body.patterns} patterns`,
      8 * count * body.patterns * (ambient.rows + points.rows),
      maxMemory,
      'raise maxMemory, or use fewer sensors',
    );
    this.terms = [...loads.values()].map((own, index) => ({
      loads: own,
      series: series[index],
      traces: Array.from({ length: series[index].columns }, () => ambient.clone(scope)),
    }));
    blend(scope, 1, this.terms[0].loads, -1, sparseTimes(scope, matrix, this.base));
    this.gap = blend(scope, 1, this.forms.gathered(scope, this.base), -1, ambient);
  }

  solve(spans: readonly Span[], out: CoreMatrix): boolean {
    const { forms, matrix, last, base } = this;
    copy(matrix.values, this.bare.values);
    forms.addMass(matrix.values, spans);
    try {
      this.system.factor(matrix);
    } catch (error) {
      if (error instanceof WellposedError && error.code === 'SINGULAR') return false;
      throw error;
    }
    withScope((scope) => {
      const times = this.terms[0].series.rows;
      const always = CoreMatrix.over(scope.uninitialized(times).fill(1));
      this.addReadings(
        out.clear(),
        always,
        sparseTimes(scope, this.equations.sensors, base).clone(scope, 'transpose'),
      );
      last.set(base);
      this.terms.forEach(({ loads, series, traces }, index) => {
        const first = loads.clone(scope);
        if (index === 0) forms.addLoads(first, spans, this.gap, -1);
        const final = entriesOf(scope, series.block(times - 1, 0, 1, series.columns)).copy();
        this.addSeries(out, series, first, {
          onSolution: (inner, k, solution) => traces[k].set(forms.gathered(inner, solution)),
          onVector: (inner, k, vector) => blend(inner, 1, last, final[k], vector),
        });
        if (index === 0) blend(scope, 1, traces[0], 1, this.gap);
      });
    });
    return true;
  }

  differentiate(scope: Scope, changes: readonly Span[], count: number): CoreMatrix {
    const { space, patterns, frames } = this.body;
    const out = CoreMatrix.zeros(scope, count * frames, this.equations.sensors.rows);
    for (const { series, traces } of this.terms)
      withScope((inner) =>
        this.addSeries(out, series, CoreMatrix.zeros(inner, space.size, count * patterns), {
          onLoads: (k, loads) => this.forms.addLoads(loads, changes, traces[k], -1),
        }),
      );
    return out;
  }

  potential(): CoreMatrix {
    return this.last;
  }

  /**
   * Adds the readings of Σ seriesₖ·vₖ, where v₀ solves the loads `first`, which it overwrites, and vₖ = Tₖ(2T − 1)·v₀. The derivative
   * obeys the same recurrence, with a further load in each solve.
   */
  private addSeries(
    out: CoreMatrix,
    series: CoreMatrix,
    first: CoreMatrix,
    hooks: {
      onLoads?: (k: number, loads: CoreMatrix) => void;
      onSolution?: (scope: Scope, k: number, solution: CoreMatrix) => void;
      onVector?: (scope: Scope, k: number, vector: CoreMatrix) => void;
    },
  ): void {
    const { sensors } = this.equations;
    withScope((scope) => {
      const samples = CoreMatrix.uninitialized(scope, first.columns, series.columns * sensors.rows);
      let [vector, older] = [first, CoreMatrix.zeros(scope, first.rows, first.columns)];
      for (let k = 0; k < series.columns; k++) {
        withScope((inner) => {
          const solution = k === 0 ? first : sparseTimes(inner, this.mass as CoreSparse, vector);
          hooks.onLoads?.(k, solution);
          this.system.solveInPlace(solution);
          hooks.onSolution?.(inner, k, solution);
          if (k > 0)
            [vector, older] = [
              blend(inner, -1, older, k > 1 ? 2 : 1, blend(inner, 2, solution, -1, vector)),
              vector,
            ];
          hooks.onVector?.(inner, k, vector);
          samples
            .block(0, k * sensors.rows, first.columns, sensors.rows)
            .set(sparseTimes(inner, sensors, vector), 'transpose');
        });
      }
      this.addReadings(out, series, samples);
    });
  }

  /** Each row of `samples` has the sensors' readings of every term, and gives `out` a row for each time. */
  private addReadings(out: CoreMatrix, series: CoreMatrix, samples: CoreMatrix): void {
    for (let row = 0; row < samples.rows; row++) {
      const own = new CoreMatrix(
        samples.block(row, 0, 1, 1).pointer,
        series.columns,
        out.columns,
        out.columns,
      );
      addProduct(out.block(row * series.rows, 0, series.rows, out.columns), 1, series, own);
    }
  }
}
