// SVG without ids, classes or style sheets, so that any number of figures can sit inline in one page.
import { encodePng } from '../../common/png.js';
import { checkFigure } from '../check-figure.js';
import type { Figure, Mark, PathMark, RasterMark, TextMark } from '../figure.js';
import { INK, PAPER } from '../style.js';
import { printable, spansOf } from '../text/text.js';

type Attributes = Record<string, string | number | undefined>;

const short = (value: number): string => String(Math.round(100 * value) / 100);

/** All but plain ASCII becomes a character reference, which reads the same in a page of any encoding. */
const escaped = (text: string): string =>
  text.replace(/[&<>"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);

function element(tag: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${typeof value === 'number' ? short(value) : value}"`,
  );
  return `<${tag}${written.join('')}${content === undefined ? '/>' : `>${content}</${tag}>`}`;
}

function base64(bytes: Uint8Array): string {
  let binary = '';
  for (let first = 0; first < bytes.length; first += 4096)
    binary += String.fromCharCode(...bytes.subarray(first, first + 4096));
  return btoa(binary);
}

const pathElement = ({ runs, fill, opacity, stroke, width, dash }: PathMark): string =>
  element('path', {
    fill: fill ?? 'none',
    stroke,
    opacity,
    'stroke-width': width,
    'stroke-dasharray': dash?.map(short).join(' '),
    d: runs.map((run) => (run.length > 0 ? `M${run.map(short).join(' ')}` : '')).join(''),
  });

function textElement({ text, x, y, size, anchor, isUpright }: TextMark): string {
  let level = 0;
  const spans = spansOf(printable(text)).map(({ text: part, scale, rise }) => {
    const dy = size * (level - rise);
    level = rise;
    return dy === 0 ? escaped(part) : element('tspan', { dy, 'font-size': scale * size }, escaped(part));
  });
  const transform = isUpright ? `rotate(-90 ${short(x)} ${short(y)})` : undefined;
  return element('text', { x, y, 'font-size': size, 'text-anchor': anchor, transform }, spans.join(''));
}

function imageElement({ box: [x, y, width, height], rows, columns, pixels, isSmooth }: RasterMark): string {
  const file = encodePng({ rows, columns, channels: 4, depth: 8, bytes: pixels });
  const isBlocky = !isSmooth && (width > 2 * columns || height > 2 * rows);
  return element('image', {
    x,
    y,
    width,
    height,
    preserveAspectRatio: 'none',
    'image-rendering': isBlocky ? 'optimizeSpeed' : undefined,
    style: isBlocky ? 'image-rendering:pixelated' : undefined,
    href: `data:image/png;base64,${base64(file)}`,
  });
}

function markup(mark: Mark): string {
  if (mark.kind === 'path') return pathElement(mark);
  if (mark.kind === 'text') return textElement(mark);
  if (mark.kind === 'raster') return imageElement(mark);
  if (mark.kind === 'group')
    return element('g', { transform: `translate(${mark.offset.map(short).join(' ')})` }, lines(mark.marks));
  // A stroke of next to no length is a disk.
  const d = mark.centers.map((place, at) => (at % 2 === 0 ? `M${short(place)}` : ` ${short(place)}h.01`));
  return element('path', { fill: 'none', stroke: mark.fill, 'stroke-width': 2 * mark.radius, d: d.join('') });
}

const lines = (marks: Mark[]): string => `\n${marks.map(markup).join('\n')}\n`;

/** A whole SVG file, which can also be put into a page as it is. */
export function toSvg(figure: Figure): string {
  const { width, height, title, marks } = checkFigure('figure', figure);
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${short(width)} ${short(height)}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, sans-serif',
    fill: INK,
    'fill-rule': 'evenodd',
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
  };
  const head =
    element('title', {}, escaped(printable(title))) + element('rect', { width, height, fill: PAPER });
  return `${element('svg', attributes, head + lines(marks))}\n`;
}
