// A function along the hidden wall, known at nodes: its norms, and how well readings determine it.
import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { leastSquaresOf } from '../../numerics/linalg/core/least-squares.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { Metric } from '../../numerics/regularize/prior.js';
import { rowEnergies } from '../../numerics/regularize/scaling.js';
import type { HiddenArc } from './layout.js';

/** The nodes of an arc follow one another. */
export interface ProfileNode {
  arc: HiddenArc;
  /** The distance from the start of the hidden wall. */
  position: number;
  /** The length that it stands for. */
  weight: number;
  /** Set if the function is 0 there. */
  isHeld?: boolean;
}

export interface Smoothing {
  /** The weights of the mean square, and of the mean square slope on a wall of length 1. */
  size: number;
  slope: number;
  /** Whether the function is 0 at the ends of each open arc. */
  isPinned?: boolean;
}

/** A patch whose damage is to be detected reaches this share of the hidden wall to either side. */
export const PATCH = 0.1;
/** Readings that move by this many standard deviations have detected it. */
const DETECTED = 3;
/** The weight that holds a node at 0, and the count of Chebyshev polynomials in a smoothed profile. */
const [HELD, MOST_TERMS] = [1e20, 13];

export function profileMetric(
  scope: Scope,
  nodes: readonly ProfileNode[],
  { size, slope, isPinned }: Smoothing,
): Metric {
  const count = nodes.length;
  const { offset, length } = nodes[count - 1].arc;
  const total = offset + length;
  const entries = scope.zeros(count * count);
  const gram = entries.view();
  const tie = (index: number, other: number | undefined, distance: number): void => {
    const stiffness = (slope * total) / distance;
    gram[index * (count + 1)] += stiffness;
    if (other === undefined) return;
    gram[other * (count + 1)] += stiffness;
    gram[Math.max(index, other) * count + Math.min(index, other)] -= stiffness;
  };
  let first = 0;
  nodes.forEach(({ arc, position, weight, isHeld }, index) => {
    gram[index * (count + 1)] += isHeld ? HELD : (size * weight) / total;
    if (arc === nodes[index - 1]?.arc) tie(index, index - 1, position - nodes[index - 1].position);
    else first = index;
    if (arc === nodes[index + 1]?.arc) return;
    const [before, after] = [nodes[first].position - arc.offset, arc.offset + arc.length - position];
    if (arc.isClosed) tie(index, first, before + after);
    else if (isPinned) {
      tie(first, undefined, before);
      tie(index, undefined, after);
    }
  });
  return new Metric(scope, CoreMatrix.over(entries, count, count));
}

/** From its values at the first of several sets of nodes, the nearest polynomial on each arc, at all of them. */
export function smoothedProfile(
  scope: Scope,
  values: CoreArray,
  sets: readonly (readonly ProfileNode[])[],
): CoreArray[] {
  const arcs = [...new Set(sets.flatMap((nodes) => nodes.map(({ arc }) => arc)))];
  const counts = arcs.map((arc) =>
    Math.min(MOST_TERMS, Math.ceil(sets[0].filter((node) => node.arc === arc).length / 3)),
  );
  const columns = arcs.length * MOST_TERMS;
  const bases = sets.map((nodes) => {
    const entries = scope.zeros(nodes.length * columns);
    const view = entries.view();
    nodes.forEach(({ arc, position }, row) => {
      const [own, t] = [arcs.indexOf(arc), (2 * (position - arc.offset)) / arc.length - 1];
      for (let term = 0, at = row * columns + own * MOST_TERMS; term < counts[own]; term++, at++)
        view[at] = term === 0 ? 1 : term === 1 ? t : 2 * t * view[at - 1] - view[at - 2];
    });
    return CoreMatrix.over(entries, nodes.length, columns);
  });
  const coefficients = leastSquaresOf(scope, bases[0], CoreMatrix.over(values));
  return bases.map((basis) => scope.over(product(scope, basis, coefficients).pointer, basis.rows));
}

/** The field often dies away at an end, and that deserves no warning. */
export const isNearEnd = ({ isClosed, offset, length }: HiddenArc, position: number): boolean =>
  !isClosed && Math.abs(position - offset - length / 2) > (0.5 - 0.99 * PATCH) * length;

export function tentAt({ isClosed, length }: HiddenArc, offset: number, reach: number): number {
  const way = Math.abs(offset);
  return Math.max(0, 1 - (isClosed ? Math.min(way, length - way) : way) / reach);
}

/** A row for each of `centres`: a tent of height 1 round it, at the nodes. */
export function patchesOf(
  scope: Scope,
  centres: readonly Omit<ProfileNode, 'weight'>[],
  nodes: readonly Omit<ProfileNode, 'weight'>[],
  reach: number,
): CoreMatrix {
  const entries = scope.zeros(centres.length * nodes.length);
  const heights = entries.view();
  for (let row = 0, entry = 0; row < centres.length; row++) {
    const { arc, position } = centres[row];
    for (let column = 0; column < nodes.length; column++, entry++) {
      if (nodes[column].arc === arc) heights[entry] = tentAt(arc, nodes[column].position - position, reach);
    }
  }
  return CoreMatrix.over(entries, centres.length, nodes.length);
}

/** The height at which each patch would just be detected, given the Jacobian at the nodes. */
export function detectionLimits(
  scope: Scope,
  patches: CoreMatrix,
  jacobian: CoreMatrix,
  noise: number,
): Float64Array {
  const energies: CoreArray = rowEnergies(scope, product(scope, patches, jacobian, 'plain', 'transpose'));
  return energies.copy().map((energy) => (DETECTED * noise) / Math.sqrt(energy));
}
