import { run } from './imported.js';

console.log(await run());
