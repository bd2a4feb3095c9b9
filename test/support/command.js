import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const main = join(import.meta.dirname, '../../dist/node/command.js');

/** Runs the built command in a folder. */
export function wellposed(folder, ...words) {
  return spawnSync(process.execPath, [main, ...words], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 27 });
}

export async function inTemporaryFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'wellposed-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
