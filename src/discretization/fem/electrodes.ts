// The complete electrode model: each electrode has a potential of its own, behind a contact impedance.
import type { CoreSparse } from '../../numerics/sparse/input.js';
import { Facets } from './facets.js';
import { type Pattern, patternOf, type Space } from './space.js';

/** The electrodes' potentials are unknowns after the space's own. */
export class Electrodes {
  readonly pattern: Pattern;
  readonly facets: Facets[];
  readonly size: number;

  /** In the pattern each facet is a further cell, with its electrode in all the places that it has to spare. */
  constructor(
    readonly space: Space,
    sides: readonly number[][],
  ) {
    const { local } = space.element;
    this.facets = sides.map((own) => new Facets(space, own));
    this.size = space.size + sides.length;
    const extra = this.facets.flatMap(({ unknowns, element, sides: { length } }, electrode) =>
      Array.from({ length: length * local }, (_, at) =>
        at % local < element.local
          ? unknowns[Math.floor(at / local) * element.local + (at % local)]
          : space.size + electrode,
      ),
    );
    const all = new Int32Array(space.unknowns.length + extra.length);
    all.set(space.unknowns);
    all.set(extra, space.unknowns.length);
    this.pattern = patternOf(all, local, this.size);
  }

  /** Adds Σ ∫(u − U)(v − V)/impedance. */
  addContacts(matrix: CoreSparse, impedances: ArrayLike<number>): CoreSparse {
    const { slots } = this.pattern;
    const { local } = this.space.element;
    let first = this.space.cells;
    this.facets.forEach((facets, electrode) => {
      const [admittance, own] = [1 / impedances[electrode], facets.element.local];
      const slotsOf = (slotOf: (i: number) => number): number[] =>
        facets.unknowns.map(
          (_, at) => slots[(first + Math.floor(at / own)) * local * local + slotOf(at % own)],
        );
      facets.addRobin(matrix, this.pattern, admittance);
      facets.addLoad(
        matrix.values,
        -admittance,
        slotsOf((i) => i * local + own),
      );
      facets.addLoad(
        matrix.values,
        -admittance,
        slotsOf((i) => own * local + i),
      );
      facets.addLoad(
        matrix.values,
        admittance,
        slotsOf(() => own * local + own),
      );
      first += facets.sides.length;
    });
    return matrix;
  }
}
