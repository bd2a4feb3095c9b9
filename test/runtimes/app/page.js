import { run } from './imported.js';
import { runPooled } from './pooled.js';

globalThis.inPage = run;
globalThis.inPool = runPooled;
globalThis.inWorker = () =>
  new Promise((resolve, reject) => {
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
