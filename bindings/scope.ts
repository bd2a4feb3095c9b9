import type { Kernels } from './generated/kernels.js';
import { type Heap, heap } from './heap.js';

export type { Kernels };

interface ArrayType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/** An array in the core's memory, valid until its scope is released. */
export class CoreArray<View extends Float64Array | Int32Array = Float64Array> {
  constructor(
    private readonly heap: Heap,
    private readonly type: ArrayType<View>,
    readonly pointer: number,
    readonly length: number,
  ) {}

  /** A window on the entries. Never keep it: any allocation or user callback may detach it. */
  view(): View {
    return new this.type(this.heap.buffer, this.pointer, this.length);
  }

  /** The entries in an ordinary typed array. */
  copy(): View {
    return this.view().slice() as View;
  }

  set(values: ArrayLike<number>): this {
    this.view().set(values);
    return this;
  }

  fill(value: number): this {
    this.view().fill(value);
    return this;
  }

  /** `length` entries from `start`, sharing this array's memory. */
  part(start: number, length: number): CoreArray<View> {
    return new CoreArray(this.heap, this.type, this.pointer + start * this.type.BYTES_PER_ELEMENT, length);
  }
}

/** Owns allocations in the core. Each starts on a 64-byte boundary, and all are released together. */
export class Scope {
  released = false;
  private readonly heap = heap();
  readonly kernels: Kernels = this.heap.kernels;

  constructor() {
    this.heap.openScopes++;
  }

  /** The address of `bytes` bytes of arbitrary content. */
  workspace(bytes: number): number {
    return this.heap.allocate(this, bytes);
  }

  /** An array of arbitrary content, for a kernel that writes every entry. */
  uninitialized(length: number): CoreArray {
    return this.over(this.workspace(8 * length), length);
  }

  zeros(length: number): CoreArray {
    return this.uninitialized(length).fill(0);
  }

  copyOf(values: ArrayLike<number>): CoreArray {
    return this.uninitialized(values.length).set(values);
  }

  /** A copy of an array that is already in the core. */
  clone(source: CoreArray): CoreArray {
    const target = this.uninitialized(source.length);
    return target.set(source.view());
  }

  /** Zeroed 32-bit integers. */
  integers(length: number): CoreArray<Int32Array> {
    return this.integersOver(this.workspace(4 * length), length).fill(0);
  }

  integersOver(pointer: number, length: number): CoreArray<Int32Array> {
    return new CoreArray<Int32Array>(this.heap, Int32Array, pointer, length);
  }

  integersOf(values: ArrayLike<number>): CoreArray<Int32Array> {
    return this.integersOver(this.workspace(4 * values.length), values.length).set(values);
  }

  /**
   * The address of a read-only copy of `data`, which must never change afterwards. When asked for before any
   * other allocation, the copy is kept for later calls; otherwise it lasts as long as the scope.
   */
  resident(data: ArrayBufferView): number {
    const kept = this.heap.resident(data);
    if (kept !== undefined) return kept;
    const pointer = this.workspace(data.byteLength);
    this.heap.write(pointer, data);
    return pointer;
  }

  /** The array at an address that is already allocated. */
  over(pointer: number, length: number): CoreArray {
    return new CoreArray<Float64Array>(this.heap, Float64Array, pointer, length);
  }

  /** A copy of raw memory, which `resident` can bring back. */
  bytesAt(pointer: number, length: number): Uint8Array {
    return new Uint8Array(this.heap.buffer, pointer, length).slice();
  }

  /** Prefer `withScope` or `withScopeSteps`, which call this in `finally`. */
  release(): void {
    if (this.released) return;
    this.released = true;
    this.heap.closeScope();
  }
}

export function withScope<Result>(work: (scope: Scope) => Result): Result {
  const scope = new Scope();
  try {
    return work(scope);
  } finally {
    scope.release();
  }
}

/** `withScope` for work that yields. */
export function* withScopeSteps<Yielded, Result, Received>(
  work: (scope: Scope) => Generator<Yielded, Result, Received>,
): Generator<Yielded, Result, Received> {
  const scope = new Scope();
  try {
    return yield* work(scope);
  } finally {
    scope.release();
  }
}

/** The kernels, for calls that need no memory of their own. */
export function kernels(): Kernels {
  return heap().kernels;
}
