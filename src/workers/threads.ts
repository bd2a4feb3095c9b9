// One face on Node's worker threads and on Web Workers.
import { WellposedError } from '../common/errors.js';
import { type FromWorker, type ToWorker, transfersOf } from './messages.js';

export interface Thread {
  post(message: ToWorker): void;
  /** Whether the thread keeps the process alive. */
  hold(isHeld: boolean): void;
  terminate(): Promise<unknown>;
}

export interface ThreadEvents {
  receive(message: FromWorker): void;
  die(reason: string): void;
}

/** Asked for at run time, so that bundlers see no import of Node's. */
export const nodeThreads = (): typeof import('node:worker_threads') | undefined =>
  globalThis.process?.getBuiltinModule?.('node:worker_threads');

export function coreCount(): number {
  return (
    globalThis.process?.getBuiltinModule?.('node:os')?.availableParallelism?.() ??
    globalThis.navigator?.hardwareConcurrency ??
    1
  );
}

let sourceUrl: string | undefined;

function webThread(source: string, { receive, die }: ThreadEvents): Thread {
  if (typeof Worker !== 'function')
    throw new WellposedError('ABORTED', 'this runtime has no workers; call the solvers without the pool');
  sourceUrl ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(sourceUrl, { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
  worker.onmessageerror = () => die('its answer could not be read');
  worker.onerror = (event) => {
    event.preventDefault();
    die(event.message || 'it did not start; a content security policy must allow worker-src blob:');
  };
  return {
    post: (message) => worker.postMessage(message, transfersOf(message)),
    hold: () => undefined,
    terminate: async () => worker.terminate(),
  };
}

export function startThread(source: string, events: ThreadEvents): Thread {
  const threads = nodeThreads();
  if (!threads) return webThread(source, events);
  // The host's own flags, such as loaders and --input-type, are not for this script.
  const worker = new threads.Worker(source, { eval: true, execArgv: [] });
  worker.on('message', events.receive);
  worker.on('error', (error: Error) => events.die(error.message));
  worker.on('exit', (code) => events.die(`it exited with code ${code}`));
  return {
    post: (message) => worker.postMessage(message, transfersOf(message)),
    hold: (isHeld) => void (isHeld ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
}
