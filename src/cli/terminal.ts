// Results go to standard output; progress and warnings to standard error.
import { rounded, type Warning } from '../common/errors.js';

const BAR_WIDTH = 24;
const REDRAW_MS = 80;
/** The length of a run is not known in advance, so the bar slows as it passes this many iterations. */
const TYPICAL_ITERATIONS = 30;

/** Text from a file, with its control characters spelled out so that they cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** A message of the library, with its options named as the flags that set them. */
export function withFlagNames(message: string): string {
  return message.replace(
    /\boptions\.(\w+)/g,
    (_, name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  );
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function warn({ code, message }: Warning): void {
  process.stderr.write(`warning: ${printable(message)} [${code}]\n`);
}

export const shareAt = (iteration: number): number => iteration / (iteration + TYPICAL_ITERATIONS);

export const describeStep = ({ iteration, residual }: { iteration: number; residual: number }): string =>
  `step ${iteration}, misfit ${rounded(100 * residual)} %`;

/** A progress bar on one line. It draws only on a terminal. */
export class ProgressBar {
  private drawnAt = -Infinity;
  private share = 0;

  /** `share` is an estimate, from 0 to 1; the bar never moves back. */
  update(share: number, label: string): void {
    this.share = Math.max(this.share, Math.min(1, share));
    if (!process.stderr.isTTY || performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    const line = `${'█'.repeat(Math.round(BAR_WIDTH * this.share)).padEnd(BAR_WIDTH, '░')} ${label}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.drawnAt > -Infinity) process.stderr.write('\r\x1b[K');
  }
}
