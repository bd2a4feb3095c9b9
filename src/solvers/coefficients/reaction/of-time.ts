// Reads times, and functions of time.
import { withScope } from '../../../../bindings/scope.js';
import { checkFields, checkNumber, isRecord } from '../../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../../common/errors.js';
import { checkRange, toFiniteVector } from '../../../common/upload.js';
import { LARGEST_READING } from '../../../discretization/sensors/channels.js';
import { clamp } from '../../../numerics/lists.js';
import { interpolate } from '../../../numerics/stencil.js';

export type OfTime = (time: number) => number;

/** What a callback returned. */
export function checkReturned(name: string, argument: number, value: unknown): number {
  if (typeof value === 'number' && Math.abs(value) <= LARGEST_READING) return value;
  throw unexpected(`${name} at ${rounded(argument)}`, value, `a finite number of at most ${LARGEST_READING}`);
}

export function readModerate(name: string, given: unknown, length?: number): Float64Array {
  const values = toFiniteVector(name, given, length).slice();
  withScope((scope) =>
    checkRange(name, scope.copyOf(values), [-LARGEST_READING, LARGEST_READING], 'a number of moderate size'),
  );
  return values;
}

export function readAscending(name: string, given: unknown): Float64Array {
  const times = readModerate(name, given);
  for (let index = 1; index < times.length; index++)
    if (times[index] <= times[index - 1])
      throw invalidInput(
        `${name}[${index}] is ${times[index]}, after ${times[index - 1]}; expected ascending times without repeats`,
      );
  return times;
}

export function readOfTime(name: string, given: unknown): OfTime {
  if (typeof given === 'function') return (time) => checkReturned(name, time, given(time));
  if (typeof given === 'number') {
    checkNumber(name, given, -LARGEST_READING, LARGEST_READING);
    return () => given;
  }
  if (!isRecord(given)) throw unexpected(name, given, 'a number, a function of time or { times, values }');
  const times = readAscending(`${name}.times`, checkFields(name, given, ['times', 'values']).times);
  const values = readModerate(`${name}.values`, given.values, times.length);
  return (time) => interpolate(times, values, clamp(time, times[0], times[times.length - 1]), 2);
}
