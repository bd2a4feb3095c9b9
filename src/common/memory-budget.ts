import { rounded, WellposedError } from './errors.js';

/** 2 GiB. */
export const DEFAULT_MAX_MEMORY = 0x80000000;

export function formatBytes(bytes: number): string {
  if (bytes < 0x100000) return `${Math.ceil(bytes)} bytes`;
  return bytes < 0x40000000 ? `${rounded(bytes / 0x100000)} MiB` : `${rounded(bytes / 0x40000000)} GiB`;
}

/** Refuses work whose estimated memory passes the budget, before any of it is allocated. */
export function requireMemory(work: string, bytes: number, maxMemory: number, mend: string): void {
  if (bytes <= maxMemory) return;
  throw new WellposedError(
    'TOO_LARGE',
    `${work} needs about ${formatBytes(bytes)}, but maxMemory is ${formatBytes(maxMemory)}; ${mend}`,
  );
}
