import { run } from './imported.js';

run().then((hashes) => postMessage(hashes), reportError);
