// Sums a series at the cells or at points (see assembly/layered/synthesis.ts).
import type { CoreArray, Scope } from '../../../../../bindings/scope.js';
import { cellCount, type Domain, type Places } from '../domain.js';
import { type CasBasis, CoreRecord, type Modes } from './basis.js';

/** `reach` is 2 for the product of two series. */
export function synthesisBytes(
  { rows, columns }: Domain,
  { halves }: Modes,
  places?: Places,
  reach = 1,
): number {
  const [down, across] = halves.map((half) => 2 * reach * half + 1);
  const [height, width] = places ? [places.columns, places.columns] : [rows, columns];
  return 8 * ((down > 1 ? 2 : 1) * (down * height + across * width) + (down + 2) * width);
}

const centres = (scope: Scope, count: number, extent: number): CoreArray =>
  scope.copyOf(new Float64Array(count).map((_, index) => ((index + 0.5) * extent) / count));

export class Synthesis {
  readonly pointer: number;
  readonly count: number;

  constructor(
    private readonly scope: Scope,
    { domain, modes, workspace }: CasBasis,
    places?: Places,
    reach = 1,
  ) {
    this.count = places?.columns ?? cellCount(domain);
    const isSignal = domain.dimension === 1;
    const listed = places && scope.copyOf(places.data);
    const axes = [
      listed && !isSignal ? listed.part(0, this.count) : centres(scope, domain.rows, domain.height),
      listed ? listed.part(this.count, this.count) : centres(scope, domain.columns, domain.width),
    ];
    // Each factor is a sine: the sign of its wavenumber, its phase in quarters of π, and its amplitude.
    const [cas, mirroredCas, cosine, sine] = [
      [1, 1, Math.SQRT2],
      [-1, 1, Math.SQRT2],
      [1, 2, 1],
      [1, 0, 1],
    ];
    const factors = isSignal
      ? [[cosine], [cas]]
      : [
          [cas, mirroredCas],
          [cosine, sine],
        ];
    const counts = modes.halves.map((half) => 2 * reach * half + 1);
    const tables = axes.map(({ pointer, length }, axis) => {
      const table = scope.uninitialized(factors[axis].length * counts[axis] * length);
      factors[axis].forEach(([sign, quarters, amplitude], term) => {
        const [out, wavenumber] = [
          table.pointer + 8 * term * counts[axis] * length,
          (sign * 2 * Math.PI) / modes.periods[axis],
        ];
        scope.kernels.tabulateCasFactors(
          out,
          reach * modes.halves[axis],
          wavenumber,
          pointer,
          length,
          (quarters * Math.PI) / 4,
          amplitude,
        );
      });
      return table.pointer;
    });
    const sizes = [listed && !isSignal ? 0 : axes[0].length, axes[1].length];
    const partial = scope.workspace(8 * counts[0] * sizes[1]);
    this.pointer = new CoreRecord(
      scope,
      [],
      [factors[0].length, ...counts, ...sizes, ...tables, partial, workspace],
    ).pointer;
  }

  apply(coefficients: CoreArray, out: CoreArray, level = 0): CoreArray {
    this.scope.kernels.addCasSeries(out.fill(level).pointer, this.pointer, coefficients.pointer);
    return out;
  }

  adjoint(values: CoreArray, out: CoreArray): CoreArray {
    this.scope.kernels.addCasMoments(out.fill(0).pointer, this.pointer, values.pointer);
    return out;
  }
}
