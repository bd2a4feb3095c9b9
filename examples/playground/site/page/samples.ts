// What the tab for files shows until it has some: the two kinds, each with a sample to try.
import { phantomSinogram, sheppLogan } from 'wellposed';
import { button, element } from './dom.js';

const PLATE = `{
  "version": 1,
  "solver": "solveBiharmonic",
  "problem": {
    "domain": {
      "kind": "spline",
      "points": { "file": "rim.csv" }
    },
    "load": 1
  }
}`;
const OUTLINE = 'x,y\n2,0\n1.2,0.9\n0,0.7\n-1.2,1\n-2,0\n-1.1,-1\n0.9,-1.1\n';

function sinogramFile(): File {
  const degrees = Array.from({ length: 60 }, (_, view) => 3 * view);
  const geometry = { kind: 'parallel', degrees, cells: 128, cellWidth: 2 / 128 } as const;
  const { columns, data } = phantomSinogram(sheppLogan(), geometry, { noise: 0.003 });
  const lines = degrees.map((_, view) => `${data.subarray(view * columns, (view + 1) * columns).join()}\n`);
  return new File(lines, 'sinogram.csv');
}

const card = (title: string, words: string, shown: string, action: HTMLElement): HTMLElement =>
  element(
    'article',
    { class: 'card' },
    element('h3', {}, title),
    element('p', {}, words),
    element('pre', {}, shown),
    element('footer', {}, action),
  );

export const sampleGuide = (take: (files: File[]) => void): HTMLElement =>
  element(
    'div',
    { class: 'cards guide' },
    card(
      'A sinogram',
      'A table, an array or an image, with a row for each view. Give its angles in a second file, or they are spread evenly. The beam may be parallel or a fan.',
      '0.002, 0.131, 0.204, …\n0.001, 0.128, 0.209, …\n0.004, 0.119, 0.215, …\n…',
      button('Try a sample sinogram', 'sample', () => take([sinogramFile()])),
    ),
    card(
      'A problem file',
      'It names any solver. Every panel offers its own for download, and “wellposed example” writes one for each solver.',
      PLATE,
      button('Try this problem', 'sample', () =>
        take([new File([PLATE], 'plate.json'), new File([OUTLINE], 'rim.csv')]),
      ),
    ),
  );
