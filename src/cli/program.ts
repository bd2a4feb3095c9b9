import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { WellposedError } from '../common/errors.js';
import { addDemo } from './demo.js';
import { addExample, addList } from './example.js';
import { addInspect } from './inspect.js';
import { addReconstruct } from './reconstruct.js';
import { addSolve } from './solve.js';
import { printable, withFlagNames } from './terminal.js';

const BAD_INPUT = 2;
const FAILURE = 1;

function exitCodeOf(error: unknown, hasFlags: boolean): number {
  // Commander has already printed its message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const isOurs = error instanceof WellposedError;
  process.stderr.write(
    `error: ${isOurs ? printable(hasFlags ? withFlagNames(error.message) : error.message) : error instanceof Error ? error.stack : String(error)}\n`,
  );
  return isOurs && ['INVALID_INPUT', 'UNSUPPORTED_FORMAT', 'TOO_LARGE'].includes(error.code)
    ? BAD_INPUT
    : FAILURE;
}

/** Runs the command line, and returns its exit code. */
export async function run(words: string[]): Promise<number> {
  const { version } = createRequire(import.meta.url)('wellposed/package.json') as { version: string };
  const program = new Command('wellposed')
    .description('Inverse problems from your own measurements.')
    .version(version)
    .exitOverride();
  for (const add of [addSolve, addExample, addList, addDemo, addReconstruct, addInspect]) add(program);
  // A reader that closes early, such as `head`, is not a failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    await program.parseAsync(words, { from: 'user' });
    return 0;
  } catch (error) {
    // In a problem file, options keep their names.
    return exitCodeOf(error, words[0] !== 'solve');
  }
}
