// The values, gradients and tensors of a field, as probes.
import { type CoreArray, type Scope } from '../../../bindings/scope.js';
import { combine } from '../../numerics/vector.js';
import { ONE, ZERO } from '../green/basis.js';
import { AXES, ORIGIN, type Probe, slopeProbe, valueProbe } from '../green/probes.js';
import type { Turns } from '../green/sites.js';

export interface Quantity {
  name: 'value' | 'gradient' | 'hessian' | 'stress';
  /** 0 for a number, 1 for a vector, and 2 for a symmetric tensor. */
  rank: 0 | 1 | 2;
  probes: Probe[];
}

/** xx, yy, xy in the plane; xx, yy, zz, yz, xz, xy in space. */
const ENTRIES = {
  2: [
    [0, 0],
    [1, 1],
    [0, 1],
  ],
  3: [
    [0, 0],
    [1, 1],
    [2, 2],
    [1, 2],
    [0, 2],
    [0, 1],
  ],
};

export const scalarValue = (): Quantity => ({ name: 'value', rank: 0, probes: [valueProbe(ORIGIN)] });

export const displacement = (): Quantity => ({
  name: 'value',
  rank: 1,
  probes: AXES.map((direction) => ({ ...valueProbe(ORIGIN), direction })),
});

export const gradient = (dimension: number): Quantity => ({
  name: 'gradient',
  rank: 1,
  probes: AXES.slice(0, dimension).map((axis) => slopeProbe(ORIGIN, axis)),
});

export function tensor(name: 'hessian' | 'stress'): Quantity {
  const isSecondOrder = name === 'hessian';
  const probes = ENTRIES[isSecondOrder ? 2 : 3].map(([row, column]) => ({
    position: ORIGIN,
    normal: AXES[row],
    direction: AXES[column],
    value: ZERO,
    slope: ONE,
    isSecondOrder,
  }));
  return { name, rank: 2, probes };
}

/** Takes a quantity's components round a ring from the frame that turns with it to the fixed one. */
export function toFixedFrame(
  { kernels }: Scope,
  { rank }: Quantity,
  planes: CoreArray[],
  { versines, sines, count }: Turns,
): void {
  const turn = (x: CoreArray, y: CoreArray): void =>
    kernels.turnVectors(x.pointer, y.pointer, versines.pointer, sines.pointer, count);
  const [first, second] = planes;
  if (rank === 1) turn(first, second);
  if (rank < 2) return;
  // The mean of xx and yy stays; half their difference, with xy, turns twice.
  combine(first, 0.5, first, -0.5, second);
  combine(second, 1, second, 1, first);
  for (let time = 0; time < 2; time++) turn(first, planes[planes.length - 1]);
  combine(first, 1, first, 1, second);
  combine(second, 2, second, -1, first);
  if (planes.length === 6) turn(planes[4], planes[3]);
}
