// The demo's report: one page that needs no other file.
import type { Warning } from '../common/errors.js';
import { PURPOSES } from '../solvers/names.js';
import type { SolverName } from '../solvers/problem-types.js';

export interface Chapter {
  solver: SolverName;
  story: string;
  /** Relative; `measure` says of what. */
  error: number;
  measure: string;
  seconds: number;
  findings: string[];
  warnings: Warning[];
  svg: string;
}

const STYLE = `body{font:16px/1.5 system-ui,sans-serif;color:#1c2430;max-width:64rem;margin:2rem auto;padding:0 1rem}
table{border-collapse:collapse;display:block;overflow-x:auto}th,td{text-align:left;padding:.2rem 1.2rem .2rem 0;border-bottom:1px solid #dde}
h2{margin:2.5rem 0 0}svg{max-width:100%;height:auto}pre{background:#f4f5f8;padding:.6rem;overflow-x:auto}a{color:#1f5fa8}`;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const rowOf = ({ solver, error, seconds }: Chapter): string =>
  `<tr><td><a href="#${solver}">${solver}</a><td>${escaped(PURPOSES[solver])}<td>${error.toExponential(1)}<td>${seconds.toFixed(2)}`;

function sectionOf({ solver, story, error, measure, findings, warnings, svg }: Chapter): string {
  const lines = [
    ...findings,
    `relative error ${error.toExponential(1)}, ${measure}`,
    ...warnings.map(({ message }) => `warning: ${message}`),
  ];
  return `<h2 id="${solver}">${solver}</h2>
<p>${escaped(story)} To change it into your own: <code>wellposed example ${solver}</code></p>
${svg}
<pre>${escaped(lines.join('\n'))}</pre>`;
}

export const reportOf = (chapters: Chapter[]): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>wellposed: every solver on its example</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<h1>wellposed: every solver on its example</h1>
<p>The readings are simulated, with noise. Errors are against the truth behind them, or against a closed form.</p>
<table>
<tr><th>Solver<th>Finds<th>Error<th>Seconds
${chapters.map(rowOf).join('\n')}
</table>
${chapters.map(sectionOf).join('\n')}
</html>
`;
