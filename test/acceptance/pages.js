// Writes a card's rows as a page in docs/accuracy/, and the table of those pages in docs/accuracy.md.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { hasData } from '../support/data.js';

const docs = join(import.meta.dirname, '../../docs');
const TALLY = /(\d+) rows, (\d+) with a bar, (\d+) missed/;
const INDEX = /(?<=<!-- cards -->\n)[^]*(?=<!-- end -->)/;

function shown(value) {
  if (typeof value !== 'number') return String(value ?? '').replace(/[|*<]/g, '\\$&');
  const rounded = Number(value.toPrecision(3));
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return String(value);
  return Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e7 ? rounded.toExponential() : String(rounded);
}

const line = (cells) => `| ${cells.join(' | ')} |`;
const tableOf = (names, rows) => [names, names.map(() => '-'), ...rows].map(line).join('\n');
const shortBar = (bar) => bar?.replace(/\d\.\d{7,}(e-?\d+)?/g, (digits) => shown(Number(digits)));

export async function writePages(card, rows) {
  if (!hasData) throw new Error('the pages need every row; set WELLPOSED_DATA');
  const [barred, missed] = [rows.filter(({ bar }) => bar !== null), rows.filter(({ pass }) => !pass)];
  const cells = rows.map(({ case: label, measured, bar, published, pass }) => [
    shown(label),
    pass ? shown(measured) : `**${shown(measured)}, missed**`,
    shown(shortBar(bar)),
    shown(published),
  ]);
  const page = [
    `# Accuracy: ${card}`,
    `Written by \`npm run reproduce -- ${card} --write\`: ${rows.length} rows, ${barred.length} with a bar, ${missed.length} missed. [How to read it](../accuracy.md).`,
    tableOf(['Case', 'Measured', 'Bar', 'Published'], cells),
  ];
  mkdirSync(join(docs, 'accuracy'), { recursive: true });
  writeFileSync(join(docs, `accuracy/${card}.md`), `${page.join('\n\n')}\n`);

  const tallies = readdirSync(join(docs, 'accuracy')).map((file) => [
    `[${file.slice(0, -3)}](accuracy/${file})`,
    ...TALLY.exec(readFileSync(join(docs, 'accuracy', file), 'utf8')).slice(1),
  ]);
  const filepath = join(docs, 'accuracy.md');
  const text = readFileSync(filepath, 'utf8').replace(
    INDEX,
    `\n${tableOf(['Card', 'Rows', 'With a bar', 'Missed'], tallies)}\n\n`,
  );
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}
