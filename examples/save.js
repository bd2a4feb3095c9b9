// What the scripts that draw the manual's pictures share.
import { mkdirSync, writeFileSync } from 'node:fs';
import { plotPanels, toPng, toSvg } from 'wellposed/plot';

/** @param {import('wellposed').Matrix} points */
export const rowsOf = ({ rows, data }) =>
  Array.from({ length: rows }, (_, row) => [data[2 * row], data[2 * row + 1]]);

/**
 * Writes the panels side by side into output/, or into the folder that the command line names.
 * @param {string} name Ends in .svg or .png.
 * @param {import('wellposed/plot').Figure[]} panels
 */
export function save(name, ...panels) {
  const [folder, figure] = [process.argv[2] ?? 'output', panels.length > 1 ? plotPanels(panels) : panels[0]];
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/${name}`, name.endsWith('.svg') ? toSvg(figure) : toPng(figure, { scale: 1 }));
  console.log(`${folder}/${name}`);
}
