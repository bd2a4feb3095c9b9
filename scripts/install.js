import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A file's modification time, or 0 if it does not exist.
 * @param {string} path
 */
export const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/**
 * Runs `npm ci` in a folder whose packages are missing or older than its lock file. Prints to standard error.
 * @param {string} folder
 * @param {string} [flags]
 */
export function installIfNeeded(folder, flags = '') {
  if (
    modified(join(folder, 'node_modules/.package-lock.json')) >= modified(join(folder, 'package-lock.json'))
  )
    return;
  execSync(`npm ci --include=dev --no-audit --no-fund ${flags}`, { cwd: folder, stdio: ['ignore', 2, 2] });
}
