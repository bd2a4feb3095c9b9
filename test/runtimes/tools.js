import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const checkout = join(import.meta.dirname, '../..');
export const tool = (name) => join(import.meta.dirname, 'node_modules/.bin', name);

/** Runs a program to its end and returns its output; throws if it fails. */
export function execute(folder, program, ...words) {
  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, stdout, stderr, error } = spawnSync(program, words, {
    cwd: folder,
    env,
    encoding: 'utf8',
    timeout: 600_000,
  });
  if (status !== 0)
    throw new Error(`${program} ${words.join(' ')}: ${error?.message ?? ''}\n${stdout}\n${stderr}`);
  return { stdout, stderr };
}

/** Checks types strictly. */
export const compile = (folder, ...words) =>
  execute(
    folder,
    process.execPath,
    join(checkout, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    ...words,
  );
