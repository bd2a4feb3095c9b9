// Checks of scalar arguments and option objects. Each returns the value that it has checked.
import { invalidInput, unexpected } from './errors.js';

function editDistance(first: string, second: string): number {
  let previous = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (let row = 1; row <= first.length; row++) {
    const next = [row];
    for (let column = 1; column <= second.length; column++) {
      const substitution = previous[column - 1] + (first[row - 1] === second[column - 1] ? 0 : 1);
      next.push(Math.min(substitution, previous[column] + 1, next[column - 1] + 1));
    }
    previous = next;
  }
  return previous[second.length];
}

/** "did you mean …?" for a near miss, and otherwise the list of what is allowed. */
export function suggestion(word: string, allowed: readonly string[]): string {
  const distances = allowed.map((name) => editDistance(word.slice(0, 64).toLowerCase(), name.toLowerCase()));
  const nearest = Math.min(...distances);
  if (nearest <= Math.min(3, word.length / 3))
    return `did you mean '${allowed[distances.indexOf(nearest)]}'?`;
  return `expected one of ${allowed.map((name) => `'${name}'`).join(', ')}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** An object with no field outside `allowed`. */
export function checkFields<Value>(name: string, value: Value, allowed: readonly string[]): Value {
  if (!isRecord(value)) throw unexpected(name, value, `an object with fields among ${allowed.join(', ')}`);
  for (const key in value) {
    if (!allowed.includes(key) && value[key] !== undefined) {
      throw invalidInput(`${name} has the unknown field '${key}'; ${suggestion(key, allowed)}`);
    }
  }
  return value;
}

export function checkChoice<Choice extends string>(
  name: string,
  value: unknown,
  allowed: readonly Choice[],
): Choice {
  if (allowed.includes(value as Choice)) return value as Choice;
  if (typeof value === 'string') throw invalidInput(`${name} is '${value}'; ${suggestion(value, allowed)}`);
  throw unexpected(name, value, `one of ${allowed.map((choice) => `'${choice}'`).join(', ')}`);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw unexpected(name, value, 'true or false');
  return value;
}

export function checkFunction<Value>(name: string, value: Value): Value {
  if (typeof value !== 'function') throw unexpected(name, value, 'a function');
  return value;
}

/** A finite number, from `lowest` to `highest` inclusive. */
export function checkNumber(name: string, value: unknown, lowest = -Infinity, highest = Infinity): number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= lowest && value <= highest)
    return value;
  throw unexpected(name, value, `a finite number${describeRange(lowest, highest)}`);
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw unexpected(name, value, 'a finite number above 0');
}

/** A whole number, from `lowest` to `highest` inclusive. */
export function checkInteger(name: string, value: unknown, lowest = -Infinity, highest = Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= lowest && value <= highest)
    return value;
  throw unexpected(name, value, `a whole number${describeRange(lowest, highest)}`);
}

/** The fields `lower` and `upper`. Each may be infinite on its own side. */
export function checkBounds(lower: unknown = -Infinity, upper: unknown = Infinity): [number, number] {
  const least = lower === -Infinity ? lower : checkNumber('lower', lower);
  const most = upper === Infinity ? upper : checkNumber('upper', upper);
  if (least >= most) throw invalidInput(`lower is ${least} and upper is ${most}; expected lower below upper`);
  return [least, most];
}

export const optional = <Value>(value: unknown, check: (value: unknown) => Value): Value | undefined =>
  value === undefined ? undefined : check(value);

function describeRange(lowest: number, highest: number): string {
  if (highest === Infinity) return lowest === -Infinity ? '' : ` of at least ${lowest}`;
  return lowest === -Infinity ? ` of at most ${highest}` : ` from ${lowest} to ${highest}`;
}

/** `present` counts the readings that are not missing. */
export function requireReadings(present: number, fewest: number, subject = 'there are'): void {
  if (present < fewest)
    throw invalidInput(`${subject} ${present} readings that are not NaN; expected at least ${fewest}`);
}
