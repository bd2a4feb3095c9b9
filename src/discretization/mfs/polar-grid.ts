// Evaluates a field on rings of even angles, by FFT.
import { withScope } from '../../../bindings/scope.js';
import { checkFields, checkInteger } from '../../common/checks.js';
import { unexpected } from '../../common/errors.js';
import type { ComplexVector, Matrix } from '../../common/shapes.js';
import { toFiniteVector } from '../../common/upload.js';
import { toPointList } from '../geometry/points.js';
import type { Medium } from '../geometry/region.js';
import type { Point } from '../geometry/types.js';
import { Probes } from '../green/probes.js';
import { Turns } from '../green/sites.js';
import type { Term } from '../green/terms.js';
import { RingArray } from '../rings/ring-array.js';
import { addRingSums, type RingGrid } from '../rings/ring-sums.js';
import { type Quantity, toFixedFrame } from './quantities.js';

export function readGrid(value: Record<string, unknown>, dimension: number): RingGrid {
  checkFields('points', value, [dimension === 3 ? 'rings' : 'radii', 'angles']);
  const rings =
    dimension === 3
      ? toPointList('points.rings', value.rings)
      : Array.from(toFiniteVector('points.radii', value.radii), (r): Point => [r, 0]);
  const negative = rings.findIndex(([r]) => r < 0);
  if (negative >= 0) throw unexpected(`the radius of ring ${negative}`, rings[negative][0], 'at least 0');
  return { rings, angles: checkInteger('points.angles', value.angles, 1) };
}

export function pointsOfGrid({ dimension, center }: Medium, { rings, angles }: RingGrid): Matrix {
  const data = new Float64Array(rings.length * angles * dimension);
  withScope((scope) => {
    const turns = new Turns(scope, angles).setEven(angles, angles);
    const [versines, sines] = [turns.versines.view(), turns.sines.view()];
    rings.forEach(([r, z], ring) => {
      for (let index = 0, at = ring * angles * dimension; index < angles; index++, at += dimension) {
        data[at] = center[0] + r * (1 - versines[index]);
        data[at + 1] = center[1] + r * sines[index];
        if (dimension === 3) data[at + 2] = z;
      }
    });
  });
  return { rows: rings.length * angles, columns: dimension, data };
}

/** The readings of the terms that suit a grid, and the other terms. */
export function readOnGrid(
  medium: Medium,
  terms: Term[],
  quantities: Quantity[],
  probes: Probes,
  grid: RingGrid,
): [ComplexVector[], Term[]] {
  const { rings, angles } = grid;
  return withScope((scope) => {
    const arrays = probes.list.map(() => new RingArray(scope, rings.length, angles));
    const isCentred = ({ center }: Term): boolean =>
      center[0] === medium.center[0] && center[1] === medium.center[1];
    const rest = terms.filter(
      (term) =>
        !(
          isCentred(term) &&
          addRingSums((ring, probe) => arrays[probe].ring(ring), term, probes, grid, medium.dimension)
        ),
    );
    const turns = new Turns(scope, angles).setEven(angles, angles);
    for (const quantity of quantities) {
      const own = quantity.probes.map((probe) => arrays[probes.list.indexOf(probe)]);
      rings.forEach((_, ring) => {
        for (const part of ['re', 'im'] as const)
          toFixedFrame(
            scope,
            quantity,
            own.map((array) => array.ring(ring)[part]),
            turns,
          );
      });
    }
    return [arrays.map(({ re, im }) => ({ re: re.copy(), im: im.copy() })), rest];
  });
}
