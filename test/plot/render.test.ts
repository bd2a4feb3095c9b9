import { inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { plotCurves, plotImage, plotPanels, toPng, toSvg } from 'wellposed/plot';
import { marksOf } from './marks.js';

/** Of a file with one chunk of data, whose rows are differences from the row above. */
function decode(bytes) {
  const file = Buffer.from(bytes);
  expect(file.toString('latin1', 0, 8)).toBe('\x89PNG\r\n\x1a\n');
  const [width, height, channels] = [
    file.readUInt32BE(16),
    file.readUInt32BE(20),
    { 0: 1, 2: 3, 6: 4 }[file[25]],
  ];
  const lines = inflateSync(file.subarray(41, 41 + file.readUInt32BE(33)));
  const stride = 1 + channels * width;
  expect(lines.length).toBe(stride * height);
  expect(lines.filter((_, at) => at % stride === 0).every((filter) => filter === 2)).toBe(true);
  for (let at = stride; at < lines.length; at++) lines[at] += lines[at - stride];
  const at = (x, y) => [
    ...lines.subarray(Math.floor(y) * stride + 1 + channels * Math.floor(x)).subarray(0, channels),
  ];
  return { width, height, at };
}

const drawn = (...marks) =>
  decode(toPng({ version: 1, width: 20, height: 10, title: '', marks }, { scale: 1 }));
const square = (left, top, side) => [left, top, left + side, top, left + side, top + side, left, top + side];
const [WHITE, RED] = [
  [255, 255, 255],
  [255, 0, 0],
];
const image = plotImage(
  [
    [0, 1],
    [0.5, NaN],
  ],
  { colorMap: 'viridis' },
);
/** The two ends and the middle of viridis. */
const VIRIDIS = [
  [68, 1, 84],
  [253, 231, 37],
  [33, 145, 140],
];

describe('toPng', () => {
  it('shows the pixels of an image in their places, and NaN as blank', () => {
    const { width, height, at } = decode(toPng(image));
    expect([width, height]).toEqual([2 * image.width, 2 * image.height]);
    const [left, top, across, down] = marksOf(image, 'raster')[0].box;
    const middles = [0.25, 0.75].flatMap((y) =>
      [0.25, 0.75].map((x) => at(2 * (left + x * across), 2 * (top + y * down))),
    );
    expect(middles).toEqual([...VIRIDIS, WHITE]);
  });

  it('fills round holes, and shades an edge by the share that is covered', () => {
    const { at } = drawn({ kind: 'path', runs: [square(1.5, 1, 8), square(4, 4, 2)], fill: '#ff0000' });
    expect([0, 1, 2, 5].map((x) => at(x, 5))).toEqual([WHITE, [255, 128, 128], RED, WHITE]);
  });

  it('draws lines, dashes and dots, moved with their group', () => {
    const line = { kind: 'path', runs: [[0, 0.5, 20, 0.5]], stroke: '#ff0000' };
    const dot = { kind: 'dots', centers: [10, 4], radius: 2, fill: '#ff0000' };
    const { at } = drawn(line, { kind: 'group', offset: [0, 3], marks: [{ ...line, dash: [4, 4] }, dot] });
    expect([0, 1, 3].map((y) => at(2, y))).toEqual([RED, WHITE, RED]);
    expect([at(6, 3), at(10, 7), at(13, 7)]).toEqual([WHITE, RED, WHITE]);
  });

  it('writes one channel for a picture without colour', () => {
    const { at } = drawn({ kind: 'path', runs: [square(0, 0, 5)], fill: '#404040' });
    expect([at(2, 2), at(7, 2)]).toEqual([[64], [255]]);
  });

  it('writes text on the side that its anchor says', () => {
    const { at } = drawn({ kind: 'text', text: 'H', x: 10, y: 9, size: 11, anchor: 'end' });
    const inked = Array.from({ length: 20 }, (_, x) => x).filter((x) => at(x, 3)[0] < 200);
    expect(inked.length).toBeGreaterThan(1);
    expect(Math.max(...inked)).toBeLessThan(10);
  });
});

describe('toSvg', () => {
  it('holds the pixels of an image, with NaN clear', () => {
    const { at } = decode(Buffer.from(toSvg(image).match(/base64,([^"]*)/)[1], 'base64'));
    expect([at(0, 0), at(1, 0), at(0, 1)]).toEqual(VIRIDIS.map((color) => [...color, 255]));
    expect(at(1, 1)[3]).toBe(0);
  });

  it.each(['</text><script>a()</script>', `"a" & 'b' ]]> &lt;`, 'Wärme, µm 温度 😀'])(
    'keeps %s as text',
    (text) => {
      const svg = toSvg(plotCurves({ y: [1, 2], label: text }, { title: text, xLabel: text, yLabel: text }));
      expect(new Set(svg.match(/(?<=<)\w+/g))).toEqual(
        new Set(['svg', 'title', 'rect', 'path', 'text', 'g']),
      );
      expect(svg).not.toMatch(/[^\n -~]|&(?!#\d+;)/);
      const shown = [...svg.matchAll(/>([^<>]+)<\/(?:text|title)>/g)].map(([, content]) =>
        content.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code)),
      );
      expect(shown.filter((content) => content === text)).toHaveLength(5);
    },
  );

  it('replaces the characters that XML forbids', () => {
    expect(toSvg(plotCurves({ y: [1] }, { title: 'a\0\ud800\nb' }))).toContain(
      '<title>a&#65533;&#65533; b</title>',
    );
  });

  it('draws a cloned figure alike, and has no ids to clash in a page', () => {
    const figure = plotPanels([image, plotCurves({ y: [1, 2] })]);
    expect(toSvg(structuredClone(figure))).toBe(toSvg(figure));
    expect(toSvg(figure)).not.toMatch(/ (id|class)=/);
  });
});
