// The layers in the core (see assembly/layered/stack.ts), with the marginal likelihood Ψ and its derivatives.
import { type CoreArray, type Scope, withScope } from '../../../../../bindings/scope.js';
import { log, pow } from '../../../../numerics/elementary.js';
import { CoreCholesky } from '../../../../numerics/linalg/core/cholesky.js';
import { CoreLu } from '../../../../numerics/linalg/core/lu.js';
import { CoreMatrix } from '../../../../numerics/linalg/core/matrix.js';
import { addProduct } from '../../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../../numerics/linalg/core/transfer.js';
import { divideEntries, dot, multiplyEntries, scale, sum } from '../../../../numerics/vector.js';
import { gainOf, type Layer, smoothnessOf } from '../prior.js';
import { type CasBasis, CoreRecord } from './basis.js';

/** The arguments that describe a layer to the kernels: its exponents on the grid, ln κ̄ and the gain. */
type LayerArguments = [number, number, number];

export class LayerStack {
  readonly gram: CoreMatrix;
  readonly load: CoreArray;
  /** After `marginal`: the lower Cholesky factor of P = LᵀL + G/noise², and v̄. */
  readonly factor: CoreMatrix;
  readonly mean: CoreArray;
  readonly record: CoreRecord;
  /** From the top down, ending with the field. */
  layers: Layer[] = [];
  private readonly diagonal: CoreArray;
  private readonly constants: CoreArray;
  private readonly matrices: CoreArray;
  private readonly permutations: CoreArray<Int32Array>;
  private readonly exponents: CoreArray;
  private readonly fields: CoreArray;

  /** For up to `depth` hyperlayers. */
  constructor(
    private readonly scope: Scope,
    readonly basis: CasBasis,
    depth: number,
  ) {
    const { size } = basis;
    [this.gram, this.factor] = [0, 1].map(() => CoreMatrix.uninitialized(scope, size, size));
    [this.load, this.mean, this.diagonal] = [0, 1, 2].map(() => scope.zeros(size));
    [this.constants, this.matrices, this.exponents] = [2, size * size, basis.gridSize].map((each) =>
      scope.uninitialized(depth * each),
    );
    [this.permutations, this.fields] = [scope.integers(depth * (size + 1)), scope.zeros((depth + 1) * size)];
    const parts = [
      basis,
      this.diagonal,
      this.constants,
      this.matrices,
      this.permutations,
      this.exponents,
      this.fields,
      this.gram,
      this.load,
    ];
    this.record = new CoreRecord(scope, [1], [0, ...parts.map(({ pointer }) => pointer)]);
  }

  get depth(): number {
    return this.layers.length - 1;
  }

  setPrior(layers: Layer[], noise = 1): void {
    const { domain, modes, eigenvalues, size } = this.basis;
    const { diagonal } = this;
    const gain = (std: number): number => gainOf(domain, modes.periods[0] * modes.periods[1], std);
    const [{ rate, std }, ...lower] = (this.layers = layers);
    this.record.reals.set([1 / (noise * noise)]);
    this.record.words.set([lower.length]);
    this.constants.set(lower.flatMap((layer) => [log(layer.rate), gain(layer.std)]));
    if (rate === Infinity) return void diagonal.fill(1 / std);
    this.scope.kernels.shift(diagonal.pointer, rate * rate, eigenvalues.pointer, size);
    scale(diagonal, gain(std) * pow(rate, -smoothnessOf(domain)), diagonal);
  }

  /** The coefficients of layer j, as last computed. */
  field(layer: number): CoreArray {
    return this.fields.part(layer * this.basis.size, this.basis.size);
  }

  /** Computes every layer, from a white noise for each. */
  descend(white: CoreArray): void {
    this.scope.kernels.descendLayers(this.record.pointer, white.pointer, this.layers.length);
  }

  /** Ψ; Infinity if a factorisation fails. */
  marginal(white: CoreArray): number {
    return this.scope.kernels.layeredMarginal(
      this.record.pointer,
      white.pointer,
      this.factor.pointer,
      this.mean.pointer,
    );
  }

