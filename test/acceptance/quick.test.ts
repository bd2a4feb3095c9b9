import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasData } from '../support/data.js';
import { rowsOf } from './rows.js';

for (const file of readdirSync(new URL('cards', import.meta.url))) {
  const card = file.replace(/\.js$/, '');
  const { experiments } = await import(`./cards/${card}.js`);
  describe(card, () => {
    for (const experiment of experiments.filter(({ quick }) => quick)) {
      it.skipIf(experiment.needsData && !hasData)(experiment.name, async () => {
        const rows = await rowsOf(card, experiment);
        expect(rows).not.toHaveLength(0);
        expect(rows.filter(({ pass }) => !pass)).toEqual([]);
      });
    }
  });
}
