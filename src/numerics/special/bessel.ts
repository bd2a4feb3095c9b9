import { checkComplexTarget } from '../../common/arrays.js';
import { checkFields, checkNumber } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import type { ComplexVector } from '../../common/shapes.js';
import { type Argument, evaluateBlocks, shapedLike, toEntrywise, type Values } from './entrywise.js';

/** A complex number for a number, and arrays of real and imaginary parts for an array. */
export interface ComplexValues<X extends Argument> {
  re: Values<X>;
  im: Values<X>;
}

/** Time and rounding error both grow with the order. */
const MAX_ORDER = 10_000;
const NOT_NEGATIVE = 'a number of at least 0, since the function is not real below';
const NOT_NEGATIVE_OR_WHOLE = `${NOT_NEGATIVE} unless the order is whole`;
const HANKEL_DOMAIN = 'a number of at least 0';

function ordinary(order: number, x: Argument, wanted: ('j' | 'y')[], domain: string): Float64Array[] {
  checkNumber('order', order, -MAX_ORDER, MAX_ORDER);
  return evaluateBlocks([toEntrywise('x', x)], (scope, [block]) => {
    const parts = { j: scope.uninitialized(block.length), y: scope.uninitialized(block.length) };
    const workspace = scope.workspace(scope.kernels.besselWorkspaceBytes(block.length));
    return {
      results: wanted.map((part) => parts[part]),
      run: (length) =>
        scope.kernels.besselJYEntries(
          order,
          block.pointer,
          length,
          parts.j.pointer,
          parts.y.pointer,
          workspace,
        ),
      domain,
    };
  });
}

function modified<X extends Argument>(kind: 'I' | 'K', isScaled: boolean, order: number, x: X): Values<X> {
  checkNumber('order', order, -MAX_ORDER, MAX_ORDER);
  const [values] = evaluateBlocks([toEntrywise('x', x)], (scope, [block]) => {
    const out = scope.uninitialized(block.length);
    const workspace = scope.workspace(scope.kernels.besselWorkspaceBytes(block.length));
    const kernel = scope.kernels[`bessel${kind}Entries`];
    return {
      results: [out],
      run: (length) => kernel(order, block.pointer, length, isScaled, out.pointer, workspace),
      domain: kind === 'I' ? NOT_NEGATIVE_OR_WHOLE : NOT_NEGATIVE,
    };
  });
  return shapedLike(x, values);
}

/** The Bessel function of the first kind, of any real order up to ±10,000. A negative x needs a whole order. */
export function besselJ<X extends Argument>(order: number, x: X): Values<X> {
  return shapedLike(x, ordinary(order, x, ['j'], NOT_NEGATIVE_OR_WHOLE)[0]);
}

/** The Bessel function of the second kind, for x ≥ 0. */
export function besselY<X extends Argument>(order: number, x: X): Values<X> {
  return shapedLike(x, ordinary(order, x, ['y'], NOT_NEGATIVE)[0]);
}

/** The modified Bessel function of the first kind. A negative x needs a whole order. */
export function besselI<X extends Argument>(order: number, x: X): Values<X> {
  return modified('I', false, order, x);
}

/** The modified Bessel function of the second kind, for x ≥ 0. */
export function besselK<X extends Argument>(order: number, x: X): Values<X> {
  return modified('K', false, order, x);
}

/** exp(−|x|)·I, which does not overflow for large x. */
export function besselIScaled<X extends Argument>(order: number, x: X): Values<X> {
  return modified('I', true, order, x);
}

/** exp(x)·K, which does not underflow for large x. */
export function besselKScaled<X extends Argument>(order: number, x: X): Values<X> {
  return modified('K', true, order, x);
}

function complexValues<X extends Argument>(x: X, re: Float64Array, im: Float64Array): ComplexValues<X> {
  return { re: shapedLike(x, re), im: shapedLike(x, im) };
}

/** The Hankel function of the first kind, J + iY, for x ≥ 0. */
export function hankel1<X extends Argument>(order: number, x: X): ComplexValues<X> {
  const [j, y] = ordinary(order, x, ['j', 'y'], HANKEL_DOMAIN);
  return complexValues(x, j, y);
}

/** The Hankel function of the second kind, J − iY, for x ≥ 0. */
export function hankel2<X extends Argument>(order: number, x: X): ComplexValues<X> {
  const [j, y] = ordinary(order, x, ['j', 'y'], HANKEL_DOMAIN);
  for (let index = 0; index < y.length; index++) y[index] = -y[index];
  return complexValues(x, j, y);
}

export interface HankelOptions {
  /** An earlier result of the same length to overwrite, which saves allocating four arrays. */
  out?: { h0: ComplexVector; h1: ComplexVector };
}

function hankelTargets(options: HankelOptions, size: number): Float64Array[] | undefined {
  const { out } = checkFields('options', options, ['out']);
  if (out === undefined) return undefined;
  checkFields('options.out', out, ['h0', 'h1']);
  const targets = (['h0', 'h1'] as const)
    .map((name) => checkComplexTarget(`options.out.${name}`, out[name], size))
    .flatMap(({ re, im }) => [re, im]);
  if (new Set(targets).size < targets.length)
    throw invalidInput('options.out.h0 and options.out.h1 share an array; expected four');
  return targets;
}

/** The Hankel functions of the first kind of orders 0 and 1, in one pass: J₀ + iY₀ and J₁ + iY₁, for x ≥ 0. */
export function hankel01<X extends Argument>(
  x: X,
  options: HankelOptions = {},
): { h0: ComplexValues<X>; h1: ComplexValues<X> } {
  const entries = toEntrywise('x', x);
  const parts = evaluateBlocks(
    [entries],
    (scope, [block]) => {
      const [j0, y0, j1] = [0, 1, 2].map(() => scope.uninitialized(block.length));
      return {
        results: [j0, y0, j1, block],
        run: (length) =>
          scope.kernels.hankel01Entries(
            block.pointer,
            length,
            j0.pointer,
            y0.pointer,
            j1.pointer,
            block.pointer,
          ),
        domain: HANKEL_DOMAIN,
      };
    },
    hankelTargets(options, entries.data.length),
  );
  return { h0: complexValues(x, parts[0], parts[1]), h1: complexValues(x, parts[2], parts[3]) };
}
