// What a worker runs. The build bundles it into the text that source.js exports.
import { type ToWorker, transfersOf } from './messages.js';
import { serve } from './serve.js';
import { nodeThreads } from './threads.js';

const port = nodeThreads()?.parentPort;
if (port)
  port.on(
    'message',
    serve((message) => port.postMessage(message, transfersOf(message))),
  );
else {
  const receive = serve((message) => postMessage(message, { transfer: transfersOf(message) }));
  addEventListener('message', ({ data }: MessageEvent<ToWorker>) => receive(data));
}
