// It ends although its pool is never closed.
import { runPooled } from './pooled.js';

console.log(await runPooled());
