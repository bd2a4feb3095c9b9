// Lagrange's elements on a simplex, its quadrature rules, and the integrals from which all their matrices are summed.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';

/** The barycentric coordinates of its points, one after another, and their weights, which sum to 1. */
export interface Rule {
  shares: number[];
  weights: number[];
}

/** Each orbit is a weight and a point, whose coordinates are permuted in every way. */
function ruleOf(...orbits: [weight: number, ...shares: number[]][]): Rule {
  const permuted = (shares: number[]): number[][] =>
    shares.length < 2
      ? [shares]
      : [...new Set(shares)].flatMap((first) =>
          permuted(shares.toSpliced(shares.indexOf(first), 1)).map((rest) => [first, ...rest]),
        );
  const points = orbits.map(([, ...shares]) => permuted(shares));
  return { shares: points.flat(2), weights: points.flatMap((own, orbit) => own.map(() => orbits[orbit][0])) };
}

const along = (weight: number, share: number): [number, number, number] => [weight, share, 1 - share];
const median = (weight: number, share: number): [number, number, number, number] => [
  weight,
  share,
  share,
  1 - 2 * share,
];

/** The smallest of our rules that is exact to a degree; at most 7 on a line, 6 on a triangle and 2 on a tetrahedron. */
export function ruleFor(dimension: number, degree: number): Rule {
  if (dimension === 0) return ruleOf([1, 1]);
  if (degree <= 1) return ruleOf([1, ...new Array<number>(dimension + 1).fill(1 / (dimension + 1))]);
  if (dimension === 1) {
    const gauss = (sign: number): [number, number, number] =>
      along((18 + sign * Math.sqrt(30)) / 72, 0.5 - Math.sqrt((3 - 2 * sign * Math.sqrt(1.2)) / 7) / 2);
    return degree <= 3 ? ruleOf(along(0.5, 0.5 - Math.sqrt(1 / 12))) : ruleOf(gauss(1), gauss(-1));
  }
  if (dimension === 3) {
    const share = (5 - Math.sqrt(5)) / 20;
    return ruleOf([0.25, share, share, share, 1 - 3 * share]);
  }
  if (degree <= 2) return ruleOf(median(1 / 3, 1 / 6));
  if (degree <= 5)
    return ruleOf(
      [9 / 40, 1 / 3, 1 / 3, 1 / 3],
      ...[-Math.sqrt(15), Math.sqrt(15)].map((root) => median((155 + root) / 1200, (6 + root) / 21)),
    );
  // Dunavant's.
  return ruleOf(
    median(0.116786275726379, 0.24928674517091),
    median(0.050844906370207, 0.063089014491502),
    [0.082851075618374, 0.053145049844817, 0.310352451033784, 0.636502499121399],
  );
}

/** Where a coefficient is known on a cell: as one number, at its vertices, or at the points of the element's rule. */
export type Sampling = 'cell' | 'vertices' | 'points';
export type Form = 'stiffness' | 'mass' | 'load';

/** A row of `width` for each term. Entry k of a cell's matrix or vector is in column `sources[k]`. */
export interface Terms {
  table: Float64Array;
  count: number;
  width: number;
  sources: Int32Array;
}

const elements = new Map<string, Element>();

export class Element {
  /** For each local unknown, its place among the vertices, times the order. */
  readonly weights: number[][];
  readonly local: number;
  readonly rule: Rule;
  private readonly terms = new Map<string, Terms>();

  private constructor(
    readonly dimension: number,
    readonly order: number,
  ) {
    const vertices = Array.from({ length: dimension + 1 }, (_, vertex) => vertex);
    const between = (from: number, to: number): number[][] =>
      Array.from({ length: order - 1 }, (_, step) =>
        vertices.map((vertex) => (vertex === from ? order - 1 - step : vertex === to ? step + 1 : 0)),
      );
    const edges =
      dimension === 2
        ? vertices.flatMap((side) => between((side + 1) % 3, (side + 2) % 3))
        : dimension === 1
          ? between(0, 1)
          : [];
    this.weights = [
      ...vertices.map((own) => vertices.map((vertex) => (vertex === own ? order : 0))),
      ...edges,
      ...(dimension === 2 && order === 3 ? [[1, 1, 1]] : []),
    ];
    this.local = this.weights.length;
    this.rule = ruleFor(dimension, 2 * order + Number(dimension === 1));
  }

