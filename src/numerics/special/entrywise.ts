// Runs a kernel over a number or an array.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { type Dense, toDense } from '../../common/arrays.js';
import { unexpected } from '../../common/errors.js';
import type { VectorInput } from '../../common/shapes.js';
import { entryName } from '../../common/upload.js';

/** A number, or an array of any accepted form. */
export type Argument = number | VectorInput;

/** A number for a number; for an array, a value for each entry in row order. */
export type Values<X extends Argument> = X extends number ? number : Float64Array;

/** Arrays pass through the core in blocks that stay in the cache, which also keeps its memory small. */
const BLOCK_LENGTH = 4096;

/** An argument's entries, with its name for messages. A number has an empty shape. */
export interface Entries extends Dense {
  name: string;
}

export function toEntrywise(name: string, value: unknown): Entries {
  if (typeof value === 'number') return { name, shape: [], data: Float64Array.of(value) };
  if (typeof value !== 'object' || value === null)
    throw unexpected(name, value, 'a number or an array of numbers');
  return { name, ...toDense(name, value) };
}

function refuse({ name, shape, data }: Entries, index: number, expected: string): never {
  const columns = shape.length === 2 ? shape[1] : undefined;
  throw unexpected(shape.length === 0 ? name : entryName(name, index, columns), data[index], expected);
}

interface BlockKernel {
  /** Where a block's results are, in the order that they are wanted. */
  results: CoreArray[];
  /** Computes the first `length` results from the arguments. */
  run(length: number): void;
  /** What is expected of the first argument where a result is NaN. Absent for a function defined everywhere. */
  domain?: string;
}

/** The index of the first NaN, or −1. */
function firstNaN(scope: Scope, array: CoreArray, length: number): number {
  if (scope.kernels.firstNonFinite(array.pointer, length) < 0) return -1;
  return array.view().subarray(0, length).findIndex(Number.isNaN);
}

/**
 * Evaluates a function of equally long arguments, refusing entries that are not finite or not in its domain.
 * `prepare` gets a block for each argument.
 */
export function evaluateBlocks(
  inputs: Entries[],
  prepare: (scope: Scope, blocks: CoreArray[]) => BlockKernel,
  targets?: Float64Array[],
): Float64Array[] {
  const total = inputs[0].data.length;
  return withScope((scope) => {
    const blocks = inputs.map(() => scope.uninitialized(Math.min(total, BLOCK_LENGTH)));
    const { results, run, domain } = prepare(scope, blocks);
    const outputs = targets ?? results.map(() => new Float64Array(total));
    for (let start = 0; start < total; start += BLOCK_LENGTH) {
      const length = Math.min(total - start, BLOCK_LENGTH);
      inputs.forEach((input, which) => {
        const block = blocks[which].set(
          length === total ? input.data : input.data.subarray(start, start + length),
        );
        const fault = scope.kernels.firstNonFinite(block.pointer, length);
        if (fault >= 0) refuse(input, start + fault, 'a finite number');
      });
      run(length);
      if (domain !== undefined) {
        // Of a pair (J, Y), the last has the smaller domain.
        const fault = firstNaN(scope, results[results.length - 1], length);
        if (fault >= 0) refuse(inputs[0], start + fault, domain);
      }
      results.forEach((result, which) => outputs[which].set(result.part(0, length).view(), start));
    }
    return outputs;
  });
}

/** Gives results the form of the argument. */
export function shapedLike<X extends Argument>(argument: X, values: Float64Array): Values<X> {
  return (typeof argument === 'number' ? values[0] : values) as Values<X>;
}

type UnaryKernel =
  `${'exp' | 'log' | 'sin' | 'cos' | 'gamma' | 'logGamma' | 'erf' | 'erfc' | 'erfcx'}Entries`;

export function evaluateUnary<X extends Argument>(kernel: UnaryKernel, x: X, domain?: string): Values<X> {
  const [values] = evaluateBlocks([toEntrywise('x', x)], (scope, [block]) => ({
    results: [block],
    run: (length) => scope.kernels[kernel](block.pointer, length, block.pointer),
    domain,
  }));
  return shapedLike(x, values);
}
