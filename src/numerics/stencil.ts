// Local polynomial interpolation on ascending places.
import { clamp, sumOf } from './lists.js';

/** How many of the places are at most `at`. */
export function bracketOf(places: ArrayLike<number>, at: number): number {
  let low = 0;
  let high = places.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (places[middle] <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lagrange's weights of the `order` places round `at`, of which the first has the index `first`. */
export function stencilAt(
  places: ArrayLike<number>,
  at: number,
  order: number,
): { first: number; weights: number[] } {
  const count = Math.min(order, places.length);
  const first = clamp(bracketOf(places, at) - (count >> 1), 0, places.length - count);
  const weights: number[] = [];
  for (let own = first; own < first + count; own++) {
    let weight = 1;
    for (let other = first; other < first + count; other++)
      if (other !== own) weight *= (at - places[other]) / (places[own] - places[other]);
    weights.push(weight);
  }
  return { first, weights };
}

export function interpolate(
  places: ArrayLike<number>,
  values: ArrayLike<number>,
  at: number,
  order = 4,
): number {
  const { first, weights } = stencilAt(places, at, order);
  return weights.reduce((sum, weight, index) => sum + weight * values[first + index], 0);
}

/** Lagrange's weights of all the places, for the slope at one of them. */
export function slopeWeights(places: readonly number[], at: number): number[] {
  const spreads = places.map((own, index) =>
    places.reduce((all, other, rank) => (rank === index ? all : all * (own - other)), 1),
  );
  const weights = places.map((own, index) =>
    index === at ? 0 : spreads[at] / spreads[index] / (places[at] - own),
  );
  return weights.with(at, -sumOf(weights));
}
