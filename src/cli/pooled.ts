// Runs a command's work on a pool, which leaves this thread free to hear Ctrl-C.
import { setImmediate } from 'node:timers/promises';
import { Option } from 'commander';
import { WellposedError } from '../common/errors.js';
import { createPool } from '../workers/pool.js';
import type { Pool } from '../workers/types.js';
import { writeWhole } from './files.js';
import { toPositiveWhole } from './values.js';

export interface Session {
  pool: Pool;
  /** Writes each file whole, or none after an interruption. */
  write(files: [path: string, bytes: Uint8Array][]): Promise<void>;
}

const SIGNALS = ['SIGINT', 'SIGTERM'];

export const workersOption = (): Option =>
  new Option('--workers <count>', 'the most threads to use (default: one for each core)').argParser(
    toPositiveWhole,
  );

export async function withPool<Result>(
  size: number | undefined,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const pool = createPool({ size });
  let interruption: WellposedError | undefined;
  const interrupt = (): void => {
    interruption = new WellposedError('ABORTED', 'interrupted; nothing was written');
    void pool.close();
  };
  const write: Session['write'] = async (files) => {
    // A signal that came while the files were encoded is heard within two turns of the event loop.
    await setImmediate().then(() => setImmediate());
    if (interruption) throw interruption;
    for (const [path, bytes] of files) writeWhole(path, bytes);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work({ pool, write });
  } catch (error) {
    throw interruption ?? error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    await pool.close();
  }
}
