// npm run reproduce -- [card] [--json] [--write]
import { join } from 'node:path';
import { printRows, selectModules } from '../../scripts/tables.js';
import { writePages } from './pages.js';
import { rowsOf } from './rows.js';

const { names, json } = selectModules(join(import.meta.dirname, 'cards'), ['--write']);
const all = [];
for (const card of names) {
  const { experiments } = await import(`./cards/${card}.js`);
  for (const experiment of experiments) {
    const rows = await rowsOf(card, experiment);
    all.push(...rows);
    if (!json) printRows(rows);
  }
  if (process.argv.includes('--write'))
    await writePages(
      card,
      all.filter((row) => row.card === card),
    );
}
if (json) console.log(JSON.stringify(all, null, 2));
process.exitCode = all.some(({ pass }) => !pass) ? 1 : 0;
