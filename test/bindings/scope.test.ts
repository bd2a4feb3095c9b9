import { describe, expect, it } from 'vitest';
import { heap } from '../../bindings/heap.js';
import { Scope, withScope } from '../../bindings/scope.js';
import { sum } from '../../src/numerics/vector.js';
import { expectError } from '../support/expect-error.js';

const MIB = 1 << 20;
const nextAddress = () => withScope((scope) => scope.workspace(8));

describe('scopes', () => {
  it('release their memory when the work throws', () => {
    const before = nextAddress();
    const fail = (scope) => {
      scope.zeros(1000);
      throw new RangeError('mine');
    };
    expect(() => withScope(fail)).toThrow(RangeError);
    expect(nextAddress()).toBe(before);
  });

  it('keep their arrays while a nested scope grows the memory', () => {
    withScope((scope) => {
      const outer = scope.copyOf([1, 2, 3]);
      withScope((inner) => inner.zeros(heap().buffer.byteLength / 8));
      expect([...outer.view()]).toEqual([1, 2, 3]);
    });
  });

  it('may be released out of order, as interleaved tasks do', () => {
    const before = nextAddress();
    const first = new Scope();
    first.zeros(100);
    const second = new Scope();
    const kept = second.copyOf([7, 8]);
    first.zeros(100);
    first.release();
    withScope((scope) => scope.zeros(1000));
    expect([...kept.view()]).toEqual([7, 8]);
    second.release();
    expect(nextAddress()).toBe(before);
  });

  it('address memory past 2 GiB, and drop the large instance once idle', () => {
    withScope((scope) => {
      scope.workspace(2100 * MIB);
      expect(sum(scope.copyOf([1, 2, 4]))).toBe(7);
    });
    expect(heap().buffer.byteLength).toBeLessThan(MIB);
  });

  it('refuse more than WebAssembly can address, and work afterwards', () => {
    expectError(() => withScope((scope) => scope.zeros(1e9)), 'TOO_LARGE', /7630 MiB/);
    expect(withScope((scope) => sum(scope.copyOf([1, 2])))).toBe(3);
  });
});

describe('resident copies', () => {
  const firstEntry = (pointer) => new Float64Array(heap().buffer, pointer, 1)[0];

  it('outlive the scope that made them', () => {
    const table = Float64Array.of(42);
    const pointer = withScope((scope) => scope.resident(table));
    withScope((scope) => scope.zeros(1000));
    expect(firstEntry(pointer)).toBe(42);
    expect(withScope((scope) => scope.resident(table))).toBe(pointer);
  });

  it('make room for all the arrays of a call that is repeated', () => {
    const [stale, small, large] = [5, 0.5, 2].map((millions) => new Float64Array(millions * MIB));
    const call = () => withScope((scope) => [small, large].map((own) => scope.resident(own)));
    withScope((scope) => scope.resident(new Float64Array(6 * MIB)));
    withScope((scope) => scope.resident(stale));
    call();
    expect(call()[1]).toBeLessThan(nextAddress());
  });

  it('are evicted to bound memory, but never while in use', () => {
    for (let round = 0; round < 12; round++) {
      withScope((scope) => {
        const pointers = [1, 2, 3].map((tag) => scope.resident(new Float64Array(2.5 * MIB).fill(tag, 0, 1)));
        expect(pointers.map(firstEntry)).toEqual([1, 2, 3]);
      });
    }
    expect(nextAddress()).toBeLessThan(50 * MIB);
  });
});
