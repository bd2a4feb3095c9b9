import { WellposedError } from './error.js';
import type { Kernels } from './generated/kernels.js';
import { IS_DEBUG } from './generated/mode.js';
import { GUARD_BYTES, Guards } from './guards.js';
import { loadModule } from './load-inline.js';

const PAGE_BYTES = 0x10000;
/** Blocks start on a cache line. */
const ALIGNMENT = 64;
/** Stays clear of 2³², so that a pointer one past an array never wraps. */
const ADDRESSABLE_BYTES = 0xffff0000;
/** WebAssembly memory never shrinks, so an idle instance larger than this is dropped. */
const IDLE_BYTES = 0x10000000;
/** Resident copies are evicted together when they would pass this. */
const RESIDENT_BYTES = 0x3000000;

/** A claim on the stack: it ends at `end`, and lasts until its owner is released. */
interface Block {
  readonly owner: { readonly released: boolean };
  end: number;
}

const aligned = (address: number): number => Math.ceil(address / ALIGNMENT) * ALIGNMENT;

/** One instance of the core. Its memory holds constant tables, then resident copies, then a stack of blocks. */
export class Heap {
  /** Cached, because reading `memory.buffer` is slow; replaced whenever the memory grows. */
  buffer: ArrayBuffer;
  openScopes = 0;
  private readonly base: number;
  private readonly blocks: Block[] = [];
  private residents = new WeakMap<ArrayBufferView, number>();
  private residentEnd: number;
  /** Whether an open scope may hold a pointer to a resident copy. */
  private residentsInUse = false;
  /** What the open scopes have asked to be resident, and whether older copies left no room for some of it. */
  private readonly wanted = { bytes: 0, isCrowdedOut: false };
  private readonly guards = IS_DEBUG ? new Guards() : undefined;

  constructor(readonly kernels: Kernels) {
    this.buffer = this.kernels.memory.buffer;
    this.base = this.residentEnd = aligned(this.kernels.heapBase() >>> 0);
  }

  allocate(owner: Block['owner'], bytes: number): number {
    const last = this.blocks.at(-1);
    const margin = this.guards ? GUARD_BYTES : 0;
    const start = (last?.end ?? this.residentEnd) + margin;
    const end = this.reserve(start, bytes + margin);
    this.guards?.add(this.buffer, { owner, start, bytes });
    if (last?.owner === owner) last.end = end;
    else this.blocks.push({ owner, end });
    return start;
  }

  /** The address of a kept copy of `data`, or undefined if none can be made now. */
  resident(data: ArrayBufferView): number | undefined {
    let pointer = this.residents.get(data);
    if (data.byteLength <= RESIDENT_BYTES) this.wanted.bytes += aligned(data.byteLength);
    if (pointer === undefined) {
      if (this.blocks.length > 0 || data.byteLength > RESIDENT_BYTES) return undefined;
      if (this.residentEnd + data.byteLength > this.base + RESIDENT_BYTES) {
        this.wanted.isCrowdedOut ||= this.residentsInUse;
        if (this.residentsInUse) return undefined;
        this.evict();
      }
      pointer = this.residentEnd;
      this.residentEnd = this.reserve(pointer, data.byteLength);
      this.write(pointer, data);
      this.residents.set(data, pointer);
    }
    this.residentsInUse = true;
    return pointer;
  }

  write(pointer: number, data: ArrayBufferView): void {
    new Uint8Array(this.buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), pointer);
  }

  /** Pops released blocks. One that is released out of order waits for those above it. */
  closeScope(): void {
    while (this.blocks.at(-1)?.owner.released) this.blocks.pop();
    if (--this.openScopes === 0) {
      // Otherwise a call whose first array is kept could never make room for its second.
      if (this.wanted.isCrowdedOut && this.wanted.bytes <= RESIDENT_BYTES) this.evict();
      this.wanted.bytes = 0;
      this.wanted.isCrowdedOut = this.residentsInUse = false;
      if (this.buffer.byteLength > IDLE_BYTES) current = undefined;
    }
    const damage = this.guards?.sweep(this.buffer);
    if (damage) throw new Error(damage);
  }

  private evict(): void {
    this.residents = new WeakMap();
    this.residentEnd = this.base;
  }

  /** Grows the memory to hold `bytes` from `start`, and returns the aligned end. */
  private reserve(start: number, bytes: number): number {
    const end = aligned(start + bytes);
    if (end <= this.buffer.byteLength) return end;
    const message = `this call needs ${Math.ceil(end / 0x100000)} MiB of WebAssembly memory`;
    if (!(end <= ADDRESSABLE_BYTES)) {
      throw new WellposedError(
        'TOO_LARGE',
        `${message}, and the limit is 4096 MiB; make the problem smaller`,
      );
    }
    try {
      this.kernels.memory.grow(Math.ceil((end - this.buffer.byteLength) / PAGE_BYTES));
    } catch (cause) {
      throw new WellposedError(
        'TOO_LARGE',
        `${message}, which this runtime refused; make the problem smaller`,
        { cause },
      );
    }
    this.buffer = this.kernels.memory.buffer;
    return end;
  }
}

let compiled: WebAssembly.Module | undefined;
let current: Heap | undefined;

/** The live instance, compiled and created on first use. */
export function heap(): Heap {
  return (current ??= new Heap(
    new WebAssembly.Instance((compiled ??= loadModule())).exports as unknown as Kernels,
  ));
}
