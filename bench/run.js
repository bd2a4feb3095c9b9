// npm run bench -- [name] [--json]
// A suite is a file in suites/ that exports `cases`: functions that each return a row, or a list of rows.
// A case gets a fresh process, so that its first call is a first call and its peak memory is its own.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { installIfNeeded } from '../scripts/install.js';
import { printRows, selectModules } from '../scripts/tables.js';

/**
 * @param {string} name
 * @param {number} index
 * @returns {Promise<{ rows: import('./harness.js').Row[], count: number }>}
 */
function runCase(name, index) {
  return new Promise((resolve, reject) => {
    const child = fork(join(import.meta.dirname, 'run-case.js'), [name, String(index)], {
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    let message;
    child.on('message', (sent) => (message = sent));
    child.on('close', (code) =>
      message ? resolve(message) : reject(new Error(`${name} case ${index} exited with ${code}`)),
    );
  });
}

const { names, json } = selectModules(join(import.meta.dirname, 'suites'));
installIfNeeded(join(import.meta.dirname, 'peers'));

const all = [];
for (const name of names) {
  for (let index = 0, count = 1; index < count; index++) {
    const outcome = await runCase(name, index);
    count = outcome.count;
    all.push(...outcome.rows);
    if (!json) printRows(outcome.rows);
  }
}
if (json) console.log(JSON.stringify(all, null, 2));
