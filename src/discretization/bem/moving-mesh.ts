// Elements whose ends move in proportion to some unknowns.
import type { Scope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import type { Point } from '../geometry/types.js';
import type { Layout } from './layout.js';
import { type Element, outwardOf } from './mesh.js';

/** How far a point moves for a unit of an unknown. */
export type Pull = [unknown: number, way: Point];

export interface Motion {
  unknowns: number;
  /** Of the start of each element. */
  pulls: readonly (readonly Pull[])[];
}

export class MovingMesh {
  /** The element that starts where each ends. */
  readonly followers: number[];
  /** The elements in the order of the equations: those that move come last. */
  readonly order: number[];
  readonly fixedCount: number;

  /** The elements of a loop follow one another, in the order of the parameter. */
  constructor(
    readonly layout: Layout,
    readonly elements: readonly Element[],
    readonly motion: Motion,
  ) {
    const loopOf = (index: number): number | undefined => elements[index]?.span.loop;
    this.followers = elements.map(({ span }, index) =>
      loopOf(index + 1) === span.loop
        ? index + 1
        : elements.findIndex((other) => other.span.loop === span.loop),
    );
    const moving = new Set(
      elements
        .filter(({ span }, index) => span.isHidden || motion.pulls[index].length > 0)
        .map(({ span }) => span),
    );
    const rank = (index: number): number =>
      moving.has(elements[index].span) ? 2 : Number(loopOf(index) === 0);
    this.order = [...elements.keys()].sort((a, b) => rank(a) - rank(b));
    // The equations of a whole insulated outer wall are singular by themselves, so they leave two elements to the rest.
    const isOuterFixed = [...moving].every(({ loop }) => loop > 0);
    this.fixedCount = this.order.filter((index) => rank(index) < 2).length - (isOuterFixed ? 2 : 0);
  }

  get nodes(): number {
    return 2 * this.elements.length;
  }

  /** Four rows for each element that is not fixed: x and y of its start and of its end, over `unit`. */
  matrixOf(scope: Scope, { unknowns, pulls }: Motion, unit: number): CoreMatrix {
    const moving = this.order.slice(this.fixedCount);
    const entries = scope.zeros(4 * moving.length * unknowns);
    const view = entries.view();
    for (let end = 0; end < 2 * moving.length; end++) {
      for (const pull of pulls[end & 1 ? this.followers[moving[end >> 1]] : moving[end >> 1]]) {
        view[2 * end * unknowns + pull[0]] += pull[1][0] / unit;
        view[(2 * end + 1) * unknowns + pull[0]] += pull[1][1] / unit;
      }
    }
    return CoreMatrix.over(entries, 4 * moving.length, unknowns);
  }

  elementsAt(x: ArrayLike<number>): Element[] {
    const starts = this.elements.map(({ start }, index) =>
      this.motion.pulls[index].reduce(
        (point, [unknown, way]): Point => [point[0] + x[unknown] * way[0], point[1] + x[unknown] * way[1]],
        start,
      ),
    );
    return this.elements.map(({ span, from, to }, index) => ({
      span,
      from,
      to,
      start: starts[index],
      end: starts[this.followers[index]],
    }));
  }

  /** The derivative of the body's area in each unknown. */
  areaSlopes(x: ArrayLike<number>): Float64Array {
    const slopes = new Float64Array(this.motion.unknowns);
    this.elementsAt(x).forEach((element, index) => {
      const [nx, ny] = outwardOf(this.layout, element);
      for (const end of [index, this.followers[index]])
        for (const [unknown, way] of this.motion.pulls[end])
          slopes[unknown] += (nx * way[0] + ny * way[1]) / 2;
    });
    return slopes;
  }
}
