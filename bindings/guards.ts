// For the debug core: guard bytes round every buffer, and poison within, so that a stray write or a read of what was
// never written shows.

export const GUARD_BYTES = 64;
/** assembly/access.ts knows this byte too. */
const GUARD = 0xa5;
/** NaN as a float of either width, and −1 as an integer. */
const POISON = 0xff;

interface Guarded {
  owner: { readonly released: boolean };
  start: number;
  bytes: number;
}

export class Guards {
  private buffers: Guarded[] = [];

  /** The guards are the bytes just before `start`, and just after the buffer's last. */
  add(memory: ArrayBuffer, buffer: Guarded): void {
    const { start, bytes } = buffer;
    new Uint8Array(memory, start - GUARD_BYTES, bytes + 2 * GUARD_BYTES)
      .fill(GUARD)
      .fill(POISON, GUARD_BYTES, GUARD_BYTES + bytes);
    this.buffers.push(buffer);
  }

  /** Checks the buffers that were released, poisons and forgets them, and describes the first that was overrun. */
  sweep(memory: ArrayBuffer): string | undefined {
    const all = new Uint8Array(memory);
    const isIntact = (from: number): boolean =>
      all.subarray(from, from + GUARD_BYTES).every((byte) => byte === GUARD);
    let damage: string | undefined;
    while (this.buffers.at(-1)?.owner.released) {
      const { start, bytes } = this.buffers.pop() as Guarded;
      if (!isIntact(start - GUARD_BYTES)) damage ??= `a write fell before a buffer of ${bytes} bytes`;
      if (!isIntact(start + bytes)) damage ??= `a write fell after a buffer of ${bytes} bytes`;
      all.fill(POISON, start - GUARD_BYTES, start + bytes + GUARD_BYTES);
    }
    return damage;
  }
}
