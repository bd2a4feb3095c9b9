// The unknowns of a tensor: a few numbers at each node, or at each vertex of each cell.
import type { CoreArray, Scope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import { type Datum, valuesInCells } from '../../../discretization/fem/functions.js';
import type { Space } from '../../../discretization/fem/space.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { SparseRows } from '../../../numerics/sparse/products.js';
import type { ConductivityModel } from './types.js';

/** What each unknown of a site adds to xx, xy and yy. */
const BASES = {
  full: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  diagonal: [
    [1, 0, 0],
    [0, 0, 1],
  ],
  isotropic: [[1, 0, 1]],
};
/** In the Frobenius norm. */
const COUNTS = [1, 2, 1];
/** A vertex is sampled from just within its cell, where a function that jumps has a side. */
const NEAR_VERTICES = [0, 1, 2].flatMap((own) =>
  [0, 1, 2].map((vertex) => (vertex === own ? 1 - 2e-9 : 1e-9)),
);

/** xx, xy and yy at each vertex of each cell. */
export function tensorAtVertices(space: Space, name: string, data: readonly Datum[]): Float64Array {
  const values = valuesInCells(space, data, NEAR_VERTICES);
  const tensor =
    data.length === 3
      ? values
      : new Float64Array(3 * values.length).map((_, index) =>
          index % 3 === 1 ? 0 : values[Math.floor(index / 3)],
        );
  for (let at = 0; at < tensor.length; at += 3)
    if (tensor[at] * tensor[at + 2] <= tensor[at + 1] * tensor[at + 1])
      throw invalidInput(
        `${name} is not positive definite in cell ${Math.floor(at / 9)}; expected xy² below xx·yy`,
      );
  return tensor;
}

export class TensorUnknowns {
  /** The site of each vertex of each cell. */
  readonly siteOf: Uint32Array;
  readonly sites: number;
  /** The unknowns of a site, and the weight of each in the norm. */
  readonly components: number;
  readonly counts: number[];
  /** From the unknowns to the tensor at the vertices, and at the sites. */
  readonly expansion: CoreSparse;
  readonly atSites: CoreSparse;
  private readonly bounds?: [lower: CoreArray, upper: CoreArray];
  /** For the model `'scaled'`, the tensor at each site that its unknown multiplies. */
  private readonly shapes?: Float64Array;

  /** `prior` is at the vertices, and `range` holds the eigenvalues. */
  constructor(
    private readonly scope: Scope,
    { mesh }: Space,
    readonly model: ConductivityModel,
    readonly isContinuous: boolean,
    prior: Float64Array | undefined,
    private readonly range: [lower: number, upper: number],
  ) {
    this.siteOf = isContinuous ? mesh.cells : mesh.cells.map((_, vertex) => vertex);
    this.sites = isContinuous ? mesh.nodes.rows : mesh.cells.length;
    const basis = BASES[model === 'scaled' ? 'isotropic' : model];
    this.components = basis.length;
    this.counts = basis.map((parts) => parts.reduce((sum, part, index) => sum + COUNTS[index] * part, 0));
    if (model === 'scaled' && prior) this.shapes = this.meansAtSites(prior);
    const rowsFor = (sites: Iterable<number>): CoreSparse => {
      const rows = new SparseRows(this.sites * this.components);
      for (const site of sites) {
        for (let part = 0; part < 3; part++) {
          if (this.shapes) rows.add(site, this.shapes[3 * site + part]);
          else
            for (let own = 0; own < basis.length; own++)
              if (basis[own][part]) rows.add(site * basis.length + own, 1);
          rows.endRow();
        }
      }
      return rows.upload(scope);
    };
    this.expansion = rowsFor(this.siteOf);
    this.atSites = isContinuous ? rowsFor(new Uint8Array(this.sites).keys()) : this.expansion;
    if (model === 'full') return;
    const axes = scope.uninitialized(3 * this.sites * this.components).fill(1);
    if (this.shapes) scope.kernels.tensorAxes(axes.pointer, scope.copyOf(this.shapes).pointer, this.sites);
    const [lower, upper] = range.map((bound, side) =>
      scope.copyOf(
        axes
          .part(side * this.length, this.length)
          .view()
          .map((value) => bound / value),
      ),
    );
    if (lower.view().some((bound, index) => bound > upper.view()[index]))
      throw invalidInput('prior is more anisotropic than lower and upper allow; widen them');
    this.bounds = [lower, upper];
  }

  get length(): number {
    return this.sites * this.components;
  }

  /** The unknowns that come nearest to a tensor at the vertices. */
  nearestTo(tensor: Float64Array): Float64Array {
    const [means, { components, shapes, model }] = [this.meansAtSites(tensor), this];
    return new Float64Array(this.length).map((_, index) => {
      const first = 3 * Math.floor(index / components);
      const parts =
        shapes?.subarray(first, first + 3) ?? BASES[model as keyof typeof BASES][index % components];
      let [overlap, size] = [0, 0];
      for (let part = 0; part < 3; part++) {
        overlap += COUNTS[part] * parts[part] * means[first + part];
        size += COUNTS[part] * parts[part] * parts[part];
      }
      return overlap / size;
    });
  }

  /** x = from + step, with its eigenvalues brought within their range. */
  stepWithin(x: CoreArray, from: CoreArray, step: CoreArray): CoreArray {
    const { kernels } = this.scope;
    if (this.bounds)
      kernels.stepWithin(
        x.pointer,
        from.pointer,
        step.pointer,
        this.bounds[0].pointer,
        this.bounds[1].pointer,
        x.length,
      );
    else {
      kernels.combine(x.pointer, 1, from.pointer, 1, step.pointer, x.length);
      kernels.clipTensors(x.pointer, this.sites, ...this.range);
    }
    return x;
  }

  private meansAtSites(tensor: Float64Array): Float64Array {
    const [sums, counts] = [new Float64Array(3 * this.sites), new Uint32Array(this.sites)];
    this.siteOf.forEach((site, vertex) => {
      counts[site]++;
      for (let part = 0; part < 3; part++) sums[3 * site + part] += tensor[3 * vertex + part];
    });
    return sums.map((total, index) => total / counts[Math.floor(index / 3)]);
  }
}