  static of(dimension: number, order: number): Element {
    const key = `${dimension} ${order}`;
    return elements.get(key) ?? (elements.set(key, new Element(dimension, order)).get(key) as Element);
  }

  /** At points given by their cells and barycentric coordinates. Gradients need the cells' geometry. */
  basisAt(
    scope: Scope,
    cellOf: CoreArray<Int32Array>,
    shares: CoreArray,
    geometry?: CoreArray,
  ): { values: CoreArray; slopes: CoreArray } {
    const { dimension, local, order } = this;
    const [values, slopes] = [1, geometry ? dimension : 0].map((each) =>
      scope.uninitialized(cellOf.length * local * each),
    );
    withScope((inner) =>
      inner.kernels.basisAt(
        values.pointer,
        geometry ? slopes.pointer : 0,
        cellOf.pointer,
        shares.pointer,
        cellOf.length,
        geometry?.pointer ?? 0,
        dimension,
        inner.integersOf(this.weights.flat()).pointer,
        local,
        order,
        inner.workspace(256),
      ),
    );
    return { values, slopes };
  }

  /** The local unknowns on the side opposite a vertex, in the order of that facet's own element. */
  onSide(vertex: number): number[] {
    const { dimension, order, weights } = this;
    return Element.of(dimension - 1, order).weights.map((own) =>
      weights.findIndex((all) =>
        own.every((weight, step) => all[(vertex + 1 + step) % (dimension + 1)] === weight),
      ),
    );
  }

  samplesIn(sampling: Sampling): number {
    return sampling === 'cell' ? 1 : sampling === 'vertices' ? this.dimension + 1 : this.rule.weights.length;
  }

  termsOf(form: Form, sampling: Sampling): Terms {
    const key = `${form} ${sampling}`;
    return this.terms.get(key) ?? (this.terms.set(key, this.integrate(form, sampling)).get(key) as Terms);
  }

  /** A stiffness has a term for each sample and each pair a ≤ b of the reference axes. */
  private integrate(form: Form, sampling: Sampling): Terms {
    const { dimension, local, rule } = this;
    const [values, slopes] = withScope((scope) => {
      const identity = scope.copyOf([
        1,
        ...Array.from({ length: dimension * dimension }, (_, at) => Number(at % (dimension + 1) === 0)),
      ]);
      const basis = this.basisAt(
        scope,
        scope.integers(rule.weights.length),
        scope.copyOf(rule.shares),
        identity,
      );
      return [basis.values.copy(), basis.slopes.copy()];
    });
    const pairsOf = (count: number): number[][] =>
      Array.from({ length: count * count }, (_, at) => [Math.floor(at / count), at % count]);
    const upper = (count: number): number[][] => pairsOf(count).filter(([first, second]) => first <= second);
    const columns = form === 'load' ? this.weights.map((_, i) => [i, i]) : upper(local);
    const axes = form === 'stiffness' ? upper(dimension) : [[0, 0]];
    const [count, width] = [this.samplesIn(sampling) * axes.length, 8 * Math.ceil(columns.length / 8)];
    const table = new Float64Array(count * width);
    rule.weights.forEach((weight, point) => {
      const slope = (i: number, axis: number): number => slopes[(point * local + i) * dimension + axis];
      for (let term = 0; term < count; term++) {
        const [sample, [a, b]] = [Math.floor(term / axes.length), axes[term % axes.length]];
        const share =
          sampling === 'cell'
            ? 1
            : sampling === 'vertices'
              ? rule.shares[point * (dimension + 1) + sample]
              : Number(sample === point);
        for (let column = 0; column < columns.length && share !== 0; column++) {
          const [i, j] = columns[column];
          const integrand =
            form === 'stiffness'
              ? slope(i, a) * slope(j, b) + (a === b ? 0 : slope(i, b) * slope(j, a))
              : values[point * local + i] * (form === 'mass' ? values[point * local + j] : 1);
          table[term * width + column] += weight * share * integrand;
        }
      }
    });
    const entries = form === 'load' ? columns : pairsOf(local);
    const sources = new Int32Array(
      entries.map(([i, j]) =>
        columns.findIndex(([first, second]) => first === Math.min(i, j) && second === Math.max(i, j)),
      ),
    );
    return { table, count, width, sources };
  }
}
