// Single numbers and short lists, outside the core.

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** Added in their order. */
export function sumOf(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

/** The first of the largest; −1 if there is none, or if one is NaN. */
export function indexOfLargest(values: readonly number[] | Float64Array): number {
  let largest = -Infinity;
  for (const value of values) largest = Math.max(largest, value);
  return values.indexOf(largest);
}

/** The first few, for a message. */
export const firstFew = (items: readonly (number | string)[], most = 12): string =>
  items.slice(0, most).join(', ') + (items.length > most ? ', …' : '');
