// The page's end of the line to the studio.
import type { Answer, FromStudio, Request, ToStudio } from '../studio/messages.js';

const worker = new Worker(new URL('studio.js', document.baseURI), { type: 'module' });
const listeners = new Map<string, (answer: Answer) => void>();
let failure: Answer | undefined;

worker.addEventListener('message', ({ data }: MessageEvent<FromStudio>) => listeners.get(data.view)?.(data));
worker.addEventListener('error', ({ message }) => {
  failure = {
    kind: 'refusal',
    message: `The worker failed (${message ?? 'it did not load'}). Reload the page.`,
  };
  for (const listen of listeners.values()) listen(failure);
});

/** Returns the way to ask on behalf of this view. */
export function connect(view: string, listen: (answer: Answer) => void): (request: Request) => void {
  listeners.set(view, listen);
  return (request) =>
    failure ? listen(failure) : worker.postMessage({ ...request, view } satisfies ToStudio);
}