  /** ‖W(y − Hv)‖² − ‖Wy‖² */
  misfitChange(field: CoreArray): number {
    return withScope((scope) => {
      const slope = scope.uninitialized(field.length);
      scale(slope, -2, this.load);
      addProduct(CoreMatrix.over(slope), 1, this.gram, CoreMatrix.over(field));
      return dot(slope, field);
    });
  }

  /** After `marginal`, overwrites the factor with the second moments P⁻¹ + v̄v̄ᵀ, which the derivatives need. */
  takeMoments(): void {
    const mean = CoreMatrix.over(this.mean);
    addProduct(new CoreCholesky(this.factor).invertInPlace(), 1, mean, mean, 'plain', 'transpose');
  }

  /** The posterior mean of `misfitChange`. */
  expectedMisfitChange(): number {
    return (
      dot(entriesOf(this.scope, this.factor), entriesOf(this.scope, this.gram)) -
      2 * dot(this.load, this.mean)
    );
  }

  /** With no hyperlayers, the derivatives of Ψ in ln κ and ln σ. */
  stationarySlopes(): [number, number] {
    const { size, eigenvalues, domain } = this.basis;
    const [{ rate }] = this.layers;
    return withScope((scope) => {
      // ∂Ψ/∂ln Lₖₖ = Lₖₖ²·momentₖₖ − 1
      const [slopes, shifted] = [
        entriesOf(scope, this.factor.diagonal().clone(scope)),
        scope.uninitialized(size),
      ];
      multiplyEntries(slopes, slopes, this.diagonal);
      multiplyEntries(slopes, slopes, this.diagonal);
      scope.kernels.shift(slopes.pointer, -1, slopes.pointer, size);
      const total = sum(slopes);
      if (rate === Infinity) return [0, -total];
      scope.kernels.shift(shifted.pointer, rate * rate, eigenvalues.pointer, size);
      divideEntries(slopes, slopes, shifted);
      return [2 * rate * rate * sum(slopes) - smoothnessOf(domain) * total, -total];
    });
  }

  /** Writes the derivative of Ψ in the hyperlayers' white noise. */
  whiteSlopes(out: CoreArray): void {
    const { basis, depth, factor: moments } = this;
    const { size } = basis;
    withScope((scope) => {
      const { kernels } = scope;
      // ∂Ψ/∂L = L·moments − L⁻ᵀ
      const [slopes, layer] = [
        CoreMatrix.identity(scope, size, size),
        CoreMatrix.uninitialized(scope, size, size),
      ];
      this.factorsOf(depth).solveInPlace(slopes, 'transpose');
      kernels.assembleCasLayer(layer.pointer, basis.pointer, ...this.argumentsOf(depth));
      addProduct(slopes.scale(-1), 1, layer, moments);
      for (let above = depth - 1; above >= 0; above--) {
        const own = out.part(above * size, size);
        kernels.pullBackCasLayer(own.pointer, basis.pointer, slopes.pointer, ...this.argumentsOf(above + 1));
        if (above === 0) return divideEntries(own, own, this.diagonal);
        this.factorsOf(above).solveInPlace(CoreMatrix.over(own), 'transpose');
        addProduct(
          slopes.clear(),
          -1,
          CoreMatrix.over(own),
          CoreMatrix.over(this.field(above)),
          'plain',
          'transpose',
        );
      }
    });
  }

  private factorsOf(layer: number): CoreLu {
    const { size } = this.basis;
    const factors = CoreMatrix.over(this.matrices.part((layer - 1) * size * size, size * size), size, size);
    return new CoreLu(factors, this.permutations.part((layer - 1) * (size + 1), size + 1).pointer);
  }

  private argumentsOf(layer: number): LayerArguments {
    const [logRate, gain] = this.constants.part(2 * (layer - 1), 2).view();
    return [this.exponents.pointer + 8 * (layer - 1) * this.basis.gridSize, logRate, gain];
  }
}
