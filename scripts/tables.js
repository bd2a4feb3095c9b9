// The command line and the output that `npm run bench` and `npm run reproduce` share.
import { readdirSync } from 'node:fs';

/**
 * Reads `[name…] [--json]` and any other `flags`, where a name is that of a module in `folder`; no name means all. Exits on a wrong one.
 * @param {string} folder
 * @param {string[]} [flags]
 */
export function selectModules(folder, flags = []) {
  const known = readdirSync(folder).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));
  const words = process.argv.slice(2);
  const allowed = ['--json', ...flags];
  const names = words.filter((word) => !allowed.includes(word));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    console.error(`'${unknown}' is not known; expected one of: ${[...allowed, ...known].join(', ')}`);
    process.exit(2);
  }
  return { names: names.length > 0 ? names : known, json: words.includes('--json') };
}

/**
 * Prints each row on a line, with numbers rounded to four digits.
 * @param {Record<string, unknown>[]} rows
 */
export function printRows(rows) {
  /** @param {unknown} value */
  const show = (value) => JSON.stringify(typeof value === 'number' ? Number(value.toPrecision(4)) : value);
  for (const row of rows) {
    console.log(
      `{ ${Object.entries(row)
        .map(([key, value]) => `${key}: ${show(value)}`)
        .join(', ')} }`,
    );
  }
}
