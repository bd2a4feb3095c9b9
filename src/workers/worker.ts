// What a worker runs. The build bundles it into the text that source.js exports.
import type { ToWorker } from './messages.js';
import { serve } from './serve.js';
import { nodeThreads } from './threads.js';

const port = nodeThreads()?.parentPort;
if (port)
  port.on(
    'message',
    serve((message) => port.postMessage(message)),
  );
else {
  const receive = serve((message) => postMessage(message));
  addEventListener('message', ({ data }: MessageEvent<ToWorker>) => receive(data));
}
