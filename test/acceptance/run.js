// npm run reproduce -- [card] [--json]
import { join } from 'node:path';
import { printRows, selectModules } from '../../scripts/tables.js';
import { rowsOf } from './rows.js';

const { names, json } = selectModules(join(import.meta.dirname, 'cards'));
const all = [];
for (const card of names) {
  const { experiments } = await import(`./cards/${card}.js`);
  for (const experiment of experiments) {
    const rows = await rowsOf(card, experiment);
    all.push(...rows);
    if (!json) printRows(rows);
  }
}
if (json) console.log(JSON.stringify(all, null, 2));
process.exitCode = all.some(({ pass }) => !pass) ? 1 : 0;
