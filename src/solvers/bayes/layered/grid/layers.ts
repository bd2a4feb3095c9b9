// The prior on pixels: a sparse L for the field (see assembly/layered/grid.ts), and a hyperlayer that is diagonal in the cosine basis.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { log, pow } from '../../../../numerics/elementary.js';
import { CosineTransform } from '../../../../numerics/fft/transforms.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { type OperatorSource, toOperatorSource } from '../../../../numerics/operator.js';
import { analyse } from '../../../../numerics/sparse/analysis.js';
import { allocateSparse, downloadSparse } from '../../../../numerics/sparse/assemble.js';
import { type CoreSparse, pointersOf } from '../../../../numerics/sparse/input.js';
import { SupernodalStructure } from '../../../../numerics/sparse/supernodal.js';
import { divideEntries, multiplyEntries, scale, transpose } from '../../../../numerics/vector.js';
import { cellCount, type Domain, type Places } from '../domain.js';
import { gainOf, type Layer, smoothnessOf } from '../prior.js';
import { identitySource } from '../problem.js';

export const FEWER_CELLS = 'raise maxMemory, or use fewer cells';

/** Down, then across. */
const cellSides = ({ height, rows, width, columns }: Domain): [number, number] => [
  height / rows,
  width / columns,
];

const cellGain = (domain: Domain, std: number): number =>
  gainOf(domain, (domain.height * domain.width) / cellCount(domain), std);

/** From the cells to points; with none, the identity. */
export function interpolationTo(domain: Domain, places: Places | undefined): OperatorSource {
  if (!places) return identitySource(cellCount(domain));
  const count = places.columns;
  const matrix = withScope((scope) => {
    const rows = allocateSparse(scope, count, cellCount(domain), 4 * count);
    scope.kernels.bilinearPixelRows(
      ...pointersOf(rows),
      scope.copyOf(places.data).pointer,
      count,
      domain.rows,
      domain.columns,
      ...cellSides(domain),
    );
    return downloadSparse(rows);
  });
  return toOperatorSource('points', matrix);
}

/** A sparse Cholesky factor whose pattern stays while its values change. */
export class RenewableFactor {
  /** What it takes in the core. */
  readonly bytes: number;
  private readonly structure: SupernodalStructure;
  private readonly values: CoreArray;

  constructor(scope: Scope, pattern: (scope: Scope) => CoreSparse, maxMemory: number) {
    const analysis = withScope((inner) => analyse(pattern(inner), maxMemory, FEWER_CELLS));
    [this.structure, this.values] = [
      new SupernodalStructure(scope, analysis),
      scope.uninitialized(analysis.valueCount),
    ];
    this.bytes = 8 * analysis.valueCount + 4 * analysis.rows.length;
  }

  renew(matrix: CoreSparse): void {
    this.structure.factor(matrix, this.values);
  }

  solveInPlace(x: CoreArray): void {
    this.structure.solve(this.values.pointer, CoreMatrix.over(x));
  }
}

/** L = D·(κ² + Λ) */
export class PixelLayer {
  readonly matrix: CoreSparse;
  /** The hyperlayer's values. Call `assemble` after changing them. */
  readonly exponents: CoreArray;
  readonly factor: RenewableFactor;
  private readonly laplacian: CoreSparse;
  private readonly shifted: CoreSparse;
  /** κ², then D. */
  private readonly factors: CoreArray;

  constructor(
    private readonly scope: Scope,
    private readonly domain: Domain,
    maxMemory: number,
  ) {
    const [{ rows, columns }, size] = [domain, cellCount(domain)];
    const entries = 5 * size - 2 * (rows + columns);
    this.laplacian = allocateSparse(scope, size, size, entries);
    scope.kernels.reflectingLaplacian(...pointersOf(this.laplacian), rows, columns, ...cellSides(domain));
    [this.matrix, this.shifted] = [0, 1].map(() => ({ ...this.laplacian, values: scope.zeros(entries) }));
    [this.exponents, this.factors] = [scope.zeros(size), scope.zeros(2 * size)];
    this.factor = new RenewableFactor(scope, () => this.laplacian, maxMemory);
  }

  assemble({ rate, std }: Layer): void {
    const { shifted, matrix, factors, laplacian, exponents, domain } = this;
    this.scope.kernels.assemblePixelLayer(
      shifted.values.pointer,
      matrix.values.pointer,
      factors.pointer,
      laplacian.rowStarts.pointer,
      laplacian.values.pointer,
      exponents.pointer,
      matrix.rows,
      log(rate),
      cellGain(domain, std),
      smoothnessOf(domain),
    );
    this.factor.renew(shifted);
  }

  /** out = L⁻¹w */
  colour(white: CoreArray, out: CoreArray): CoreArray {
    divideEntries(out, white, this.factors.part(out.length, out.length));
    this.factor.solveInPlace(out);
    return out;
  }

  /** outᵢ += sign·(Lv)ᵢ·(∂L/∂ln κᵢ·v)ᵢ, where `image` is Lv. */
  addRateSlopes(out: CoreArray, sign: number, v: CoreArray, image: CoreArray): void {
    const { factors, exponents, domain } = this;
    this.scope.kernels.addPixelRateSlopes(
      out.pointer,
      sign,
      v.pointer,
      image.pointer,
      factors.pointer,
      exponents.pointer,
      out.length,
      smoothnessOf(domain),
    );
  }
}

/** A stationary field from the white noise of its cosine coefficients, which are stored column by column. */
export class CosineLayer {
  private readonly transforms: CosineTransform[];
  private readonly diagonal: CoreArray;
  private readonly turned: CoreArray;

  constructor(
    scope: Scope,
    private readonly domain: Domain,
    { rate, std }: Layer,
  ) {
    const { kernels } = scope;
    const counts = [domain.rows, domain.columns];
    this.transforms = counts.map((count) => new CosineTransform(scope, count));
    [this.diagonal, this.turned] = [0, 1].map(() => scope.uninitialized(cellCount(domain)));
    // The eigenvalues of Λ along an axis are (2·sin(πk/2n)/h)².
    const [down, across] = counts.map((count, axis) => {
      const roots = scope.copyOf(new Float64Array(count).map((_, k) => (Math.PI * k) / (2 * count)));
      kernels.sinEntries(roots.pointer, count, roots.pointer);
      scale(roots, 2 / cellSides(domain)[axis], roots);
      multiplyEntries(roots, roots, roots);
      return roots;
    });
    kernels.shift(down.pointer, rate * rate, down.pointer, down.length);
    kernels.addAcrossAxes(this.diagonal.pointer, across.pointer, across.length, down.pointer, down.length);
    scale(this.diagonal, cellGain(domain, std) * pow(rate, -smoothnessOf(domain)), this.diagonal);
  }

  apply(white: CoreArray, out: CoreArray): void {
    const { transforms, turned, domain } = this;
    divideEntries(turned, white, this.diagonal);
    if (domain.rows > 1) transforms[0].rows(turned, 'inverse');
    transpose(out, turned, domain.columns, domain.rows);
    transforms[1].rows(out, 'inverse');
  }

  /** It spoils `values`. */
  adjoint(values: CoreArray, out: CoreArray): void {
    const { transforms, domain } = this;
    transforms[1].rows(values, 'forward');
    transpose(out, values, domain.rows, domain.columns);
    if (domain.rows > 1) transforms[0].rows(out, 'forward');
    divideEntries(out, out, this.diagonal);
  }
}
