// Some sides of a space's cells, and the integrals over them: ∫q·u·v and ∫g·v.
import { type CoreArray, withScope } from '../../../bindings/scope.js';
import type { CoreSparse } from '../../numerics/sparse/input.js';
import { nodesOfSide } from '../mesh/topology.js';
import { termAdder } from './forms.js';
import type { Place } from './functions.js';
import { Element } from './reference.js';
import type { Pattern, Space } from './space.js';

/** The normal times the measure, pointing away from another point. */
function areaVector([origin, first, second]: number[][], inner: readonly number[]): number[] {
  const [u, v] = [first, second].map((corner) => corner?.map((value, axis) => value - origin[axis]));
  const across = !u
    ? [1]
    : !v
      ? [u[1], -u[0]]
      : [0, 1, 2].map(
          (axis) => (u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]) / 2,
        );
  const sign = Math.sign(across.reduce((sum, part, axis) => sum + part * (origin[axis] - inner[axis]), 0));
  return across.map((part) => sign * part);
}

export class Facets {
  /** That of a facet. */
  readonly element: Element;
  /** A row for each facet. */
  readonly unknowns: number[] = [];
  readonly measures: number[] = [];
  private readonly corners: number[][][] = [];
  private readonly normals: number[][] = [];
  /** For each vertex, the cell's local unknowns on the side opposite it. */
  private readonly locals: number[][];

  constructor(
    readonly space: Space,
    readonly sides: readonly number[],
  ) {
    const { dimension, mesh, element, order } = space;
    const pointOf = (node: number): number[] => {
      const point: number[] = [];
      for (let axis = 0; axis < dimension; axis++) point.push(mesh.nodes.data[node * dimension + axis]);
      return point;
    };
    this.element = Element.of(dimension - 1, order);
    this.locals = Array.from({ length: dimension + 1 }, (_, vertex) => element.onSide(vertex));
    for (const side of sides) {
      const corners = nodesOfSide(mesh, side).map(pointOf);
      const across = areaVector(corners, pointOf(mesh.cells[(side >> 2) * (dimension + 1) + (side & 3)]));
      const measure = Math.sqrt(across.reduce((sum, part) => sum + part * part, 0));
      this.corners.push(corners);
      this.measures.push(measure);
      this.normals.push(across.map((part) => part / measure));
      for (const local of this.locals[side & 3])
        this.unknowns.push(space.unknowns[(side >> 2) * element.local + local]);
    }
  }

  /** Facet by facet: where its unknowns are. */
  nodes(): Place[] {
    return this.placesAt(this.element.weights.flat().map((weight) => weight / this.space.order));
  }

  /** Facet by facet: the points of its rule, or others by their barycentric coordinates. */
  placesAt(all = this.element.rule.shares): Place[] {
    const { dimension } = this.space;
    const places: Place[] = [];
    this.sides.forEach((side, facet) => {
      for (let first = 0; first < all.length; first += dimension) {
        const [shares, point] = [
          new Array<number>(dimension + 1).fill(0),
          new Array<number>(dimension).fill(0),
        ];
        for (let step = 0; step < dimension; step++) {
          shares[((side & 3) + 1 + step) % (dimension + 1)] = all[first + step];
          for (let axis = 0; axis < dimension; axis++)
            point[axis] += all[first + step] * this.corners[facet][step][axis];
        }
        places.push({ cell: side >> 2, shares, point, normal: this.normals[facet] });
      }
    });
    return places;
  }

  /** The coefficient is known at the points of the rule, or is one number. */
  addRobin(matrix: CoreSparse, { slots }: Pattern, coefficient: readonly number[] | number): CoreSparse {
    const { local } = this.space.element;
    const own: number[] = [];
    for (const side of this.sides)
      for (const i of this.locals[side & 3])
        for (const j of this.locals[side & 3]) own.push(slots[((side >> 2) * local + i) * local + j]);
    this.add(matrix.values, own, 'mass', coefficient);
    return matrix;
  }

  /** `slots` are the places of the unknowns in the vector. */
  addLoad(vector: CoreArray, flux: readonly number[] | number, slots = this.unknowns): CoreArray {
    this.add(vector, slots, 'load', flux);
    return vector;
  }

  private add(
    out: CoreArray,
    slots: number[],
    form: 'mass' | 'load',
    samples: readonly number[] | number,
  ): void {
    const { measures, element } = this;
    const terms = element.termsOf(form, typeof samples === 'number' ? 'cell' : 'points');
    const factors =
      typeof samples === 'number'
        ? measures.map((measure) => measure * samples)
        : samples.map((sample, index) => sample * measures[Math.floor(index / terms.count)]);
    withScope((scope) =>
      termAdder(scope, out, terms)(
        scope.integersOf(slots).pointer,
        measures.length,
        scope.copyOf(factors).pointer,
      ),
    );
  }
}
